"""The shape of an import kind: a table, and how files may spell it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib.resources import files
from typing import Any

from gridward.etl.reading.columns import Column, ColumnType
from gridward.schema.results.base import plain_type
from gridward.schema.tables.base import Imported, UtcTime

_COLUMN_TYPES: dict[Any, ColumnType] = {
    str: "text",
    int: "integer",
    float: "number",
    bool: "flag",
    UtcTime: "time",
}

Codes = Mapping[str, tuple[str, ...]]
"""The values that a column may take, each with its other spellings."""


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A check that needs other rows, of the file or of the store."""

    column: str
    broken_when: str
    """An SQL condition on a row of `incoming`. It may use windows and subqueries."""
    reason: str


@dataclass(frozen=True, kw_only=True)
class Kind:
    """Types, ranges and which columns are required all come from the table."""

    name: str
    table: type[Imported]
    synonyms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    codes: Mapping[str, Codes] = field(default_factory=dict)
    rules: tuple[Rule, ...] = ()
    """Applied in order, each to the rows that passed the ones before."""
    group: tuple[str, ...] = ()
    """Rows that share these columns only make sense together, so a file replaces them all."""
    lower_case: tuple[str, ...] = ()
    """Columns of open-ended codes, in which S355 and s355 must be the same."""
    adjust: Callable[[Column], Column] | None = None
    """Changes what is asked of a column in a file."""

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        columns = (self._column(name) for name in self.table.data_columns())
        return tuple(map(self.adjust, columns) if self.adjust else columns)

    @property
    def template(self) -> str:
        return (files("gridward.etl") / "templates" / f"{self.name}.csv").read_text("utf-8")

    def _column(self, name: str) -> Column:
        definition = self.table.model_fields[name]
        limits = {
            bound: getattr(limit, bound)
            for limit in definition.metadata
            for bound in ("ge", "le")
            if hasattr(limit, bound)
        }
        column = Column(
            name=name,
            type=_COLUMN_TYPES[plain_type(definition.annotation)],
            required=definition.is_required(),
            synonyms=self.synonyms.get(name, ()),
            minimum=limits.get("ge"),
            maximum=limits.get("le"),
        )
        codes = self.codes.get(name, {})
        spellings = {spelling: code for code, others in codes.items() for spelling in others}
        return replace(column, codes=tuple(codes), code_synonyms=spellings)
