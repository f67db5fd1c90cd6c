"""A report before it has a format. The HTML page and the workbook are both written from this."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, Literal

from gridward.app.core.remarks import LABELS, leading
from gridward.app.export.names import title
from gridward.engine.diagnostics import Diagnostic
from gridward.schema.results.base import Record, Result

Form = Literal["plain", "money", "share", "year"]


@dataclass(frozen=True, eq=False)
class Column:
    heading: str
    """With the unit."""
    values: Sequence[Any]
    form: Form = "plain"
    ends: tuple[Sequence[float | None], Sequence[float | None]] | None = None
    """The lower and upper ends of each value's interval."""
    is_detail: bool = False
    """Only the workbook has room for it."""

    @property
    def is_numeric(self) -> bool:
        first = next((value for value in self.values if value is not None), None)
        return isinstance(first, int | float) and not isinstance(first, bool)


@dataclass(frozen=True, eq=False)
class Table:
    title: str
    """Also the name of its sheet, so 31 characters at most."""
    columns: Sequence[Column]
    note: str = ""
    confidence: float | None = None
    """The level of its intervals."""
    most_shown: int = 15
    """On the page. With 0 only the workbook has it."""

    def __len__(self) -> int:
        return len(self.columns[0].values)

    @property
    def filled(self) -> list[Column]:
        return [each for each in self.columns if any(value is not None for value in each.values)]


@dataclass(frozen=True)
class Picture:
    """One of the charts that the pages show. It is not built until a file is written."""

    title: str
    draw: Callable[[], Any]
    note: str = ""
    confidence: float | None = None
    """The level of its whiskers or band, if it has any."""
    key: str = ""
    """Explains marks that only the page draws."""

    @cached_property
    def spec(self) -> dict[str, Any]:
        """As Vega-Lite."""
        from gridward.app.charts.style import standalone

        return dict(standalone(self.draw()).to_dict(validate=False))


@dataclass(frozen=True)
class Figure:
    name: str
    value: float | None
    unit: str = ""
    ends: tuple[float | None, float | None] = (None, None)
    confidence: float | None = None
    form: Form = "plain"
    note: str = ""
    is_key: bool = False
    """Repeated on the first page."""


@dataclass(frozen=True, kw_only=True)
class Section:
    finding: str
    title: str = ""
    """Left empty, it is the title in the report's outline."""
    is_made: bool = True
    """If not, the finding says why, and what would make it possible."""
    leads: bool = False
    """Its finding is part of the report's verdict."""
    figures: Sequence[Figure] = ()
    content: Sequence[Picture | Table | str] = ()
    method: str = ""
    results: Sequence[Result] = ()
    """Their warnings, assumptions and provenance become the report's."""
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Remark:
    text: Diagnostic
    sections: list[int] = field(default_factory=list)
    """The numbers of those that it concerns."""

    @property
    def label(self) -> str:
        """Synthetic or Stand-in, if it owns up to data that are not the utility's."""
        return LABELS.get(self.text.label or "", "")


@dataclass(frozen=True, kw_only=True)
class Document:
    title: str
    made_at: datetime
    program_version: str
    choices: str
    """The options that it was made with, in words."""
    verdict: Sequence[str]
    sections: Sequence[Section]
    warnings: Sequence[Remark]
    """The labelled ones first."""
    assumptions: Sequence[Remark]
    freshness: str
    provenance: Sequence[Table]
    failed: bool

    @property
    def other_warnings(self) -> tuple[list[Remark], list[Remark]]:
        """Those without a label: the few for the first page, and the rest."""
        others = {remark.text: remark for remark in self.warnings if not remark.label}
        first, rest = leading(others)
        return [others[text] for text in first], [others[text] for text in rest]

    @property
    def key_figures(self) -> list[Figure]:
        figures = (figure for section in self.sections for figure in section.figures)
        return [figure for figure in figures if figure.is_key and figure.value is not None]

    @property
    def byline(self) -> str:
        made = f"Made on {self.made_at:%Y-%m-%d at %H:%M} UTC by Gridward {self.program_version}."
        return " ".join(filter(None, [made, self.choices]))

    @property
    def caution(self) -> str:
        labels = {remark.label for remark in self.warnings}
        kinds = {"Synthetic": "synthetic data", "Stand-in": "stand-ins"}
        found = " and ".join(text for label, text in kinds.items() if label in labels)
        return found and f"This report rests on {found}."


def columns_of(rows: Iterable[Any]) -> Callable[..., Column]:
    """Makes columns from the fields of records or mappings, by default headed as on the pages.

    >>> column = columns_of([{"rate": 0.2, "low": 0.1, "high": 0.4}])
    >>> column("rate", "Failures a year", ends=("low", "high")).ends
    ([0.1], [0.4])
    """
    fields = [row if isinstance(row, Mapping) else vars(row) for row in rows]

    def column(
        name: str,
        heading: str = "",
        form: Form = "plain",
        *,
        ends: tuple[str, str] | None = None,
        words: Mapping[Any, str] | None = None,
        is_detail: bool = False,
    ) -> Column:
        heading, values = heading or title(name), [row[name] for row in fields]
        if words:
            values = [words.get(value, value) for value in values]
        if not ends or all(row[end] is None for row in fields for end in ends):
            return Column(heading, values, form, None, is_detail)
        low, high = ([row[end] for row in fields] for end in ends)
        return Column(heading, values, form, (low, high), is_detail)

    return column


def estimate(
    name: str, row: Record, field: str, unit: str, confidence: float, **more: Any
) -> Figure:
    """A figure whose interval is in the fields `…_low` and `…_high`."""
    value, low, high = (getattr(row, field + end) for end in ("", "_low", "_high"))
    return Figure(name, value, unit, (low, high), confidence, **more)
