"""What is said about a unit commitment: its verdict, the doubts, and what it rests on."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from gridward.app.core.solves import ENDINGS
from gridward.app.export.numbers import percent, significant
from gridward.app.inputs.grid.supply import megawatts, rating_warnings
from gridward.app.studies.grid.commit.inputs import UNEXPOSED_PROBABILITY, Forecast
from gridward.app.studies.grid.outlook import branches_named
from gridward.engine.arrays import Bools
from gridward.engine.grid.commitment import Commitment, OperatingRules
from gridward.engine.grid.commitment.solve import Schedule
from gridward.engine.grid.network import Units
from gridward.engine.wording import named

_NOTABLE_SHARE, _NOTABLE_GAP = 0.05, 1e-4


def verdict(forecast: Forecast, found: Commitment) -> str:
    hazard = f"in {forecast.storm.name}" if forecast.storm else "with the given probabilities"
    subject, gap = f"grid {forecast.grid.grid_id} {hazard}", f"a gap of {percent(found.gap, 2)}"
    if found.status != "solved":
        return (
            f"{ENDINGS[found.status]} with {gap}: the best schedule so far for {subject} "
            f"{_outcome(found.robust)} in the worst case found"
            + (
                f". A worse case is not ruled out, and may cost up to "
                f"{significant(found.robust.cost_bound, 4)}."
                if _is_worst_case_open(found)
                else "."
            )
        )
    if (found.robust.on == found.blind.on).all():
        return (
            f"For {subject}, the wind-blind schedule needs no change: at worst it "
            f"{_outcome(found.robust)} (solved to {gap})."
        )
    return (
        f"For {subject}, the robust schedule at worst {_outcome(found.robust)}, where the "
        f"wind-blind one {_outcome(found.blind)} (solved to {gap})."
    )


def _is_worst_case_open(found: Commitment) -> bool:
    robust = found.robust
    return robust.cost_bound - robust.total_cost > _NOTABLE_GAP * abs(robust.cost_bound)


def _outcome(schedule: Schedule) -> str:
    shed_mwh = schedule.shed_mw.sum()
    shed = f"{significant(shed_mwh)} MWh" if shed_mwh else "nothing"
    return f"costs {significant(schedule.total_cost, 4)} and sheds {shed}"


def share_above_worst(schedule: Schedule) -> float | None:
    if schedule.trials is None:
        return None
    limit = schedule.total_cost + 1e-6 * abs(schedule.total_cost) + 1e-6
    return float((schedule.trials.cost > limit).mean())


def solve_warnings(
    forecast: Forecast, found: Commitment, *, threshold: float, gap: float, trials: int
) -> list[str]:
    robust, warnings = found.robust, []
    at_risk = int(found.can_fail.any(axis=0).sum())
    if found.status != "solved":
        way_out = "Allow more time, or accept a wider gap."
        if found.search == "dual" and found.status != "stalled":
            way_out = (
                f"With {at_risk} branches at risk a proof may be out of reach: expose fewer, or "
                "raise the threshold."
            )
        warnings.append(
            f"This schedule is not proven to be the best. No schedule's worst case costs less than "
            f"{found.lower_bound:,.0f}, and this one's lies between {robust.total_cost:,.0f} and "
            f"{robust.cost_bound:,.0f}. {_cause_of_the_gap(found)} {way_out}"
        )
    if found.blind_gap > gap + 1e-6:
        warnings.append(
            f"The wind-blind schedule was solved only to a gap of {percent(found.blind_gap, 2)}, "
            "so the comparison may be unfair to it."
        )
    if not at_risk:
        warnings.append(
            f"No branch's chance of failing reaches the threshold of {percent(threshold)} in any "
            f"hour (the highest is {percent(forecast.probability.max(initial=0))}), so the "
            "schedule allows for no failure."
        )
    if (tried := len(robust.trials.cost) if robust.trials else 0) < trials:
        warnings.append(f"The run ended after {tried:,} of the {trials:,} random storms.")
    if (share := share_above_worst(robust) or 0) >= _NOTABLE_SHARE:
        warnings.append(
            f"The worst case is not a ceiling: {percent(share, 2)} of the random storms cost the "
            "robust schedule more. It does not allow for failures that, taken together in an hour, "
            "are less likely than the threshold. A lower threshold guards against more of them."
        )
    if spill_mwh := robust.spill_mw.sum():
        warnings.append(
            f"In the worst case {significant(spill_mwh)} MWh are spilled: units that must stay on "
            "cannot deliver their least output. In practice they would be tripped."
        )
    return warnings


def _cause_of_the_gap(found: Commitment) -> str:
    robust = found.robust
    if robust.cost_bound - robust.total_cost > robust.total_cost - found.lower_bound:
        return "Most of that gap is doubt about the worst case: dearer failures may exist."
    return "Most of that gap is doubt about the schedule: a cheaper one may exist."


def reserve_warnings(forecast: Forecast, found: Commitment, rules: OperatingRules) -> list[str]:
    demand_mw, plant_mw = forecast.demand_mw, found.max_mw.sum()
    if not (short := int((demand_mw * (1 + rules.reserve_share) > plant_mw + 1e-6).sum())):
        return []
    return [
        f"The usable units have {megawatts(plant_mw)}, too little for the usual reserve of "
        f"{percent(rules.reserve_share)} in {short} of the {len(demand_mw)} hours. Every unit is "
        f"on in those, and the reserve falls to {percent(plant_mw / demand_mw.max() - 1, 2)}. "
        f"Check the demand, which is {forecast.demand_origin}, or set the reserve share."
    ]


def grid_warnings(forecast: Forecast, found: Commitment) -> list[str]:
    network, warnings = forecast.grid.network, []
    units, lines = network.units, network.branches
    is_used = found.max_mw > 0
    if not units.cost_per_mwh[is_used].any():
        warnings.append("No unit has an energy cost, so only lost load and switching are priced.")
    if found.is_always_on[is_used].all():
        warnings.append(
            "There is no choice to make: every unit is on throughout, because it must be or has "
            "no minimum output. The result shows the worst failures and their cost. For a real "
            "commitment, import the units' minimum outputs, start costs and minimum times."
        )
    warnings += rating_warnings(network)
    if (is_shifted := lines.in_service & (lines.phase_shift_deg != 0)).any():
        warnings.append(f"The phase shift of {branches_named(network, is_shifted)} is taken as 0.")
    is_odd = lines.in_service & ((lines.mw_per_radian < 0) | (lines.rating_mw == 0))
    if found.search == "dual" and is_odd.any():
        warnings.append(
            f"With a negative reactance or a rating of 0 on {branches_named(network, is_odd)}, the "
            "dual search's upper bound is checked but not proven. The graph search needs no such "
            "check."
        )
    if (is_left_out := units.in_service & (units.max_mw > 0) & ~is_used).any():
        warnings.append(
            f"Left out: {_units_named(units, is_left_out)}. Stores are not scheduled, and wind and "
            "solar units count only for the intermittent share."
        )
    return warnings


def assumptions(
    forecast: Forecast, rules: OperatingRules, options: Mapping[str, Any], *, threshold: float
) -> list[str]:
    def origin(*names: str) -> str:
        return "" if options.keys() >= set(names) else " (a stand-in)"

    spill = (
        rules.value_of_lost_load_per_mwh
        if rules.spill_cost_per_mwh is None
        else rules.spill_cost_per_mwh
    )
    found = [
        f"The worst case is the dearest sequence in which the failures of each hour have a joint "
        f"probability of at least {percent(threshold)}. Nothing is repaired, and no unit fails.",
        "Power flows are DC. The dispatch knows the whole sequence of failures in advance, in the "
        "random storms too, so it ramps earlier than an operator could.",
        f"Demand is {forecast.demand_origin}. Buses share it in proportion to their stored loads.",
        f"Costs are in the currency of the grid's units. Lost load costs "
        f"{rules.value_of_lost_load_per_mwh:,g} a MWh"
        f"{origin('value_of_lost_load_per_mwh')} where a bus has no value "
        f"of its own, spilled output {spill:,g}{origin('spill_cost_per_mwh')}, and a stop "
        f"{options.get('stop_cost', 0):,g}{origin('stop_cost')} where a unit has no such cost.",
        f"The plant that is on exceeds demand by {percent(rules.reserve_share)}"
        f"{origin('reserve_share')}{', where there is enough' * (not rules.is_reserve_firm)}. "
        f"A start or a stop spans {rules.start_ramp_factor:g} times the "
        f"hourly ramp{origin('start_ramp_factor')}, and at least the minimum output. Angles stay "
        f"within {rules.angle_limit_rad:.5g} rad{origin('angle_limit_rad')}.",
        "The units start from the given state."
        if options.get("on_at_start")
        else "The first hour is free (a stand-in): any unit may be on, with no start cost, no ramp "
        "limit and no minimum time pending.",
    ]
    if forecast.has_background:
        chance = options.get("unexposed_probability", UNEXPOSED_PROBABILITY)
        which = "that the wind does not reach" if forecast.storm else "with no given probability"
        found.append(
            f"Branches {which}, of any kind, fail from other causes with a chance of "
            f"{percent(chance)} an hour{origin('unexposed_probability')}."
        )
    if rules.intermittent_share:
        found.append(
            f"Wind and solar units can give {percent(rules.intermittent_share)} of their capacity "
            "in every hour, and count towards the reserve."
        )
    if out := options.get("out"):
        found.append(f"Branches already out: {', '.join(out)}.")
    return found


def _units_named(units: Units, chosen: Bools) -> str:
    return named("unit", [units.ids[unit] for unit in np.flatnonzero(chosen)])
