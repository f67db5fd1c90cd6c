"""The robust commitment of the RTS-24 day: its speed, reference values and trends.

One part alone: `python -m tests.benchmarks.bench_commit speed` (or `references`, or `trends`).
"""

import sys
import time
from dataclasses import replace
from itertools import pairwise
from tempfile import TemporaryDirectory

import numpy as np

from gridward.app import Workspace
from gridward.engine.grid.commitment.day import Day
from gridward.engine.grid.commitment.dispatch import DaySolver
from gridward.engine.grid.commitment.failures import outages_of
from gridward.engine.grid.commitment.master import Master
from gridward.engine.grid.solving import SolveClock, relative_gap
from tests.benchmarks import plain_commitment
from tests.benchmarks.measure import Figure, run_measured
from tests.engine.grid.commitment.cases import EXPOSED, rts, solved

GAP, TRIALS = 1e-4, 200
PEAKS_MS, THRESHOLDS = (37, 39.4, 41.8, 44.2, 46.6, 49), (0.01, 0.05, 0.1, 0.15, 0.2)
# Trakas (2018): the worst case at 46.6 m/s and 5%, in hours from 1, and the lines of case III.
PRINTED_FAILURE_HOURS = {21: 12, 22: 10, 23: 11, 24: 10, 25: 9, 26: 10}
OTHER_LINES = (7, 23, 27, 29, 31, 34, 38)


def timed(action):
    start = time.process_time()
    return action(), time.process_time() - start


def race(name, case, *, least_seconds):
    ours, our_seconds = timed(lambda: solved(case, gap=GAP))
    limit = max(least_seconds, 6 * our_seconds)
    plain, seconds = timed(lambda: plain_commitment.commit(case, gap=GAP, seconds=limit))
    reached = relative_gap(lower=plain.lower, upper=plain.upper)
    ending = "finished" if plain.finished else "was stopped, so the ratio is a lower bound,"
    yield Figure(
        f"Commitment, {name}, against the direct formulation",
        seconds / our_seconds,
        "times as fast",
        at_least=5,
        detail=f"{our_seconds:.1f} s of CPU for {ours.robust.total_cost:,.0f}; the baseline "
        f"{ending} after {seconds:.0f} s at {plain.lower:,.0f} to {plain.upper:,.0f}, a gap of "
        f"{reached:.2%}",
    )
    yield Figure("Its gap", ours.gap, "of the cost", at_most=GAP)
    apart = max(ours.lower_bound - plain.upper, plain.lower - ours.robust.cost_bound, 0)
    yield Figure("Its bounds' distance from the baseline's", apart, "$", at_most=0.01)


def speed():
    yield from race("46.6 m/s and 5%", rts(46.6), least_seconds=60)
    # A mild storm and more time, so that the baseline has a chance to finish.
    yield from race("39.4 m/s and 20%", rts(39.4, 0.2), least_seconds=180)
    with TemporaryDirectory() as folder:
        Workspace.create(folder)
        command = [sys.executable, "-c", "from gridward.app.cli import main; main()", "-w", folder]
        storm = ["--peak-ms", 46.6, "--exposed-branches", ",".join(map(str, EXPOSED))]
        seconds, gigabytes = run_measured([*command, "grid", "commit", "rts24", *storm])
    detail = f"{seconds:.0f} s with its 500 random storms"
    yield Figure("The whole command's memory", gigabytes, "GB", at_most=4, detail=detail)


def near(name, cost, reference, share=2e-4):
    detail = f"{cost:,.0f} against {reference:,}"
    return Figure(
        name, 100 * abs(cost / reference - 1), "% off", at_most=100 * share, detail=detail
    )


