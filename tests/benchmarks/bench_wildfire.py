"""The ten-scenario fire beside its direct formulation, and the trends that the source reports.

`python -m tests.benchmarks.bench_wildfire speed` runs one part: speed, forecast, trends or rating.
"""

import sys
import time
from dataclasses import replace

import numpy as np

from gridward.engine.grid.thermal import DRAKE, Span, rating_series
from gridward.engine.grid.wildfire import draw_scenarios, reduced
from gridward.engine.weather import WeatherRecord
from tests.benchmarks.direct_wildfire import Direct
from tests.benchmarks.measure import Figure, run_measured
from tests.engine.grid.fires import feeder_day

GAP = 1e-4
SAMPLE_DAYS, READINGS = 200, 3_000_000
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


def trends():
    case = feeder_day(scenarios=10)
    planned, unaware, least = map(case.solve, ("planned", "unaware", "least-shed"))
    sheds = f"{planned.shed_mwh:.3f} against {unaware.shed_mwh:.3f} MWh"
    avoided_mwh = unaware.shed_mwh - planned.shed_mwh
    yield Figure("Shed that planning avoids", avoided_mwh, "MWh", at_least=0.01, detail=sheds)
    fuller = charge_at_trip(planned) - charge_at_trip(unaware)
    yield Figure("Stores fuller at the trip by", 100 * fuller, "points", at_least=1)
    yield Figure("Least-shed sheds less by", planned.shed_mwh - least.shed_mwh, "MWh", at_most=0.01)
    yield Figure("Least-shed costs more by", least.net_cost - planned.net_cost, "", at_least=0)

    lateral = feeder_day("25", scenarios=10).solve()
    elsewhere = ~case.network.buses.mask(range(26, 34))
    stray_mw, detail = lateral.shed_mw[:, :, elsewhere].max(), f"of {lateral.shed_mwh:.2f} MWh"
    yield Figure("Fire at 6-26, shed outside buses 26-33", stray_mw, "MW", at_most=0, detail=detail)
    more_mwh = planned.shed_mwh - feeder_day().solve().shed_mwh
    yield Figure("Ten scenarios shed more than one by", more_mwh, "MWh", at_least=0.01)
    larger = case.with_resources_times(1.2).solve()
    saved_mwh, saved = planned.shed_mwh - larger.shed_mwh, planned.net_cost - larger.net_cost
    yield Figure("A fifth more resources, shed lower by", saved_mwh, "MWh", at_least=0.01)
    yield Figure("A fifth more resources, cost lower by", saved, "", at_least=1)

    fifty, seconds = timed(feeder_day(scenarios=50).solve)
    change = abs(fifty.net_cost / planned.net_cost - 1)
    detail = f"the source has under 0.2%; {seconds:.0f} s, shed {fifty.shed_mwh:.3f} MWh"
    yield Figure("Fifty scenarios change the cost by", 100 * change, "%", detail=detail)
    yield from reduction(case, planned)


def charge_at_trip(schedule):
    at_trip = schedule.charge[np.arange(len(schedule.probability)), schedule.trip_step - 1]
    return schedule.probability @ np.nanmean(at_trip, axis=1)


def reduction(case, planned):
    """Both ways of choosing ten days, beside a plain sample of the days that they stand for."""
    drawn = draw_scenarios(case.forecast)
    one_by_one = (drawn.only(np.array([day]), np.ones(1)) for day in range(SAMPLE_DAYS))
    sheds = [replace(case, scenarios=day).solve(gap=1e-3).shed_mwh for day in one_by_one]
    mean, error = np.mean(sheds), np.std(sheds, ddof=1) / np.sqrt(SAMPLE_DAYS)
    yield Figure(f"Shed over {SAMPLE_DAYS} random days", mean, "MWh", detail=f"± {error:.2f}")
    yield Figure("Over ten kept by the fire", planned.shed_mwh, "MWh")
    by_weather = replace(case, scenarios=reduced(drawn, keep=10)).solve()
    yield Figure("Over ten kept by the weather alone", by_weather.shed_mwh, "MWh")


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
