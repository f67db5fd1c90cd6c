"""What all tables have in common. A docstring here is the SQL comment in the store."""

from typing import Any, ClassVar

from pydantic import NaiveDatetime
from sqlalchemy import BigInteger, Double, Float, MetaData, event
from sqlalchemy.orm import Mapper, declared_attr
from sqlmodel import Field, SQLModel

# Stored without a zone, or each SQL client would shift days and years to its own.
UtcTime = NaiveDatetime


class Table(SQLModel):
    """A table of the store."""

    model_config = {"use_attribute_docstrings": True, "defer_build": True}
    metadata = MetaData()

    key: ClassVar[tuple[str, ...]]
    """The columns that identify a row.

    They are not an SQL constraint: DuckDB's index would cost more than the load itself. The one
    write path keeps them unique, and `gridward check` verifies it.
    """

    @declared_attr.directive
    def __mapper_args__(cls) -> dict[str, Any]:  # noqa: N805
        return {"primary_key": list(cls.key)}

    @classmethod
    def table_name(cls) -> str:
        return str(cls.__tablename__)


@event.listens_for(Table, "instrument_class", propagate=True)
def _state_double(mapper: Mapper[Table], _: type[Table]) -> None:
    """SQLModel makes a `float` a FLOAT, and leaves it to the dialect whether that has 32 bits."""
    for column in mapper.local_table.columns:
        if isinstance(column.type, Float):
            column.type = Double()


class Imported(Table):
    """Users' data. No version is overwritten, so that a correction or an edit can be undone.

    The table `raw_x` holds every version of each key; the view `x` shows the one that stands.
    """

    subject: ClassVar[str | None] = None
    """The key column by which results track changes. Without one, any change counts."""
    references: ClassVar[dict[str, str]] = {}
    """For a column, the view in which its value must exist under the same name."""
    code_lists: ClassVar[dict[str, str]] = {}
    """For a column, the list in `codes` that offers its usual values."""

    load_id: int
    """The import or edit that gave this row; see `loads`."""
    part_number: int
    """The sheet or archive member of that load; see `load_parts`."""
    row_number: int | None = None
    """The row's line in its file."""
    is_deleted: bool = False
    """True if this version removes the row."""
    row_id: int | None = Field(None, sa_type=BigInteger)
    """The version's number; null for a row that is put together from several versions."""
    stated: str | None = None
    """The columns that its source gave, as a JSON list; null where that is never asked."""
    since_load_id: int | None = None
    """The load from which its values date: an earlier one, if it only repeats them."""
    stands: bool | None = None
    """True if the view shows it."""

    @classmethod
    def view_name(cls) -> str:
        return cls.table_name().removeprefix("raw_")

    @classmethod
    def data_columns(cls) -> tuple[str, ...]:
        return tuple(name for name in cls.model_fields if name not in Imported.model_fields)
