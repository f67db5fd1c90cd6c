"""The doubts about a wildfire dispatch, and what it rests on."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gridward.app.core.remarks import gathered
from gridward.app.core.solves import ENDINGS
from gridward.app.export.numbers import percent
from gridward.app.inputs.grid.conductors import conductor_assumption, conductor_warnings
from gridward.app.inputs.grid.supply import rating_warnings
from gridward.app.studies.grid.wildfire.inputs import FireDay
from gridward.app.studies.grid.wildfire.tables import Solved
from gridward.app.studies.grid.wildfire.verdict import NOTABLE_MWH, energy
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
    day: FireDay, solved: Sequence[Solved], cases: Sequence[FireCase], chosen: Mapping[str, Any]
) -> list[str]:
    def name(each: Solved) -> str:
        return each.plan + f" at branch {each.branch}" * (len(day.branches) > 1)

    doubts = {
        name(each): [*_on_the_schedule(each, case), *_on_the_check(day, case)]
        for each, case in zip(solved, cases, strict=True)
    }
    found = gathered("Case", doubts)
    found += _on_the_trials(day, solved[0].trials, by_weather=chosen.get("reduce_by") == "weather")
    if usual := [words for option, words in _FIRE_FIGURES.items() if option not in chosen]:
        found.append(
            f"Stand-ins for the fire: {listed(usual)}. Give your own, as they decide when the "
            "line is lost."
        )
    found += conductor_warnings(chosen, otherwise="feeder")
    if day.stand_ins:
        found.append(f"For what the grid's profile lacks, these stand in: {listed(day.stand_ins)}.")
    return found + _on_the_grid(day) + rating_warnings(day.network)


def _on_the_trials(day: FireDay, trials: int, *, by_weather: bool) -> list[str]:
    if day.drawn_trips is None or trials == day.trials > 0:
        return []
    if trials:
        return [f"The run ended after {trials:,} of the {day.trials:,} random days."]
    cause = "The run ended before enough random days were" if day.trials else "No random day was"
    bias = (
        "Chosen by the weather alone, they bring the fire too soon, so their shed tends to be too "
        "high."
        if by_weather
        else "They are milder than most days, so their shed tends to be too low."
    )
    way_out = "Allow more time." if day.trials else "Ask for trials."
    return [
        f"{cause} tried, so the figures are only those of the scenarios that were planned for. "
        f"{bias} {way_out}"
    ]


def _on_the_schedule(solved: Solved, case: FireCase) -> list[str]:
    found, day, doubts = solved.schedule, solved.day, []
    if case.status != "solved":
        doubts.append(
            f"{ENDINGS[case.status]}. A better schedule may exist, by up to {percent(case.gap, 2)}"
            " of what was minimised."
        )
    if solved.plan == "least-shed":
        doubts.append("Only shed load counts, so the other costs are arbitrary, and not the least.")
    chance = float(solved.days.weight @ solved.days.starts_more)
    if solved.plan == "planned" and chance >= _NOTABLE_CHANCE:
        doubts.append(
            f"On {percent(chance, 2)} of the random days, units run at hours outside the "
            "commitment. The expected shed counts on their starting at once when the line is lost."
        )
    before_mwh = found.step_hours * found.probability @ (found.shed_mw.sum(2) * found.closed).sum(1)
    if before_mwh > NOTABLE_MWH:
        doubts.append(
            f"{energy(before_mwh)} is shed while the line is still closed. The no-fire plan "
            "shows whether the grid's own limits are the cause."
        )
    if solved.plan != "no-fire" and ((found.distance_m == 0) & found.closed).any():
        doubts.append(
            "The line stays closed with the fire beneath it, as radiation alone does not overheat "
            "it. Flames and smoke, which are not modelled, would probably trip it."
        )
    short = np.flatnonzero((found.charge[:, -1] < day.terms.final_charge - 1e-5).any(axis=0))
    if len(short):
        stores = named("store", [day.network.units.ids[store] for store in short])
        doubts.append(
            f"The trip leaves {stores} unable to reach the final charge: the day may end at "
            f"{percent(np.nanmin(found.charge[:, -1]))}. That shortfall is not priced."
        )
    return doubts


def _on_the_check(day: FireDay, case: FireCase) -> list[str]:
    terms, limit_c, doubts = day.terms, day.conductor.max_temperature_c, []
    if case.ac_unsolved_steps:
        steps = len(day.scenarios) * (len(day.hours) - 1)
        doubts.append(
            f"The AC power flow has no solution in {case.ac_unsolved_steps:,} of {steps:,} steps, "
            "so the schedule may not be workable there."
        )
    low, high = case.ac_min_voltage_pu, case.ac_max_voltage_pu
    if low and high and max(terms.min_voltage_pu - low, high - terms.max_voltage_pu) > _NOTABLE_PU:
        doubts.append(
            f"The AC power flow has voltages from {low:.3f} to {high:.3f} per unit, beyond the "
            "limits, as the schedule leaves out losses and line charging. Plan with narrower ones."
        )
    if (case.ac_max_temperature_c or 0) > limit_c + _NOTABLE_K:
        doubts.append(
            f"With the AC power flow's current the closed line reaches "
            f"{case.ac_max_temperature_c:g} °C, above its limit of {limit_c:g} °C."
        )
    if (loading := case.ac_max_loading or 0) > 1 + _NOTABLE_SHARE:
        doubts.append(f"The AC power flow loads a branch to {percent(loading, 4)} of its rating.")
    if case.ac_uncovered_mwh > NOTABLE_MWH:
        doubts.append(
            f"The AC power flow has {energy(case.ac_uncovered_mwh)} of losses that the running "
            "units cannot make up. Expect to shed about that much more, or to run another unit."
        )
    return doubts


def _on_the_grid(day: FireDay) -> list[str]:
    system, units, found = day.system(day.branches[0]), day.network.units, []
    ramp_mw = day.forecast.step_hours * np.minimum(
        units.ramp_up_mw_per_hour, units.ramp_down_mw_per_hour
    )
    least_hours = np.maximum(units.min_up_hours, units.min_down_hours)
    is_slow = (ramp_mw < units.max_mw) | (least_hours > max(1, day.forecast.step_hours))
    if slow := [units.ids[unit] for unit in system.plants if is_slow[unit]]:
        found.append(
            f"The ramp limits or minimum up and down times of {named('unit', slow)} are not kept: "
            "every unit is taken to be as quick as a microturbine."
        )
    if day.stores_left_out:
        found.append(
            f"Left out, for want of a size in MWh: {named('store', day.stores_left_out)}. That may "
            "overstate the shed."
        )
    at_supply = [units.ids[unit] for unit in system.plants if units.bus[unit] in system.supplies]
    if at_supply and day.terms.upstream_mw:
        found.append(
            f"The supply bus has {named('unit', at_supply)}, whose output may be sold upstream. If "
            "that only stands for the upstream grid, as in many case files, set the upstream "
            "power to 0."
        )
    if system.lacks_reactive_limits:
        found.append(
            "No dispatchable unit states its reactive limits. As a stand-in, each may give or "
            f"take {day.terms.unit_mvar_per_mw:g} Mvar for each MW of its size."
        )
    if unknown := [units.ids[s] for s in system.stores if np.isnan(units.initial_charge[s])]:
        found.append(
            f"The initial charge of {named('store', unknown)} is not stored, and is taken as "
            f"{percent(day.terms.initial_charge)}."
        )
    return found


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
        "The schedule leaves out losses and line charging, and is then checked by an AC power "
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
    return [
        f"{len(day.scenarios):,} scenarios are kept of {len(steps):,} random days. Wind and "
        f"sun scatter by {percent(scatter.wind_spread)} and {percent(scatter.irradiance_spread)}, "
        f"demand by {percent(scatter.demand_spread)}, and the direction with a concentration of "
        f"{scatter.direction_concentration:g}, independently from step to step (a stand-in).",
        f"Over all those days, {spread}.",
        "The commitment is one for all scenarios. Everything else foresees its own day. A plan "
        "for the fire thus knows the hour of the trip, which flatters it.",
        *[tried] * bool(trials),
    ]
