"""Two circuits that back each other up, and a member in ten that fells both."""

import numpy as np
import pytest

from gridward.engine.grid import FailureChances, Network
from gridward.engine.grid.commitment import commit_units
from gridward.engine.grid.severity.contingencies import ensemble_threats, simulated_storms
from gridward.engine.grid.severity.scenarios import ScenarioRules, scenarios_of
from gridward.engine.grid.storm import Ensemble, Scenario, Storm, StormStudy, simulate_storms

NETWORK = Network.from_rows(
    buses=[{"bus_id": "a"}, {"bus_id": "b", "load_mw": 80}],
    branches=[
        {"branch_id": name, "from_bus": "a", "to_bus": "b", "reactance_pu": 0.1} for name in "12"
    ],
    units=[{"unit_id": 1, "bus_id": "a", "max_mw": 200, "cost_per_mwh": 10}],
)
WEIGHTS = np.array([0.9, 0.1])


def members(*chances):
    return [FailureChances(conductor=np.full((1, 2), p), towers=np.zeros((1, 2))) for p in chances]


@pytest.mark.parametrize(
    ("rules", "error"), [({}, 1e-12), ({"cut_off": 0.05}, 1e-12), ({"method": "sampled"}, 0.01)]
)
def test_the_scenarios_are_those_of_the_members(rules, error):
    (threat,) = ensemble_threats(NETWORK, members(0.005, 0.8), WEIGHTS)
    found = scenarios_of(threat, np.zeros(2, bool), ScenarioRules(**rules))
    both = found.chance(found.failed.all(axis=1))
    assert both == pytest.approx(0.9 * 0.005**2 + 0.1 * 0.8**2, abs=error)
    assert threat.probability == pytest.approx([0.0845] * 2)


def test_every_simulation_keeps_a_member_whole():
    chances, trials = members(0.0, 1.0), 300
    tenth = pytest.approx(0.1, abs=4 * (0.09 / trials) ** 0.5)
    threats = ensemble_threats(NETWORK, chances, WEIGHTS)
    broken = np.sum(list(simulated_storms(threats, trials=trials, seed=0)), axis=(1, 2))
    storms = [Storm(chances=each, wind_ms=np.zeros((1, 2))) for each in chances]
    scenario = Scenario(storms=[Ensemble(members=storms, weights=WEIGHTS)])
    (outcome,) = simulate_storms(StormStudy(network=NETWORK, scenarios=[scenario], trials=trials))
    for counts in (broken, outcome.trials.branches_failed):
        assert set(counts) == {0, 2}
        assert (counts == 2).mean() == tenth
    assert outcome.failure_probability == pytest.approx([0.1, 0.1])
    by_member = np.array([each.branch for each in chances])
    found = commit_units(NETWORK, np.array([80]), by_member, member_weights=WEIGHTS, trials=trials)
    assert (found.robust.trials.shed_mwh > 0).mean() == tenth
