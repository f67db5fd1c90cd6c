import numpy as np
import pytest
from scipy.stats import binom

from gridward.engine.errors import InputError
from gridward.engine.fleet import Readings, fleet_storm
from gridward.engine.fleet.storm import fleet_in_storm
from gridward.engine.hazard.footprint import Places
from gridward.engine.hazard.listed import Listed, Listing
from gridward.engine.line import line_event
from gridward.engine.line.options import DEFAULT_MODEL
from tests.engine.fleet.fleets import member, random_fleet
from tests.engine.line import cases


def readings(speed_ms, direction_deg=90.0, ice_mm=0.0, tower=None):
    speed, direction, ice = np.broadcast_arrays(np.atleast_1d(speed_ms), direction_deg, ice_mm)
    return Readings(speed_ms=speed, direction_deg=direction, ice_mm=ice, tower=tower)


def storm_on(line, wind):
    return fleet_storm([member("L", line)], {"L": wind}, cases.FRAGILITY).lines[0]


@pytest.mark.parametrize("cascade", cases.CASCADES)
@pytest.mark.parametrize("speed_ms", [0, 17, 25, 200])
def test_one_reading_is_a_line_event(cascade, speed_ms):
    members, model = random_fleet(2, shared=False)[0], cases.model_of(cascade)
    wind = {"speed_ms": speed_ms, "direction_deg": 290, "ice_mm": 3}
    by_line = {each.line.line_id: readings(**wind) for each in members}
    for line in fleet_storm(members, by_line, cases.FRAGILITY, model=model).lines:
        event = line_event(line.member.line, cases.FRAGILITY, model=model, **wind)
        assert line.failure_probability == pytest.approx(event.failure_probability, rel=1e-7)
        assert line.tower_probability == pytest.approx(event.tower_probability, rel=1e-7)
        assert line.direct_probability == pytest.approx(event.direct_probability, rel=1e-7)


def test_a_tower_has_one_strength_and_its_worst_reading_governs():
    random = np.random.default_rng(0)
    line = cases.random_line(random, 12)
    wind = random.uniform([15, 0, 0], [25, 360, 8], (20, 3))
    found = storm_on(line, readings(*wind.T))
    for tower, chance in enumerate(found.direct_probability):
        kind = line.conditions[tower], line.roles[tower]
        worst = max(
            cases.FRAGILITY.curve(
                *kind, angle_to_line_deg=direction - line.bearing_deg[tower], ice_mm=ice
            ).probability(speed_ms=speed * line.site_factor[tower])
            for speed, direction, ice in wind
        )
        assert chance == pytest.approx(worst, rel=1e-9)
    twice = storm_on(line, readings(*np.tile(wind[::-1], (2, 1)).T))
    assert twice.tower_probability.tolist() == found.tower_probability.tolist()


def test_winds_by_tower_take_no_site_factor_and_fill_in_from_the_nearest():
    line = cases.line_of("ASSSSA", site_factor=1.4)
    found = storm_on(line, readings([26, 20, 24], tower=np.array([4, 1, 4])))
    assert found.peak_ms.tolist() == [20, 20, 20, 26, 26, 26]
    curve = cases.FRAGILITY.curve("corroded", "suspension", angle_to_line_deg=90)
    expected = [curve.probability(speed_ms=speed) for speed in (20, 20, 26, 26)]
    assert found.direct_probability[1:5] == pytest.approx(expected)
    assert found.failure_probability == pytest.approx(1 - np.prod(1 - found.direct_probability))


def test_shared_towers_count_once_and_a_line_without_wind_is_listed():
    lines = [member(name, "ASSA", structures="abcd") for name in "ABC"]
    storm = fleet_storm(lines, {"A": readings(26), "B": readings(26)}, cases.FRAGILITY)
    alone = storm_on("ASSA", readings(26))
    assert storm.structure_probability.tolist() == alone.tower_probability.tolist()
    assert [line.rebuild_cost for line in storm.lines] == pytest.approx(
        [alone.rebuild_cost / 2] * 2
    )
    assert storm.skipped == {"C": "The storm gives no wind for it."}


@pytest.mark.parametrize("wind", [([],), (-1,), (np.nan,), (20, np.nan), (20, 0, 0, np.array([3]))])
def test_bad_readings_are_refused(wind):
    with pytest.raises(InputError):
        storm_on("ASA", readings(*wind))


def ensemble_on(members, speeds_ms, weights, model=DEFAULT_MODEL):
    listing = Listing.of(member=np.arange(len(weights)), speed_ms=speeds_ms, direction_deg=70)
    storm = Listed(listing, weights=dict(zip("abc", weights, strict=False)))
    places = {each.line.line_id: Places.at_sites([0] * len(each.line)) for each in members}
    return fleet_in_storm(members, storm, places, cases.FRAGILITY, model=model)


@pytest.mark.parametrize("cascade", cases.CASCADES)
def test_members_are_worked_out_each_and_the_simulated_count_has_their_mean(cascade):
    members, model = random_fleet(3, shared=True)[0], cases.model_of(cascade)
    speeds_ms, weights = [18, 23, 27], np.array([0.5, 0.3, 0.2])
    found = ensemble_on(members, speeds_ms, weights, model)
    alone = [ensemble_on(members, [speed_ms], [1], model) for speed_ms in speeds_ms]
    for number, line in enumerate(found.lines):
        for name in ("failure_probability", "tower_probability", "outage_cost"):
            each = [getattr(storm.lines[number], name) for storm in alone]
            assert getattr(line, name) == pytest.approx(weights @ each)
    expected = found.structure_probability.sum()
    assert weights @ found.towers_lost.expected == pytest.approx(expected)
    counts = found.towers_lost.quantiles((np.arange(2000) + 0.5) / 2000)
    assert expected > 1
    assert np.mean(counts) == pytest.approx(expected, abs=4 * np.std(counts) / 100)


def test_the_count_of_lone_towers_is_binomial():
    lines = [member(f"L{number}", "A") for number in range(40)]
    found = ensemble_on(lines, [52], [1])
    chance, shares = found.lines[0].failure_probability, [0.05, 0.5, 0.95]
    assert 0.1 < chance < 0.9
    assert found.towers_lost.quantiles(shares) == pytest.approx(
        binom.ppf(shares, 40, chance), abs=1
    )
