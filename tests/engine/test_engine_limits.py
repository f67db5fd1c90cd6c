"""The engine refuses a run without end by itself, as it is called without the options too."""

import numpy as np
import pytest

from gridward.engine.cost import Costs
from gridward.engine.errors import InputError
from gridward.engine.grid import Network
from gridward.engine.grid.adequacy import LoadCycle, grid_adequacy
from gridward.engine.grid.commitment import commit_units
from gridward.engine.grid.islanding import CascadeRules
from gridward.engine.grid.storm import Timeline
from gridward.engine.grid.winds import bell_shape
from gridward.engine.line import Renewal, Sampling
from gridward.engine.workers import Workers

NETWORK = Network.from_rows(
    buses=[{"bus_id": "a"}, {"bus_id": "b", "load_mw": 80}],
    branches=[{"branch_id": 1, "from_bus": "a", "to_bus": "b", "reactance_pu": 0.1}],
    units=[{"unit_id": 1, "bus_id": "a", "max_mw": 200}],
)


@pytest.mark.parametrize(
    "start",
    [
        lambda size: Costs(years=size),
        lambda size: Renewal(horizon_years=size),
        lambda size: Sampling(years=size),
        lambda size: Sampling(max_samples=size),
        lambda size: Workers(threads=size),
        lambda size: Timeline(lead_hours=size),
        lambda size: Timeline(calm_hours=[size]),
        lambda size: Timeline(follow_up_hours=size),
        lambda size: CascadeRules(max_rounds=size),
        lambda size: bell_shape(hours=size, peak_hour=1, width_hours=1),
        lambda size: grid_adequacy(NETWORK, trials=size),
        lambda size: commit_units(NETWORK, np.array([80]), np.array([[0.1]]), trials=size),
    ],
)
def test_a_size_beyond_its_limit_is_refused(start):
    with pytest.raises(InputError, match=r"is 10,000,000,000,000\. Give at most [\d,]+\."):
        start(10**13)


def test_steps_too_short_to_count_a_year_in_are_refused():
    with pytest.raises(InputError, match="A step of the load lasts 1e-300 h"):
        LoadCycle(factors=np.ones(2), step_hours=1e-300)


def test_a_year_with_too_many_states_to_hold_is_refused():
    flickering = {"bus_id": "a", "max_mw": 1, "failures_per_year": 10_000, "repair_hours": 0.01}
    network = Network.from_rows(
        buses=[{"bus_id": "a", "load_mw": 80}],
        branches=[],
        units=[flickering | {"unit_id": number} for number in range(500)],
    )

    with pytest.raises(InputError, match="states a year × 500 components"):
        grid_adequacy(network)
