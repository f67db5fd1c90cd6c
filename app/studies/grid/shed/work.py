"""The least shed in one state, and where and why it falls."""

import numpy as np

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import percent
from gridward.app.inputs.grid import supply
from gridward.app.inputs.grid.networks import GridData, read_grid
from gridward.app.inputs.grid.supply import branch_fields, ids_at, marked, megawatts
from gridward.app.studies.grid.shed import Params
from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.diagnostics import Level
from gridward.engine.errors import InputError
from gridward.engine.grid.flows import closed_branches, islands
from gridward.engine.grid.network import Network
from gridward.engine.grid.shed import Dispatch, ShedSolver
from gridward.engine.wording import named
from gridward.schema.results.grid_shed import GridShed, ShedBranch, ShedBus, ShedIsland, ShedUnit

_DECIMALS = 4  # of sums over buses, whose own rounding would show in the next ones


def read(inputs: Inputs, params: Params) -> GridData:
    return read_grid(inputs, params.grid)


def compute(data: GridData, params: Params, run: Run) -> GridShed:
    fed = supply.supplied(data.network, params, usual_share=1)
    network, units = fed.network, fed.network.units
    out, units_out = marked(network.branches, params.out), marked(units, params.units_out)
    factor, load_assumption = _load(data, params)
    solver, state = ShedSolver(network), _in_words(network, out, units_out)
    found = solver.dispatch(out, load_factor=factor, units_out=units_out)
    demand_mw = (network.buses.load_mw * factor).clip(0)
    capacity_mw = units.max_mw * (units.in_service & ~units_out)
    island = _numbered(islands(network, out), demand_mw)
    parts = _island_rows(network, island, demand_mw, capacity_mw, found)
    whole_mw, shed_mw = (round(float(mw.sum()), _DECIMALS) for mw in (demand_mw, found.shed_mw))
    fed.include(data)
    if already := ids_at(network.branches, out & ~network.branches.in_service):
        cause = f"Normally open, and so out in any case: {named('branch', already)}."
        fed.warn("normally_open", cause, level=Level.NOTE)
    if found.shifts_eased:
        fed.warn(
            "phase_shifts_eased",
            "Phase shifts alone would overload a loop, whatever is shed, so the shifters of that "
            "island were turned towards neutral.",
        )
    splitting = [supply.split_rule(network)] if shed_mw else []
    return GridShed(
        verdict=f"With {state}, {data.grid_id} {_outcome(whole_mw, shed_mw, parts)}",
        warnings=list(fed.warnings),
        assumptions=[supply.METHOD, *splitting, load_assumption, *fed.assumptions],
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


def _load(data: GridData, params: Params) -> tuple[float, str]:
    factor, scaled = params.load_factor, supply.times(params.load_factor)
    if (hour := params.profile_hour) is None:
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
    branches, closed = network.branches, closed_branches(network, out)
    limited = np.isfinite(branches.rating_mw)
    loading = (100 * np.abs(found.flow_mw) / np.maximum(branches.rating_mw, 1e-9)).round(3)
    return [
        ShedBranch(
            **branch_fields(network, n),
            is_out=not closed[n],
            flow_mw=found.flow_mw[n],
            rating_mw=branches.rating_mw[n] if limited[n] else None,
            loading_percent=loading[n] if limited[n] and closed[n] else None,
        )
        for n in np.argsort(-loading, kind="stable")
    ]
