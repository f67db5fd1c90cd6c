"""What the reader is asked to find in a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

ColumnType = Literal["text", "integer", "number", "time", "flag"]


@dataclass(frozen=True, kw_only=True)
class Column:
    """One column to read. A number's unit is the end of its name: `_ms`, `_km`, `_kv`..."""

    name: str
    type: ColumnType
    help: str = ""
    """For the manual, where no table of the store describes the column."""
    required: bool = False
    """The file must have the column, and every row a value."""
    may_be_blank: bool = False
    """Lets a required column have blank cells, as a gap in a weather record does."""
    dispensable: bool = False
    """A bad value costs only itself. Only for a column whose blank nothing fills with a guess."""
    dispensable_beside: tuple[str, ...] = ()
    """The same, in a row that has a value in one of these columns."""
    synonyms: tuple[str, ...] = ()
    abbreviations: tuple[str, ...] = ()
    """Synonyms that count only where the column's unit is given, which confirms them."""
    unasked_beside: tuple[str, ...] | None = None
    """If given, the header is taken unasked only in a file that has one of these columns."""
    meaning: str = ""
    """What the column holds, where its name has another meaning too."""
    may_be_foreign: bool = False
    """Other conventions have the name too. A column with none of our words is then left unread."""
    by_own_name: bool = False
    """A header that only resembles the name may mean something else, and is not taken unasked."""
    minimum: float | None = None
    maximum: float | None = None
    codes: tuple[str, ...] = ()
    """If given, the only values that the text may take."""
    code_synonyms: Mapping[str, str] = field(default_factory=dict)
    missing_marks: tuple[float, ...] = ()
    """Figures that stand for no value, as no reading is one of them in any unit."""
    doubtful_marks: tuple[float, ...] = ()
    """Figures that some files write for no value, and others mean."""
    unit: str | None = None
    """The unit of a number whose name does not end in one, such as "years"."""
    bounds: str = ""
    """For a laboratory's figures: "<" reads what is below detection as 0, and ">" reads what is
    beyond the instrument's range as the end of that range."""
    was_further: bool = False
    """A release kept its header among the further columns, so it is read as one of those too."""
    never_refuses: bool = False
    """A release loaded files without reading it, so a doubt leaves it unread, with a warning."""
    open_ended: bool = False
    """A time that may not have come yet, for which databases write their last day."""
    partial_dates: bool = False
    """Calendar dates: a year or a month alone means its first day, and no zone shifts a date."""
