"""The shape of a result.

Each field is declared once. Its name is the JSON key, the Python attribute and the SQL column,
and its docstring is the SQL comment.
"""

from collections.abc import Iterable
from datetime import datetime
from types import NoneType, UnionType
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, Self, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict

from gridward.schema.results.diagnostics import DiagnosticRecord, Worded, WordedList, organised

if TYPE_CHECKING:
    import pandas as pd


def plain_type(annotation: Any) -> Any:
    """
    >>> plain_type(float | None)
    <class 'float'>
    """
    if get_origin(annotation) in (Union, UnionType):
        return next(member for member in get_args(annotation) if member is not NoneType)
    return annotation


def _is_record(candidate: Any) -> bool:
    return isinstance(candidate, type) and issubclass(candidate, Record)


class Record(BaseModel):
    """Figures, parts (other records) and tables (lists of records)."""

    # An unbounded or undefined figure is null in JSON, so None is the only way to say so.
    model_config = ConfigDict(
        frozen=True, use_attribute_docstrings=True, allow_inf_nan=False, defer_build=True
    )

    headline: ClassVar[tuple[str, ...]] = ()
    """If given, the only columns that a terminal shows of a table of these."""

    @classmethod
    def _field_types(cls) -> dict[str, Any]:
        return {
            name: plain_type(field.annotation)
            for name, field in cls.model_fields.items()
            if name not in ("provenance", "diagnostics")
        }

    @classmethod
    def part_types(cls) -> dict[str, type["Record"]]:
        return {name: type_ for name, type_ in cls._field_types().items() if _is_record(type_)}

    @classmethod
    def row_types(cls) -> dict[str, type["Record"]]:
        return {
            name: get_args(type_)[0]
            for name, type_ in cls._field_types().items()
            if get_origin(type_) is list and _is_record(get_args(type_)[0])
        }

    @classmethod
    def figure_names(cls) -> list[str]:
        nested = cls.part_types() | cls.row_types()
        return [name for name in cls._field_types() if name not in nested]


class Presenter(Protocol):
    """Shows answers in a notebook. It needs the labels and charts of `app`, which supplies it."""

    def to_pandas(self, report: "Report", table: str | None) -> "pd.DataFrame": ...
    def chart(self, result: "Result") -> Any: ...
    def html(self, report: "Report") -> str: ...


class Report(Record):
    """What a command answers."""

    presenter: ClassVar[Presenter]
    """Set when `Workspace` is imported."""
    main_table: ClassVar[str | None] = None
    """The table that a CSV or Parquet export holds."""
    is_list: ClassVar[bool] = False
    """Whether the JSON is the main table's rows alone."""
    is_handed_on: ClassVar[bool] = False
    """If so, it is shown with only its foremost warnings, in a reader's words."""
    long_tables: ClassVar[tuple[str, ...]] = ()
    """Tables that are meant for charts and exports, and that a terminal leaves out."""

    verdict: Worded
    """The finding, in a sentence."""
    warnings: WordedList = []
    """Reasons to doubt the figures."""
    diagnostics: list[DiagnosticRecord] = []
    """The code, level, subjects and figures of the warnings and assumptions."""

    def model_post_init(self, _: Any, /) -> None:
        vars(self).update(organised(self, self.warnings))

    def with_warnings(self, more: Iterable[str]) -> Self:
        return self.model_copy(update=organised(self, [*self.warnings, *more]))

    def remarks(self) -> dict[str, list[str]]:
        """Sentences to show below the figures, by heading."""
        return {}

    @classmethod
    def table_names(cls) -> list[str]:
        """The main one first."""
        return sorted(cls.row_types(), key=lambda name: name != cls.main_table)

    def to_pandas(self, table: str | None = None) -> "pd.DataFrame":
        """One of `table_names()`. With no name, what a CSV export holds."""
        return self.presenter.to_pandas(self, table)

    def _repr_html_(self) -> str:
        return self.presenter.html(self)


class Source(Record):
    load_id: int
    file: str
    sha256: str
    loaded_at: datetime
    rows_rejected: int


class Provenance(Record):
    result_id: int
    parameters: dict[str, Any]
    seed: int | None
    program_version: str
    inputs_fingerprint: str
    computed_at: datetime
    is_stale: bool
    choices: dict[str, Any] = {}
    is_trial: bool = False
    sources: list[Source]


class Result(Report):
    """A study's report, which the store keeps."""

    study: ClassVar[str]
    """The name of the `Workspace` method, and the prefix of the SQL views."""
    is_part_of_basis: ClassVar[bool] = False
    """Whether other studies rest on it. Only an editor may run such a study."""
    pinned_stay_in_views: ClassVar[bool] = False
    """Whether its views also show pinned runs that are no longer the latest."""
    identity: ClassVar[tuple[str, ...]]
    """The figures that say what was studied, first the subject. The tables' views repeat them."""

    assumptions: WordedList = []
    """The conversions, defaults and prices that were applied."""
    provenance: Provenance | None = None
    """Set once the result is stored."""

    def remarks(self) -> dict[str, list[str]]:
        is_trial = self.provenance is not None and self.provenance.is_trial
        trial = ["It leaves the workspace's basis, so Overview and reports do not use it."]
        return {"Trial": trial * is_trial, "Assumptions": self.assumptions}

    def chart(self) -> Any:
        """The study's main chart, as an Altair chart."""
        return self.presenter.chart(self)
