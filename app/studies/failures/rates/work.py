"""Failure rates, repair times and unavailability."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gridward.app.core.remarks import about
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import significant
from gridward.app.studies.estimates import rate_columns, with_interval
from gridward.app.studies.failures.durations import (
    MOST_GROUPS,
    Durations,
    of_carried_in,
    of_unknown_ends,
    repair_curve,
)
from gridward.app.studies.failures.groups import GroupedLog, group_fields
from gridward.app.studies.failures.rates import Params
from gridward.engine import reliability
from gridward.engine.arrays import Bools, Floats
from gridward.engine.diagnostics import Diagnostic, Level, phrase
from gridward.engine.reliability import Estimates
from gridward.engine.reliability.estimate import known
from gridward.engine.units import HOURS_PER_YEAR
from gridward.etl.failures.totals import durations, monthly_counts
from gridward.schema.results.failures import RateGroup, Rates
from gridward.schema.sql import Row

_COUNTS = ("assets", "failures", "momentary", "still_open", "planned", "unknown_ends")
_WITHOUT_LENGTH = Diagnostic(
    "assets_without_length", "Rates per 100 km leave out the assets that have no length."
)
_ALL_WEATHER = Diagnostic(
    "rates_of_all_weather",
    "These rates are per year of all weather.",
    fix="For the rate while that weather lasts, give its share of the time with {time_share}.",
    level=Level.DECISIVE,
)
_SHARE_OF_NOTHING = Diagnostic(
    "time_share_of_all_outages",
    "Failures of all weather are set against only a share of the time, so the rates are too high.",
    fix="Choose that weather's outages with {where}, or leave {time_share} out.",
    level=Level.DECISIVE,
)


class Data(NamedTuple):
    log: GroupedLog
    hours: Durations
    by_month: tuple[Floats, Floats]


def read(inputs: Inputs, params: Params) -> Data:
    log = GroupedLog(inputs, params, params.by)
    hours = durations(log.selection) if len(log.sums) <= MOST_GROUPS else {}
    return Data(log, hours, monthly_counts(log.selection))


def compute(data: Data, params: Params, run: Run) -> Rates:
    log, level = data.log, params.confidence
    total = {name: log.sums[name].to_numpy() for name in log.sums.column_names}
    years = total["exposure_years"]
    if params.subtract_downtime:
        down_hours = total["downtime_hours"] + total["planned_downtime_hours"]
        years = np.maximum(years - down_hours / HOURS_PER_YEAR, 0)
    years = years * params.time_share
    hundred_km_years = total["exposure_km_years"] / 100 * years / total["exposure_years"]
    rate = _rates(total["failures"], years, params)
    by_length = _rates(total["length_failures"], hundred_km_years, params)
    repair = reliability.mean_repair_times(
        closed=total["repaired"],
        still_open=total["still_open"],
        outage_hours=total["outage_hours"],
        squared_hours=total["squared_hours"],
        confidence=level,
    )
    # Failures of unknown end are taken to last as long as the others.
    timed_share = 1 - total["unknown_ends"] / np.maximum(total["failures"], 1)
    down = reliability.unavailabilities(
        outages=total["down_outages"],
        still_open=total["down_still_open"],
        downtime_hours=total["downtime_hours"],
        squared_hours=total["down_squared_hours"],
        exposure_years=total["exposure_years"] * timed_share,
        confidence=level,
    )
    repair, down = (_doubting_only(timed_share > 0, each) for each in (repair, down))
    columns = {name: total[name] for name in _COUNTS} | {
        "exposure_years": years,
        "exposure_km_years": _unless_zero(total["exposure_km_years"]),
        "planned_per_year": total["planned"] / _unless_zero(years),
        "mean_planned_hours": total["planned_hours"] / _unless_zero(total["planned_closed"]),
        **rate_columns(rate),
        **with_interval(_rates(total["momentary"], years, params), "momentary_per_year"),
        **with_interval(by_length, "rate_per_100_km_years"),
        **with_interval(repair, "mean_repair", "_hours"),
        **with_interval(down, "unavailability"),
    }
    groups = []
    for key, (row,) in log.rows_by_group().items():
        figures: Row = {name: known(values[row]) for name, values in columns.items()}
        named = group_fields(RateGroup, log.selection.groupings, key)
        groups.append(RateGroup(**named, **figures, **_quantiles(data.hours.get(key))))
    warnings = [*of_unknown_ends(log), *of_carried_in(log), *_doubts(groups, rate, repair, down)]
    warnings += _clustering(data.by_month, params)
    if np.any((total["with_length"] > 0) & (total["with_length"] < total["assets"])):
        warnings.append(_WITHOUT_LENGTH)
    chosen_by = " ".join([*log.selection.groupings, *(params.where or ())])
    if "ambient_conditions" in chosen_by and params.time_share == 1:
        warnings.append(_ALL_WEATHER)
    if params.time_share < 1 and not (log.selection.filters_outages or log.selection.outage_keys):
        warnings.append(_SHARE_OF_NOTHING)
    return Rates(
        verdict=_verdict(groups, str(log.selection.window), level) + _departures(params),
        groups=groups,
        **log.described(warnings, f"Rates have {rate.method}; repair times {repair.method}."),
    )


def _rates(counts: Floats, years: Floats, params: Params) -> Estimates:
    return reliability.failure_rates(
        failures=counts,
        exposure_years=years,
        confidence=params.confidence,
        degrees_of_freedom=params.degrees_of_freedom,
        dispersion=params.dispersion,
    )


def _unless_zero(values: Floats) -> Floats:
    return np.where(values > 0, values, np.nan)


def _doubting_only(rows: Bools, estimates: Estimates) -> Estimates:
    doubts = {doubt: doubted & rows for doubt, doubted in estimates.doubts.items()}
    return replace(estimates, doubts=doubts)


def _quantiles(outages: tuple[Floats, Floats] | None) -> Row:
    median = percentile_90 = None
    if outages and (curve := repair_curve(*outages)):
        median, percentile_90 = curve.quantile(0.5).value, curve.quantile(0.9).value
    return {"median_repair_hours": median, "percentile_90_repair_hours": percentile_90}


def _doubts(groups: list[RateGroup], *estimates: Estimates) -> list[Diagnostic]:
    """Each of the estimates' warnings once, with the groups that it is about."""
    names: dict[Diagnostic, list[str]] = defaultdict(list)
    for doubt, rows in (pair for each in estimates for pair in each.doubts.items()):
        names[doubt] += [groups[row].group_name for row in np.flatnonzero(rows)]
    return [about(list(dict.fromkeys(own)), doubt) for doubt, own in names.items() if own]


