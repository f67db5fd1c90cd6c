"""From a stored grid and the options to the day that the wildfire dispatch plans for."""

from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from gridward.app.core.options.base import fields_given
from gridward.app.inputs.grid.conductors import conductor_of
from gridward.app.inputs.grid.networks import GridData
from gridward.app.inputs.grid.supply import ids_at, split_ids
from gridward.app.studies.grid.wildfire import FireDayOptions, Params
from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.checks import require_between, require_choice
from gridward.engine.errors import InputError
from gridward.engine.grid.network import Network, Units
from gridward.engine.grid.thermal import Conductor
from gridward.engine.grid.wildfire import Fire, Forecast, Scatter, Scenarios, Terms, weather
from gridward.engine.grid.wildfire.fire import heating
from gridward.engine.grid.wildfire.plans import PLANS, Plan
from gridward.engine.grid.wildfire.system import System
from gridward.engine.grid.wildfire.trials import require_trials

_STAND_IN_WEATHER = {
    "wind_speed_ms": (10.0, "a wind of 10 m/s"),
    "wind_angle_deg": (0.0, "a wind that drives the fire straight at the line"),
    "irradiance_w_m2": (0.0, "no sun"),
    "temperature_c": (30.0, "air at 30 °C"),
    "price_per_mwh": (60.0, "a price of 60 per MWh"),
}
_MOST_STEPS = 2000
_MOST_BUS_STEPS = 3_000_000


@dataclass(frozen=True, kw_only=True, eq=False)
class FireDay:
    grid_id: str
    network: Network
    stores_left_out: list[str]
    branches: list[str]
    plans: list[Plan]
    hours: Floats
    """When each step starts, and when the last one ends."""
    forecast: Forecast
    stand_ins: list[str]
    """In words, the parts of the forecast that neither the profile nor the options give."""
    scatter: Scatter
    drawn_trips: Ints | None
    """For each random day, the step in which the fire alone overheats the line."""
    scenarios: Scenarios
    trials: int
    """The fresh random days that are wanted. A forecast that is taken as certain has none."""
    fire: Fire
    conductor: Conductor
    terms: Terms

    def system(self, branch: str) -> System:
        index = int(self.network.branches.indices([branch])[0])
        return System(network=self.network, branch=index, terms=self.terms)


def fire_day(data: GridData, params: Params) -> FireDay:
    network, plans, count = _network(data.network, params), split_ids(params.plan), params.scenarios
    for plan in plans or [""]:
        require_choice("The plan", plan, PLANS)
    hours, forecast, stand_ins = _forecast(data, params)
    require_trials(params.trials)
    if count == 1 and params.changed().get("trials"):
        raise InputError(
            "One scenario takes the forecast as certain, so there are no random days to try.",
            fix="Raise {scenarios}, or leave {trials} out.",
        )
    if count * len(hours) * len(network.buses) > _MOST_BUS_STEPS:
        raise InputError(
            f"{count:,} scenarios of {len(hours) - 1:,} steps on {len(network.buses):,} buses are "
            "too large a problem.",
            fix="Lower {scenarios}, or raise {step_minutes}.",
        )
    fire, conductor = Fire(**fields_given(Fire, params)), conductor_of(params)
    scatter = Scatter(**fields_given(Scatter, params))
    scenarios, drawn_trips = Scenarios.of(forecast), None
    if count > 1:
        drawn = weather.draw_scenarios(forecast, scatter, samples=params.samples, seed=params.seed)
        drawn_trips = heating(fire, conductor, forecast, drawn).first_too_hot()
        by_fire = drawn_trips if params.reduce_by == "fire" else None
        scenarios = weather.reduced_scenarios(drawn, keep=count, trip_step=by_fire)
    day = FireDay(
        grid_id=data.grid_id,
        network=network,
        stores_left_out=ids_at(network.units, _unsized_stores(data.network.units)),
        branches=split_ids(params.branch or ()) or [_first_branch(network)],
        plans=cast(list[Plan], plans),
        hours=hours,
        forecast=forecast,
        stand_ins=stand_ins,
        scatter=scatter,
        drawn_trips=drawn_trips,
        scenarios=scenarios,
        trials=params.trials if count > 1 else 0,
        fire=fire,
        conductor=conductor,
        terms=Terms(**fields_given(Terms, params)),
    )
    for branch in day.branches:  # a faulty one is refused before the others are solved
        day.system(branch)
    return day


