"""The doubts about a wildfire dispatch, and what it rests on."""

from collections.abc import Iterator, Sequence

import numpy as np

from gridward.app.core.remarks import gathered
from gridward.app.core.solves import ENDINGS
from gridward.app.export.numbers import percent
from gridward.app.inputs.grid.conductors import conductor_assumption, conductor_warnings
from gridward.app.inputs.grid.supply import ids_at, rating_warnings
from gridward.app.studies.grid.wildfire import Params
from gridward.app.studies.grid.wildfire.inputs import FireDay
from gridward.app.studies.grid.wildfire.tables import Solved
from gridward.app.studies.grid.wildfire.verdict import NOTABLE_MWH, energy
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.wording import listed, named
from gridward.schema.results.grid_wildfire import FireCase

_NOTABLE_PU, _NOTABLE_K, _NOTABLE_SHARE = 1e-4, 0.1, 1e-3
_NOTABLE_CHANCE = 0.02
_FIRE_FIGURES = {
    "distance_m": "distance",
    "fuel_density_kg_m3": "fuel density",
    "flame_length_m": "flame length",
    "flame_temperature_k": "flame temperature",
}


def warnings(
    day: FireDay, solved: Sequence[Solved], cases: Sequence[FireCase], params: Params
) -> Iterator[Diagnostic]:
    def name(each: Solved) -> str:
        return each.plan + f" at branch {each.branch}" * (len(day.branches) > 1)

    doubts = {
        name(each): [*_on_the_schedule(each, case), *_on_the_check(day, case)]
        for each, case in zip(solved, cases, strict=True)
    }
    yield from gathered("Case", doubts)
    if day.drawn_trips is not None:
        yield from _on_the_trials(day, solved[0].trials, by_weather=params.reduce_by == "weather")
    if usual := [words for name, words in _FIRE_FIGURES.items() if name not in params.changed()]:
        yield Diagnostic(
            "stand_in_fire",
            f"Stand-ins for the fire: {listed(usual)}.",
            fix="Give your own, as they decide when the line is lost.",
            label="stand_in",
        )
    yield from conductor_warnings(params)
    if day.stand_ins:
        lacks = f"For what the grid's profile lacks, these stand in: {listed(day.stand_ins)}."
        yield Diagnostic("stand_in_weather", lacks, label="stand_in")
    yield from _on_the_grid(day)
    yield from supply_warnings(day)
    yield from rating_warnings(day.network)


def supply_warnings(day: FireDay) -> Iterator[Diagnostic]:
    units = day.network.units
    at_supply = ids_at(units, units.in_service & day.network.buses.is_reference[units.bus])
    if at_supply and day.terms.upstream_mw:
        yield Diagnostic(
            "unit_at_supply",
            f"The supply bus has {named('unit', at_supply)}. In a feeder's case file that is "
            "usually the upstream grid itself, and its sales in the net cost are then not real.",
            fix="If so, pass {upstream_mw=0}.",
            level=Level.DECISIVE,
        )


def _on_the_trials(day: FireDay, trials: int, *, by_weather: bool) -> Iterator[Diagnostic]:
    if 0 < trials < day.trials:
        ended = f"The run ended after {trials:,} of the {day.trials:,} random days."
        yield Diagnostic("trials_cut_short", ended)
    elif not trials:
        few = "The run ended before enough random days were" if day.trials else "No random day was"
        bias = (
            "Chosen by the weather alone, they bring the fire too soon"
            if by_weather
            else "They are milder than most days"
        )
        yield Diagnostic(
            "no_random_days",
            f"{few} tried, so the figures are only those of the scenarios that were planned for. "
            f"{bias}, so their shed tends to be too {'high' if by_weather else 'low'}.",
            fix="Raise {time_limit_seconds}." if day.trials else "Raise {trials}.",
            level=Level.DECISIVE,
        )


