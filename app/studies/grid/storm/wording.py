"""What a storm simulation says of its own figures."""

from collections.abc import Collection, Sequence
from itertools import permutations

from gridward.app.core.remarks import Remarks
from gridward.app.export.numbers import percent, significant
from gridward.app.inputs.grid.supply import METHOD
from gridward.app.studies.grid.storm.report import MOST_CENSORED_SHARE
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.grid.storm import ScenarioOutcome, StormStudy
from gridward.schema.results.grid_storm import StormMetric, StormScenario

_FEW_TRIALS = 30
_CLEAR_ERRORS = 2
_NEARLY_ALL = 0.95
_CONNECTED = {"branch": "has a branch in service", "main-island": "is in the island with most load"}
_INTERRUPTED = {"resumes": "keep their progress", "restarts": "then start afresh"}


def verdict(
    grid_id: str,
    storm: str,
    study: StormStudy,
    rows: Sequence[StormScenario],
    peaks: Collection[str],
    outcome: ScenarioOutcome,
) -> str:
    """`peaks` names the scenarios that change the storm, and so are nothing that one can do."""
    base = rows[0]
    if not base.expected_branches_failed:
        return f"In {storm}, no branch of grid {grid_id} can fail by its fragility curves."
    lost = (
        f"In {storm}, grid {grid_id} loses {significant(base.expected_branches_failed)} of its "
        f"{study.network.branches.in_service.sum():,} branches"
    )
    if not base.shed_probability:
        return f"{lost} on average, and sheds no load for it in any of {study.trials:,} trials."
    helpful = [
        (row.energy_change_mwh, row.energy_change_error_mwh, row.scenario)
        for row in rows
        if row.scenario not in peaks
        and row.energy_change_mwh is not None
        and row.energy_change_error_mwh is not None
        and -row.energy_change_mwh > _CLEAR_ERRORS * row.energy_change_error_mwh
    ]
    best = ""
    if helpful:
        change_mwh, error_mwh, name = min(helpful)
        best = f'; "{name}" saves the most, {_energy(-change_mwh, error_mwh)}'
    return (
        f"{lost} and {'at least ' * bool(base.censored_trials)}"
        f"{_energy(base.energy_not_served_mwh, base.energy_not_served_error_mwh)} on average, "
        f"and {_restoration(outcome)}{best}."
    )


def _restoration(outcome: ScenarioOutcome) -> str:
    """Trials with nothing to repair would make a long wait look short."""
    hours = outcome.trials.restoration_hours
    if (share := (hours > 0).mean()) > _NEARLY_ALL or not share:
        return f"is whole again {significant(hours.mean())} h later"
    return (
        f"in the {percent(share, 2)} of trials that need repairs is whole again "
        f"{significant(hours[hours > 0].mean())} h later"
    )


def _energy(mean_mwh: float, error_mwh: float) -> str:
    return f"{significant(mean_mwh)} ± {significant(error_mwh, 2)} MWh"


def doubts(
    study: StormStudy,
    base: ScenarioOutcome,
    rows: Sequence[StormScenario],
    metrics: Sequence[StormMetric],
) -> Remarks:
    said = Remarks()
    shedding = round(rows[0].shed_probability * study.trials)
    if 0 < shedding < _FEW_TRIALS:
        said.warn(
            "few_shedding_trials",
            f"The energy not served and its error are rough, as they rest on few trials that shed "
            f"load: {shedding} of {study.trials:,}.",
            fix="Raise {trials}.",
        )
    elif not shedding and rows[0].expected_branches_failed:
        said.warn(
            "no_shedding_trial",
            f"No trial shed load, but with {study.trials:,} trials the chance of that could still "
            f"be as high as {percent(1 - 0.05 ** (1 / study.trials), 2)} (95% bound).",
        )
    said.warnings.extend(_mended_sooner(study, rows))
    if (intact_mw := (base.full_levels - base.intact_levels)[2].max()) > 0:
        said.warn(
            "intact_shed",
            f"Even the intact grid sheds up to {significant(intact_mw)} MW. The energy not served "
            "counts only what the damage adds to that.",
        )
    left_out = (
        "The means of the recovery leave such trials out, and are not given if those are over "
        f"{MOST_CENSORED_SHARE:.0%}."
    )
    if cut := [f"{row.censored_trials:,} ({row.scenario})" for row in rows if row.censored_trials]:
        said.warn(
            "censored_trials",
            f"Trials that are not repaired {study.timeline.follow_up_hours:,} h after the last "
            f"storm: {', '.join(cut)}. Their energy and exact areas are cut short. {left_out}",
            fix="Raise {follow_up_hours}.",
            level=Level.DECISIVE if rows[0].censored_trials else Level.CAUTION,
        )
    if any(row.censored_trials for row in metrics if row.storm_number < len(study.windows)):
        cause = "In some trials the next storm comes before the grid has recovered."
        said.warn("interrupted_recovery", f"{cause} {left_out}")
    return said


def _mended_sooner(study: StormStudy, rows: Sequence[StormScenario]) -> list[Diagnostic]:
    """Where more damage is made good sooner, by the same crews at the same pace."""
    gains = [
        (lighter.restoration_hours - heavier.restoration_hours, heavier, lighter)
        for (one, heavier), (other, lighter) in permutations(
            zip(study.scenarios, rows, strict=True), 2
        )
        if (one.crews, one.repair_time_factor) == (other.crews, other.repair_time_factor)
        and heavier.expected_branches_failed > lighter.expected_branches_failed
        and heavier.restoration_hours < lighter.restoration_hours
    ]
    if not gains:
        return []
    _, heavier, lighter = max(gains, key=lambda gain: gain[0])
    cause = (
        f'"{heavier.scenario}" loses more branches than "{lighter.scenario}", and yet is mended '
        f"sooner: in {significant(heavier.restoration_hours)} h against "
        f"{significant(lighter.restoration_hours)}. That is no real gain. "
    )
    if study.repairs.wind == "failure":
        cause += (
            "Its branches fail earlier, in less wind, and the wind in the hour of failure sets how "
            "long a repair takes."
        )
        fix = "Pass {repair_wind=peak} to grade the damage by the storm's peak."
        return [Diagnostic("weaker_mended_sooner", cause, fix=fix, level=Level.DECISIVE)]
    cause += (
        "Only the part of a branch that fails first is repaired, and its conductors, which are "
        "mended quickly, now fail before its towers more often."
    )
    return [Diagnostic("weaker_mended_sooner", cause, level=Level.DECISIVE)]


def method(study: StormStudy) -> Remarks:
    said, rule = Remarks(), _CONNECTED[study.connected_to]
    said.assume(f"{METHOD} No unit fails, and no overload trips a branch.")
    said.assume(f"Capacity is connected if its bus {rule} (a stand-in).", stand_in="connection")
    said.assume("Every ± is one standard error of the trials. It takes the inputs as certain.")
    if len(study.windows) > 1:
        spans = ", ".join(f"{start:,} to {end:,}" for start, end in study.windows)
        said.assume(
            f"The storms fill the hours {spans}. Each pauses the repairs, which "
            f"{_INTERRUPTED[study.repairs.interrupted]}, and each draws anew for the branches that "
            "are in service."
        )
    if len(study.scenarios) > 1:
        said.assume(
            "All scenarios face the same draws. Robustness, a stand-in, divides the wind that the "
            "curves see, but not the wind that slows repairs.",
            stand_in="robustness",
        )
    if study.recovery_target < 1:
        said.assume(
            f"An indicator is back once it reaches {percent(study.recovery_target)} of its level "
            "at the storm's start."
        )
    return said