def _unsized_stores(units: Units) -> Bools:
    """Many case files give a store's power, but not what it holds. Such a store is left out."""
    is_store = units.in_service & (np.array(units.kind) == "storage")
    return np.asarray(is_store & np.isnan(units.energy_mwh))


def _network(network: Network, params: Params) -> Network:
    buses, units = network.buses, network.units
    if supplies := split_ids(params.supply_bus or ()):
        buses = replace(buses, is_reference=buses.mask([] if supplies == ["none"] else supplies))
    if params.voltage_kv:
        buses = replace(buses, voltage_kv=np.full(len(buses), params.voltage_kv))
    units = replace(
        units,
        in_service=units.in_service & ~_unsized_stores(units),
        start_cost=np.where(units.start_cost, units.start_cost, params.start_cost),
        stop_cost=np.where(units.stop_cost, units.stop_cost, params.stop_cost),
    )
    return replace(network, buses=buses, units=units)


def _first_branch(network: Network) -> str:
    branches, supplied = network.branches, network.buses.is_reference
    at_supply = supplied[branches.from_bus] | supplied[branches.to_bus]
    exposed = at_supply & branches.in_service & (np.array(branches.kind) == "overhead")
    if not exposed.any():
        raise InputError("No overhead line starts at a supply bus.", fix="Pass {branch}.")
    return branches.ids[int(exposed.argmax())]


def _forecast(data: GridData, options: FireDayOptions) -> tuple[Floats, Forecast, list[str]]:
    """Each step takes the profile's values at its start; a longer step takes their mean."""
    profile, first = data.profile, options.profile_start_hour
    own_step, end = 0.5, np.inf
    if len(profile) > 1:
        own_step = profile[-1]["hour"] / (len(profile) - 1)
        end = own_step * len(profile)
    horizon = options.horizon_hours or min(24.0, end - first)
    if first >= end or first + horizon > end + 1e-6:
        raise InputError(
            f"The profile of grid {data.grid_id} ends at hour {end:g}, before the plan would.",
            fix="Lower {profile_start_hour} or {horizon_hours}.",
        )
    step_minutes = options.step_minutes or 60 * own_step
    steps = 60 * horizon / step_minutes
    if abs(steps - round(steps)) > 0.01:
        raise InputError(f"{horizon:g} hours are no whole number of {step_minutes:g}-minute steps.")
    require_between("The number of steps", round(steps), 1, _MOST_STEPS)
    hours = first + np.linspace(0, horizon, round(steps) + 1)
    rows = np.minimum(hours[:-1] / own_step + 1e-3, len(profile) - 1).astype(int)

    def column(name: str) -> Floats | None:
        if not data.has_profile_of(name):
            return None
        values = np.array([row[name] for row in profile])
        is_longer = len(profile) > 1 and step_minutes > 60.01 * own_step
        if not is_longer or name == "wind_angle_deg":  # angles have no plain mean
            return np.asarray(values[rows])
        edges, so_far = own_step * np.arange(len(values) + 1), np.append(0, values.cumsum())
        return np.asarray(np.diff(np.interp(hours, edges, own_step * so_far)) / np.diff(hours))

    given = fields_given(Forecast, options)
    series: dict[str, Any] = {name: given.get(name, column(name)) for name in _STAND_IN_WEATHER}
    lacking = {name: usual for name, usual in _STAND_IN_WEATHER.items() if series[name] is None}
    series |= {name: value for name, (value, _) in lacking.items()}
    load_factor = np.full(len(rows), options.load_factor, dtype=float)
    if (stated_mw := data.network.buses.load_mw.sum()) <= 0:
        fix = "Give its buses a {column:load_mw}."
        raise InputError(f"Grid {data.grid_id} has no load to serve.", fix=fix)
    if (demand_mw := column("demand_mw")) is not None:
        load_factor *= demand_mw / stated_mw
    forecast = Forecast(step_hours=horizon / len(rows), load_factor=load_factor, **series)
    return hours.round(6), forecast, [words for _, words in lacking.values()]
