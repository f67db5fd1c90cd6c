"""Commitments on fresh random days, and the trends in the number of scenarios."""

from dataclasses import replace

import numpy as np
import pytest

from gridward.engine.grid.solving import SolveClock
from gridward.engine.grid.wildfire import Fire, Scatter, draw_scenarios
from gridward.engine.grid.wildfire.fire import heating
from gridward.engine.grid.wildfire.planner import Planner
from gridward.engine.grid.wildfire.response import Response
from gridward.engine.grid.wildfire.strata import Strata
from gridward.engine.grid.wildfire.system import System
from gridward.engine.grid.wildfire.trials import try_commitments
from tests.engine.grid.fires import evening, feeder_day
from tests.engine.grid.test_wildfire_dispatch import two_buses


def test_stratified_means_are_unbiased_and_their_errors_honest():
    random, means, errors = np.random.default_rng(0), [], []
    for _ in range(500):
        step = random.binomial(20, 0.5, 1000)
        strata, values = Strata(step, 60), (20 - step[:60]) ** 2 + random.normal(0, 10, 60)
        means.append(strata.weight @ values)
        errors.append(strata.error(values))

    spread, exact = np.std(means), 10**2 + 20 * 0.5 * 0.5
    assert abs(np.mean(means) - exact) < 3 * spread / np.sqrt(500)
    assert np.sqrt(np.mean(np.square(errors))) == pytest.approx(spread, rel=0.1)
    assert spread < 0.5 * values.std() / np.sqrt(60)


def test_the_chance_of_a_trip_comes_from_all_drawn_days_and_from_early_trips():
    step = np.tile([3, 3, 3, 4], 100)
    strata, actual = Strata(step, 40), step[:40].copy()
    assert strata.share_before(4, actual) == 0.75
    actual[3] = 2  # one of the ten days that the fire alone would spare
    assert strata.share_before(4, actual) == pytest.approx(0.75 + 0.25 / 10)


def test_a_commitment_holds_until_the_trip_and_no_longer():
    """A dear 0.6 MW unit by a load of 1 MW, committed for the first of the two hours alone."""
    case = two_buses([{"min_mw": 0.5, "max_mw": 0.6, "cost_per_mwh": 200}])
    case = replace(case, fire=Fire(distance_m=90, fuel_density_kg_m3=14))
    days = draw_scenarios(case.forecast, samples=8192, fresh=True)
    trips = heating(case.fire, case.conductor, case.forecast, days).first_too_hot()[:20]
    cut_off, load_mw = np.arange(2) >= trips[:, None], days.load_factor[:20]
    committed = replace(case.committed("planned"), commitment=np.array([[True], [False]]))
    (found,) = try_commitments(
        [committed], case.forecast, fire=case.fire, conductor=case.conductor, trials=20
    )

    assert set(trips) == {1, 2}
    assert found.shed_mwh == pytest.approx(((load_mw - 0.6) * cut_off).sum(axis=1))
    assert found.costs.generation == pytest.approx(200 * (0.5 + 0.6 * cut_off[:, 1]))
    assert (found.starts_more == cut_off[:, 1]).all()


def test_a_commitment_that_a_day_cannot_take_gives_way():
    case = two_buses([{"min_mw": 5, "max_mw": 6}]).with_terms(upstream_mw=2)
    committed = replace(case.committed("no-fire"), commitment=np.ones((2, 1), dtype=bool))
    (found,) = try_commitments(
        [committed], case.forecast, fire=case.fire, conductor=case.conductor, trials=20
    )

    assert not found.shed_mwh.any()


def test_rounding_errors_before_the_trip_do_not_rule_out_the_rest_of_the_day():
    case = evening()
    response = Response(System(network=case.network, branch=0, terms=case.terms))
    planner = Planner(response, case.forecast, case.scenarios, SolveClock(), 1e-4)
    heat = heating(case.fire, case.conductor, case.forecast, case.scenarios)
    blind = planner.best(heat.without_fire(), "cost", "")
    exact = planner.surprised(blind, heat, "").upper_bound
    blind.decisions[0, 0, response.columns.bought] += 3e-6

    assert planner.surprised(blind, heat, "").upper_bound == pytest.approx(exact, abs=0.01)


def test_fresh_days_are_not_those_that_were_planned_for():
    forecast = feeder_day().forecast
    planned, fresh = (draw_scenarios(forecast, Scatter(), fresh=fresh) for fresh in (False, True))

    assert not np.isin(fresh.load_factor, planned.load_factor).any()


def test_planning_sheds_less_on_every_fresh_day_and_a_stop_keeps_the_whole_days():
    clock = SolveClock(watcher=lambda news: "50%" in news.stage)
    planned, unaware = evening(scenarios=3).tried("planned", "unaware", trials=40, clock=clock)

    assert len(planned.weight) == len(unaware.weight) == 20
    assert (planned.shed_mwh <= unaware.shed_mwh + 1e-6).all()
    avoided_mwh = unaware.shed_mwh - planned.shed_mwh
    assert planned.weight @ avoided_mwh > 3 * planned.strata.error(avoided_mwh)


def test_one_scenario_sheds_less_than_several_and_yet_more_commit_no_better():
    assert evening().solve().shed_mwh < evening(scenarios=3).solve().shed_mwh
    (few,), (more,) = (evening(scenarios=n).tried("planned", trials=20) for n in (3, 10))
    assert few.weight @ few.costs.net == pytest.approx(more.weight @ more.costs.net, rel=0.002)
