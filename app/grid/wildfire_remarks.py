"""What is said about a wildfire dispatch: its verdict, the doubts, and what it rests on."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gridward.app.grid.conductors import conductor_assumption, conductor_warnings
from gridward.app.grid.wildfire_inputs import FireDay
from gridward.app.grid.wildfire_tables import Solved
from gridward.app.output.numbers import percent, significant
from gridward.app.remarks import gathered
from gridward.engine.wording import listed, named
from gridward.schema.results.grid_wildfire import FireCase

ENDINGS = {
    "time-limit": "Stopped at the time limit",
    "cancelled": "Cancelled",
    "stalled": "Stopped by rounding errors",
}
_PLANS = {
    "planned": "planning for it",
    "unaware": "ignoring it",
    "least-shed": "minding only the load",
    "no-fire": "a day without it",
}
_NOTABLE_MWH, _NOTABLE_PU, _NOTABLE_K, _NOTABLE_SHARE = 1e-3, 1e-4, 0.1, 1e-3
_FIRE_FIGURES = {
    "distance_m": "distance",
    "fuel_density_kg_m3": "fuel density",
    "flame_length_m": "flame length",
    "flame_temperature_k": "flame temperature",
}


def verdict(day: FireDay, solved: Sequence[Solved], cases: Sequence[FireCase]) -> str:
    own = [each for each in solved if each.branch == day.branches[0]]
    shown = next((each for each in own if each.plan != "no-fire"), own[0])
    fate = f"Branch {shown.branch} of grid {day.grid_id} {_fate(shown)}"
    sheds = [f"{_PLANS[each.plan]} sheds {_energy(each.schedule.shed_mwh)}" for each in own]
    others = [
        f"{_energy(each.schedule.shed_mwh)} at branch {each.branch}"
        for each in solved
        if each.branch != shown.branch and each.plan == shown.plan
    ]
    if len(sheds) > 1:
        sheds[-1] = f"and {sheds[-1]}"
    text = f"{fate}: {'on average, ' * (len(day.scenarios) > 1)}{listed(sheds)}"
    text += f"; elsewhere, {_PLANS[shown.plan]} sheds {listed(others)}" if others else ""
    if (uncovered_mwh := max(case.ac_uncovered_mwh for case in cases)) > _NOTABLE_MWH:
        text += f", not counting up to {significant(uncovered_mwh, 2)} MWh of uncovered losses"
    gap = f"a gap of {percent(max(case.gap for case in cases), 2)}"
    if unfinished := [case.status for case in cases if case.status != "solved"]:
        return f"{ENDINGS[unfinished[0]]} with {gap}, so these are the best so far. {text}."
    return f"{text} (solved to {gap})."


def _energy(shed_mwh: float) -> str:
    return f"{significant(shed_mwh)} MWh" if shed_mwh > 1e-6 else "nothing"


def _fate(solved: Solved) -> str:
    found, hours = solved.schedule, solved.day.hours
    trips = found.trip_step < len(hours) - 1
    if not trips.any():
        return "outlasts the fire" if solved.plan != "no-fire" else "stays closed, with no fire"
    first, last = hours[found.trip_step[trips].min()], hours[found.trip_step[trips].max()]
    when = f"at hour {first:.5g}" if first == last else f"between hours {first:.5g} and {last:.5g}"
    chance = (
        "" if trips.all() else f", with a chance of {percent(found.probability[trips].sum(), 2)}"
    )
    return f"{'is opened' if solved.plan == 'no-fire' else 'is lost to the fire'} {when}{chance}"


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
    if day.drawn_trips is not None and chosen.get("reduce_by") == "weather":
        found.append(
            "Scenarios chosen by the weather alone have steadier winds than most days, so the "
            "fire tends to come too soon, and the shed to be overstated."
        )
    elif day.drawn_trips is not None and len(day.scenarios) < len(day.drawn_trips):
        found.append(
            "The expected shed is that of the kept scenarios, which are milder than all the random "
            "days, so it tends to be too low. Keep more scenarios to see by how much."
        )
    if usual := [words for option, words in _FIRE_FIGURES.items() if option not in chosen]:
        found.append(
            f"Stand-ins for the fire: {listed(usual)}. Give your own, as they decide when the "
            "line is lost."
        )
    found += conductor_warnings(chosen, otherwise="feeder")
    if day.stand_ins:
        found.append(f"For what the grid's profile lacks, these stand in: {listed(day.stand_ins)}.")
    return found + _on_the_grid(day)


def _on_the_schedule(solved: Solved, case: FireCase) -> list[str]:
    found, day, doubts = solved.schedule, solved.day, []
    if case.status != "solved":
        doubts.append(
            f"{ENDINGS[case.status]}. A better schedule may exist, by up to {percent(case.gap, 2)}"
            " of what was minimised."
        )
    if solved.plan == "least-shed":
        doubts.append("Only shed load counts, so the other costs are arbitrary, and not the least.")
    before_mwh = found.step_hours * found.probability @ (found.shed_mw.sum(2) * found.closed).sum(1)
    if before_mwh > _NOTABLE_MWH:
        doubts.append(
            f"{_energy(before_mwh)} is shed while the line is still closed. The no-fire plan "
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
    if case.ac_uncovered_mwh > _NOTABLE_MWH:
        doubts.append(
            f"The AC power flow has {_energy(case.ac_uncovered_mwh)} of losses that the running "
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


def assumptions(day: FireDay) -> list[str]:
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
        *_on_the_scenarios(day),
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


def _on_the_scenarios(day: FireDay) -> list[str]:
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
    return [
        f"{len(day.scenarios):,} scenarios are kept of {len(steps):,} random days. Wind and "
        f"sun scatter by {percent(scatter.wind_spread)} and {percent(scatter.irradiance_spread)}, "
        f"demand by {percent(scatter.demand_spread)}, and the direction with a concentration of "
        f"{scatter.direction_concentration:g}, independently from step to step (a stand-in).",
        f"Over all those days, {spread}. The kept ones scatter less in demand and wind, which "
        "lowers their shed.",
        "The commitment is one for all scenarios. Everything else foresees its own scenario.",
    ]
