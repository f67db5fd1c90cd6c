"""The shape of an import kind: a table, and how files may spell it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib.resources import files
from typing import Any

from gridward.etl.reading.columns import Column, ColumnType
from gridward.schema.results.base import plain_type
from gridward.schema.sql import literal
from gridward.schema.tables.base import Imported, UtcTime

_COLUMN_TYPES: dict[Any, ColumnType] = {
    str: "text",
    int: "integer",
    float: "number",
    bool: "flag",
    UtcTime: "time",
}

_SQL_TYPES = {
    "text": "VARCHAR",
    "integer": "BIGINT",
    "number": "DOUBLE",
    "flag": "BOOLEAN",
    "time": "TIMESTAMP",
}

_CALENDAR_DATES = ("delivered", "commissioned", "retired", "date")
_OPEN_ENDED = ("retired", "end_time")

OTHER_COLUMNS = "other_columns"

Codes = Mapping[str, tuple[str, ...]]
"""The values that a column may take, each with its other spellings."""


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A check that needs other rows, of the file or of the store."""

    column: str
    broken_when: str
    """An SQL condition on a row of `incoming`. It may use windows and subqueries."""
    reason: str
    edits_only: bool = False
    """A person can be asked to put things in order first, where a nightly file cannot."""


@dataclass(frozen=True, kw_only=True)
class Habits:
    """What records write in a column of measurements, beside the measurements."""

    missing_marks: tuple[float, ...] = ()
    doubtful_marks: tuple[float, ...] = ()
    words: Mapping[str, str] = field(default_factory=dict)
    """Each with the figure that it stands for, or "" for no value."""
    unit: str | None = None
    """The one that goes without saying."""
    bounds: str = ""
    """As in `Column`."""


@dataclass(frozen=True, kw_only=True)
class Homonym:
    """A column whose name many files use for something else."""

    meaning: str
    unasked_beside: tuple[str, ...]
    """The columns that show a file to mean ours."""


@dataclass(frozen=True, kw_only=True)
class Kind:
    """Types, ranges and which columns are required all come from the table."""

    name: str
    table: type[Imported]
    synonyms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    abbreviations: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    by_own_name: tuple[str, ...] = ()
    """Columns that no other header stands for, unless the user maps it."""
    homonyms: Mapping[str, Homonym] = field(default_factory=dict)
    may_be_foreign: tuple[str, ...] = ()
    """Coded columns that are left unread, with a warning, if a file has none of their words."""
    once_further: tuple[str, ...] = ()
    """Columns that a release kept in `other_columns`, where their text still goes too."""
    never_refusing: tuple[str, ...] = ()
    """As in `Column`."""
    dispensable: tuple[str, ...] = ()
    """Columns whose bad value costs only itself: no study puts a guess in place of their blank."""
    dispensable_beside: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Those that are so only in a row with one of the other columns."""
    codes: Mapping[str, Codes] = field(default_factory=dict)
    habits: Mapping[str, Habits] = field(default_factory=dict)
    rules: tuple[Rule, ...] = ()
    """Applied in order, each to the rows that passed the ones before."""
    looks_up: str = ""
    """A query for the rules to share as `looked_up`, where it is too slow to run for each."""
    group: tuple[str, ...] = ()
    """Rows that share these columns only make sense together, so a file replaces them all."""
    identity: tuple[str, ...] = ()
    """The columns by which a person knows a row, where the loader makes its key."""
    in_use: str = ""
    """A query for the keys that other rows refer to. A file that drops one does not remove it."""
    blank_yields: tuple[str, ...] = ()
    """Columns in which a file's blank means "not known", and clears no other source's value."""
    lasting: tuple[str, ...] = ()
    """Columns that the loader fills in once, which a replacing version keeps."""
    lower_case: tuple[str, ...] = ()
    """Columns of open-ended codes, in which S355 and s355 must be the same."""
    file_names: Mapping[str, str] = field(default_factory=dict)
    """What files call a column, where that differs from the table."""
    made: tuple[str, ...] = ()
    """Columns that the loader fills, and files do not."""
    implied: Mapping[str, object] = field(default_factory=dict)
    """What a file's rows hold in such columns. An edit leaves them as they were."""
    maxima: Mapping[str, float] = field(default_factory=dict)
    """Where this kind's files may hold less than the table."""
    more_columns: tuple[Column, ...] = ()
    """Columns that the loader uses without storing them."""
    from_stem: str | None = None
    """A column that takes the file's stem where nothing else gives it."""
    template_suffix: str = ".csv"

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """What to read from a file."""
        names = [n for n in self.table.data_columns() if n not in (*self.made, OTHER_COLUMNS)]
        return (*map(self._column, names), *self.more_columns)

    @property
    def unit(self) -> tuple[str, ...]:
        """The columns of what is given, and replaced, as one."""
        return self.group or self.table.key

    def or_default(self, name: str, value: str) -> str:
        """SQL for a column's value, or its default where that is null."""
        field = self.table.model_fields[name]
        if not field.is_required() and field.default is not None:
            default = literal(field.default) if isinstance(field.default, str) else field.default
            value = f"coalesce({value}, {default})"
        return f"({value})::{_SQL_TYPES[_COLUMN_TYPES[plain_type(field.annotation)]]}"

    @property
    def keeps_other_columns(self) -> bool:
        return OTHER_COLUMNS in self.table.model_fields

    @property
    def template(self) -> str:
        name = self.name + self.template_suffix
        return (files("gridward.etl") / "templates" / name).read_text("utf-8")

    def _column(self, name: str) -> Column:
        definition = self.table.model_fields[name]
        limits = {
            bound: getattr(limit, bound)
            for limit in definition.metadata
            for bound in ("ge", "le")
            if hasattr(limit, bound)
        }
        column = Column(
            name=self.file_names.get(name, name),
            type=_COLUMN_TYPES[plain_type(definition.annotation)],
            required=definition.is_required() and name != self.from_stem,
            synonyms=self.synonyms.get(name, ()),
            abbreviations=self.abbreviations.get(name, ()),
            by_own_name=name in self.by_own_name,
            may_be_foreign=name in self.may_be_foreign,
            was_further=name in self.once_further,
            never_refuses=name in self.never_refusing,
            dispensable=name in self.dispensable,
            dispensable_beside=self.dispensable_beside.get(name, ()),
            open_ended=name in _OPEN_ENDED,
            minimum=limits.get("ge"),
            maximum=self.maxima.get(name, limits.get("le")),
            unit="years" if name.endswith("age_years") else None,
            partial_dates=name in _CALENDAR_DATES,
        )
        if homonym := self.homonyms.get(name):
            column = replace(column, meaning=homonym.meaning, unasked_beside=homonym.unasked_beside)
        codes = self.codes.get(name, {})
        spellings = {spelling: code for code, others in codes.items() for spelling in others}
        habits = self.habits.get(name, Habits())
        return replace(
            column,
            codes=tuple(codes),
            code_synonyms={**spellings, **habits.words},
            missing_marks=habits.missing_marks,
            doubtful_marks=habits.doubtful_marks,
            unit=habits.unit or column.unit,
            bounds=habits.bounds,
        )
