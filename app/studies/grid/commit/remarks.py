"""What is said about a unit commitment: its verdict, the doubts, and what it rests on."""

from gridward.app.core.remarks import Remarks
from gridward.app.core.solves import ENDINGS
from gridward.app.export.numbers import percent, significant
from gridward.app.inputs.grid.supply import ids_at, megawatts, rating_warnings
from gridward.app.studies.grid.commit import Params
from gridward.app.studies.grid.commit.inputs import Forecast
from gridward.app.studies.grid.outlook import branches_named
from gridward.engine.diagnostics import Level
from gridward.engine.grid.commitment import Commitment, OperatingRules
from gridward.engine.grid.commitment.solve import Schedule
from gridward.engine.wording import named

_NOTABLE_SHARE, _NOTABLE_GAP, _WIDE_GAP = 0.05, 1e-4, 0.02


def verdict(forecast: Forecast, found: Commitment) -> str:
    hazard = f"in {forecast.storm.name}" if forecast.storm else "with the given probabilities"
    subject, gap = f"grid {forecast.grid.grid_id} {hazard}", f"a gap of {percent(found.gap, 2)}"
    if found.status != "solved":
        most = found.robust.cost_bound
        worse = f" A worse case is not ruled out, and may cost up to {significant(most, 4)}."
        is_open = most - found.robust.total_cost > _NOTABLE_GAP * abs(most)
        return (
            f"{ENDINGS[found.status]} with {gap}: the best schedule so far for {subject} "
            f"{_outcome(found.robust)} in the worst case found.{worse if is_open else ''}"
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


def _outcome(schedule: Schedule) -> str:
    shed_mwh = schedule.shed_mw.sum()
    shed = f"{significant(shed_mwh)} MWh" if shed_mwh else "nothing"
    return f"costs {significant(schedule.total_cost, 4)} and sheds {shed}"


def share_above_worst(schedule: Schedule) -> float | None:
    if schedule.trials is None:
        return None
    limit = schedule.total_cost + 1e-6 * abs(schedule.total_cost) + 1e-6
    return float((schedule.trials.cost > limit).mean())


def remarks_on(
    forecast: Forecast, found: Commitment, rules: OperatingRules, params: Params
) -> Remarks:
    said = Remarks()
    _on_the_solve(said, forecast, found, params)
    _on_the_grid(said, forecast, found, rules)
    _assume(said, forecast, rules, params)
    said.include(*filter(None, [forecast.storm]), forecast.grid)
    return said


def _on_the_solve(said: Remarks, forecast: Forecast, found: Commitment, params: Params) -> None:
    robust, at_risk = found.robust, int(found.can_fail.any(axis=0).sum())
    if found.status != "solved":
        doubt, fix = "schedule: a cheaper one may exist.", "Raise {time_limit_seconds} or {gap}."
        if robust.cost_bound - robust.total_cost > robust.total_cost - found.lower_bound:
            doubt = "worst case: dearer failures may exist."
        is_hard = found.search == "dual" or (found.search == "sweep" and found.gap > _WIDE_GAP)
        if is_hard and found.status != "stalled":
            doubt += f" With {at_risk} branches at risk a proof may be out of reach."
            fix = "Expose fewer, or raise {threshold_probability}."
        said.warn(
            "not_proven_best",
            f"This schedule is not proven to be the best. No schedule's worst case costs less than "
            f"{found.lower_bound:,.0f}, and this one's lies between {robust.total_cost:,.0f} and "
            f"{robust.cost_bound:,.0f}. Most of that gap is doubt about the {doubt}",
            fix=fix,
            level=Level.DECISIVE,
        )
    if found.blind_gap > params.gap + 1e-6:
        said.warn(
            "blind_schedule_unproven",
            f"The wind-blind schedule was solved only to a gap of {percent(found.blind_gap, 2)}, "
            "so the comparison may be unfair to it.",
        )
    if not at_risk:
        highest = forecast.probability.max(initial=0)
        said.warn(
            "no_contingency",
            "No branch's chance of failing reaches the threshold of "
            f"{percent(params.threshold_probability)} in any hour (the highest is "
            f"{percent(highest)}), so the schedule allows for no failure.",
            level=Level.DECISIVE,
        )
    if (tried := len(robust.trials.cost) if robust.trials else 0) < params.trials:
        ended = f"The run ended after {tried:,} of the {params.trials:,} random storms."
        said.warn("trials_cut_short", ended)
    if (share := share_above_worst(robust) or 0) >= _NOTABLE_SHARE:
        said.warn(
            "worst_case_exceeded",
            f"The worst case is not a ceiling: {percent(share, 2)} of the random storms cost the "
            "robust schedule more. It does not allow for failures that, taken together in an hour, "
            "are less likely than the threshold.",
            fix="A lower {threshold_probability} guards against more of them.",
        )
    if spill_mwh := robust.spill_mw.sum():
        said.warn(
            "output_spilled",
            f"In the worst case {significant(spill_mwh)} MWh are spilled: units that must stay on "
            "cannot deliver their least output. In practice they would be tripped.",
        )


def _on_the_grid(said: Remarks, day: Forecast, found: Commitment, rules: OperatingRules) -> None:
    network, demand_mw, plant_mw = day.grid.network, day.demand_mw, found.max_mw.sum()
    units, lines, is_used = network.units, network.branches, found.max_mw > 0
    if short := int((demand_mw * (1 + rules.reserve_share) > plant_mw + 1e-6).sum()):
        said.warn(
            "reserve_short",
            f"The usable units have {megawatts(plant_mw)}, too little for the usual reserve of "
            f"{percent(rules.reserve_share)} in {short} of the {len(demand_mw)} hours. Every unit "
            f"is on in those, and the reserve falls to {percent(plant_mw / demand_mw.max() - 1, 2)}"
            f". The demand is {day.demand_origin}.",
            fix="Check it, or pass {reserve_share}.",
        )
    if not units.cost_per_mwh[is_used].any():
        free = "No unit has an energy cost, so only lost load and switching are priced."
        said.warn("no_energy_costs", free)
    if found.is_always_on[is_used].all():
        said.warn(
            "no_choice",
            "There is no choice to make: every unit is on throughout, because it must be or has "
            "no minimum output. The result shows the worst failures and their cost. For a real "
            "commitment, import the units' minimum outputs, start costs and minimum times.",
            level=Level.DECISIVE,
        )
    said.warnings.extend(rating_warnings(network))
    if (is_shifted := lines.in_service & (lines.phase_shift_deg != 0)).any():
        shifters = branches_named(network, is_shifted)
        said.warn("phase_shift_ignored", f"The phase shift of {shifters} is taken as 0.")
    is_odd = lines.in_service & ((lines.mw_per_radian < 0) | (lines.rating_mw == 0))
    if found.search == "dual" and is_odd.any():
        said.warn(
            "bound_unproven",
            f"With a negative reactance or a rating of 0 on {branches_named(network, is_odd)}, the "
            "dual search's upper bound is checked but not proven.",
            fix="{search=graph} needs no such check.",
        )
    if left_out := ids_at(units, units.in_service & (units.max_mw > 0) & ~is_used):
        said.warn(
            "units_left_out",
            f"Left out: {named('unit', left_out)}. Stores are not scheduled, and wind and solar "
            "units count only for the intermittent share.",
        )


def _assume(said: Remarks, forecast: Forecast, rules: OperatingRules, params: Params) -> None:
    def assume(code: str, text: str, *names: str) -> None:
        """The text has a {} where each of these options may have to be called a stand-in."""
        notes = [" (a stand-in)" * (name not in params.changed()) for name in names]
        said.assume(text.format(*notes), stand_in=code if any(notes) else None)

    said.assume(
        f"The worst case is the dearest sequence in which the failures of each hour have a joint "
        f"probability of at least {percent(params.threshold_probability)}. Nothing is repaired, "
        "and no unit fails."
    )
    said.assume(
        "Power flows are DC. The dispatch knows the whole sequence of failures in advance, in the "
        "random storms too, so it ramps earlier than an operator could."
    )
    said.assume(
        f"Demand is {forecast.demand_origin}. Buses share it in proportion to their stored loads.",
        stand_in="stand_in_demand" if forecast.is_load_constant else None,
    )
    voll, spill = rules.value_of_lost_load_per_mwh, rules.spill_cost_per_mwh
    assume(
        "stand_in_penalties",
        f"Costs are in the currency of the grid's units. Lost load costs {voll:,g} a MWh{{}} where "
        f"a bus has no value of its own, spilled output {voll if spill is None else spill:,g}{{}}, "
        f"and a stop {params.stop_cost:,g}{{}} where a unit has no such cost.",
        *("value_of_lost_load_per_mwh", "spill_cost_per_mwh", "stop_cost"),
    )
    assume(
        "stand_in_operating_rules",
        f"The plant that is on exceeds demand by {percent(rules.reserve_share)}{{}}"
        f"{', where there is enough' * (not rules.is_reserve_firm)}. A start or a stop spans "
        f"{rules.start_ramp_factor:g} times the hourly ramp{{}}, and at least the minimum output. "
        f"Angles stay within {rules.angle_limit_rad:.5g} rad{{}}.",
        *("reserve_share", "start_ramp_factor", "angle_limit_rad"),
    )
    if params.on_at_start:
        said.assume("The units start from the given state.")
    else:
        free = "any unit may be on, with no start cost, no ramp limit and no minimum time pending."
        said.assume(f"The first hour is free (a stand-in): {free}", stand_in="free_first_hour")
    if forecast.has_background:
        which = "that the wind does not reach" if forecast.storm else "with no given probability"
        chance = f"a chance of {percent(params.unexposed_probability)} an hour{{}}"
        text = f"Branches {which}, of any kind, fail from other causes with {chance}."
        assume("stand_in_background", text, "unexposed_probability")
    if rules.intermittent_share:
        said.assume(
            f"Wind and solar units can give {percent(rules.intermittent_share)} of their capacity "
            "in every hour, and count towards the reserve."
        )
    if params.out:
        said.assume(f"Branches already out: {', '.join(params.out)}.")
