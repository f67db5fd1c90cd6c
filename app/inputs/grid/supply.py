"""A stored grid as the studies of lost load take it: its supply, its load and what is out."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from gridward.app.export.labels import cell
from gridward.app.export.numbers import percent
from gridward.app.inputs.grid.networks import GridData
from gridward.engine.arrays import Bools
from gridward.engine.checks import require_between, require_not_negative
from gridward.engine.errors import InputError
from gridward.engine.grid.adequacy.load import LoadCycle
from gridward.engine.grid.network import Branches, Buses, Network, Units

METHOD = (
    "The shed is the least that a DC optimal power flow allows, island by island: units run "
    "anywhere from 0 to their capacity, and branches up to their continuous rating. Losses, "
    "voltage and stability are not modelled."
)

_UPSTREAM = "(upstream)"
_LISTS_OF_IDS = ("out", "units_out", "also_out", "exposed_branches", "exposed_regions")


@dataclass(frozen=True, kw_only=True)
class Supplied:
    network: Network
    warnings: list[str]
    assumptions: list[str]


def ids_as_text(options: Mapping[str, Any]) -> dict[str, Any]:
    return options  # TRANSITIONAL: `stated` in core/validation.py does this now. To be deleted.


def split_ids(texts: Iterable[str], known: Collection[str] = ()) -> list[str]:
    """Several ids may come in one text, with commas between, unless that text is itself an id.

    >>> split_ids(["1, 2", "a,b", "2"], known=["a,b"])
    ['1', '2', 'a,b']
    """
    parts = (part for text in texts for part in ([text] if text in known else text.split(",")))
    return list(dict.fromkeys(filter(None, map(str.strip, parts))))


def marked(part: Branches | Units, texts: Sequence[str]) -> Bools:
    return part.mask(split_ids(texts, set(part.ids)))


def ids_at(part: Branches | Buses | Units, chosen: Bools) -> list[str]:
    return [part.ids[place] for place in np.flatnonzero(chosen)]


def megawatts(power_mw: float) -> str:
    return f"{cell('', float(power_mw))} MW"


def supplied(network: Network, options: Mapping[str, Any], *, usual_share: float) -> Supplied:
    """The network with the intermittent capacity that is counted, and the purchase upstream."""
    units, warnings, assumptions = network.units, [], []
    share = options.get("intermittent_share", usual_share)
    require_between("The intermittent share", share, 0, 1)
    varies = np.array([kind != "dispatchable" for kind in units.kind], dtype=bool)
    if rated_mw := units.max_mw[varies & units.in_service].sum():
        sentence = (
            f"Of {megawatts(rated_mw)} of wind, solar and storage capacity, {percent(share)} is "
            "counted on, at all times."
        )
        if "intermittent_share" in options:
            assumptions.append(sentence)
        else:
            bias = "understates" if share else "overstates"
            warnings.append(f"{sentence} That {bias} the shed: set the intermittent share.")
        units = replace(units, max_mw=np.where(varies, share * units.max_mw, units.max_mw))
    fed = fed_from_upstream(replace(network, units=units), options)
    warnings += fed.warnings
    warnings += rating_warnings(network)
    return replace(fed, warnings=warnings, assumptions=assumptions + fed.assumptions)


def rating_warnings(network: Network) -> list[str]:
    unlimited = np.isinf(network.branches.rating_mw[network.branches.in_service])
    counts = f"{unlimited.sum():,} of {len(unlimited):,}"
    return [f"Branches with no rating, which never overload here: {counts}."] * bool(any(unlimited))


def fed_from_upstream(
    network: Network, options: Mapping[str, Any], *, price_per_mwh: float = 0.0
) -> Supplied:
    """What can be bought at the reference bus becomes a unit there, which never fails."""
    units, warnings, assumptions = network.units, [], []
    references = np.flatnonzero(network.buses.is_reference)
    bus = network.buses.ids[references[0]] if len(references) else None
    if (upstream_mw := options.get("upstream_mw")) is not None:
        require_not_negative("The purchase from upstream", upstream_mw)
        if bus is None:
            raise InputError(
                "The grid has no reference bus at which to buy from upstream. Mark one in its "
                "buses, or add a unit where it is fed."
            )
        units = _with_upstream(units, int(references[0]), upstream_mw, price_per_mwh)
        assumptions.append(f"Up to {megawatts(upstream_mw)} can always be bought at bus {bus}.")
    elif bus is not None and references[0] not in units.bus:
        warnings.append(
            f"The reference bus, {bus}, has no unit, so the grid is taken as cut off from "
            "upstream. If it is fed there, give the upstream power that it can buy."
        )
    return Supplied(
        network=replace(network, units=units), warnings=warnings, assumptions=assumptions
    )


def _with_upstream(units: Units, bus: int, capacity_mw: float, price_per_mwh: float) -> Units:
    row = {"unit_id": _UPSTREAM, "bus_id": 0, "max_mw": capacity_mw, "failures_per_year": 0}
    row["cost_per_mwh"] = price_per_mwh
    extra = Network.from_rows(buses=[{"bus_id": 0}], branches=[], units=[row]).units
    columns: dict[str, Any] = {}
    for column in fields(units):
        own, added = (getattr(part, column.name) for part in (units, extra))
        columns[column.name] = own + added if isinstance(own, tuple) else np.append(own, added)
    columns["bus"][-1] = bus
    return Units(**columns)


def split_rule(network: Network) -> str:
    costs = network.buses.value_of_lost_load_per_mwh[network.buses.load_mw > 0]
    even = "as evenly as the grid allows, in shares of each bus's load"
    if np.isnan(costs).all():
        return f"Only the total shed is unique. It is split {even}."
    unpriced = " A bus with no cost takes the highest." * bool(np.isnan(costs).any())
    return (
        "Only the total shed is unique. It falls first where the buses' shed cost is lowest, and "
        f"among equals {even}.{unpriced}"
    )


def stored_load_mw(network: Network) -> float:
    return float(network.buses.load_mw.clip(0).sum())


def load_factor(options: Mapping[str, Any]) -> float:
    factor = float(options.get("load_factor", 1))
    require_not_negative("The load factor", factor)
    return factor


def profile_of(data: GridData) -> LoadCycle:
    """The grid's demand, step by step, over its stored load."""
    if not _has_profile(data):
        raise InputError(
            f"Grid {data.grid_id} has no profile of its demand. Import one with `gridward import "
            "grid-profiles`, or use its stored load."
        )
    demand_mw = np.array([step["demand_mw"] for step in data.profile])
    step_hours = data.profile[-1]["hour"] / (len(demand_mw) - 1) if len(demand_mw) > 1 else 1
    return LoadCycle(factors=demand_mw / stored_load_mw(data.network), step_hours=step_hours)


