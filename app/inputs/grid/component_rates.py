"""Where each component's failure rate comes from, and which have none."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from gridward.app.core.options import only
from gridward.app.core.options.grid_supply import MissingRateOptions
from gridward.app.inputs.grid.supply import ids_at
from gridward.engine.arrays import Bools, Floats
from gridward.engine.grid.network import Branches, Network, Units
from gridward.engine.wording import named

_Part = TypeVar("_Part", Branches, Units)


@dataclass(frozen=True, kw_only=True)
class Rated:
    network: Network
    from_options: dict[str, list[str]]
    """By kind, branch or unit, the ids that took a figure from an option."""
    missing: dict[str, list[str]]
    """By kind, the ids that are in service and still lack one."""
    warnings: list[str]
    assumptions: list[str]


def with_rates(network: Network, options: Mapping[str, Any]) -> Rated:
    """Fill the gaps in the rates and repair times from the options, and name those left."""
    given = only(MissingRateOptions, options)
    figure = dict.fromkeys(MissingRateOptions.model_fields, np.nan) | given
    branches, units = network.branches, network.units
    by_length = figure["failures_per_100_km_years"] * branches.length_km / 100
    has_length = (np.array(branches.kind) == "overhead") & ~np.isnan(by_length)
    rate = np.where(has_length, by_length, figure["branch_failures_per_year"])
    filled = replace(
        network,
        branches=_filled(branches, rate, figure["branch_repair_hours"]),
        units=_filled(units, figure["unit_failures_per_year"], figure["unit_repair_hours"]),
    )
    from_options, missing, warnings, assumptions = {}, {}, [], []
    parts: dict[str, tuple[Branches | Units, Branches | Units, Bools]] = {
        "branch": (branches, filled.branches, branches.in_service),
        "unit": (units, filled.units, units.in_service & (units.max_mw > 0)),
    }
    for kind, (before, after, matters) in parts.items():
        missing[kind] = ids_at(after, matters & _lacking(after))
        from_options[kind] = ids_at(after, matters & _lacking(before) & ~_lacking(after))
        if ids := missing[kind]:
            warnings.append(
                f"No failure rate or no repair time is known for {named(kind, ids)}, of "
                f"{matters.sum():,} in service. What lacks one never fails here, so the loss is "
                f"understated. Import them, or give the {kind} failures per year and repair hours."
            )
        if ids := from_options[kind]:
            assumptions.append(f"The options stand in for figures missing on {named(kind, ids)}.")
    return Rated(
        network=filled,
        from_options=from_options,
        missing=missing,
        warnings=warnings,
        assumptions=assumptions,
    )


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
