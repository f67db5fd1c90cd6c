"""The ten-scenario fire beside its direct formulation, and the trends that the source reports.

`python -m tests.benchmarks.bench_wildfire speed` runs one part: speed, forecast, trends or rating.
"""

import sys
import time
from dataclasses import replace

import numpy as np

from gridward.engine.grid.thermal import DRAKE, Span, rating_series
from gridward.engine.grid.wildfire import draw_scenarios, reduced_scenarios
from gridward.engine.weather import WeatherRecord
from tests.benchmarks.direct_wildfire import Direct
from tests.benchmarks.measure import Figure, run_measured
from tests.engine.grid.fires import feeder_day

GAP = 1e-4
SEEDS, SAMPLE_DAYS, READINGS = 8, 200, 3_000_000
SOLVE = "from tests.engine.grid.fires import feeder_day; feeder_day(scenarios=10).solve()"


def timed(action):
    start = time.process_time()
    return action(), time.process_time() - start


def speed():
    case = feeder_day(scenarios=10)
    start = time.perf_counter()
    ours, seconds = timed(lambda: case.solve(gap=GAP))
    crowding = (time.perf_counter() - start) / seconds  # the solver's limit is by the wall clock
    outcome = f"net cost {ours.net_cost:,.0f}, shed {ours.shed_mwh:.3f} MWh"
    yield Figure("Ten scenarios, with the AC check", seconds, "s", detail=outcome)
    yield Figure("Their gap", 100 * ours.gap, "%", at_most=100 * GAP)
    yield Figure("Their memory", run_measured([sys.executable, "-c", SOLVE])[1], "GB", at_most=4)

    direct, limit = Direct(case), crowding * max(60, 8 * seconds)
    answer, direct_seconds = timed(lambda: direct.solve(gap=GAP, seconds=limit))
    reached = f"a gap of {100 * answer.gap:.3g}%" if np.isfinite(answer.gap) else "no schedule"
    state = f"{direct_seconds:.0f} s, with {reached} and a bound of {answer.lower:,.0f}"
    yield Figure(
        "Faster than the direct formulation",
        direct_seconds / seconds,
        "times",
        at_least=5,
        detail=f"it took {state}" if answer.is_finished else f"at least: stopped after {state}",
    )
    apart = max(0, answer.lower - ours.upper_bound, ours.lower_bound - answer.upper)
    yield Figure("Distance between the two ranges of cost", apart, "", at_most=0.5)


def forecast():
    """One scenario, which the direct formulation can finish."""
    case = feeder_day()
    ours, seconds = timed(lambda: case.solve(gap=GAP))
    direct = Direct(case)
    answer, direct_seconds = timed(lambda: direct.solve(gap=GAP, seconds=200))
    detail = f"{seconds:.2f} against {direct_seconds:.1f} s"
    yield Figure("One scenario, faster by", direct_seconds / seconds, "times", detail=detail)
    apart = 100 * abs(answer.upper / ours.net_cost - 1)
    yield Figure("Its cost differs by", apart, "%", at_most=100 * GAP)


def errors_above(name, days, values, unit):
    """A mean over the same random days, which must be above 0 by three standard errors."""
    mean, error = days.weight @ values, days.strata.error(values)
    return Figure(name, mean, unit, at_least=3 * error, detail=f"± {error:.2g}")


def mean_shed(days):
    return days.weight @ days.shed_mwh


