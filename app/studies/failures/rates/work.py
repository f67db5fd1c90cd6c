"""Failure rates, repair times and unavailability."""

from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np
import pyarrow as pa

from gridward.app.core.folder import Folder
from gridward.app.core.results import keep, reading_inputs
from gridward.app.export.numbers import significant
from gridward.app.inputs import outages
from gridward.app.studies.failures.rates import Params
from gridward.engine import reliability
from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.reliability import Estimates
from gridward.engine.reliability.estimate import known
from gridward.engine.units import HOURS_PER_YEAR
from gridward.etl.failures.totals import durations, monthly_counts, totals
from gridward.schema.results.failures import RateGroup, Rates
from gridward.schema.sql import Row

_MOST_GROUPS_WITH_QUANTILES = 1000
_COUNTS = ("assets", "failures", "momentary", "still_open", "planned")


def rates(workspace: Folder, **options: Unpack[Params]) -> Rates:
    """Rates with their intervals, for each asset class unless grouped `by` something else."""
    chosen = workspace._options(Params, options)
    with reading_inputs(workspace) as inputs:
        selection = outages.read_selection(inputs, chosen)
        about = outages.described(selection, chosen)
        sums = totals(selection)
        hours = durations(selection) if len(sums) <= _MOST_GROUPS_WITH_QUANTILES else {}
        by_month = monthly_counts(selection)
    exposure = _exposure_years(sums, chosen)
    estimates = _estimates(sums, exposure, chosen)
    columns: dict[str, list[Any]] = {name: sums[name].to_pylist() for name in _COUNTS} | {
        "exposure_years": exposure.tolist(),
        "exposure_km_years": [km or None for km in sums["exposure_km_years"].to_pylist()],
        "planned_per_year": _ratios(sums["planned"].to_numpy(), exposure),
        "mean_planned_hours": _ratios(
            sums["planned_hours"].to_numpy(), sums["planned_closed"].to_numpy()
        ),
    }
    for figure, estimate in estimates.items():
        columns |= dict(
            zip(figure, map(_known, (estimate.value, estimate.low, estimate.high)), strict=True)
        )
    groups = [
        RateGroup(
            **outages.group_fields(RateGroup, selection.groupings, key),
            **{name: values[index] for name, values in columns.items()},
            **_quantiles(hours.get(key)),
        )
        for index, key in enumerate(outages.group_keys(selection, sums))
    ]
    rate, _, _, repair, unavailability = estimates.values()
    names = [group.group_name for group in groups]
    about["assumptions"].append(f"Rates have {rate.method}; repair times {repair.method}.")
    about["warnings"] += outages.doubts_by_group(names, rate, repair, unavailability)
    about["warnings"] += _other_doubts(
        sums, by_month, chosen, about["grouped_by"] + about["selection"]
    )
    result = Rates(
        verdict=_verdict(groups, str(selection.window), about["confidence"]), groups=groups, **about
    )
    return keep(workspace, result, inputs=inputs, parameters=chosen)


def _exposure_years(sums: pa.Table, options: Mapping[str, Any]) -> Floats:
    share = options.get("time_share", 1.0)
    if not 0 < share <= 1:
        raise InputError(f"The share of the time must be above 0 and up to 1, not {share}.")
    years: Floats = sums["exposure_years"].to_numpy()
    if options.get("subtract_downtime"):
        down = sums["downtime_hours"].to_numpy() + sums["planned_downtime_hours"].to_numpy()
        years = np.maximum(years - down / HOURS_PER_YEAR, 0)
    return years * float(share)


def _estimates(
    sums: pa.Table, exposure: Floats, options: Mapping[str, Any]
) -> dict[tuple[str, str, str], Estimates]:
    """By the names of the figure and its bounds."""
    total = {name: sums[name].to_numpy(zero_copy_only=False) for name in sums.column_names}
    confidence = options.get("confidence", outages.CONFIDENCE)
    bounds = {
        name: options[name] for name in ("degrees_of_freedom", "dispersion") if name in options
    }

    def rate(count: str, years: Floats) -> Estimates:
        return reliability.failure_rates(
            failures=total[count], exposure_years=years, confidence=confidence, **bounds
        )

    hundred_km_years = total["exposure_km_years"] / 100 * exposure / total["exposure_years"]
    return {
        ("rate_per_year", "rate_low", "rate_high"): rate("failures", exposure),
        ("momentary_per_year", "momentary_per_year_low", "momentary_per_year_high"): rate(
            "momentary", exposure
        ),
        ("rate_per_100_km_years", "rate_per_100_km_years_low", "rate_per_100_km_years_high"): rate(
            "length_failures", hundred_km_years
        ),
        (
            "mean_repair_hours",
            "mean_repair_low_hours",
            "mean_repair_high_hours",
        ): reliability.mean_repair_times(
            closed=total["failures"] - total["still_open"],
            still_open=total["still_open"],
            outage_hours=total["outage_hours"],
            squared_hours=total["squared_hours"],
            confidence=confidence,
        ),
        (
            "unavailability",
            "unavailability_low",
            "unavailability_high",
        ): reliability.unavailabilities(
            outages=total["down_outages"],
            still_open=total["down_still_open"],
            downtime_hours=total["downtime_hours"],
            squared_hours=total["down_squared_hours"],
            exposure_years=total["exposure_years"],
            confidence=confidence,
        ),
    }


def _known(values: Floats) -> list[float | None]:
    return list(map(known, values))


def _ratios(top: Floats, bottom: Floats) -> list[float | None]:
    return _known(top / np.where(bottom > 0, bottom, np.nan))


def _quantiles(outages: tuple[Floats, Floats] | None) -> Row:
    median = percentile_90 = None
    if outages is not None and outages[0].any():
        hours, is_open = outages
        curve = reliability.kaplan_meier(reliability.lifetimes(time=hours, event=1 - is_open))
        median, percentile_90 = curve.quantile(0.5).value, curve.quantile(0.9).value
    return {"median_repair_hours": median, "percentile_90_repair_hours": percentile_90}


def _other_doubts(
    sums: pa.Table, by_month: tuple[Floats, Floats], options: Mapping[str, Any], chosen_by: str
) -> list[str]:
    warnings = []
    clusters = reliability.clustering(failures=by_month[0], exposure_years=by_month[1])
    if clusters.clustered and clusters.dispersion and "dispersion" not in options:
        warnings.append(
            f"Monthly counts vary {clusters.dispersion:.2g} times as much as independent failures "
            "would, as storms and seasons make them. The intervals are then too narrow; "
            f"--dispersion {clusters.dispersion:.2g} widens them."
        )
    assets, with_length = sums["assets"].to_numpy(), sums["with_length"].to_numpy()
    if np.any((with_length > 0) & (with_length < assets)):
        warnings.append("Rates per 100 km leave out the assets that have no length.")
    if "ambient_conditions" in chosen_by and "time_share" not in options:
        warnings.append(
            "These rates are per year of all weather. For the rate while that weather lasts, "
            "give its share of the time with --time-share."
        )
    return warnings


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