def _on_the_schedule(solved: Solved, case: FireCase) -> Iterator[Diagnostic]:
    found, day = solved.schedule, solved.day
    if case.status != "solved":
        yield Diagnostic(
            "not_proven_best",
            f"{ENDINGS[case.status]}. A better schedule may exist, by up to {percent(case.gap, 2)}"
            " of what was minimised.",
            level=Level.DECISIVE,
            severity=case.gap,
        )
    if solved.plan == "least-shed":
        arbitrary = "Only shed load counts, so the other costs are arbitrary, and not the least."
        yield Diagnostic("costs_arbitrary", arbitrary, level=Level.NOTE)
    chance = float(solved.days.weight @ solved.days.starts_more)
    if solved.plan == "planned" and chance >= _NOTABLE_CHANCE:
        yield Diagnostic(
            "starts_outside_commitment",
            f"On {percent(chance, 2)} of the random days, units run at hours outside the "
            "commitment. The expected shed counts on their starting at once when the line is lost.",
            severity=chance,
        )
    before_mwh = found.step_hours * found.probability @ (found.shed_mw.sum(2) * found.closed).sum(1)
    if before_mwh > NOTABLE_MWH:
        yield Diagnostic(
            "shed_before_trip",
            f"{energy(before_mwh)} is shed while the line is still closed.",
            fix="Pass {plan=no-fire} to see whether the grid's own limits are the cause.",
            severity=before_mwh,
        )
    if solved.plan != "no-fire" and ((found.distance_m == 0) & found.closed).any():
        yield Diagnostic(
            "closed_over_fire",
            "The line stays closed with the fire beneath it, as radiation alone does not overheat "
            "it. Flames and smoke, which are not modelled, would probably trip it.",
            level=Level.DECISIVE,
        )
    short = np.flatnonzero((found.charge[:, -1] < day.terms.final_charge - 1e-5).any(axis=0))
    if len(short):
        stores = named("store", [day.network.units.ids[store] for store in short])
        least = np.nanmin(found.charge[:, -1])
        yield Diagnostic(
            "final_charge_missed",
            f"The trip leaves {stores} unable to reach the final charge: the day may end at "
            f"{percent(least)}. That shortfall is not priced.",
            severity=-least,
        )


def _on_the_check(day: FireDay, case: FireCase) -> Iterator[Diagnostic]:
    terms, limit_c = day.terms, day.conductor.max_temperature_c
    if case.ac_unsolved_steps:
        steps = len(day.scenarios) * (len(day.hours) - 1)
        yield Diagnostic(
            "ac_unsolved",
            f"The AC power flow has no solution in {case.ac_unsolved_steps:,} of {steps:,} steps, "
            "so the schedule may not be workable there.",
            level=Level.DECISIVE,
            severity=case.ac_unsolved_steps,
        )
    low, high = case.ac_min_voltage_pu, case.ac_max_voltage_pu
    beyond_pu = max(terms.min_voltage_pu - low, high - terms.max_voltage_pu) if low and high else 0
    if beyond_pu > _NOTABLE_PU:
        yield Diagnostic(
            "ac_voltage_beyond_limits",
            f"The AC power flow has voltages from {low:.3f} to {high:.3f} per unit, beyond the "
            "limits, as the schedule leaves out losses, charging and shunts. Plan with narrower "
            "ones.",
            severity=beyond_pu,
        )
    if (hottest_c := case.ac_max_temperature_c or 0) > limit_c + _NOTABLE_K:
        yield Diagnostic(
            "ac_line_too_hot",
            f"With the AC power flow's current the closed line reaches {hottest_c:g} °C, above its "
            f"limit of {limit_c:g} °C.",
            severity=hottest_c,
        )
    if (loading := case.ac_max_loading or 0) > 1 + _NOTABLE_SHARE:
        overload = f"The AC power flow loads a branch to {percent(loading, 4)} of its rating."
        yield Diagnostic("ac_overload", overload, severity=loading)
    if case.ac_uncovered_mwh > NOTABLE_MWH:
        yield Diagnostic(
            "ac_losses_uncovered",
            f"The AC power flow has {energy(case.ac_uncovered_mwh)} of losses that the running "
            "units cannot make up. Expect to shed about that much more, or to run another unit.",
            severity=case.ac_uncovered_mwh,
        )


def _on_the_grid(day: FireDay) -> Iterator[Diagnostic]:
    system, units, step = day.system(day.branches[0]), day.network.units, day.forecast.step_hours
    ramp_mw_per_hour = np.minimum(units.ramp_up_mw_per_hour, units.ramp_down_mw_per_hour)
    least_hours = np.maximum(units.min_up_hours, units.min_down_hours)
    is_slow = (step * ramp_mw_per_hour < units.max_mw) | (least_hours > max(1, step))
    if slow := [units.ids[unit] for unit in system.plants if is_slow[unit]]:
        yield Diagnostic(
            "ramps_not_kept",
            f"The ramp limits or minimum up and down times of {named('unit', slow)} are not kept: "
            "every unit is taken to be as quick as a microturbine.",
        )
    if unsized := day.stores_left_out:
        left_out = f"Left out, for want of a size in MWh: {named('store', unsized)}."
        yield Diagnostic("stores_left_out", f"{left_out} That may overstate the shed.")
    at_supply = [units.ids[unit] for unit in system.plants if units.bus[unit] in system.supplies]
    if at_supply and day.terms.upstream_mw:
        yield Diagnostic(
            "units_at_supply",
            f"The supply bus has {named('unit', at_supply)}, whose output may be sold upstream.",
            fix="If that only stands for the upstream grid, as is common, pass {upstream_mw=0}.",
        )
    if system.lacks_reactive_limits:
        yield Diagnostic(
            "stand_in_reactive_limits",
            "No dispatchable unit states its reactive limits. As a stand-in, each may give or "
            f"take {day.terms.unit_mvar_per_mw:g} Mvar for each MW of its size.",
            label="stand_in",
        )
    if unknown := [units.ids[s] for s in system.stores if np.isnan(units.initial_charge[s])]:
        yield Diagnostic(
            "initial_charge_assumed",
            f"The initial charge of {named('store', unknown)} is not stored, and is taken as "
            f"{percent(day.terms.initial_charge)}.",
        )


