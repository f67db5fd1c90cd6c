"""Fleets that the tests share."""

from dataclasses import replace

import numpy as np

from gridward.engine.cost import Costs
from gridward.engine.fleet import Member, Station
from tests.engine.line import cases

FREE_TOWERS = {"suspension_rebuild_price": 0, "anchor_rebuild_price": 0}
BY_TOWER = Costs(suspension_rebuild_price=1, anchor_rebuild_price=1)
BY_FAILURE = Costs(people=1, cost_per_person=1, **FREE_TOWERS)


def member(line_id, line, *, station="S", costs=BY_TOWER, structures=()):
    """`structures` spells the towers' ids, with a dot for none."""
    return Member(
        line=replace(cases.line_of(line) if isinstance(line, str) else line, line_id=line_id),
        station_id=station,
        costs=costs,
        structure_ids=tuple(None if name == "." else name for name in structures),
    )


def random_fleet(seed, *, lines=6, stations=2, shared=True):
    random = np.random.default_rng(seed)
    members = []
    for number in range(lines):
        line = cases.random_line(random, int(random.integers(2, 25)))
        ids = [f"X{i}" if shared and random.random() < 0.3 else "." for i in range(len(line))]
        costs = Costs(people=random.uniform(0, 2e4), outage_hours_per_tower=12)
        station = f"S{number % stations}"
        members.append(member(f"L{number}", line, station=station, costs=costs, structures=ids))
    climates = {f"S{n}": Station(climate=cases.random_climate(random)) for n in range(stations)}
    return members, climates


def numbers_of(risk):
    """Every figure, for comparing two runs to the last bit."""
    return [
        [
            (line.member.line.line_id, line.failures_per_year, line.loss_per_year)
            for line in risk.lines
        ],
        [line.section_loss_per_year.tolist() for line in risk.lines],
        risk.structure_per_year.tolist(),
        risk.structure_loss_per_year.tolist(),
        [
            (curve.loss.tolist(), curve.years.tolist())
            for curve in (risk.independent, risk.dependent, risk.shared)
            if curve
        ],
    ]


def standard_error(curve):
    years = curve.years.sum()
    return np.sqrt(((curve.loss - curve.mean) ** 2 * curve.years).sum()) / years


def assert_share(curve, chosen, expected):
    """The share of years with the chosen losses, within 4.5 binomial standard errors."""
    years = curve.years.sum()
    found = curve.years[chosen].sum() / years
    assert abs(found - expected) < 4.5 * np.sqrt(expected * (1 - expected) / years)
