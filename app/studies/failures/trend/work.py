"""Whether failure rates are changing."""

from typing import Any, Unpack

from gridward.app.core import remarks
from gridward.app.core.folder import Folder
from gridward.app.core.options.outages import SelectionOptions
from gridward.app.core.results import keep, reading_inputs
from gridward.app.export.numbers import percent
from gridward.app.inputs import outages
from gridward.engine import reliability
from gridward.etl.failures.selection import YEAR
from gridward.etl.failures.totals import totals
from gridward.schema.results.failures import FailureTrend, TrendGroup, TrendYear


def failure_trend(workspace: Folder, **options: Unpack[SelectionOptions]) -> FailureTrend:
    """Each group's rate year by year, and a test for a steady rise or fall."""
    chosen = workspace._options(SelectionOptions, options)
    with reading_inputs(workspace) as inputs:
        selection = outages.read_selection(inputs, chosen, also_by=[YEAR])
        about = outages.described(selection, chosen)
        sums = totals(selection)
    confidence = about["confidence"]
    failures, exposure, years = (
        sums[name].to_numpy() for name in ("failures", "exposure_years", YEAR)
    )
    rates = reliability.failure_rates(
        failures=failures, exposure_years=exposure, confidence=confidence
    )
    names = [name for name in selection.groupings if name != YEAR]
    rows_of: dict[tuple[Any, ...], list[int]] = {}
    for row, key in enumerate(outages.group_keys(selection, sums)):
        values = dict(zip(selection.groupings, key, strict=True))
        rows_of.setdefault(tuple(values[name] for name in names), []).append(row)

    groups, by_year, warnings = [], [], {}
    for key, rows in rows_of.items():
        fields = outages.group_fields(TrendYear, names, key)
        trend = reliability.rate_trend(
            years=years[rows],
            failures=failures[rows],
            exposure_years=exposure[rows],
            confidence=confidence,
        )
        warnings[fields["group_name"]] = trend.warnings
        groups.append(
            TrendGroup(
                **outages.group_fields(TrendGroup, names, key),
                direction=trend.direction,
                p_value=trend.p_value,
                **outages.with_interval(
                    trend.change_per_year,
                    "change_per_year",
                    "change_per_year_low",
                    "change_per_year_high",
                ),
            )
        )
        by_year += [
            TrendYear(
                **fields,
                year=int(years[row]),
                failures=int(failures[row]),
                exposure_years=exposure[row],
                **outages.with_interval(rates[row], "rate_per_year", "rate_low", "rate_high"),
            )
            for row in rows
        ]
    about["warnings"] += remarks.by_group(warnings)
    if len(groups) > 1:
        about["assumptions"].append(
            f"Each group is tested alone, so {1 - confidence:.0%} of steady ones show a trend by "
            "chance."
        )
    result = FailureTrend(verdict=_verdict(groups), groups=groups, years=by_year, **about)
    return keep(workspace, result, inputs=inputs, parameters=chosen)


def _verdict(groups: list[TrendGroup]) -> str:
    changing = [group for group in groups if group.direction in ("rising", "falling")]
    if not changing:
        tested = any(group.p_value is not None for group in groups)
        return "No rate shows a clear trend." if tested else "There are too few data for a trend."
    clearest = min(changing, key=lambda group: group.p_value or 0)
    change = clearest.change_per_year
    pace = f" by {percent(abs(change), 2)} a year" if change else ""
    others = f" Other groups with a trend: {len(changing) - 1}." if len(changing) > 1 else ""
    return f"The rate of {clearest.group_name} is {clearest.direction}{pace}.{others}"
