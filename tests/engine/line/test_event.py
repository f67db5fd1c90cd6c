from dataclasses import replace

import numpy as np
import pytest
from scipy.special import ndtr
from scipy.stats import binom

from gridward.engine.errors import InputError
from gridward.engine.line import FailureModel, PullRange, line_event
from tests.engine.line import enumeration
from tests.engine.line.cases import (
    CASCADES,
    FRAGILITY,
    REFERENCE_LINE,
    flat_fragility,
    line_of,
    model_of,
    random_line,
)


@pytest.mark.parametrize("cascade", CASCADES)
@pytest.mark.parametrize("seed", range(16))
def test_agrees_with_enumeration(cascade, seed):
    random = np.random.default_rng(seed)
    line = random_line(random, 1 + seed % 8)
    model = replace(model_of(cascade), unbalanced_strength=random.uniform(0.6, 1))
    speed, direction, ice = random.uniform([22, 0, 0], [32, 360, 8])
    event = line_event(
        line, FRAGILITY, speed_ms=speed, direction_deg=direction, ice_mm=ice, model=model
    )
    p, q = enumeration.chances(line, FRAGILITY, model, [(speed, direction, ice, 10)])
    found = enumeration.outcomes(line, model, p, q)
    towers, sizes = enumeration.by_tower(found, len(line)), enumeration.by_size(found, len(line))
    assert event.direct_probability == pytest.approx(p, abs=1e-8)
    assert event.tower_probability == pytest.approx(towers, abs=1e-8)
    assert event.towers_lost_probability == pytest.approx(sizes, abs=1e-8)
    assert event.failure_probability == pytest.approx(1 - sizes[0], abs=1e-8)
    assert event.expected_towers_lost == pytest.approx(towers.sum(), abs=1e-8)


@pytest.mark.parametrize("roles", ["ASSSSSSSA", "ASSSASSSA"])
def test_lopsided_ranges_agree_with_enumeration(roles):
    ranges = [("suspension", -4, 0, 0.3), ("suspension", -1, 3, 0.2), ("anchor", -2, 900, 0.5)]
    model = FailureModel(
        cascade="neighbours",
        ranges=tuple(PullRange(role=r, first=a, last=b, probability=p) for r, a, b, p in ranges),
    )
    line = line_of(roles, site_factor=[1.4 if role == "A" else 1 for role in roles])
    event = line_event(line, FRAGILITY, speed_ms=25, direction_deg=0, model=model)
    found = enumeration.outcomes(line, model, event.direct_probability, None)
    assert event.towers_lost_probability == pytest.approx(enumeration.by_size(found, 9), abs=1e-12)
    assert event.tower_probability == pytest.approx(enumeration.by_tower(found, 9), abs=1e-12)


@pytest.mark.parametrize("cascade", CASCADES)
def test_the_distribution_of_a_long_line_has_the_mean_that_the_recursion_gives(cascade):
    line = random_line(np.random.default_rng(1), 400)
    event = line_event(line, FRAGILITY, speed_ms=24, direction_deg=10, model=model_of(cascade))
    law = event.towers_lost_probability
    assert law.sum() == pytest.approx(1, abs=1e-10)
    assert law @ np.arange(401) == pytest.approx(event.expected_towers_lost, rel=1e-10)


def test_the_simplified_method_is_binomial():
    event = line_event(
        REFERENCE_LINE, FRAGILITY, speed_ms=26, direction_deg=0, model=model_of("simplified")
    )
    p = ndtr(np.log(26 / 26.92) / 0.114)
    assert event.towers_lost_probability == pytest.approx(binom.pmf(range(8), 7, p), rel=1e-7)


def test_tiny_chances_keep_their_digits():
    score = np.linspace(-11.9, 6, 300)
    line = line_of("A" * 300, site_factor=np.exp(0.1 * score))
    fragility = flat_fragility(suspension_ms=30, anchor_ms=30, dispersion=0.1)
    event = line_event(line, fragility, speed_ms=30, direction_deg=0)
    assert event.direct_probability == pytest.approx(ndtr(score), rel=1e-9, abs=0)
    weak = line_event(line_of("ASSSA"), fragility, speed_ms=30 / np.e, direction_deg=0)
    assert weak.failure_probability == pytest.approx(5 * ndtr(-10), rel=1e-9, abs=0)


@pytest.mark.parametrize("cascade", CASCADES)
@pytest.mark.parametrize(("speed_ms", "lost"), [(0, 0), (1000, 7)])
def test_calm_breaks_nothing_and_an_absurd_wind_everything(cascade, speed_ms, lost):
    event = line_event(
        REFERENCE_LINE, FRAGILITY, speed_ms=speed_ms, direction_deg=0, model=model_of(cascade)
    )
    assert event.expected_towers_lost == pytest.approx(lost)
    assert event.towers_lost_probability[lost] == pytest.approx(1)


def test_extrapolated_ice_is_flagged():
    def warnings(ice_mm):
        return line_event(
            REFERENCE_LINE, FRAGILITY, speed_ms=20, direction_deg=0, ice_mm=ice_mm
        ).warnings

    assert warnings(15) == ()
    assert "extrapolated to 16 mm" in warnings(16)[0]


def test_a_very_long_section_points_to_the_neighbours_rule():
    line, wind = line_of("A" + "S" * 40 + "A"), {"speed_ms": 20, "direction_deg": 0}
    assert "all its 40 suspension" in line_event(line, FRAGILITY, **wind).warnings[0]
    assert line_event(line, FRAGILITY, **wind, model=model_of("neighbours")).warnings == ()


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"speed_ms": -1}, "wind speed"),
        ({"direction_deg": float("nan")}, "wind direction"),
        ({"ice_mm": -2}, "ice"),
        ({"ice_mm": 99999}, "cannot be extrapolated"),
    ],
)
def test_unusable_weather_is_refused(wrong, message):
    with pytest.raises(InputError, match=message):
        line_event(REFERENCE_LINE, FRAGILITY, **{"speed_ms": 20, "direction_deg": 0, **wrong})


def test_a_condition_without_curves_names_the_tower():
    with pytest.raises(InputError, match=r'tower T2: .* "frp" suspension .* corroded, s355, s460'):
        line_event(line_of("ASA", suspension="frp"), FRAGILITY, speed_ms=20, direction_deg=0)
