"""The lines' options against `line_risk` on the aged towers, year by year."""

from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest

from gridward.engine.capital.hardening import study_hardening
from gridward.engine.capital.lines import LineCandidates
from gridward.engine.cost import Costs, Strategy
from gridward.engine.fleet import Member, Station
from gridward.engine.line import line_risk
from gridward.engine.strength.corrosion import Event, Steel
from gridward.engine.workers import Workers
from tests.engine.line.cases import FRAGILITY, climate_of, line_of, random_readings

YEARS, PLAN_YEARS, PRICE = 24, 4, 20_000
DISCOUNT = 1.05 ** -np.arange(YEARS)
COSTS = Costs(people=20_000, years=YEARS, discount_rate=0.05)
CLIMATE = climate_of(
    loc_ms=15, scale_ms=2, **random_readings(np.random.default_rng(0), storms=2, readings=4)
)
STRONGER = Strategy(name="s", suspension_strength_factor=1.2, suspension_work_price=PRICE)
SECTIONS = np.array([[0, 1, 1, 0, 0, 0, 0, 0], [0, 0, 0, 0, 1, 1, 1, 0]])
ALL = np.ones(8, bool)
READ_OFF = 0.02
"""Of a loss between the states in which it is exact."""


def line(age=40):
    steel = Steel.of(category=np.array([5, 5, 5, 5, 4, 4, 5, 3])).treated(Event.REPLACE)
    return line_of("ASSASSSA").with_steel(steel.after(age)) if age else line_of("ASSASSSA")


def studied(line, strategies=(STRONGER,)):
    members, stations = (
        [Member(line=line, station_id="S", costs=COSTS)],
        {"S": Station(climate=CLIMATE)},
    )
    how = {"plan_years": PLAN_YEARS, "workers": Workers(1)}
    return LineCandidates(study_hardening(members, stations, FRAGILITY, strategies, **how))


def loss_of(line, sections=(0, 0)):
    line = replace(line, strength_factor=line.strength_factor * 1.2 ** (sections @ SECTIONS))
    risk = line_risk(line, FRAGILITY, CLIMATE, method="exact", threads=1)
    return (
        risk.failures_per_year * COSTS.people * COSTS.cost_per_person
        + risk.suspension_lost_per_year * COSTS.suspension_rebuild_price
        + risk.anchors_lost_per_year * COSTS.anchor_rebuild_price
    )


def carried(candidates, work=None, year=0):
    ((_, loss),) = candidates.tower_loss(ALL, work, year)
    return loss


@pytest.mark.parametrize(("age", "error"), [(0, 1e-3), (40, READ_OFF)])
def test_each_option_costs_what_enumeration_gives(age, error):
    own = line(age)
    candidates = studied(own)
    options, (works, point, piece) = candidates.options(), candidates.work()
    loss = cache(lambda sections, year: loss_of(own.after(year * bool(age)), np.array(sections)))

    def cost(sections, year):
        """With the cheapest further work after the plan, at any one time."""
        totals = []
        for more, later in product(product((0, 1), repeat=2), range(PLAN_YEARS, YEARS)):
            final = tuple(np.maximum(sections, more))
            states = [(0, 0)] * year + [sections] * (later - year) + [final] * (YEARS - later)
            spend = np.diff(PRICE * (np.array(states) @ SECTIONS).sum(axis=1), prepend=0)
            totals.append(DISCOUNT @ (spend + [loss(s, n) for n, s in enumerate(states)]))
        return min(totals)

    assert len(options.cost) >= 2 * PLAN_YEARS
    assert options.idle_cost[0] == pytest.approx(cost((0, 0), 0), rel=error)
    for n, (action, year) in enumerate(zip(options.action, options.year, strict=True)):
        treated = {works[each].section for each in piece[point == action]}
        sections = int(1 in treated), int(2 in treated)
        assert options.spend[n] == PRICE * (np.array(sections) @ SECTIONS).sum()
        assert options.cost[n] == pytest.approx(cost(sections, year), rel=error)
        by_year = [loss(sections if at >= year else (0, 0), at) for at in range(PLAN_YEARS)]
        assert options.loss[n] == pytest.approx(by_year, rel=error)
    # Putting the best work off costs more with each year, and most if it leaves the plan.
    best = options.cost[options.action == options.action.max()]
    assert (np.diff([*best, options.idle_cost[0]]) > 0).all()
    assert options.idle_cost[0] < DISCOUNT @ [loss((0, 0), year) for year in range(YEARS)]


@pytest.mark.parametrize("work", [Event.REPLACE, Event.REFURBISH, Event.PAINT])
def test_work_on_every_tower_is_credited_with_just_what_it_spares(work):
    own = line()
    candidates, steel = studied(own, ()), own.steel.after(2).treated(work)
    credit = (carried(candidates) - carried(candidates, work, 2)).sum(axis=0)
    assert credit[:2] == pytest.approx(0)
    for year in (5, 12, 21):
        spared = loss_of(own.after(year)) - loss_of(own.with_steel(steel.after(year - 2)))
        # Paint leaves some corrosion, whose share of the line's loss is not exact.
        assert credit[year] == pytest.approx(spared, rel=0.1 if work == Event.PAINT else READ_OFF)


def test_towers_and_their_line_carry_the_loss_once():
    candidates = studied(line())
    whole, net, towers = candidates.options(), candidates.options(ALL), carried(candidates)
    assert towers[1, 0] > 0 == towers[7, 0]
    assert net.idle_cost + DISCOUNT @ towers.sum(axis=0) == pytest.approx(whole.idle_cost, rel=1e-3)
    assert net.idle_loss + towers.sum(axis=0)[:PLAN_YEARS] == pytest.approx(whole.idle_loss)
    # The hardening that follows the plan leaves a tower little to spare.
    assert towers[1, PLAN_YEARS] < towers[1, PLAN_YEARS - 1] / 2


def test_hardening_gets_no_credit_for_what_a_later_replacement_spares():
    own = line()
    candidates = studied(own)
    replaced = candidates.options(None, {Event.REPLACE: np.full(8, PLAN_YEARS)})
    by_age = [loss_of(line(age), np.array([1, 1])) for age in range(YEARS - PLAN_YEARS)]
    after = by_age @ DISCOUNT[PLAN_YEARS:]
    best = (replaced.action == replaced.action.max()) & (replaced.year == 0)
    within = replaced.spend[best] + replaced.loss[best] @ DISCOUNT[:PLAN_YEARS]
    assert replaced.cost[best] - within == pytest.approx(after, rel=READ_OFF)
