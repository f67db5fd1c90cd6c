"""A report before it has a format. The HTML page and the workbook are both written from this."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, Literal

from gridward.app.core.remarks import LABELS
from gridward.app.export.caveats import admitted, foremost, further
from gridward.app.export.names import title
from gridward.app.export.references import for_readers
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.schema.results.base import Record, Result

Form = Literal["plain", "money", "share", "availability", "year", "exact"]

_MOST_KEY_FIGURES = 8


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
    naming: int = 1
    """How many of its first columns name a row, by which a pinned year finds it again."""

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
    is_fault: bool = False
    """It was not made through a fault of the program, and not for a lack of data."""
    leads: bool = False
    """Its finding is on the first page."""
    follows: bool = False
    """Its finding is there too, if those that lead leave room."""
    figures: Sequence[Figure] = ()
    content: Sequence[Picture | Table | str] = ()
    method: str = ""
    results: Sequence[Result] = ()
    """Their warnings, assumptions and provenance become the report's."""
    warnings: Sequence[str] = ()
    place: float = math.inf
    """In the JSON. Those with none come last."""


@dataclass(frozen=True)
class Remark:
    text: Diagnostic
    sections: list[int] = field(default_factory=list)
    """The numbers of those that it concerns."""

    @property
    def label(self) -> str:
        """Synthetic or Stand-in, if it owns up to data that are not the utility's."""
        return LABELS.get(self.text.label or "", "")


@dataclass(frozen=True)
class Pinning:
    """How a year's report stands to its pin."""

    pinned_at: datetime
    note: str
    changed_figures: int = 0
    reasons: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Document:
    title: str
    made_at: datetime
    program_version: str
    choices: str
    """The options that it was made with, in words."""
    verdict: Sequence[str]
    sections: Sequence[Section]
    """Those that were made."""
    omitted: Sequence[Section] = ()
    warnings: Sequence[Remark]
    """The labelled ones first."""
    assumptions: Sequence[Remark]
    freshness: str
    provenance: Sequence[Table]
    failed: bool
    pinning: Pinning | None = None
    files: Mapping[str, bytes] = field(default_factory=dict)
    """By suffix, once it is pinned."""

    @property
    def caveats(self) -> list[Remark]:
        """The few warnings for the first page, the gravest first, with no advice to operators."""
        leading = {n for n, section in enumerate(self.sections, start=1) if section.leads}
        fit = [
            each
            for each in self.warnings
            if each.text.level is Level.DECISIVE or leading & set(each.sections or leading)
        ]
        first = (fit[n] for n in foremost([each.text for each in fit]))
        return [Remark(for_readers(each.text), each.sections) for each in first]

    @property
    def further_caveats(self) -> str:
        more = further([each.text for each in self.warnings], len(self.caveats))
        return more and f"The appendix has {more}."

    @property
    def gaps(self) -> list[Remark]:
        """Each reason for a missing section once, after the sections that it costs."""
        titles: dict[str, list[str]] = {}
        for section in self.omitted:
            titles.setdefault(section.finding, []).append(section.title)
        return [Remark(f"{'; '.join(own)}: " + Diagnostic.of(why)) for why, own in titles.items()]

    @property
    def key_figures(self) -> list[Figure]:
        """If they are too many, every section keeps its first before any keeps its second."""
        ranked = [
            (rank, number, figure)
            for number, section in enumerate(self.sections)
            for rank, figure in enumerate(
                each for each in section.figures if each.is_key and each.value is not None
            )
        ]
        kept = sorted(ranked, key=lambda each: each[:2])[:_MOST_KEY_FIGURES]
        return [figure for *_, figure in sorted(kept, key=lambda each: each[1])]

    @property
    def byline(self) -> str:
        made = f"Made on {self.made_at:%Y-%m-%d at %H:%M} UTC by Gridward {self.program_version}."
        return " ".join(filter(None, [made, self.choices]))

    @property
    def caution(self) -> str:
        found = admitted([each.text for each in self.warnings])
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
