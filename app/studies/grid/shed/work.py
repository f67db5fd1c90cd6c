"""The least load that a grid must shed in one state."""

from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np

from gridward.app.core.folder import Folder
from gridward.app.core.results import keep, reading_inputs
from gridward.app.export.numbers import percent
from gridward.app.inputs.grid import supply
from gridward.app.inputs.grid.networks import GridData, read_grid
from gridward.app.inputs.grid.supply import ids_at, marked, megawatts
from gridward.app.studies.grid.shed import Params
from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.grid.flows import closed_branches, islands
from gridward.engine.grid.network import Network
from gridward.engine.grid.shed import Dispatch, ShedSolver
from gridward.engine.wording import named
from gridward.schema.results.grid_shed import GridShed, ShedBranch, ShedBus, ShedIsland, ShedUnit

_DECIMALS = 4  # of sums over buses, whose own rounding would show in the next ones


def grid_shed(workspace: Folder, grid: str, **options: Unpack[Params]) -> GridShed:
    """The least shed in a contingency, by DC optimal power flow (OPF), and where and why it falls.

    The contingency is the branches `out` and the `units_out`: one of them for N-1, more for N-k.
    """
    chosen = workspace._options(Params, supply.ids_as_text(options))
    with reading_inputs(workspace) as inputs:
        data = read_grid(inputs, grid)
    fed = supply.supplied(data.network, chosen, usual_share=1)
    network, units = fed.network, fed.network.units
    out = marked(network.branches, chosen.get("out", []))
    units_out = marked(units, chosen.get("units_out", []))
    factor, load_assumption = _load(data, chosen)
    solver, state = ShedSolver(network), _in_words(network, out, units_out)
    found = solver.dispatch(out, load_factor=factor, units_out=units_out)
    demand_mw = (network.buses.load_mw * factor).clip(0)
    capacity_mw = units.max_mw * (units.in_service & ~units_out)
    island = _numbered(islands(network, out), demand_mw)
    parts = _island_rows(network, island, demand_mw, capacity_mw, found)
    whole_mw, shed_mw = (round(float(mw.sum()), _DECIMALS) for mw in (demand_mw, found.shed_mw))
    result = GridShed(
        verdict=f"With {state}, {data.grid_id} {_outcome(whole_mw, shed_mw, parts)}",
        warnings=[*data.warnings, *fed.warnings, *_warnings(network, out, found)],
        assumptions=[
            supply.METHOD,
            *[supply.split_rule(network)] * bool(shed_mw),
            load_assumption,
            *fed.assumptions,
            *data.assumptions,
        ],
        grid_id=data.grid_id,
        state=state,
        demand_mw=whole_mw,
        served_mw=round(whole_mw - shed_mw, _DECIMALS),
        shed_mw=shed_mw,
        buses=_bus_rows(network, island, demand_mw, found),
        islands=parts,
        branches=_branch_rows(network, out, found),
        units=[
            ShedUnit(unit_id=name, bus_id=network.buses.ids[bus], capacity_mw=most, output_mw=mw)
            for name, bus, most, mw in zip(
                units.ids, units.bus, capacity_mw, found.output_mw, strict=True
            )
        ],
    )
    return keep(workspace, result, inputs=inputs, parameters={"grid": data.grid_id} | chosen)


def _load(data: GridData, options: Mapping[str, Any]) -> tuple[float, str]:
    factor = options.load_factor
    scaled = f", times {factor:g}" * (factor != 1)
    if (hour := options.get("profile_hour")) is None:
        return factor, f"Every bus has its stored load{scaled}."
    profile = supply.profile_of(data)
    if not 0 <= hour < profile.hours:
        raise InputError(
            f"The profile of {data.grid_id} has no hour {hour:g}. Give one from 0 to below "
            f"{profile.hours:g}."
        )
    factor *= float(profile.factors[int(hour / profile.step_hours + 1e-9) % len(profile.factors)])
    return factor, f"The demand is that of hour {hour:g} of the profile{scaled}."


