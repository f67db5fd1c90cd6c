"""A plan is the same to the last digit, whatever the cache has met before."""

from dataclasses import replace

import numpy as np
import pytest

from gridward.engine.cache import fingerprint
from gridward.engine.fleet import Member, Station
from gridward.engine.line import FailureModel
from gridward.engine.plan import Planner
from gridward.engine.strength.uncertainty import StrengthUncertainty
from tests.engine.line.cases import FRAGILITY, climate_of
from tests.engine.plan.fleets import STRATEGIES, random_case

CASES = [
    random_case(np.random.default_rng(seed), name, sections=sections)
    for seed, name, sections in ((1, "A", 1), (2, "B", 7), (3, "C", 2))
]
GIVEN = {
    "members": [Member(line=each.line, costs=replace(each.costs, people=1e5)) for each in CASES],
    "stations": {"": Station(climate=CASES[0].climate, record_years=30)},
    "fragility": FRAGILITY,
    "strategies": STRATEGIES,
    "uncertainty": StrengthUncertainty(),
    "threads": 1,
}


class Memory(dict):
    def __call__(self, inputs, compute):
        if (key := fingerprint(inputs)) not in self:
            self[key] = inputs[0], compute()
        return self[key][1]

    def since(self, earlier):
        return [kind for key, (kind, _) in self.items() if key not in earlier]


@pytest.fixture(scope="module")
def filled():
    Planner(**GIVEN, cache=(memory := Memory())).plan(budget=5e5)
    return memory


def with_member(number, **changes):
    members = list(GIVEN["members"])
    members[number] = replace(members[number], **changes)
    return {"members": members}


def with_line(number, **changes):
    return with_member(number, line=replace(CASES[number].line, **changes))


def with_shared_tower():
    ids = (("x", *[None] * (len(each.line) - 1)) for each in CASES)
    members = zip(GIVEN["members"], ids, strict=True)
    return {"members": [replace(each, structure_ids=own) for each, own in members]}


LINE, COSTS, STATION = CASES[1].line, GIVEN["members"][1].costs, GIVEN["stations"][""]
CHANGES = {
    "site": with_line(1, site_factor=1.05 * LINE.site_factor),
    "price": {
        "strategies": [replace(e, anchor_work_price=e.anchor_work_price / 3) for e in STRATEGIES]
    },
    "order": with_line(0, line_id="Z"),
    "bearing": with_line(1, bearing_deg=LINE.bearing_deg + 30),
    "rule": with_line(1, cascade="runs"),
    "group": with_line(1, design_groups=("a",) * len(LINE)),
    "people": with_member(1, costs=replace(COSTS, people=10)),
    "rebuilding": with_member(1, costs=replace(COSTS, anchor_rebuild_price=9e6)),
    "sharing": with_shared_tower(),
    "fewer": {"members": GIVEN["members"][1:]},
    "strategies": {"strategies": STRATEGIES[:2]},
    "curves": {"fragility": FRAGILITY.scaled({"s355": 1.1})},
    "model": {"model": FailureModel(unbalanced_strength=0.5)},
    "trials": {"model": FailureModel(over_storm="independent")},
    "record": {"stations": {"": replace(STATION, record_years=0.01)}},
    "climate": {"stations": {"": Station(climate=climate_of(loc_ms=17, scale_ms=2))}},
}


def figures(plan):
    lines = [vars(each) | {"line": each.line.conditions} for each in plan.lines]
    return fingerprint(vars(plan) | {"lines": lines})


@pytest.mark.parametrize(
    "change",
    [pytest.param(e, marks=[pytest.mark.thorough] * (n > 1)) for n, e in enumerate(CHANGES)],
)
def test_no_change_meets_a_stale_result(filled, change):
    given = GIVEN | CHANGES[change]
    fresh = Planner(**given).plan(budget=5e5)
    assert fresh.work
    assert figures(Planner(**given | {"threads": 2}, cache=Memory(filled)).plan(budget=5e5)) == (
        figures(fresh)
    )


def test_another_budget_needs_no_frontier_and_a_changed_line_only_its_own(filled):
    assert filled.since({}).count("frontier") == 3
    Planner(**GIVEN, cache=(memory := Memory(filled))).plan(budget=2e6)
    assert set(memory.since(filled)) == {"course"}
    changed = with_line(0, site_factor=1.001 * CASES[0].line.site_factor)
    Planner(**GIVEN | changed, cache=(memory := Memory(filled)))
    assert memory.since(filled) == ["today", "frontier"]
