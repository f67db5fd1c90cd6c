"""Commitments tried on random days that they were not made for.

A few kept scenarios are milder than the days that they stand for, and the commitment is fitted to
them. Their mean shed is therefore no forecast. That over fresh days is.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.checks import require_whole
from gridward.engine.errors import InputError
from gridward.engine.grid.solving import SolveClock
from gridward.engine.grid.thermal.conductor import Conductor
from gridward.engine.grid.wildfire.fire import Fire, Heating, heating
from gridward.engine.grid.wildfire.planner import Planner
from gridward.engine.grid.wildfire.plans import Plan, outlook
from gridward.engine.grid.wildfire.response import Response
from gridward.engine.grid.wildfire.schedule import Costs, Outcome, outcome_of
from gridward.engine.grid.wildfire.strata import Strata
from gridward.engine.grid.wildfire.system import System
from gridward.engine.grid.wildfire.weather import Forecast, Scatter, Scenarios, draw_scenarios
from gridward.engine.limits import MOST_SCENARIOS

FEWEST_TRIALS = 20
_MOST_STEPS_DRAWN = 400_000


@dataclass(frozen=True, kw_only=True, eq=False)
class Committed:
    """A plan for a fire at the system's branch, with its schedule's `commitment`."""

    system: System
    plan: Plan
    commitment: Bools


@dataclass(frozen=True, kw_only=True, eq=False)
class Days:
    """How a plan fares. Arrays are by day, and a mean is `weight @ values`."""

    weight: Floats
    costs: Costs
    shed_mwh: Floats
    area_percent_hours: Floats
    trip_step: Ints
    starts_more: Bools
    """Whether a unit runs at a time for which it was not committed."""
    strata: Strata | None = None
    """Gives standard errors, if the days are random ones."""

    @classmethod
    def of(cls, outcome: Outcome, commitment: Bools) -> "Days":
        is_extra = (outcome.output_mw > 0) & outcome.on & ~commitment
        return cls(
            weight=outcome.probability,
            costs=outcome.costs,
            shed_mwh=outcome.shed_by_scenario_mwh,
            area_percent_hours=outcome.area_percent_hours,
            trip_step=outcome.trip_step,
            starts_more=np.asarray(is_extra.any(axis=(1, 2))),
        )


def require_trials(trials: int) -> None:
    if trials != 0:
        require_whole(
            "The number of trials, unless 0,", trials, least=FEWEST_TRIALS, most=MOST_SCENARIOS
        )


def try_commitments(
    cases: Sequence[Committed],
    forecast: Forecast,
    *,
    fire: Fire,
    conductor: Conductor,
    scatter: Scatter | None = None,
    trials: int = 200,
    seed: int = 0,
    gap: float = 1e-4,
    clock: SolveClock | None = None,
) -> list[Days] | None:
    """Each case on the same fresh days, until the clock stops. None if they were too few.

    A commitment holds until the line is lost. From then on, units start and stop as needed.
    """
    require_trials(trials)
    clock = clock or SolveClock()
    samples = max(trials, min(MOST_SCENARIOS, _MOST_STEPS_DRAWN // len(forecast.load_factor)))
    drawn = draw_scenarios(forecast, scatter, samples=samples, seed=seed, fresh=True)
    responses, tried = [Response(case.system) for case in cases], []
    for trial in range(trials):
        clock.report(f"Trying the commitment on random days: {trial / trials:.0%}")
        day, quiet = drawn.only(np.array([trial]), np.ones(1)), clock.part(1, tells=False)
        weather = forecast, day, heating(fire, conductor, forecast, day)
        try:
            outcomes = [
                _one_day(case, response, weather, quiet, gap)
                for case, response in zip(cases, responses, strict=True)
                if not clock.stopped()
            ]
        except InputError:
            if not clock.stopped():
                raise
        if clock.stopped():  # the day's searches may be unfinished
            break
        tried.append(outcomes)
    if len(tried) < FEWEST_TRIALS:
        return None
    strata = Strata(heating(fire, conductor, forecast, drawn).first_too_hot(), len(tried))
    return [_joined(own, strata) for own in zip(*tried, strict=True)]


def _one_day(
    case: Committed,
    response: Response,
    weather: tuple[Forecast, Scenarios, Heating],
    clock: SolveClock,
    gap: float,
) -> Days:
    forecast, day, heat = weather
    # Reactive power changes the outcome only through the current that trips an unaware plan's line.
    planner = Planner(response, forecast, day, clock, gap, tidies=case.plan == "unaware")
    found = planner.following(case.commitment, *outlook(case.plan, heat), stage="")
    if case.plan == "unaware":
        found = Planner(response, forecast, day, clock, gap, tidies=False).surprised(
            found, heat, ""
        )
    return Days.of(outcome_of(found.decisions, response, forecast, day), case.commitment)


def _joined(days: Sequence[Days], strata: Strata) -> Days:
    costs = {
        part.name: np.concatenate([getattr(day.costs, part.name) for day in days])
        for part in fields(Costs)
    }
    return Days(
        weight=strata.weight,
        costs=Costs(**costs),
        shed_mwh=np.concatenate([day.shed_mwh for day in days]),
        area_percent_hours=np.concatenate([day.area_percent_hours for day in days]),
        trip_step=np.concatenate([day.trip_step for day in days]),
        starts_more=np.concatenate([day.starts_more for day in days]),
        strata=strata,
    )
