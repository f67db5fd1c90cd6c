"""Where each component's failure rate comes from, and which have none."""

from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from gridward.app.core.options.grid_supply import MissingRateOptions
from gridward.app.inputs.grid.supply import Supplied, ids_at
from gridward.engine.arrays import Bools, Floats
from gridward.engine.diagnostics import Level
from gridward.engine.grid.network import Branches, Network, Units
from gridward.engine.wording import named

_Part = TypeVar("_Part", Branches, Units)
_WAYS_OUT = {
    "branch": "Import them, or pass {branch_failures_per_year} and {branch_repair_hours}.",
    "unit": "Import them, or pass {unit_failures_per_year} and {unit_repair_hours}.",
}


@dataclass(frozen=True, kw_only=True)
class Rated(Supplied):
    from_options: dict[str, list[str]]
    """By kind, branch or unit, the ids that took a figure from an option."""
    missing: dict[str, list[str]]
    """By kind, the ids that are in service and still lack one."""


def with_rates(network: Network, options: MissingRateOptions) -> Rated:
    """Fill the gaps in the rates and repair times from the options, and name those left."""
    figure = dict.fromkeys(MissingRateOptions.model_fields, np.nan)
    figure |= options.changed(MissingRateOptions)
    branches, units = network.branches, network.units
    by_length = figure["failures_per_100_km_years"] * branches.length_km / 100
    has_length = (np.array(branches.kind) == "overhead") & ~np.isnan(by_length)
    rate = np.where(has_length, by_length, figure["branch_failures_per_year"])
    filled = replace(
        network,
        branches=_filled(branches, rate, figure["branch_repair_hours"]),
        units=_filled(units, figure["unit_failures_per_year"], figure["unit_repair_hours"]),
    )
    rated = Rated(network=filled, from_options={}, missing={})
    parts: dict[str, tuple[Branches | Units, Branches | Units, Bools]] = {
        "branch": (branches, filled.branches, branches.in_service),
        "unit": (units, filled.units, units.in_service & (units.max_mw > 0)),
    }
    for kind, (before, after, matters) in parts.items():
        rated.missing[kind] = ids = ids_at(after, matters & _lacking(after))
        if ids:
            rated.warn(
                f"{kind}_rates_missing",
                f"No failure rate or no repair time is known for {named(kind, ids)}, of "
                f"{matters.sum():,} in service. What lacks one never fails here, so the loss is "
                "understated.",
                fix=_WAYS_OUT[kind],
                level=Level.DECISIVE,
            )
        rated.from_options[kind] = ids_at(after, matters & _lacking(before) & ~_lacking(after))
        if ids := rated.from_options[kind]:
            text = f"The options stand in for figures missing on {named(kind, ids)}."
            rated.assume(text, stand_in=f"{kind}_rates_given")
    return rated


def _filled(part: _Part, rate: Floats | float, hours: float) -> _Part:
    return replace(
        part,
        failures_per_year=np.where(np.isnan(part.failures_per_year), rate, part.failures_per_year),
        repair_hours=np.where(np.isnan(part.repair_hours), hours, part.repair_hours),
    )


def _lacking(part: Branches | Units) -> Bools:
    """What is said never to fail needs no repair time."""
    lacking: Bools = np.isnan(part.failures_per_year + part.repair_hours)
    return lacking & ~np.equal(part.failures_per_year, 0)
