"""The index beside the shed that follows it, in simulated storms."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gridward.engine import limits
from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.checks import require_product, require_whole
from gridward.engine.grid.flows import closed_branches
from gridward.engine.grid.network import Network
from gridward.engine.grid.severity.contingencies import simulated_storms
from gridward.engine.grid.severity.forecast import Hour
from gridward.engine.grid.severity.impacts import LeastShed
from gridward.engine.grid.severity.index import severity_index, stage
from gridward.engine.grid.severity.scenarios import ScenarioRules
from gridward.engine.workers import Progress


@dataclass(frozen=True, kw_only=True, eq=False)
class StormHour:
    """An hour of a simulated storm in which some branch is vulnerable."""

    trial: int
    number: int
    hour: Hour
    before: Bools
    after: Bools
    """The branches down at the start of the hour, and at its end."""
    progress: Progress | None


def require_trials(trials: int, *, hours: int, rules: ScenarioRules) -> None:
    """Each hour of each trial takes an index of its own."""
    require_whole("The number of trials", trials, least=1, most=limits.MOST_INDEX_TRIALS)
    sizes = {"trials": trials, "storm hours": hours}
    require_product(sizes, most=limits.MOST_INDEX_TRIAL_HOURS)
    require_product(sizes | {"samples": rules.samples}, most=limits.MOST_INDEX_WORK)


def storm_hours(
    network: Network,
    hours: Sequence[Hour],
    *,
    out: Bools,
    rules: ScenarioRules,
    trials: int,
    progress: Progress | None,
) -> Iterator[StormHour]:
    """Any branch may fail, vulnerable or not, and none is repaired."""
    require_trials(trials, hours=len(hours), rules=rules)
    storms = simulated_storms([hour.threat for hour in hours], trials=trials, seed=rules.seed)
    for trial, breaks in enumerate(storms):
        after = ~closed_branches(network, out)
        for number, hour in enumerate(hours):
            before, after = after, after | breaks[number]
            if hour.threat.is_vulnerable(rules.vulnerable_above)[~before].any():
                yield StormHour(
                    trial=trial,
                    number=number,
                    hour=hour,
                    before=before,
                    after=after,
                    progress=stage(progress, trial * len(hours) + number, trials * len(hours)),
                )


@dataclass(frozen=True, kw_only=True, eq=False)
class BackTest:
    """A row for each hour with a vulnerable branch. The last three are by [row, region]."""

    trial: Ints
    hour: Ints
    vulnerable: Ints
    sri_mwh: Floats
    shed_mwh: Floats
    demand_mwh: Floats

    def mane(
        self, *, region: int | None = None, rows: Bools | None = None
    ) -> tuple[float | None, float | None]:
        """The mean absolute error, in percent of the demand, and its standard error over storms."""
        sri, shed, demand = (
            table.sum(axis=1) if region is None else table[:, region]
            for table in (self.sri_mwh, self.shed_mwh, self.demand_mwh)
        )
        counted = demand > 0 if rows is None else rows & (demand > 0)
        if not counted.any():
            return None, None
        errors = 100 * np.abs(sri - shed)[counted] / demand[counted]
        # The hours of one storm share its damage, so only whole storms are independent.
        storms, storm = np.unique(self.trial[counted], return_inverse=True)
        if len(storms) < 2:
            return float(errors.mean()), None
        spread = (np.bincount(storm, errors - errors.mean()) ** 2).sum()
        error = np.sqrt(spread * len(storms) / (len(storms) - 1)) / len(errors)
        return float(errors.mean()), float(error)


def back_test(
    shed: LeastShed,
    hours: Sequence[Hour],
    *,
    out: Bools,
    rules: ScenarioRules,
    trials: int,
    progress: Progress | None = None,
) -> BackTest:
    places, figures = [], []
    # Storms often reach an hour with the same damage, above all with none.
    indices: dict[tuple[int, bytes], tuple[int, Floats]] = {}
    for step in storm_hours(
        shed.network, hours, out=out, rules=rules, trials=trials, progress=progress
    ):
        impact = shed.by_region(load_factor=step.hour.load_factor)
        if (key := (step.number, step.before.tobytes())) not in indices:
            index = severity_index(
                shed.network,
                step.hour.threat,
                impact,
                out=step.before,
                rules=rules,
                progress=step.progress,
            )
            indices[key] = len(index.probability), index.region_sri_mwh
        elif step.progress:
            step.progress(1.0)
        vulnerable_count, region_sri_mwh = indices[key]
        places.append((step.trial, step.number, vulnerable_count))
        demand_mw = shed.regions.demand_mw * step.hour.load_factor
        figures.append((region_sri_mwh, impact(step.after[None])[0], demand_mw))
    trial, hour, vulnerable = np.array(places, dtype=np.int64).reshape(-1, 3).T
    sri, lost, demand = np.array(figures).reshape(-1, 3, len(shed.regions.names)).swapaxes(0, 1)
    return BackTest(
        trial=trial, hour=hour, vulnerable=vulnerable, sri_mwh=sri, shed_mwh=lost, demand_mwh=demand
    )
