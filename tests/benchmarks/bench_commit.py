"""The robust commitment of the RTS-24 day: its speed, reference values and trends.

One part alone: `python -m tests.benchmarks.bench_commit speed` (or `wide`, `references`, `trends`).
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
from gridward.engine.means import Mean
from tests.benchmarks import plain_commitment
from tests.benchmarks.measure import Figure, run_measured
from tests.engine.grid.commitment.cases import EXPOSED, OVERHEAD, rts, solved, switching_cost

GAP, TRIALS, UNEXPOSED = 1e-4, 300, 0.001
PLAIN_TRIALS = 100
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


def wide():
    """Every overhead line exposed, with every default: five minutes at most."""
    with TemporaryDirectory() as folder:
        exposed = ",".join(map(str, OVERHEAD))
        workspace = Workspace.create(folder)
        found, seconds = timed(
            lambda: workspace.grid_commit("rts24", peak_ms=46.6, exposed_branches=exposed)
        )
    detail = (
        f"{found.cost_lower_bound:,.0f} to {found.cost_upper_bound:,.0f}; {found.status} after "
        f"{seconds:.0f} s of CPU"
    )
    yield Figure("The gap with 31 lines exposed", 100 * found.gap, "%", at_most=2, detail=detail)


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
    """No step along the values may be a fall, and the whole must be a rise."""
    step = min(round(later - earlier, 6) + 0.0 for earlier, later in pairwise(values))
    detail = ", ".join(f"{value:,.1f}" for value in values)
    yield Figure(f"{name}: least step", step, unit, at_least=0 - slack, detail=detail)
    yield Figure("From first to last", values[-1] - values[0], unit, at_least=slack + 0.1)


def trends():
    cases = [(peak, 0.05) for peak in PEAKS_MS] + [(49, threshold) for threshold in THRESHOLDS]
    runs = {case: solved(rts(*case), gap=GAP, trials=TRIALS) for case in dict.fromkeys(cases)}
    yield Figure("Widest gap", max(run.gap for run in runs.values()), "of the cost", at_most=GAP)
    by_wind, by_threshold = [runs[case] for case in cases[:6]], [runs[case] for case in cases[6:]]

    def mean_shed(schedules):
        return [schedule.trials.shed_mwh.mean() for schedule in schedules]

    def mean_hours(some):
        return [run.robust.failure_hour[np.array(EXPOSED) - 1].mean() for run in some]

    yield from rising(
        "Wind-blind mean shed, by wind", mean_shed(run.blind for run in by_wind), "MWh"
    )
    sheds = mean_shed([*(run.robust for run in by_threshold), by_threshold[0].blind])
    yield from rising("Mean shed at 49 m/s, by threshold and then wind-blind", sheds, "MWh")
    worst = [run.robust.total_cost for run in reversed(by_threshold)]
    yield from rising("Worst-case cost as the threshold falls", worst, "$", slack=GAP * max(worst))
    yield from rising("Mean failure hour as the wind falls", mean_hours(reversed(by_wind)), "h")
    yield from rising("Mean failure hour, by threshold", mean_hours(by_threshold), "h")
    yield from best_threshold(by_threshold)
    yield from savings()


def best_threshold(runs):
    """5% is the cheapest or tied, and cheaper than the higher ones. The storms are the same."""
    for threshold, run in zip(THRESHOLDS, runs, strict=True):
        if threshold != 0.05:
            dearer = Mean.of(run.robust.trials.cost - runs[1].robust.trials.cost)
            yield Figure(
                f"Mean cost at a threshold of {threshold:.0%}, above that at 5%",
                dearer.value / dearer.error,
                "standard errors",
                at_least=3 if threshold > 0.05 else -3,
                detail=f"{dearer.value:,.0f} ± {dearer.error:,.0f} $",
            )


def savings():
    """Failures away from the storm are below the threshold, so no schedule allows for them.

    They add about the same to the cost of both, and so shrink the share that is saved. The
    source's wind-blind shed of exactly 0 at 37 m/s suggests that its random storms have none.
    """
    for name, case, printed in (
        ("10% more load", rts(46.6, load_factor=1.1), 91.2),
        ("the wind 3 h earlier", rts(46.6, earlier=3), 89.7),
        ("other lines exposed", rts(46.6, exposed=OTHER_LINES), 91.7),
    ):
        is_exposed = (case.probability != UNEXPOSED).any(axis=0)
        storm_only = replace(case, probability=case.probability * is_exposed)
        runs = [solved(each, gap=GAP, trials=TRIALS) for each in (storm_only, case)]
        saved, with_others = (share_saved(r.robust.trials.cost, r.blind.trials.cost) for r in runs)
        yield Figure(
            f"Mean cost saved with {name}, off the printed {printed}%",
            abs(saved.value - printed),
            "points",
            at_most=5,
            detail=f"{saved.value:.1f} ± {saved.error:.1f}% if only exposed lines fail",
        )
        detail = f"± {with_others.error:.1f}"
        yield Figure("If others fail too", with_others.value, "%", at_least=70, detail=detail)
        if name == "10% more load":
            yield plainly_saved(case, runs[1], with_others)
    calm = rts(37)
    alone = replace(calm, probability=calm.probability * calm.network.branches.mask(EXPOSED))
    shed = Mean.of(solved(alone, gap=GAP, trials=TRIALS).blind.trials.shed_mwh)
    name = "Wind-blind shed at 37 m/s if only exposed lines fail"
    yield Figure(name, shed.value, "MWh", detail=f"± {shed.error:.2g}; printed as 0")


def plainly_saved(case, run, ours):
    """The same share, from other storms and the dispatch that is written out separately."""
    draws = np.random.default_rng(1).random((PLAIN_TRIALS, *case.probability.shape))
    storms, dispatch = (draws >= case.probability).cumprod(axis=1), plain_commitment.Dispatch(case)
    robust, blind = (
        switching_cost(case, on) + np.array([dispatch.cost(on * 1.0, z * 1.0) for z in storms])
        for on in (run.robust.on, run.blind.on)
    )
    plain = share_saved(robust, blind)
    apart = abs(plain.value - ours.value) / np.hypot(plain.error, ours.error)
    detail = f"{plain.value:.1f} ± {plain.error:.1f}%"
    name = "That, against the direct dispatch"
    return Figure(name, apart, "standard errors", at_most=3, detail=detail)


def share_saved(robust, blind):
    """In per cent, with the standard error of a ratio."""
    ratio = robust.mean() / blind.mean()
    error = Mean.of(robust - ratio * blind).error / blind.mean()
    return Mean(value=100 * (1 - ratio), error=100 * error)


PARTS = {"speed": speed, "wide": wide, "references": references, "trends": trends}


def figures(names=tuple(PARTS)):
    for name in names:
        yield from PARTS[name]()


if __name__ == "__main__":
    for figure in figures(sys.argv[1:] or PARTS):
        print(figure, flush=True)