def references():
    calm = rts(0)
    bare, blind = (solved(replace(calm, reserve=share), gap=1e-5).blind for share in (0, 0.12))
    yield near("No failures, no reserve", bare.total_cost, 501_443)
    yield near("No failures, 12% reserve", blind.total_cost, 504_554)
    yield near("That, against the mildest printed case", blind.total_cost, 507_630, 0.01)

    day, out = Day(calm.network, calm.demand_mw), np.zeros(calm.probability.shape, dtype=bool)
    for line, hour in PRINTED_FAILURE_HOURS.items():
        out[hour - 1 :, line - 1] = True
    master, solver, printed, on = Master(day), DaySolver(day), outages_of(out), blind.on
    solver.follow(on)
    blind_shed = solver.dispatch(printed).shed_mw.sum()
    while master.learn(printed, solver):
        on, _ = master.propose(SolveClock(), gap=GAP / 2, start=on)
        solver.follow(on)
    known = solver.dispatch(printed)
    total = known.cost + sum(day.plant.switching_costs(on))
    yield near("Committed for the printed worst case", total, 573_924)
    shed = bare.shed_mw.sum() + blind.shed_mw.sum() + known.shed_mw.sum()
    yield Figure("Shed in those three", shed, "MWh", at_most=0)
    yield Figure("Wind-blind shed in the printed worst case", blind_shed, "MWh", at_least=1000)


def rising(name, values, unit, *, slack=0.0):
    """The least step along the values, which must not be a fall."""
    step = min(round(later - earlier, 6) + 0.0 for earlier, later in pairwise(values))
    detail = ", ".join(f"{value:,.1f}" for value in values)
    return Figure(f"{name}: least step", step, unit, at_least=0 - slack, detail=detail)


def trends():
    cases = [(peak, 0.05) for peak in PEAKS_MS] + [(49, threshold) for threshold in THRESHOLDS]
    runs = {case: solved(rts(*case), gap=GAP, trials=TRIALS) for case in dict.fromkeys(cases)}
    yield Figure("Widest gap", max(run.gap for run in runs.values()), "of the cost", at_most=GAP)
    by_wind, by_threshold = [runs[case] for case in cases[:6]], [runs[case] for case in cases[6:]]

    def mean_shed(schedules):
        return [schedule.trials.shed_mwh.mean() for schedule in schedules]

    def mean_hours(some):
        return [run.robust.failure_hour[np.array(EXPOSED) - 1].mean() for run in some]

    yield rising("Wind-blind mean shed, by wind", mean_shed(run.blind for run in by_wind), "MWh")
    sheds = mean_shed([*(run.robust for run in by_threshold), by_threshold[0].blind])
    yield rising("Mean shed at 49 m/s, by threshold and then wind-blind", sheds, "MWh")
    worst = [run.robust.total_cost for run in reversed(by_threshold)]
    yield rising("Worst-case cost as the threshold falls", worst, "$", slack=GAP * max(worst))
    yield rising("Mean failure hour as the wind falls", mean_hours(reversed(by_wind)), "h")
    yield rising("Mean failure hour, by threshold", mean_hours(by_threshold), "h")
    means = [run.robust.trials.cost.mean() for run in by_threshold]
    detail = ", ".join(f"{mean:,.0f}" for mean in means) + "; the source found 5%"
    yield Figure(
        "Threshold of least mean cost", 100 * THRESHOLDS[np.argmin(means)], "%", detail=detail
    )

    for name, case, printed in (
        ("10% more load", rts(46.6, load_factor=1.1), 91.2),
        ("the wind 3 h earlier", rts(46.6, earlier=3), 89.7),
        ("other lines exposed", rts(46.6, exposed=OTHER_LINES), 91.7),
    ):
        run = solved(case, gap=GAP, trials=TRIALS)
        mean = 1 - run.robust.trials.cost.mean() / run.blind.trials.cost.mean()
        worst_case = 1 - run.robust.total_cost / run.blind.total_cost
        detail = f"{worst_case:.1%} in the worst case; the source, on its lost winds, {printed}%"
        yield Figure(f"Mean cost saved with {name}", 100 * mean, "%", at_least=50, detail=detail)


PARTS = {"speed": speed, "references": references, "trends": trends}


def figures(names=tuple(PARTS)):
    for name in names:
        yield from PARTS[name]()


if __name__ == "__main__":
    for figure in figures(sys.argv[1:] or PARTS):
        print(figure, flush=True)
