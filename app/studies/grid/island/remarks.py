"""What an islanding study assumes, and where its start or its power flow is in doubt."""

from dataclasses import replace

import numpy as np

from gridward.app.core.remarks import Remarks
from gridward.app.export.numbers import percent, significant
from gridward.app.inputs.grid.supply import megawatts
from gridward.app.studies.grid.outlook import Outlook, branches_named
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Level
from gridward.engine.errors import InputError
from gridward.engine.grid.islanding.cascade import CascadeRules, Cascades
from gridward.engine.grid.islanding.defence import Comparison, Defence

_NOTABLE_IMBALANCE = 0.05
_NOTABLE_SHARE_OF_DEMAND = 0.001
_AC_CHECKS, _AC_CHECKED_BUSES = 100, 20_000


def require_sound_ac_start(defence: Defence, outlook: Outlook) -> None:
    """Or the index would tell of the stand-in voltages and dispatch, and not of the storm."""
    if defence.cascades.rules.power_flow == "dc":
        return
    network = defence.network
    for load_factor in sorted({outlook.hours[n].load_factor for n in outlook.studied})[::-1]:
        whole = defence.whole(outlook.out, load_factor=load_factor)
        before = defence.cascades.first_round(whole.point, whole.out)
        if before.flows.unsolved.any():
            fault, way_out = "has no solution", "Lower the load"
        elif (trips := before.trips[0]).any():
            loading = before.flows.ends_mva[:, 0, trips] / network.branches.rating_mw[trips].clip(1)
            fault = f"overloads {branches_named(network, trips)}"
            way_out = f"Raise the short-term factor to {np.ceil(100 * loading.max()) / 100:g}"
        else:
            continue
        lacks = "" if network.buses.shunt_mvar.any() else "It has no shunts, and may need some. "
        raise InputError(
            f"The AC power flow of grid {outlook.grid_id} {fault} before anything fails, at a load "
            f"of {megawatts(whole.point.demand_mw.sum())}. {lacks}{way_out}, give another "
            "dispatch or unit voltage, or use DC power flow."
        )