def _has_profile(data: GridData) -> bool:
    has_demand = bool(data.profile) and data.profile[0]["demand_mw"] is not None
    return has_demand and stored_load_mw(data.network) > 0


def yearly_load(data: GridData, options: Mapping[str, Any]) -> tuple[LoadCycle, Supplied]:
    """The load through a year, and the grid that meets it, with what should be said of both."""
    grid = supplied(data.network, options, usual_share=0)
    factor, stored_mw = load_factor(options), stored_load_mw(data.network)
    scaled = f", times {factor:g}" * (factor != 1)
    if options.get("hourly_load", "profile" if _has_profile(data) else "constant") == "constant":
        load = LoadCycle(factors=np.array([factor]))
        grid.warnings.append(
            f"The load stays at its stored {megawatts(stored_mw)}{scaled}, all year. If that is "
            "the peak, the loss of load is overstated."
        )
        return load, grid
    profile = profile_of(data)
    load = replace(profile, factors=factor * profile.factors)
    low, high = (megawatts(stored_mw * f) for f in (load.factors.min(), load.factors.max()))
    grid.assumptions.append(
        f"The load follows the grid's profile of {load.hours:,g} hours{scaled}: from {low} to "
        f"{high}, shared between the buses as their stored loads are."
    )
    if load.hours < load.year_hours:
        grid.warnings.append(
            f"The profile covers only {load.hours:,g} hours, which are repeated all year. They "
            f"peak at {high}; the stored load is {megawatts(stored_mw)}. To use that instead, "
            "set the hourly load to constant."
        )
    return load, grid
