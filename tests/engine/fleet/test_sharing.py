import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.fleet import Station, catalogue, fleet_risk
from gridward.engine.fleet.sharing import SharedSource, in_order_of
from gridward.engine.hazard.shared_storms import extremal_coefficient, shared_storms
from gridward.engine.line.patterns import find_patterns
from gridward.engine.line.thinning import StormSource
from tests.engine.fleet.fleets import BY_FAILURE, assert_share, member, random_fleet
from tests.engine.hazard.records import daily_levels, record_of, records
from tests.engine.line import cases

STEP = cases.flat_fragility(suspension_ms=26, anchor_ms=26, dispersion=0.004)
CLIMATE = cases.climate_of(loc_ms=22, scale_ms=2, speed_ms=20, direction_deg=90)


def risk_of(storms, *, fragility=STEP, climate=CLIMATE, years=50_000):
    """A lone tower at each station. A year's loss counts their falls."""
    members = [member(name, "A", station=name, costs=BY_FAILURE) for name in storms.sites]
    stations = dict.fromkeys(storms.sites, Station(climate=climate))
    return fleet_risk(members, stations, fragility, shared=storms, years=years)


def tails(curve):
    return np.array([curve.tail_value_at_risk(level=level) for level in (0.5, 0.9, 0.99)])


def test_identical_records_give_the_dependent_bracket():
    risk = risk_of(shared_storms(records(sites=3, common=1)))
    assert tails(risk.dependent)[-1] > 1.8 * tails(risk.independent)[-1]
    assert tails(risk.shared) == pytest.approx(tails(risk.dependent), rel=0.02)


def test_records_with_no_storm_in_common_give_the_independent_bracket():
    levels = daily_levels(sites=3, common=0)
    own_days = np.arange(levels.shape[1]) % 9 == np.array([[0], [3], [6]])
    apart = {f"S{n}": record_of(row) for n, row in enumerate(np.where(own_days, levels, -10))}
    risk = risk_of(shared_storms(apart))
    assert tails(risk.shared) == pytest.approx(tails(risk.independent), rel=0.03)


def test_unrelated_records_come_close_to_it_from_above():
    risk = risk_of(shared_storms(records(sites=3, common=0)))
    apart, found, together = (tails(c)[-1] for c in (risk.independent, risk.shared, risk.dependent))
    assert 0 < (found - apart) / (together - apart) < 0.25


def test_a_quiet_year_is_as_likely_as_the_largest_b_says():
    storms = shared_storms(records(sites=3, common=0.5))
    risk = risk_of(storms)
    per_year = risk.lines[0].failures_per_year * extremal_coefficient(storms.b)
    assert_share(risk.shared, risk.shared.loss == 0, np.exp(-per_year))


def test_stations_that_iced_up_together_do_so_again():
    (level,) = daily_levels(sites=1, common=1)
    ice_mm = 30.0 * (np.arange(len(level)) // 365 % 4 == 0)
    later = np.roll(ice_mm, 365)
    climate = cases.climate_of(loc_ms=17, speed_ms=20, direction_deg=90, ice_mm=[0, 0, 0, 30])

    def worst(other_ice):
        sites = {"A": record_of(level, ice_mm=ice_mm), "B": record_of(level, ice_mm=other_ice)}
        risk = risk_of(
            shared_storms(sites), fragility=cases.FRAGILITY, climate=climate, years=20_000
        )
        return risk.shared.years[risk.shared.loss >= 2].sum()

    assert worst(ice_mm) > 2 * worst(later)


def test_the_brackets_stay_and_no_order_or_thread_changes_a_digit(monkeypatch):
    monkeypatch.setattr(catalogue, "_YEARS_PER_PIECE", 1000)
    members, stations = random_fleet(1, stations=3)
    storms = shared_storms(records(sites=3, common=0.7))

    def run(members, **how):
        return fleet_risk(members, stations, cases.FRAGILITY, years=3000, **how)

    before, risk = run(members), run(members, shared=storms, threads=1)
    assert before.shared is None
    assert before.loss_per_year == risk.loss_per_year
    for name in ("independent", "dependent"):
        assert np.array_equal(getattr(before, name).loss, getattr(risk, name).loss)
    assert risk.shared.mean == pytest.approx(risk.independent.mean)
    assert (tails(risk.shared) <= tails(risk.dependent)).all()
    again = run(members[::-1], shared=storms, threads=3)
    assert np.array_equal(again.shared.loss, risk.shared.loss)
    with pytest.raises(InputError, match='lack station "S2"'):
        run(members, shared=shared_storms(records(sites=2, common=1)))


def test_one_station_needs_no_record():
    members, stations = random_fleet(2, stations=1)
    risk = fleet_risk(members, stations, cases.FRAGILITY, years=1000)
    assert np.array_equal(risk.shared.loss, risk.independent.loss)


@pytest.mark.parametrize("struck", [0, 20, 90, 200])
def test_years_are_ranked_as_a_plain_sort_would(struck):
    random = np.random.default_rng(struck)
    loss = random.integers(1, 9, 200) * (random.random(200) < 0.3)
    shared = random.integers(1, 5, 200) * (random.permutation(200) < struck)
    arranged = in_order_of(shared, loss, 0, "A")
    assert np.array_equal(arranged[np.lexsort([arranged, shared])], np.sort(loss))
    assert not np.array_equal(arranged, in_order_of(shared, loss, 0, "B"))


def test_shared_storms_are_thinned_to_the_station_s_own_rates():
    """In every pattern, though their ceilings differ a hundredfold."""
    storms = shared_storms(records(sites=3, common=0.5))
    climate = cases.climate_of(loc_ms=22, scale_ms=2, speed_ms=20, direction_deg=[10, 90])
    patterns = find_patterns(climate.storms, [STEP.grid("corroded", "suspension")], "maximum")
    nodes, years = np.log(np.arange(18.0, 40)), 200_000
    chance = np.minimum(np.outer([0.01, 1], np.exp(np.arange(22) - 12.0)), 1)
    own = StormSource(climate, patterns.weight, nodes, chance)
    shared = SharedSource(own, patterns, storms.at("S1"), seed=0)
    met = shared.storms(np.random.default_rng(0), 0, years)
    found = np.zeros((2, 22))
    np.add.at(found, (met.pattern, met.node), 1)
    within = -np.diff(climate.rate_above(np.exp(nodes)), append=0)
    expected = years * within * np.column_stack([chance[:, 1:], [1, 1]]) / 2
    expected[:, : shared.first_node] = 0
    assert (np.abs(found - expected) <= 4 * np.sqrt(expected)).all()
