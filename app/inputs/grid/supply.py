"""A stored grid as the studies of lost load take it: its supply, its load and what is out."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from gridward.app.core.options.grid_supply import SupplyOptions, YearOptions
from gridward.app.core.remarks import Remarks
from gridward.app.export.labels import cell
from gridward.app.export.numbers import percent
from gridward.app.inputs.grid.networks import GridData
from gridward.engine.arrays import Bools
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.grid.adequacy.load import LoadCycle
from gridward.engine.grid.network import Branches, Buses, Network, Units

METHOD = (
    "The shed is the least that a DC optimal power flow allows, island by island: units run "
    "anywhere from 0 to their capacity, and branches up to their continuous rating. Losses, "
    "voltage and stability are not modelled."
)

_UPSTREAM = "(upstream)"


@dataclass(frozen=True, kw_only=True)
class Supplied(Remarks):
    network: Network


def split_ids(texts: Iterable[str], known: Collection[str] = ()) -> list[str]:
    """Several ids may come in one text, with commas between, unless that text is itself an id.

    >>> split_ids(["1, 2", "a,b", "2"], known=["a,b"])
    ['1', '2', 'a,b']
    """
    parts = (part for text in texts for part in ([text] if text in known else text.split(",")))
    return list(dict.fromkeys(filter(None, map(str.strip, parts))))


def marked(part: Branches | Units, texts: Sequence[str] | None) -> Bools:
    return part.mask(split_ids(texts or (), set(part.ids)))


def ids_at(part: Branches | Buses | Units, chosen: Bools) -> list[str]:
    return [part.ids[place] for place in np.flatnonzero(chosen)]


def branch_fields(network: Network, branch: int) -> dict[str, Any]:
    branches, buses = network.branches, network.buses.ids
    return {
        "branch_id": branches.ids[branch],
        "from_bus": buses[branches.from_bus[branch]],
        "to_bus": buses[branches.to_bus[branch]],
    }


def megawatts(power_mw: float) -> str:
    return f"{cell('', float(power_mw))} MW"


def times(load_factor: float) -> str:
    return f", times {load_factor:g}" * (load_factor != 1)


def supplied(network: Network, options: SupplyOptions, *, usual_share: float) -> Supplied:
    """The network with the intermittent capacity that is counted, and the purchase upstream."""
    units, given = network.units, options.intermittent_share
    share = usual_share if given is None else given
    varies = np.array([kind != "dispatchable" for kind in units.kind], dtype=bool)
    counted = replace(units, max_mw=np.where(varies, share * units.max_mw, units.max_mw))
    fed = fed_from_upstream(replace(network, units=counted), options.upstream_mw)
    if rated_mw := units.max_mw[varies & units.in_service].sum():
        sentence = (
            f"Of {megawatts(rated_mw)} of wind, solar and storage capacity, {percent(share)} is "
            "counted on, at all times."
        )
        if given is None:
            cause = f"{sentence} That {'understates' if share else 'overstates'} the shed."
            fed.warn("intermittent_share", cause, fix="Set {intermittent_share}.")
        else:
            fed.assume(sentence)
    fed.warnings.extend(rating_warnings(network))
    return fed


def rating_warnings(network: Network) -> list[Diagnostic]:
    unlimited = np.isinf(network.branches.rating_mw[network.branches.in_service])
    counts = f"{unlimited.sum():,} of {len(unlimited):,}"
    cause = f"Branches with no rating, which never overload here: {counts}."
    return [Diagnostic("unrated_branches", cause)] if unlimited.any() else []


def fed_from_upstream(
    network: Network, upstream_mw: float | None, *, price_per_mwh: float = 0.0
) -> Supplied:
    """What can be bought at the reference bus becomes a unit there, which never fails."""
    bus = next(iter(np.flatnonzero(network.buses.is_reference).tolist()), None)
    if upstream_mw is None:
        fed = Supplied(network=network)
        if bus is not None and bus not in network.units.bus:
            fed.warn(
                "no_upstream",
                f"The reference bus, {network.buses.ids[bus]}, has no unit, so the grid is taken "
                "as cut off from upstream.",
                fix="If it is fed there, pass {upstream_mw}.",
                level=Level.DECISIVE,
            )
        return fed
    if bus is None:
        raise InputError(
            "The grid has no reference bus at which to buy from upstream. Mark one in its "
            "buses, or add a unit where it is fed."
        )
    units = _with_upstream(network.units, bus, upstream_mw, price_per_mwh)
    bought = f"Up to {megawatts(upstream_mw)} can always be bought at bus {network.buses.ids[bus]}."
    return Supplied(network=replace(network, units=units), assumptions=[bought])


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


def profile_of(data: GridData) -> LoadCycle:
    """The grid's demand, step by step, over its stored load."""
    if not has_demand_profile(data):
        way_out = "Load one with {command:import grid-profiles}, or use its stored load."
        raise InputError(f"Grid {data.grid_id} has no profile of its demand.", fix=way_out)
    demand_mw = np.array([step["demand_mw"] for step in data.profile])
    step_hours = data.profile[-1]["hour"] / (len(demand_mw) - 1) if len(demand_mw) > 1 else 1
    return LoadCycle(factors=demand_mw / stored_load_mw(data.network), step_hours=step_hours)


def has_demand_profile(data: GridData) -> bool:
    return data.has_profile_of("demand_mw") and stored_load_mw(data.network) > 0


def hourly_means(profile: LoadCycle) -> list[float]:
    """
    >>> hourly_means(LoadCycle(factors=np.array([1, 2, 4]), step_hours=0.5))
    [1.5, 4.0]
    """
    edges = profile.step_hours * np.arange(len(profile.factors) + 1)
    so_far = profile.step_hours * np.append(0, profile.factors.cumsum())
    whole = np.arange(np.ceil(edges[-1].round(6)) + 1).clip(max=edges[-1])
    means = np.diff(np.interp(whole, edges, so_far)) / np.diff(whole)
    return [float(f"{mean:.9g}") for mean in means]  # so that equal hours stay equal


def yearly_load(data: GridData, options: YearOptions) -> tuple[LoadCycle, Supplied]:
    """The load through a year, and the grid that meets it, with what should be said of both."""
    grid = supplied(data.network, options, usual_share=0)
    factor, stored_mw = options.load_factor, stored_load_mw(data.network)
    if options.hourly_load == "constant" or not (options.hourly_load or has_demand_profile(data)):
        grid.warn(
            "constant_load",
            f"The load stays at its stored {megawatts(stored_mw)}{times(factor)}, all year. If "
            "that is the peak, the loss of load is overstated.",
        )
        return LoadCycle(factors=np.array([factor])), grid
    profile = profile_of(data)
    load = replace(profile, factors=factor * profile.factors)
    low, high = (megawatts(stored_mw * f) for f in (load.factors.min(), load.factors.max()))
    grid.assume(
        f"The load follows the grid's profile of {load.hours:,g} hours{times(factor)}: from {low} "
        f"to {high}, shared between the buses as their stored loads are."
    )
    if load.hours < load.year_hours:
        grid.warn(
            "short_profile",
            f"The profile covers only {load.hours:,g} hours, which are repeated all year. They "
            f"peak at {high}; the stored load is {megawatts(stored_mw)}.",
            fix="To use that instead, pass {hourly_load=constant}.",
        )
    return load, grid