def warn_of_dc_flow(defence: Defence, found: Comparison, said: Remarks) -> None:
    """DC flow always has a solution, so some of its scenarios are tried under AC flow too."""
    rules, whole, scenarios = defence.cascades.rules, found.whole, found.index.scenarios
    if rules.power_flow == "ac" or not len(scenarios):
        return
    cascades = Cascades(defence.network, replace(rules, power_flow="ac"))
    before = cascades.first_round(whole.point, whole.out)
    if before.flows.unsolved.any() or before.trips.any():
        return
    count = max(1, min(_AC_CHECKS, _AC_CHECKED_BUSES // len(defence.network.buses)))
    evenly = (np.arange(count) + 0.5) / count * scenarios.kept
    rows, times = np.unique(scenarios.probability.cumsum().searchsorted(evenly), return_counts=True)
    under_ac = cascades.shed_mw(whole.point, scenarios.masks(whole.out, rows)).sum(axis=1)
    ac_mw, dc_mw = (float(mw @ times / count) for mw in (under_ac, found.index.shed_mw[rows]))
    if ac_mw > 2 * dc_mw + _NOTABLE_SHARE_OF_DEMAND * whole.point.demand_mw.sum():
        said.warn(
            "dc_flow_flatters",
            f"DC flow may flatter this grid. In a sample of {count} of the hour's scenarios it "
            f"sheds {significant(dc_mw, 2)} MW on average, and AC flow, which finds collapses, "
            f"{significant(ac_mw, 2)} MW.",
            fix="Run the study with {power_flow=ac} too.",
            level=Level.DECISIVE,
        )


def warn_of_start(
    defence: Defence, found: Comparison, output_mw: Floats | None, load_factor: float, said: Remarks
) -> None:
    network, whole = defence.network, found.whole
    if (trips := defence.cascades.first_round(whole.point, whole.out).trips[0]).any():
        said.warn(
            "overloaded_start",
            f"The starting dispatch already overloads {branches_named(network, trips)}, so a "
            "cascade starts even if nothing fails. Check the dispatch.",
            level=Level.DECISIVE,
        )
    costs = network.units.cost_per_mwh[network.units.in_service]
    if output_mw is None and len(costs) > 1 and np.ptp(costs) == 0:
        said.warn(
            "arbitrary_dispatch",
            "All units cost the same, so the cheapest dispatch is an arbitrary one, and the "
            "cascades depend on it. Give the costs, or the dispatch.",
        )
    if output_mw is not None:
        needed_mw = network.buses.load_mw.sum() * load_factor
        if abs(output_mw.sum() - needed_mw) > _NOTABLE_IMBALANCE * abs(needed_mw):
            said.warn(
                "unbalanced_dispatch",
                f"The dispatch sums to {significant(output_mw.sum(), 4)} MW against a load of "
                f"{significant(needed_mw, 4)} MW. It was balanced by the cascade's own rule.",
            )


def _voltage_rule(defence: Defence) -> str:
    rules = defence.cascades.rules
    held = f"{rules.unit_voltage_pu or 1:g} per unit"
    if not rules.unit_voltage_pu and np.isfinite(defence.network.buses.voltage_setpoint_pu).any():
        held = "their bus's set point, or 1 per unit where it has none,"
    if not rules.keeps_reactive_limits(defence.network):
        return f"Units hold {held} whatever reactive power it takes (a stand-in)."
    return (
        f"Units hold {held} within their reactive limits, which are 0 where none are given. Each "
        "island's bus of most capacity has no limit."
    )


def method(outlook: Outlook, defence: Defence, *, is_given: bool, trials: int) -> Remarks:
    said, cascade, split = Remarks(), defence.cascades.rules, defence.split_rules
    flow = "Power flow is DC (a stand-in for AC), which misses collapses of voltage and angle."
    if cascade.power_flow == "ac":
        lost = "its load" if cascade.collapse == "island" else "the whole grid's demand"
        flow = (
            f"Power flow is AC, with fixed taps and shunts. {_voltage_rule(defence)} Units share "
            "the losses by capacity (a stand-in). An island whose flow has no solution loses "
            f"{lost}, though real relays might save some."
        )
    said.assume(flow, stand_in="power_flow")
    factor, rounds = (
        " (a stand-in)" * (getattr(cascade, name) == getattr(CascadeRules, name))
        for name in ("short_term_factor", "max_rounds")
    )
    said.assume(
        f"The operator does nothing. All branches above {cascade.short_term_factor:g} times their "
        f"rating{factor} trip together, and a cascade of more than {cascade.max_rounds} "
        f"rounds{rounds} loses the whole demand.",
        stand_in="tripping" if factor or rounds else None,
    )
    deficit = "shared by headroom" if cascade.deficit == "headroom" else "shed at once"
    said.assume(
        f"Islands balance by a stand-in rule: a deficit is {deficit}, and a surplus is shared by "
        "output. Shedding shrinks all loads alike, and lasts the hour.",
        stand_in="balancing",
    )
    said.assume(
        "The hour starts from the given dispatch, held within each unit's limits and balanced."
        if is_given
        else "The hour starts from the cheapest dispatch at least shed (a stand-in), which keeps "
        "no margin for a failure.",
        stand_in=None if is_given else "cheapest_dispatch",
    )
    said.assume("Every unit in service can move from 0 to its capacity at once, and none trips.")
    said.assume(
        f"The split clusters buses by {split.linkage} linkage (a stand-in) until "
        f"{percent(split.min_quality)} of the fenced ones are vulnerable. Its islands then take "
        "their cheapest dispatch at least shed, and that shed counts against it.",
        stand_in="linkage",
    )
    if len(outlook.studied) > 1:
        said.assume("Each hour is judged as if it started with the grid as it is now.")
    if trials:
        said.assume(
            "In the simulated storms the wind's damage is not repaired, and tripped or opened "
            "branches are back the next hour. The threshold holds only for this grid and storm."
        )
    return said
