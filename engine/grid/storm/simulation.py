"""Runs the trials in batches, here or on a cluster, and joins them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import partial

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.checks import require_product
from gridward.engine.errors import InputError
from gridward.engine.grid.damage import Draws
from gridward.engine.grid.storm.losses import LossModel
from gridward.engine.grid.storm.model import Scenario, StormStudy
from gridward.engine.grid.storm.outcome import METRICS, ScenarioOutcome, Trials
from gridward.engine.grid.storm.repairs import Jobs, draw_jobs, schedule
from gridward.engine.grid.trapezoid import Trapezoid, trapezoid
from gridward.engine.limits import MOST_STORM_WORK
from gridward.engine.workers import Workers, slices

TRIALS_A_BATCH = 25
_MOST_SAMPLES = 100_000_000
"""Of all trials and scenarios together. Each takes 12 bytes, and twice that for a moment."""


@dataclass(frozen=True, kw_only=True, eq=False)
class _Batch:
    trials: Trials
    loss_sum: Floats
    """By [indicator, sample]."""
    failures: Ints
    hours_out: Ints


def simulate_storms(study: StormStudy, workers: Workers | None = None) -> list[ScenarioOutcome]:
    """An outcome for each scenario. Trial by trial, they have faced the same draws."""
    most_trials = _MOST_SAMPLES // (len(study.scenarios) * len(study.curve_hours))
    if study.trials > most_trials:
        raise InputError(
            f"The curves of {study.trials:,} trials would not fit in memory. Run at most "
            f"{most_trials:,}, or fewer scenarios, or give the curves a longer step."
        )
    storm_hours = sum(end - start for start, end in study.windows)
    require_product(
        {"trials": study.trials, "scenarios": len(study.scenarios), "storm hours": storm_hours},
        most=MOST_STORM_WORK,
    )
    batches = [range(study.trials)[part] for part in slices(study.trials, TRIALS_A_BATCH)]
    results = (workers or Workers(threads=1)).map(partial(_run_batch, study), batches)
    by_scenario = list(zip(*results, strict=True))
    model = LossModel(study)
    return [_joined(study, model, scenario, by_scenario.pop(0)) for scenario in study.scenarios]


def _run_batch(study: StormStudy, trials: range) -> list[_Batch]:
    """With a solver of its own, so that no answer depends on which batch went before."""
    model, ids = LossModel(study), study.network.branches.ids
    draws: dict[object, Draws] = {}
    batches = []
    for scenario in study.scenarios:
        jobs = []
        for number, storm in enumerate(scenario.storms):
            shared = storm.members[0].chances.shared_towers
            if (number, shared) not in draws:
                draws[number, shared] = Draws(ids, shared, seed=study.seed, storm=number)
            jobs.append(draw_jobs(storm, draws[number, shared], study.repairs, trials))
        batches.append(_run_scenario(study, model, scenario, jobs))
    return batches


def _run_scenario(
    study: StormStudy, model: LossModel, scenario: Scenario, jobs: Sequence[Jobs]
) -> _Batch:
    outages = [schedule(study, scenario, jobs, row) for row in range(len(jobs[0].hour))]
    found = [model.losses(each) for each in outages]
    losses = _stacked([each.by_sample[None] for each in found])
    hours_out = np.array([each.hours_out for each in found])
    storms_end = study.windows[-1][1]
    restored = np.array([each.up_from.max(initial=storms_end) for each in outages])
    metrics = [
        [[[getattr(shape, name) for name in METRICS] for shape in row] for row in by_storm]
        for by_storm in (_trapezoids(study, model, each.by_sample) for each in found)
    ]
    sampled = study.curve_hours[study.curve_hours < losses.shape[2]]
    return _Batch(
        trials=Trials(
            branches_failed=np.count_nonzero(hours_out, axis=1),
            energy_not_served_mwh=np.array([each.by_sample[2, :-1].sum() for each in found]),
            peak_shed_mw=losses[:, 2].max(axis=1),
            restoration_hours=restored - storms_end,
            is_censored=restored > study.last_sample,
            metrics=np.array(metrics, float),
            sampled_loss=losses[:, :, sampled].astype(np.float32),
        ),
        loss_sum=losses.sum(axis=0),
        failures=np.count_nonzero(hours_out, axis=0),
        hours_out=hours_out.sum(axis=0),
    )


def _trapezoids(study: StormStudy, model: LossModel, loss: Floats) -> list[list[Trapezoid]]:
    """By storm and indicator. With varying demand, load is in percent of the demand."""
    samples = loss.shape[1]
    hours, levels = np.arange(samples, dtype=float), model.intact_levels[:, :samples] - loss
    if study.demand_varies and model.demand_mw[0]:
        levels[2] = 100 * (1 - loss[2] / model.demand_mw[:samples])
    return [
        [
            trapezoid(
                hours[start : until + 1],
                curve[start : until + 1],
                storm_start=start,
                storm_end=end,
                recovery_target=study.recovery_target,
            )
            for curve in levels
        ]
        for (start, end), until in zip(study.windows, study.window_ends, strict=True)
    ]


def _joined(
    study: StormStudy, model: LossModel, scenario: Scenario, batches: Sequence[_Batch]
) -> ScenarioOutcome:
    mean_loss = np.zeros((3, max(batch.loss_sum.shape[1] for batch in batches)))
    for batch in batches:
        mean_loss[:, : batch.loss_sum.shape[1]] += batch.loss_sum
    mean_loss /= study.trials
    hours = study.curve_hours[: study.curve_hours.searchsorted(mean_loss.shape[1] - 1) + 1]
    columns = {
        field.name: [getattr(batch.trials, field.name) for batch in batches]
        for field in fields(Trials)
    }
    sampled_loss = _stacked(columns.pop("sampled_loss"), len(hours))
    intact = model.intact_levels[:, hours]
    failing = [
        (storm.weights @ np.array([each.chances.over_storm for each in storm.members])).clip(max=1)
        for storm in scenario.storms
    ]
    surviving = np.prod(1 - np.array(failing), axis=0)
    return ScenarioOutcome(
        trials=Trials(
            sampled_loss=sampled_loss,
            **{name: np.concatenate(parts) for name, parts in columns.items()},
        ),
        failure_probability=1 - surviving if len(failing) > 1 else failing[0],
        failed_share=np.sum([batch.failures for batch in batches], axis=0) / study.trials,
        mean_hours_out=np.sum([batch.hours_out for batch in batches], axis=0) / study.trials,
        curve_hours=hours,
        intact_levels=intact,
        full_levels=np.vstack([intact[:2], model.demand_mw[hours]]),
        mean_levels=intact - _stacked([mean_loss[None]], hours[-1] + 1)[0][:, hours],
        mean_curve=_trapezoids(study, model, mean_loss),
    )


def _stacked(parts: Sequence[np.ndarray], length: int = 0) -> np.ndarray:
    """Joins losses by [trial, indicator, time]. Once all is repaired, nothing more is lost."""
    length = max(length, *(part.shape[2] for part in parts))
    whole, row = np.zeros((sum(map(len, parts)), 3, length), parts[0].dtype), 0
    for part in parts:
        whole[row : row + len(part), :, : part.shape[2]] = part
        row += len(part)
    return whole
