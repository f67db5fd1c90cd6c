"""The outage log in groups, and how a result describes them."""

import calendar
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from gridward.app.core.options.outages import AssetOptions
from gridward.app.core.results import Inputs
from gridward.app.inputs.outages import read_selection
from gridward.engine.diagnostics import Diagnostic
from gridward.etl.failures.selection import doubts
from gridward.etl.failures.times import MONTH
from gridward.etl.failures.totals import totals
from gridward.etl.failures.window import moment
from gridward.schema.results.failures import Group
from gridward.schema.sql import Row

Key = tuple[Any, ...]
"""The values that a group shares."""


class GroupedLog:
    def __init__(self, inputs: Inputs, options: AssetOptions, by: Sequence[str]) -> None:
        self.selection = read_selection(inputs, options, by)
        self.sums = totals(self.selection)
        self._options, self._warnings = options, doubts(self.selection)

    def columns_but(self, inner: str = "") -> dict[str, str]:
        """For each grouping but the `inner` one, its column in `sums`."""
        pairs = zip(self.selection.groupings, self.selection.keys, strict=True)
        return {name: column for name, column in pairs if name != inner}

    def rows_by_group(self, inner: str = "") -> dict[Key, list[int]]:
        """A group has a row of `sums` for each value of the `inner` grouping, such as the year."""
        columns = [self.sums[column].to_pylist() for column in self.columns_but(inner).values()]
        rows = defaultdict(list)
        for row in range(len(self.sums)):
            rows[tuple(column[row] for column in columns)].append(row)
        return rows

    def described(self, warnings: Iterable[Diagnostic], *assumptions: str) -> Row:
        """The fields of a `Windowed` result, with the study's own remarks."""
        selection, window, options = self.selection, self.selection.window, self._options
        shared = [
            "A failure is a forced outage that began in the window and lasted at least "
            f"{selection.momentary_seconds:g} s. Records of one asset that overlap count once.",
            "Exposure is the calendar time in service of all selected assets, failed or not, in "
            f"years of 8,760 hours. Open outages count up to {moment(window.as_of)}.",
        ]
        if selection.outage_keys or selection.filters_outages:
            shared.append("Choosing among outages divides the failures, not the exposure.")
        return {
            "selection": selection_text(options),
            "grouped_by": ", ".join(selection.groupings),
            "window_start": window.start,
            "window_end": window.end,
            "as_of": window.as_of,
            "confidence": options.confidence,
            "assumptions": [*shared, *window.assumptions, *assumptions],
            "warnings": [*self._warnings, *warnings],
        }


def selection_text(options: AssetOptions) -> str:
    filters = ["|".join(names) for names in (options.asset_class, options.substation) if names]
    return ", ".join([*filters, *(options.where or ())]) or "all assets"


def group_fields(row_type: type[Group], names: Collection[str], key: Key) -> Row:
    """A row's name, and its grouping columns unless the row has a figure of that name."""

    def text(name: str, value: Any) -> str:
        if name == MONTH and isinstance(value, int):
            return calendar.month_name[value]
        if isinstance(value, float):
            return f"{value:g}"
        return "(not given)" if value is None else str(value)

    columns = {n: v for n, v in zip(names, key, strict=True) if n not in row_type.model_fields}
    return columns | {"group_name": " / ".join(map(text, names, key)) or "all"}