def _in_words(network: Network, out: Bools, units_out: Bools) -> str:
    lost = {"branch": ids_at(network.branches, out), "unit": ids_at(network.units, units_out)}
    return f"{' and '.join(named(*each) for each in lost.items() if each[1]) or 'nothing'} out"


def _outcome(demand_mw: float, shed_mw: float, parts: list[ShedIsland]) -> str:
    split = f" It is in {len(parts):,} islands." * (len(parts) > 1)
    if not shed_mw:
        return f"serves all its {megawatts(demand_mw)}.{split}"
    shortage_mw = sum(part.shortage_mw for part in parts)
    congestion_mw = sum(part.congestion_mw for part in parts)
    causes = {"for want of generation": shortage_mw, "for want of branch capacity": congestion_mw}
    why = " and ".join(
        f"{megawatts(mw)} {cause}" if shortage_mw and congestion_mw else cause
        for cause, mw in causes.items()
        if mw
    )
    share = percent(min(shed_mw / demand_mw, 1), 2)
    return f"must shed {megawatts(shed_mw)} of {megawatts(demand_mw)} ({share}), {why}.{split}"


def _warnings(network: Network, out: Bools, found: Dispatch) -> list[str]:
    warnings = []
    if already := ids_at(network.branches, out & ~network.branches.in_service):
        warnings.append(f"Normally open, and so out in any case: {named('branch', already)}.")
    if found.shifts_eased:
        warnings.append(
            "Phase shifts alone would overload a loop, whatever is shed, so the shifters of that "
            "island were turned towards neutral."
        )
    return warnings


def _numbered(island: Ints, demand_mw: Floats) -> Ints:
    """From 1, the largest load first."""
    by_load = np.argsort(-np.bincount(island, demand_mw), kind="stable")
    return 1 + np.argsort(by_load)[island]


def _island_rows(
    network: Network, island: Ints, demand_mw: Floats, capacity_mw: Floats, found: Dispatch
) -> list[ShedIsland]:
    demand, shed = np.bincount(island, demand_mw), np.bincount(island, found.shed_mw)
    capacity = np.bincount(island[network.units.bus], capacity_mw, len(demand))
    shortage = np.clip(demand - capacity, 0, shed)
    return [
        ShedIsland(
            island=number,
            buses=int(np.count_nonzero(island == number)),
            bus_ids=ids_at(network.buses, island == number),
            demand_mw=round(demand[number], _DECIMALS),
            capacity_mw=round(capacity[number], _DECIMALS),
            shortage_mw=round(shortage[number], _DECIMALS),
            congestion_mw=round(shed[number] - shortage[number], _DECIMALS),
        )
        for number in range(1, len(demand))
    ]


def _bus_rows(network: Network, island: Ints, demand_mw: Floats, found: Dispatch) -> list[ShedBus]:
    return [
        ShedBus(
            bus_id=network.buses.ids[bus],
            region=network.buses.region[bus] or None,
            island=island[bus],
            demand_mw=demand_mw[bus],
            shed_mw=found.shed_mw[bus],
            share=min(round(found.shed_mw[bus] / demand_mw[bus], 6), 1),
        )
        for bus in np.argsort(-found.shed_mw, kind="stable")[: np.count_nonzero(found.shed_mw)]
    ]


def _branch_rows(network: Network, out: Bools, found: Dispatch) -> list[ShedBranch]:
    branches, buses, closed = network.branches, network.buses.ids, closed_branches(network, out)
    limited = np.isfinite(branches.rating_mw)
    loading = (100 * np.abs(found.flow_mw) / np.maximum(branches.rating_mw, 1e-9)).round(3)
    return [
        ShedBranch(
            branch_id=branches.ids[n],
            from_bus=buses[branches.from_bus[n]],
            to_bus=buses[branches.to_bus[n]],
            is_out=not closed[n],
            flow_mw=found.flow_mw[n],
            rating_mw=branches.rating_mw[n] if limited[n] else None,
            loading_percent=loading[n] if limited[n] and closed[n] else None,
        )
        for n in np.argsort(-loading, kind="stable")
    ]
