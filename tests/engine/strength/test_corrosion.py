"""Corrosion against printed values, and against a tower followed month by month."""

from dataclasses import replace

import numpy as np
import pytest

from gridward.engine.cost import Strategy
from gridward.engine.cost.treating import apply_strategy, work_price
from gridward.engine.line import Fragility, Renewal, Sampling, line_risk
from gridward.engine.line.towers import DesignWind
from gridward.engine.strength.corrosion import Event, History, Steel, lost_um, years_to_lose
from gridward.engine.strength.design_wind import design_curves, with_design_winds
from tests.engine.line.cases import climate_of, line_of, random_readings


def kept(*events, at, category=5, items=0):
    """Of one tower. An event is a year and a kind, and perhaps an item and a loss in mm."""
    year, event, item, lost_mm = np.array([(*each, 0, 0)[:4] for each in events], float).T
    steel = Steel.of(category=np.array([category]), graded_items=items)
    history = History(
        steel, np.zeros(len(year), int), year, event.astype(int), item.astype(int), lost_mm
    )
    return history.steel_in(at).strength_kept[0]


def test_reference_values():
    lost = lost_um(np.array([10, 50]), first_year_um=50, exponent=0.523)
    assert lost == pytest.approx([166.7132, 427.4893], rel=1e-5)
    found = [kept((0, Event.REPLACE), at=60, category=category) for category in (3, 4, 5)]
    assert found == pytest.approx([1, 0.932, 0.700], abs=5e-4)


def test_the_inverse():
    years, how = np.array([0, 0.1, 19, 20, 21, 90]), {"first_year_um": 80.0, "exponent": 0.523}
    assert years_to_lose(lost_um(years, **how), **how) == pytest.approx(years)


def test_paintings_stop_the_clock_month_by_month():
    random = np.random.default_rng(1)
    for _ in range(8):
        months = random.integers(0, 1300, random.integers(4))
        bare = sum(not ((months <= n) & (n < months + 240)).any() for n in range(1200))
        events = [(month / 12, Event.PAINT) for month in months]
        expected = kept((0, Event.REPLACE), at=bare / 12)
        assert kept(*events, (0, Event.REPLACE), at=100) == pytest.approx(expected)


def test_a_measurement_overrides_the_age_and_goes_on_along_the_curve():
    built, measured = (0, Event.REPLACE), (50, Event.MEASURE, 0, 2 * 0.1667132)
    assert kept(built, measured, at=50, category=3) == pytest.approx((1 - 0.3334264 / 6) ** 0.5)
    assert kept(built, measured, at=90, category=3) == pytest.approx((1 - 0.8549786 / 6) ** 0.5)
    assert kept(built, measured, at=49, category=3) == 1
    assert kept(built, (60, Event.MEASURE, 0, 0), at=60) == 1
    assert kept(measured, at=90, category=0) == pytest.approx((1 - 0.3334264 / 6) ** 0.5)


@pytest.mark.parametrize(
    ("later", "lost_mm"),
    [
        ([(2, Event.GRADE, 1, 0)], 1.5),
        ([(2, Event.GRADE, 0, 0.3)], 0.3),
        ([(2, Event.MEASURE, 0, 0.6)], 0.6),
        ([(2, Event.MEASURE, 0, 0.6), (3, Event.GRADE, 0, 0)], 0.6),
        ([(2, Event.PAINT)], 1.5),
        ([(2, Event.REFURBISH)], 0),
        ([(2, Event.REPLACE)], 0),
        ([(2, Event.MEASURE, 0, 300)], 5.4),
    ],
)
def test_which_finding_counts(later, lost_mm):
    found = kept(*later, (1, Event.GRADE, 0, 1.5), at=5, category=0, items=2)
    assert found == pytest.approx((1 - lost_mm / 6) ** 0.5)


def test_towers_together_are_as_each_alone():
    random = np.random.default_rng(2)
    tower, event = random.integers(12, size=60), random.integers(5, size=60)
    year, item, lost_mm = random.integers(80, size=60) * 1.0, 0 * tower, random.random(60)
    steel = Steel.of(category=np.arange(12) % 6, graded_items=1)
    together = History(steel, tower, year, event, item, lost_mm).steel_in(70).strength_kept
    events = np.column_stack([year, event, item, lost_mm])
    alone = [kept(*events[tower == n][::-1], at=70, category=n % 6, items=1) for n in range(12)]
    assert together == pytest.approx(alone)
    assert (together < 1).any()


def test_a_new_tower_of_a_named_condition_neither_inherits_nor_ages():
    steel = Steel.of(category=np.full(3, 5)).treated(Event.REPLACE).after(50)
    line = line_of("ASA").with_steel(steel).with_new_towers([None, "s460", None]).after(10)
    assert line.strength_factor == pytest.approx([0.7, 1, 0.7], abs=5e-4)


def test_a_strategy_replaces_a_corroded_tower_that_has_its_curves():
    steel = Steel.of(category=np.array([5, 5, 3, 5])).treated(Event.REPLACE).after(60)
    line = replace(line_of("ASSA"), conditions=("s355",) * 4).with_steel(steel)
    renewing = Strategy(name="new", suspension_condition="s355", suspension_work_price=10)
    assert work_price(line, renewing) == 10
    assert apply_strategy(line, renewing).strength_factor == pytest.approx(
        [0.7, 1, 1, 0.7], abs=5e-4
    )


@pytest.mark.thorough
def test_renewal_rebuilds_a_corroded_tower_of_a_design_wind_as_new():
    sound = with_design_winds(line_of("AA"), [DesignWind(20)] * 2)
    worn = sound.with_steel(Steel.of(category=np.full(2, 5)).treated(Event.REPLACE).after(200))
    climate = climate_of(
        loc_ms=16, scale_ms=2, **random_readings(np.random.default_rng(0), storms=2, readings=4)
    )
    how = {
        "method": "catalogue",
        "renewal": Renewal(),
        "sampling": Sampling(years=6000),
        "threads": 1,
    }
    new, old = (
        line_risk(each, Fragility(design_curves()), climate, **how) for each in (sound, worn)
    )
    # Each worn tower falls once in the horizon of 60 years, and then no more than a sound one.
    assert old.towers_lost_per_year - new.towers_lost_per_year == pytest.approx(2 / 60, rel=0.25)
