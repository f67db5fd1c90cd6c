"""What an islanding study assumes, and where its start or its power flow is in doubt."""

from dataclasses import replace

import numpy as np

from gridward.app.export.numbers import percent, significant
from gridward.app.inputs.grid.supply import megawatts
from gridward.app.studies.grid.outlook import Outlook, branches_named
from gridward.engine.arrays import Floats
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
        raise InputError(
            f"The AC power flow of grid {outlook.grid_id} {fault} before anything fails, at a load "
            f"of {megawatts(whole.point.demand_mw.sum())}. The grid may rely on shunts, which are "
            f"not stored. {way_out}, give another dispatch or unit voltage, or use DC power flow."
        )


def power_flow_warnings(defence: Defence, found: Comparison) -> list[str]:
    """DC flow always has a solution, so some of its scenarios are tried under AC flow too."""
    rules, whole, scenarios = defence.cascades.rules, found.whole, found.index.scenarios
    if rules.power_flow == "ac" or not len(scenarios):
        return []
    cascades = Cascades(defence.network, replace(rules, power_flow="ac"))
    before = cascades.first_round(whole.point, whole.out)
    if before.flows.unsolved.any() or before.trips.any():
        return []
    count = max(1, min(_AC_CHECKS, _AC_CHECKED_BUSES // len(defence.network.buses)))
    evenly = (np.arange(count) + 0.5) / count * scenarios.kept
    rows, times = np.unique(scenarios.probability.cumsum().searchsorted(evenly), return_counts=True)
    under_ac = cascades.shed_mw(whole.point, scenarios.masks(whole.out, rows)).sum(axis=1)
    ac_mw, dc_mw = (float(mw @ times / count) for mw in (under_ac, found.index.shed_mw[rows]))
    if ac_mw <= 2 * dc_mw + _NOTABLE_SHARE_OF_DEMAND * whole.point.demand_mw.sum():
        return []
    return [
        f"DC flow may flatter this grid. In a sample of {count} of the hour's scenarios it sheds "
        f"{significant(dc_mw, 2)} MW on average, and AC flow, which finds collapses, "
        f"{significant(ac_mw, 2)} MW. Run the study with AC power flow too."
    ]


def start_warnings(
    defence: Defence, found: Comparison, output_mw: Floats | None, load_factor: float
) -> list[str]:
    network, whole, warnings = defence.network, found.whole, []
    if (trips := defence.cascades.first_round(whole.point, whole.out).trips[0]).any():
        warnings.append(
            f"The starting dispatch already overloads {branches_named(network, trips)}, so a "
            "cascade starts even if nothing fails. Check the dispatch."
        )
    costs = network.units.cost_per_mwh[network.units.in_service]
    if output_mw is None and len(costs) > 1 and np.ptp(costs) == 0:
        warnings.append(
            "All units cost the same, so the cheapest dispatch is an arbitrary one, and the "
            "cascades depend on it. Give the costs, or the dispatch."
        )
    if output_mw is not None:
        needed_mw = network.buses.load_mw.sum() * load_factor
        if abs(output_mw.sum() - needed_mw) > _NOTABLE_IMBALANCE * abs(needed_mw):
            warnings.append(
                f"The dispatch sums to {significant(output_mw.sum(), 4)} MW against a load of "
                f"{significant(needed_mw, 4)} MW. It was balanced by the cascade's own rule."
            )
    return warnings


def assumptions(
    outlook: Outlook, defence: Defence, *, is_given: bool, trials: int | None
) -> list[str]:
    cascade, split = defence.cascades.rules, defence.split_rules

    def stand_in(name: str) -> str:
        return " (a stand-in)" if getattr(cascade, name) == getattr(CascadeRules, name) else ""

    start = (
        "The hour starts from the given dispatch, held within each unit's limits and balanced."
        if is_given
        else "The hour starts from the cheapest dispatch at least shed (a stand-in), which keeps "
        "no margin for a failure."
    )
    flow = "Power flow is DC (a stand-in for AC), which misses collapses of voltage and angle."
    if cascade.power_flow == "ac":
        lost = "its load" if cascade.collapse == "island" else "the whole grid's demand"
        flow = (
            f"Power flow is AC, without shunts. Units hold {cascade.unit_voltage_pu:g} per unit "
            "whatever reactive power it takes, and share the losses by capacity (stand-ins). An "
            f"island whose flow has no solution loses {lost}, though real relays might save some."
        )
    deficit = "shared by headroom" if cascade.deficit == "headroom" else "shed at once"
    said = [
        flow,
        "The operator does nothing. All branches above "
        f"{cascade.short_term_factor:g} times their rating{stand_in('short_term_factor')} trip "
        f"together, and a cascade of more than {cascade.max_rounds} rounds"
        f"{stand_in('max_rounds')} loses the whole demand.",
        f"Islands balance by a stand-in rule: a deficit is {deficit}, and a surplus is shared by "
        "output. Shedding shrinks all loads alike, and lasts the hour.",
        start,
        "Every unit in service can move between 0 and its capacity at once, and none trips.",
        f"The split clusters buses by {split.linkage} linkage (a stand-in) until "
        f"{percent(split.min_quality)} of the fenced ones are vulnerable. Its islands then take "
        "their cheapest dispatch at least shed, and that shed counts against it.",
    ]
    if len(outlook.studied) > 1:
        said.append("Each hour is judged as if it started with the grid as it is now.")
    if trials:
        said.append(
            "In the simulated storms the wind's damage is not repaired, and tripped or opened "
            "branches are back the next hour. The threshold holds only for this grid and storm."
        )
    return said
