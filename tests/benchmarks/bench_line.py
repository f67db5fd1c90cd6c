"""The line engine beside a plain NumPy catalogue, on that catalogue's own workloads.

Our times include building the line, the curves and the climate, and leave out compilation.
"""

import math
import subprocess
import sys

from gridward.engine.line import Sampling, line_risk
from tests.benchmarks import plain_catalogue
from tests.benchmarks.measure import Figure, best_seconds, run_measured
from tests.engine.line import cases

YEARS = 1_000_000
ROUNDS = {7: 8, 201: 6, 2001: 2}
RAREST_GROUP_PER_YEAR = min(
    float(row["stand_in_climate_per_year"])
    for row in cases.GROUP_ROWS
    if row["strategy"] == "do-nothing"
)


def risk_of(work, method, years=YEARS):
    line = cases.line_of(
        ["A" if anchor else "S" for anchor in work.is_anchor.tolist()], bearing_deg=work.bearing_deg
    )
    climate = cases.climate_of(
        loc_ms=11.249,
        scale_ms=2.534,
        storm_rate="annual-maximum",
        direction_deg=work.wind_from_deg,
        ice_mm=work.ice_mm,
    )
    fragility = cases.read_fragility(conditions=["corroded"])
    return line_risk(line, fragility, climate, method=method, sampling=Sampling(years=years))


def rarest_group():
    risk = line_risk(
        cases.REFERENCE_LINE,
        cases.read_fragility(conditions=["corroded"]),
        cases.STAND_IN_CLIMATE,
        sampling=Sampling(group_error=0.01),
    )
    return min(risk.groups, key=lambda group: group.per_year)


def in_turns(actions, rounds):
    """Each action's best time and its result. Taking turns spreads a busy spell over them all."""
    seconds, results = dict.fromkeys(actions, math.inf), {}
    for _ in range(rounds):
        for name, action in actions.items():

            def run(name=name, action=action):
                results[name] = action()

            seconds[name] = min(seconds[name], best_seconds(run, 1 if name == "baseline" else 5))
    return seconds, results


def speed_up(name, theirs, ours, at_least):
    detail = f"{1000 * ours:.3g} ms against {theirs:.3g} s"
    return Figure(name, theirs / ours, "× faster", at_least=at_least, detail=detail)


def beside_baseline(towers):
    work = plain_catalogue.workload(towers)
    actions = {
        "baseline": lambda: plain_catalogue.simulate(work, YEARS),
        "exact": lambda: risk_of(work, "exact"),
        "catalogue": lambda: risk_of(work, "catalogue"),
    }
    if towers == 7:
        actions["group"] = rarest_group
    seconds, results = in_turns(actions, ROUNDS[towers])
    theirs, (mean, error) = seconds["baseline"], results["baseline"]
    if towers > 7:
        to_one_percent = theirs * (error / mean / 0.01) ** 2
        yield speed_up(f"exact, {towers} towers", to_one_percent, seconds["exact"], 500)
    yield speed_up(f"catalogue, {towers} towers", theirs, seconds["catalogue"], 10)
    gap = max(
        abs(risk.towers_lost_per_year - mean) / math.hypot(error, risk.towers_lost_per_year_error)
        for risk in (results["exact"], results["catalogue"])
    )
    yield Figure("  exact and catalogue differ from it by", gap, "standard errors", at_most=4)
    if group := results.get("group"):
        would_take = theirs / YEARS * 10_000 / RAREST_GROUP_PER_YEAR
        yield speed_up("monte-carlo, rarest group to 1%", would_take, seconds["group"], 100)
        yield Figure("  its error", 100 * group.per_year_error / group.per_year, "%", at_most=1)


def figures():
    # First, because a child process starts with its parent's peak memory as its own.
    command = [sys.executable, "-m", "tests.benchmarks.bench_line"]
    subprocess.run([*command, "1000"], check=True)
    seconds, gigabytes = run_measured([*command, 10 * YEARS])
    name = "catalogue of 10 million years, 2001 towers"
    yield Figure(name, gigabytes, "GB", at_most=1, detail=f"{seconds:.1f} s")
    for towers in ROUNDS:
        yield from beside_baseline(towers)


if __name__ == "__main__":
    risk_of(plain_catalogue.workload(2001), "catalogue", years=int(sys.argv[1]))
