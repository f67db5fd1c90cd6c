"""Days of fire for the tests and the benchmark."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from gridward.engine.grid.network import Network
from gridward.engine.grid.thermal import FEEDER_CONDUCTOR, Conductor
from gridward.engine.grid.wildfire import (
    Fire,
    Forecast,
    Scenarios,
    Terms,
    draw_scenarios,
    reduced_scenarios,
    wildfire_dispatch,
)
from gridward.engine.grid.wildfire.fire import heating
from gridward.engine.grid.wildfire.system import System
from gridward.engine.grid.wildfire.trials import Committed, try_commitments
from tests.engine.grid.networks import built_in, built_in_rows


@dataclass(frozen=True, kw_only=True, eq=False)
class Case:
    network: Network
    branch: str
    forecast: Forecast
    scenarios: Scenarios
    fire: Fire
    conductor: Conductor
    terms: Terms

    def solve(self, plan="planned", **settings):
        return wildfire_dispatch(**vars(self), plan=plan, **settings)

    def committed(self, plan):
        branch = int(self.network.branches.indices([self.branch])[0])
        system = System(network=self.network, branch=branch, terms=self.terms)
        return Committed(system=system, plan=plan, commitment=self.solve(plan).commitment)

    def tried(self, *plans, **settings):
        """How each plan's commitment fares on the same random days."""
        weather = {"fire": self.fire, "conductor": self.conductor}
        return try_commitments(
            list(map(self.committed, plans)), self.forecast, **weather, **settings
        )

    def with_terms(self, **changes):
        return replace(self, terms=replace(self.terms, **changes))

    def with_resources_times(self, factor):
        units, sizes = self.network.units, ("max_mw", "energy_mwh", "max_mvar", "min_mvar")
        units = replace(units, **{name: factor * getattr(units, name) for name in sizes})
        return replace(self, network=replace(self.network, units=units))


@cache
def feeder_day(branch="1", *, scenarios=1, seed=0, steps=(0, 48), distance_m=1200, samples=1000):
    """The 33-bus feeder on its stand-in day."""
    network, rows = built_in("ieee33"), built_in_rows("ieee33", "profiles")[slice(*steps)]
    series = {name: np.array([row[name] for row in rows]) for name in rows[0] if name != "hour"}
    load_factor = series.pop("demand_mw") / network.buses.load_mw.sum()
    forecast = Forecast(step_hours=0.5, load_factor=load_factor, **series)
    kept = Scenarios.of(forecast)
    fire = Fire(distance_m=distance_m, fuel_density_kg_m3=28 if scenarios > 1 else 40)
    if scenarios > 1:
        drawn = draw_scenarios(forecast, samples=samples, seed=seed)
        trips = heating(fire, FEEDER_CONDUCTOR, forecast, drawn).first_too_hot()
        kept = reduced_scenarios(drawn, keep=scenarios, trip_step=trips)
    return Case(
        network=network,
        branch=branch,
        forecast=forecast,
        scenarios=kept,
        fire=fire,
        conductor=FEEDER_CONDUCTOR,
        terms=Terms(),
    )


def evening(*, scenarios=1):
    """Its four hours from 18:00, with the fire near."""
    return feeder_day(scenarios=scenarios, steps=(36, 44), distance_m=130, samples=200)


def random_day(seed, *, steps=6):
    """A small feeder, often with loops, where voltages, ratings, heat and least outputs bind."""
    random = np.random.default_rng(seed)
    uniform, count = random.uniform, int(random.integers(3, 7))
    ends = [(int(random.integers(bus)), bus) for bus in range(1, count)]
    ends += [random.choice(count, 2, replace=False).tolist() for _ in range(random.integers(3))]
    buses = [
        {"bus_id": bus, "load_mw": uniform(0, 2), "load_mvar": uniform(0, 1), "voltage_kv": 11}
        for bus in range(count)
    ]
    buses[0]["is_reference"] = True
    branches = [
        {"branch_id": name, "from_bus": a, "to_bus": b}
        | {"resistance_pu": uniform(0.2, 2), "reactance_pu": uniform(0.2, 2)}
        | {"rating_mw": uniform(1, 4) if random.random() < 0.4 else None}
        for name, (a, b) in enumerate(ends)
    ]
    plants = [
        {"max_mw": uniform(1.5, 3), "min_mw": uniform(0.2, 1.4), "cost_per_mwh": uniform(50, 150)}
        | {"min_mvar": -uniform(0, 1), "max_mvar": uniform(0.2, 1.5)}
        | {"start_cost": uniform(0, 20), "stop_cost": uniform(0, 5)}
        for _ in range(2)
    ]
    store = {"kind": "storage", "max_mw": 1, "energy_mwh": uniform(0.2, 1), "efficiency": 0.8}
    store |= {"initial_charge": uniform(0.3, 1), "min_mvar": -0.2, "max_mvar": 0.2}
    others = [store, {"kind": "wind", "max_mw": 1}, {"kind": "solar", "max_mw": 0.5}]
    units = [
        unit | {"unit_id": name, "bus_id": int(random.integers(1, count))}
        for name, unit in enumerate(plants + others)
    ]
    hours = float(random.choice([1 / 12, 0.5]))
    forecast = Forecast(
        step_hours=hours,
        load_factor=uniform(0.3, 1.4, steps),
        wind_speed_ms=uniform(3, 12, steps),
        wind_angle_deg=uniform(-30, 30, steps),
        irradiance_w_m2=uniform(0, 900, steps),
        temperature_c=uniform(20, 40, steps),
        price_per_mwh=uniform(-30, 160, steps),
    )
    return Case(
        network=Network.from_rows(buses=buses, branches=branches, units=units),
        branch=str(random.integers(len(ends))),
        forecast=forecast,
        scenarios=reduced_scenarios(draw_scenarios(forecast, samples=8, seed=seed), keep=2),
        fire=Fire(distance_m=uniform(40, 120), fuel_density_kg_m3=uniform(80, 160) * hours),
        conductor=replace(FEEDER_CONDUCTOR, resistance_ohm_per_km=uniform(2, 20)),
        terms=Terms(min_voltage_pu=0.96, max_voltage_pu=1.04, upstream_mw=uniform(3, 10)),
    )
