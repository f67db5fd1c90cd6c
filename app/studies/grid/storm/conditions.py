"""The repairs and the demand that a simulation assumes, and what it must say of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gridward.app.inputs.grid.exposure import GridExposure
from gridward.app.inputs.grid.linked import MeasuredLinks
from gridward.app.inputs.grid.networks import GridData
from gridward.app.inputs.grid.supply import hourly_means, megawatts, profile_of, stored_load_mw
from gridward.engine.checks import require_between
from gridward.engine.errors import InputError
from gridward.engine.grid.storm import Repairs
from gridward.engine.wording import named

_REPAIR_FIELDS = {
    "repair_law": "law",
    "conductor_repair_hours": "conductor_hours",
    "tower_repair_hours": "tower_hours",
    "moderate_from_ms": "moderate_from_ms",
    "severe_above_ms": "severe_above_ms",
    "moderate_factors": "moderate_factors",
    "severe_factors": "severe_factors",
    "repair_wind": "wind",
    "repair_both_parts": "both_parts",
    "repair_order": "order",
    "interrupted_repair": "interrupted",
}
_WINDS = {"failure": "the wind in the hour of failure", "peak": "the storm's peak on the branch"}
_BOTH_PARTS = {"longer": "the longer repair counts", "sum": "the repairs add up"}
_FIRST = {
    "failure": "the earliest failure",
    "quickest": "the quickest repair",
    "rating": "the highest rating",
}


def repairs_of(
    grid: GridData,
    measured: MeasuredLinks,
    storms: Sequence[GridExposure],
    options: Mapping[str, Any],
) -> tuple[Repairs, list[str], list[str]]:
    """With assumptions and warnings."""
    given = {field: options[name] for name, field in _REPAIR_FIELDS.items() if name in options}
    repairs, ids = Repairs(**given), grid.network.branches.ids
    exposed = np.flatnonzero(np.any([storm.exposed for storm in storms], axis=0)).tolist()
    lines = {branch: grid.links.get(ids[branch], "") for branch in exposed}
    hours = {
        name: mean
        for name in sorted(set(lines.values()) & set(measured.lines))
        if (mean := measured.lines[name].repair_hours)
    }
    crews = options.get("crews")
    moderate, severe = repairs.moderate_factors, repairs.severe_factors
    distribution = "fixed at" if repairs.law == "fixed" else "exponential with a mean of"
    assumptions = [
        f"A repair's base time is {distribution} {repairs.conductor_hours:g} h for conductors and "
        f"{repairs.tower_hours:g} h for towers. It is multiplied by {moderate[0]:g} to "
        f"{moderate[1]:g} for damage done from {repairs.moderate_from_ms:g} m/s, and by "
        f"{severe[0]:g} to {severe[1]:g} above {repairs.severe_above_ms:g} m/s.",
        f"Nobody repairs during a storm. Crews: {crews or 'unlimited'}. These rules are stand-ins: "
        f"{_WINDS[repairs.wind]} sets the factor, {_BOTH_PARTS[repairs.both_parts]} if both parts "
        f"fail, and crews take {_FIRST[repairs.order]} first.",
    ]
    if not hours:
        return repairs, assumptions, []
    assumptions.append(
        f"The mean repair time in the outage log is the base time of {named('line', list(hours))}: "
        f"{min(hours.values()):.3g}{f' to {max(hours.values()):.3g}' * (len(hours) > 1)} h."
    )
    warnings = list(measured.warnings)
    if short := [name for name, mean in hours.items() if mean < repairs.tower_hours]:
        warnings.append(
            f"The measured repairs of {named('line', short)} are shorter than the "
            f"{repairs.tower_hours:g} h assumed for towers. If the log holds no fallen tower, "
            "recovery looks too quick: choose to ignore the measured repairs."
        )
    by_branch = [hours.get(lines.get(branch, ""), np.nan) for branch in range(len(ids))]
    return replace(repairs, measured_hours=np.array(by_branch)), assumptions, warnings


def load_factors_of(grid: GridData, options: Mapping[str, Any]) -> tuple[list[float], str]:
    """Hour by hour from the first storm's start, with an assumption."""
    cycle = options.get("load_cycle") or [1.0]
    if options.get("load_cycle") and "hourly_load" in options:
        raise InputError("A load cycle already says how the load runs. Leave the hourly load out.")
    if options.get("hourly_load") == "profile":
        cycle, start = hourly_means(profile_of(grid)), options.get("profile_start_hour", 0)
        require_between("The profile's start hour", start, 0, len(cycle) - 1)
        cycle = cycle[start:] + cycle[:start]
    elif "profile_start_hour" in options:
        raise InputError("The profile's start hour applies only if the load follows the profile.")
    factors = [options.get("load_factor", 1) * factor for factor in cycle]
    low, high = (megawatts(stored_load_mw(grid.network) * pick(factors)) for pick in (min, max))
    if min(factors) == max(factors):
        return factors, f"The demand stays at {high}, whatever the weather."
    return factors, (
        f"The demand runs from {low} to {high} and repeats every {len(factors):,} h, whatever the "
        "weather. The load's metrics are in percent of it."
    )