def _clustering(by_month: tuple[Floats, Floats], params: Params) -> list[Diagnostic]:
    found = reliability.clustering(failures=by_month[0], exposure_years=by_month[1])
    if not (found.clustered and found.dispersion and params.dispersion == 1):
        return []
    times = f"{found.dispersion:.2g}"
    cause = (
        f"Monthly counts vary {times} times as much as independent failures would, as storms and "
        "seasons make them. The intervals are then too narrow;"
    )
    fix = phrase("{dispersion=$times} widens them.", times=times)
    values = {"dispersion": found.dispersion}
    return [Diagnostic("failures_clustered", cause, fix=fix, values=values)]


def _departures(params: Params) -> str:
    """What makes these figures other than plain rates a calendar year."""
    times = significant(1 / params.time_share)
    said = {
        f" That is per year of a weather that lasts {100 * params.time_share:g}% of the time, "
        f"and {times} times the rate a calendar year.": params.time_share < 1,
        " Time out of service is left out of the exposure.": params.subtract_downtime,
        f" Intervals are widened for a dispersion of {params.dispersion:g}.": params.dispersion
        != 1,
        " Upper bounds have 2n degrees of freedom.": params.degrees_of_freedom == "2n",
    }
    return "".join(sentence for sentence, holds in said.items() if holds)


def _verdict(groups: list[RateGroup], window: str, confidence: float) -> str:
    failures = sum(group.failures for group in groups)
    if not failures:
        return f"No failure from {window}, so the rates have only upper bounds."
    worst = max(groups, key=lambda group: group.rate_per_year or 0)
    if worst.rate_per_year is None:
        return f"{failures:,} failures from {window}, but no time in service to divide them by."
    value, low, high = (
        significant(x or 0) for x in (worst.rate_per_year, worst.rate_low, worst.rate_high)
    )
    lead = f"The highest rate is that of {worst.group_name}:" if len(groups) > 1 else "The rate is"
    return (
        f"{failures:,} failure{'s' * (failures != 1)} from {window}. {lead} {value} a unit-year "
        f"({confidence:.0%} interval {low} to {high})."
    )
