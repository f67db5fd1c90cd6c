"""The basis, and where each result stands to it."""

from gridward.schema.tables.base import Table


class BasisValue(Table, table=True):
    """The prices and assumptions that `gridward.toml` sets, as Gridward last saw them."""

    __tablename__ = "basis"
    key = ("name",)

    name: str
    """The option, such as discount_rate."""
    value: str
    """Its value, as JSON."""


class ResultChoices(Table, table=True):
    """Where each result stands to the present basis. `results` shows the same."""

    __tablename__ = "result_choices"
    key = ("result_id",)

    result_id: int
    """The result."""
    choices: str
    """Its subject, and the options in which it leaves the basis or the defaults, as JSON."""
    is_trial: bool
    """True if it was run on other prices or assumptions than the basis's."""
    is_outdated: bool
    """True if it followed the basis in a value that has changed since."""
