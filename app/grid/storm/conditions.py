"""The repairs and the demand that a simulation assumes, and what it must say of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gridward.app.grid.exposure import GridExposure
from gridward.app.grid.inputs import GridData
from gridward.app.grid.linked import MeasuredLinks
from gridward.app.remarks import named
from gridward.engine.errors import InputError
from gridward.engine.grid.storm import Repairs

_REPAIR_FIELDS = {
    "repair_law": "law",
    "conductor_repair_hours": "conductor_hours",
    "tower_repair_hours": "tower_hours",
    "moderate_from_ms": "moderate_from_ms",
    "severe_above_ms": "severe_above_ms",
    "moderate_factors": "moderate_factors",
    "severe_factors": "severe_factors",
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
    assumptions = [
        f"A repair's base time is {'exponential with a mean of' * (repairs.law != 'fixed')}"
        f"{'fixed at' * (repairs.law == 'fixed')} {repairs.conductor_hours:g} h for conductors and "
        f"{repairs.tower_hours:g} h for towers. It is multiplied by {moderate[0]:g} to "
        f"{moderate[1]:g} for damage done from {repairs.moderate_from_ms:g} m/s, and by "
        f"{severe[0]:g} to {severe[1]:g} above {repairs.severe_above_ms:g} m/s.",
        f"Nobody repairs during a storm. Crews: {crews or 'unlimited'}. These rules are stand-ins: "
        "the wind in the hour of failure sets the factor, the longer repair counts if both parts "
        "fail, and crews take the branches in order of failure.",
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
    factors = options.get("load_factors") or [1.0]
    loads_mw = grid.network.buses.load_mw
    if options.get("follow_profile"):
        if len(factors) > 1:
            raise InputError("Give either hourly load factors or the grid's profile, not both.")
        hourly_mw = _hourly_demand_mw(grid)
        start = options.get("profile_start_hour", 0)
        if not 0 <= start < len(hourly_mw):
            raise InputError(
                f"The profile has no hour {start}. Give one from 0 to {len(hourly_mw) - 1}."
            )
        scale = factors[0] / float(loads_mw.sum())
        factors = [scale * demand_mw for demand_mw in hourly_mw[start:] + hourly_mw[:start]]
    elif "profile_start_hour" in options:
        raise InputError("The profile's start hour applies only if the demand follows the profile.")
    low_mw, high_mw = (loads_mw.clip(0).sum() * pick(factors) for pick in (min, max))
    if low_mw == high_mw:
        return factors, f"The demand stays at {high_mw:,.6g} MW, whatever the weather."
    return factors, (
        f"The demand runs from {low_mw:,.6g} to {high_mw:,.6g} MW and repeats every "
        f"{len(factors):,} h, whatever the weather. The load's metrics are in percent of it."
    )


def _hourly_demand_mw(grid: GridData) -> list[float]:
    """The mean over each hour."""
    if not grid.profile or grid.profile[0]["demand_mw"] is None:
        raise InputError(
            f"Grid {grid.grid_id} has no demand profile. Give hourly load factors, or load one "
            "with `gridward import grid-profiles`."
        )
    if grid.network.buses.load_mw.sum() <= 0:
        raise InputError(f"The buses of grid {grid.grid_id} have no load to share a demand by.")
    hour, demand_mw = np.array([(row["hour"], row["demand_mw"]) for row in grid.profile]).T
    edges = np.append(hour, 2 * hour[-1] - hour[-2] if len(hour) > 1 else hour[0] + 1)
    energy_mwh = np.append(0, (demand_mw * np.diff(edges)).cumsum())
    whole = np.arange(np.ceil(edges[-1].round(6)) + 1).clip(max=edges[-1])
    hourly_mw = np.diff(np.interp(whole, edges, energy_mwh)) / np.diff(whole)
    return [float(f"{mean_mw:.9g}") for mean_mw in hourly_mw]