def trends():
    case = feeder_day(scenarios=10)
    planned, unaware, least = case.tried("planned", "unaware", "least-shed")
    for name, days in (("Planned", planned), ("Unaware", unaware)):
        detail = f"± {days.strata.error(days.shed_mwh):.2f}, over {len(days.weight)} fresh days"
        yield Figure(f"{name} shed", mean_shed(days), "MWh", detail=detail)
    avoided_mwh = unaware.shed_mwh - planned.shed_mwh
    yield errors_above("Shed that planning avoids", planned, avoided_mwh, "MWh")
    fuller = charge_at_trip(case.solve()) - charge_at_trip(case.solve("unaware"))
    yield Figure("Stores fuller at the trip by", 100 * fuller, "points", at_least=1)
    apart_mwh = abs(mean_shed(planned) - mean_shed(least))
    yield Figure("Least-shed's shed differs by", apart_mwh, "MWh", at_most=0.01)
    yield errors_above("It costs more by", planned, least.costs.net - planned.costs.net, "")

    lateral = feeder_day("25", scenarios=10).solve()
    elsewhere = ~case.network.buses.mask(range(26, 34))
    stray_mw = lateral.shed_mw[:, :, elsewhere].max()
    yield Figure("Fire at 6-26, shed", lateral.shed_mwh, "MWh", at_least=1)
    yield Figure("That outside buses 26-33", stray_mw, "MW", at_most=0)
    more_mwh = case.solve().shed_mwh - feeder_day().solve().shed_mwh
    yield Figure("Ten scenarios shed more than one by", more_mwh, "MWh", at_least=0.01)
    (larger,) = case.with_resources_times(1.2).tried("planned")
    saved_mwh, saved = planned.shed_mwh - larger.shed_mwh, planned.costs.net - larger.costs.net
    yield errors_above("A fifth more resources, shed lower by", planned, saved_mwh, "MWh")
    yield errors_above("A fifth more resources, cost lower by", planned, saved, "")
    yield from more_scenarios()
    yield from reduction(case, planned)


def charge_at_trip(schedule):
    at_trip = schedule.charge[np.arange(len(schedule.probability)), schedule.trip_step - 1]
    return schedule.probability @ np.nanmean(at_trip, axis=1)


def more_scenarios():
    """One seed's ten days stray by more than 0.2%, either way, so the trend is in the mean."""
    pairs = [[feeder_day(scenarios=n, seed=seed) for n in (10, 50)] for seed in range(SEEDS)]
    changes = [100 * (ten.solve().net_cost / fifty.solve().net_cost - 1) for ten, fifty in pairs]
    mean, error = np.mean(changes), np.std(changes, ddof=1) / np.sqrt(SEEDS)
    detail = f"± {error:.2f}; by seed {', '.join(f'{change:+.2f}' for change in changes)}"
    name = f"Ten scenarios' net cost against fifty's, mean of {SEEDS} seeds"
    yield Figure(name, abs(mean), "%", at_most=0.2, detail=detail)
    (ten,), (fifty,) = (case.tried("planned", trials=50) for case in pairs[0])
    apart = abs(ten.weight @ ten.costs.net / (fifty.weight @ fifty.costs.net) - 1)
    yield Figure("Their commitments' cost on the same fresh days", 100 * apart, "%", at_most=0.2)


def reduction(case, planned):
    """The estimate beside a plain sample of other days, each solved by itself."""
    drawn = draw_scenarios(case.forecast, seed=1)
    one_by_one = (drawn.only(np.array([day]), np.ones(1)) for day in range(SAMPLE_DAYS))
    sheds = [replace(case, scenarios=day).solve().shed_mwh for day in one_by_one]
    mean, error = np.mean(sheds), np.std(sheds, ddof=1) / np.sqrt(SAMPLE_DAYS)
    yield Figure(f"Shed over {SAMPLE_DAYS} other days", mean, "MWh", detail=f"± {error:.2f}")
    apart = abs(mean - mean_shed(planned)) / np.hypot(error, planned.strata.error(planned.shed_mwh))
    yield Figure("The estimate's distance from that", apart, "standard errors", at_most=3)
    yield Figure("Shed over ten kept by the fire", case.solve().shed_mwh, "MWh")
    by_weather = replace(case, scenarios=reduced_scenarios(draw_scenarios(case.forecast), keep=10))
    yield Figure("Over ten kept by the weather alone", by_weather.solve().shed_mwh, "MWh")


def rating():
    random = np.random.default_rng(0)
    record = WeatherRecord(
        time=np.datetime64("1970-01-01") + np.arange(READINGS) * np.timedelta64(10, "m"),
        wind_speed_ms=5 * random.weibull(2, READINGS),
        wind_direction_deg=random.uniform(0, 360, READINGS),
        temperature_c=random.normal(10, 8, READINGS),
    )
    span = Span(bearings_deg=[60], latitude=51, longitude=13)
    _, seconds = timed(lambda: rating_series(DRAKE, record, span))
    yield Figure("Rating a record, with the sun", READINGS / seconds / 1e6, "million readings/s")


PARTS = {"speed": speed, "forecast": forecast, "trends": trends, "rating": rating}


def figures(parts=PARTS):
    for part in parts:
        yield from PARTS[part]()


if __name__ == "__main__":
    for figure in figures(sys.argv[1:] or PARTS):
        print(figure, flush=True)