def assumptions(day: FireDay, *, trials: int) -> list[str]:
    fire, terms, network = day.fire, day.terms, day.network
    branches, buses = network.branches, network.buses.ids
    lines = [
        f"branch {name} (buses {buses[branches.from_bus[k]]} to {buses[branches.to_bus[k]]})"
        for name, k in zip(day.branches, branches.indices(day.branches), strict=True)
    ]
    supplies = [buses[bus] for bus in np.flatnonzero(network.buses.is_reference)]
    upstream = (
        f"Up to {terms.upstream_mw:g} MW and {terms.upstream_mvar:g} Mvar pass to or "
        f"from upstream at bus {', '.join(supplies)}, held at {terms.supply_voltage_pu:g} per unit."
    )
    return [
        f"The fire starts {fire.distance_m:,g} m from {' or '.join(lines)} and heats no other. It "
        f"burns fuel of {fire.fuel_density_kg_m3:g} kg/m³, with flames {fire.flame_length_m:g} m "
        f"long at {fire.flame_temperature_k:,g} K, tilted by {fire.flame_tilt_deg:g}°, of "
        f"emissivity {fire.flame_emissivity:g}, through air of transmissivity "
        f"{fire.transmissivity:g}.",
        conductor_assumption(day.conductor),
        f"It holds {day.conductor.heat_capacity_j_per_m_k:,g} J per metre and kelvin, and hangs at "
        f"{fire.line_height_m:g} m. The wind is brought down from {fire.hub_height_m:g} m with the "
        f"exponent {fire.height_exponent:g}. Once opened, the line stays open.",
        *_on_the_scenarios(day, trials),
        upstream if supplies else "The grid has no upstream supply.",
        f"Shed load costs {terms.value_of_lost_load_per_mwh:,g} per MWh where a bus has no cost "
        f"of its own, and load served earns {terms.retail_price_per_mwh:,g}. Among equally costly "
        "buses, the choice of which to shed is arbitrary.",
        f"Voltages stay from {terms.min_voltage_pu:g} to {terms.max_voltage_pu:g} per unit. Stores "
        f"stay {percent(terms.min_charge)} to {percent(terms.max_charge)} full, and end at least "
        f"{percent(terms.final_charge)} full. Wind turbines run from {terms.cut_in_ms:g} to "
        f"{terms.cut_out_ms:g} m/s, fully from {terms.rated_wind_ms:g} m/s.",
        "The schedule leaves out losses, charging and shunts, and is then checked by an AC power "
        "flow. Any island can run on its own units, and the first step pays for no start.",
    ]


def _on_the_scenarios(day: FireDay, trials: int) -> list[str]:
    if (steps := day.drawn_trips) is None:
        return ["The forecast is taken as certain."]
    scatter, end = day.scatter, len(day.hours) - 1
    spread = "the fire alone never overheats the line"
    if len(lost := steps[steps < end]):
        early, late = day.hours[np.quantile(lost, [0.05, 0.95], method="nearest").astype(int)]
        spread = (
            f"the fire alone overheats the line in {percent(len(lost) / len(steps))}, and nine "
            f"times in ten between hours {early:.5g} and {late:.5g}"
        )
    tried = (
        f"The expected shed and costs are means over {trials:,} fresh random days, and ± is one "
        "standard error. On each, the commitment holds until the line is lost; then units start "
        "and stop as needed. Steps, units, buses and the AC check are those of the scenarios."
    )
    kept = (
        f"{len(day.scenarios):,} scenarios are kept of {len(steps):,} random days. Wind and "
        f"sun scatter by {percent(scatter.wind_spread)} and {percent(scatter.irradiance_spread)}, "
        f"demand by {percent(scatter.demand_spread)}, and the direction with a concentration of "
        f"{scatter.direction_concentration:g}, independently from step to step (a stand-in)."
    )
    return [
        Diagnostic("stand_in_scatter", kept, label="stand_in"),
        f"Over all those days, {spread}.",
        "The commitment is one for all scenarios. Everything else foresees its own day. A plan "
        "for the fire thus knows the hour of the trip, which flatters it.",
        *[tried] * bool(trials),
    ]
