from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import log_ndtr

from gridward.engine.errors import InputError
from gridward.engine.line import Fragility, FragilityRow, Renewal, exposure, line_risk
from gridward.engine.line.patterns import find_patterns
from gridward.engine.weather.climate import Gumbel, Storms
from tests.engine.line import enumeration
from tests.engine.line.cases import (
    CASCADES,
    FRAGILITY,
    REFERENCE_LINE,
    STAND_IN_CLIMATE,
    climate_of,
    flat_fragility,
    line_of,
    model_of,
    random_climate,
    random_line,
    random_readings,
)


def exact(line, climate, fragility=FRAGILITY, **options):
    return line_risk(line, fragility, climate, method="exact", **options)


@pytest.mark.parametrize("over_storm", ["maximum", "independent"])
@pytest.mark.parametrize("cascade", CASCADES)
@pytest.mark.parametrize("seed", range(3))
def test_agrees_with_enumeration(seed, cascade, over_storm):
    random, model = np.random.default_rng(seed), model_of(cascade, over_storm)
    line, climate = random_line(random, 4 + seed), random_climate(random, storms=3, readings=20)
    found = enumeration.yearly_outcomes(line, FRAGILITY, climate, model)
    risk, towers = exact(line, climate, model=model), enumeration.by_tower(found, len(line))
    assert risk.failures_per_year == pytest.approx(sum(found.values()), rel=2e-5)
    assert risk.tower_per_year == pytest.approx(towers, rel=1e-4, abs=0)
    anchors = 0 if cascade == "simplified" else towers[line.is_anchor].sum()
    assert risk.anchors_lost_per_year == pytest.approx(anchors, rel=1e-4)
    assert risk.towers_lost_per_year == pytest.approx(towers.sum(), rel=2e-5)


@pytest.mark.parametrize("storm_rate", ["poisson", "annual-maximum"])
@pytest.mark.parametrize("towers", [2, 3000])
@pytest.mark.parametrize(
    ("loc_ms", "scale_ms", "median_ms", "dispersion"),
    [
        (11, 2.5, 27, 0.11),
        (22, 2, 27, 0.02),
        (18, 0.5, 25, 0.1),
        (40, 9, 90, 0.2),
        (35, 1, 30, 0.1),
        (12, 2, 12, 0.1),
        (15, 2, 80, 0.12),
        (20, 3, 45, 0.6),
    ],
)
def test_the_range_of_speeds_follows_climate_and_curves(
    loc_ms, scale_ms, median_ms, dispersion, towers, storm_rate
):
    def integrand(speed):
        stands = towers * log_ndtr(-np.log(speed / median_ms) / dispersion)
        rate = np.exp((loc_ms - speed) / scale_ms)
        return -np.expm1(stands) * rate / scale_ms * np.exp(-rate * (storm_rate != "poisson"))

    edges = np.geomspace(15, 600, 60)
    expected = sum(
        quad(integrand, *edges[n : n + 2], epsabs=1e-20, epsrel=1e-9)[0] for n in range(59)
    )
    risk = exact(
        line_of("A" + "S" * (towers - 2) + "A"),
        climate_of(loc_ms=loc_ms, scale_ms=scale_ms, storm_rate=storm_rate),
        flat_fragility(suspension_ms=median_ms, anchor_ms=median_ms, dispersion=dispersion),
    )
    assert risk.failures_per_year == pytest.approx(expected, rel=2e-5, abs=0)


def test_a_curve_that_is_almost_a_step_is_flagged():
    climate = climate_of()
    fragility = flat_fragility(suspension_ms=25, anchor_ms=40, dispersion=1e-6)
    risk = exact(REFERENCE_LINE, climate, fragility)
    assert risk.failures_per_year == pytest.approx(climate.rate_above(25), rel=0.03)
    assert "almost a step" in risk.warnings[0]


def test_readings_that_cannot_govern_are_dropped_without_changing_a_chance():
    """On curves that grow stronger and wider with ice, and that bend at odd angles."""
    random = np.random.default_rng(5)
    fragility = Fragility(
        FragilityRow(
            condition="corroded",
            role=role,
            ice_mm=ice,
            angle_to_line_deg=angle,
            median_ms=random.uniform(26, 30),
            dispersion=random.uniform(0.1, 0.115),
        )
        for role, angles in (("anchor", (0, 30, 90)), ("suspension", (20, 65)))
        for ice in (0, 4, 9)
        for angle in angles
    )
    line = line_of("A" + "SA" * 4, bearing_deg=random.uniform(0, 360, 9))
    climate, model = random_climate(random, storms=4, readings=200), model_of("sections")
    grids = [fragility.grid("corroded", role) for role in ("anchor", "suspension")]
    assert len(find_patterns(climate.storms, grids, "maximum").log_share) < 150
    peak_ms, per_year = enumeration.peak_bins(climate)
    expected = 0
    for weight, readings in zip(
        climate.storms.weight, enumeration.storm_readings(climate.storms), strict=True
    ):
        p, _ = enumeration.chances(line, fragility, model, readings, peak_ms / readings[:, 0].max())
        expected += weight * (1 - np.prod(1 - np.array(p), axis=0)) @ per_year
    assert exact(line, climate, fragility).failures_per_year == pytest.approx(expected, rel=2e-5)


def test_curves_too_many_to_store_are_worked_out_when_needed(monkeypatch):
    random = np.random.default_rng(2)
    line, climate = random_line(random, 30), random_climate(random)
    stored = exact(line, climate)
    monkeypatch.setattr(exposure, "_MOST_STORED_CURVES", 100)
    assert exact(line, climate).tower_per_year == pytest.approx(stored.tower_per_year, rel=1e-12)


def test_how_often_a_station_reports_does_not_change_the_risk():
    readings = random_readings(np.random.default_rng(3), storms=5, readings=40)
    twice = {name: np.repeat(values, 2) for name, values in readings.items()}
    halved = {**twice, "duration_minutes": twice["duration_minutes"] / 2}

    def rate(given, over_storm):
        model = model_of("sections", over_storm)
        return exact(REFERENCE_LINE, climate_of(**given), model=model).failures_per_year

    assert rate(twice, "maximum") == rate(readings, "maximum")
    assert rate(halved, "independent") == rate(readings, "independent")
    assert rate(twice, "independent") > rate(readings, "independent") > rate(readings, "maximum")


def test_a_line_reads_the_same_from_either_end():
    random = np.random.default_rng(4)
    line, climate = random_line(random, 60), random_climate(random)
    backwards = replace(
        line,
        is_anchor=line.is_anchor[::-1],
        conditions=line.conditions[::-1],
        bearing_deg=line.bearing_deg[::-1] + 180,
        site_factor=line.site_factor[::-1],
    )
    there, back = exact(line, climate), exact(backwards, climate)
    assert back.tower_per_year[::-1] == pytest.approx(there.tower_per_year, rel=1e-9)


def test_calm_readings_and_storms_without_weight_count_for_nothing():
    padded = climate_of(storm_id=[0, 0, 1], speed_ms=[20, 0, 30], ice_mm=[0, 40, 40], weight=[1, 0])
    risk = exact(REFERENCE_LINE, padded)
    assert risk.failures_per_year == exact(REFERENCE_LINE, climate_of()).failures_per_year
    assert risk.warnings == ()


@pytest.mark.parametrize("over_storm", ["maximum", "independent"])
def test_the_back_test_replays_each_storm_at_its_own_speed(over_storm):
    random, model = np.random.default_rng(6), model_of("sections", over_storm)
    line, climate = random_line(random, 5), random_climate(random, storms=8)
    failures = lost = 0
    for weight, readings in zip(
        climate.storms.weight, enumeration.storm_readings(climate.storms), strict=True
    ):
        p, q = enumeration.chances(line, FRAGILITY, model, readings)
        sizes = enumeration.by_size(enumeration.outcomes(line, model, p, q), 5) * weight * 8 / 20
        failures, lost = failures + sizes[1:].sum(), lost + sizes @ np.arange(6)
    back_test = exact(line, climate, model=model, record_years=20).back_test
    assert back_test.failures_per_year == pytest.approx(failures, rel=1e-7)
    assert back_test.towers_lost_per_year == pytest.approx(lost, rel=1e-7)
    more = exact(line, climate, model=model, record_years=20, record_storms=24).back_test
    assert more.failures_per_year == pytest.approx(3 * failures, rel=1e-7)


@pytest.mark.parametrize(
    ("ratio", "cause"), [(2.1, "outlier"), (1.9, None), (0.55, None), (0.45, "beyond those")]
)
def test_a_back_test_off_by_a_factor_of_two_is_flagged(ratio, cause):
    climate = climate_of(speed_ms=200)
    years = 1 / (ratio * exact(REFERENCE_LINE, climate).failures_per_year)
    warnings = exact(REFERENCE_LINE, climate, record_years=years).warnings
    assert [cause in warning for warning in warnings] == ([True] if cause else [])


def test_collapse_below_the_threshold_is_flagged_until_it_is_lowered():
    iced = climate_of(ice_mm=15)
    assert (
        "at 15 m/s a tower's chance of collapse is up to 12%"
        in exact(REFERENCE_LINE, iced).warnings[0]
    )
    assert exact(REFERENCE_LINE, replace(iced, threshold_ms=7)).warnings == ()
    assert exact(REFERENCE_LINE, climate_of()).warnings == ()


def test_many_weak_storms_with_a_small_chance_each_are_flagged_too():
    fragility = flat_fragility(suspension_ms=40, anchor_ms=60, dispersion=0.3)
    risk = exact(REFERENCE_LINE, climate_of(loc_ms=20, scale_ms=1.5), fragility)
    assert "need no more wind than its 15 m/s" in risk.warnings[0]


@pytest.mark.parametrize("storm_rate", ["poisson", "annual-maximum"])
def test_each_gumbel_sample_gives_what_a_run_of_its_own_gives(storm_rate):
    climate = replace(STAND_IN_CLIMATE, storm_rate=storm_rate)
    samples = [(11, 2.5), (9, 1.3), (13, 4), (16, 9), (12, 2)]
    risk = exact(REFERENCE_LINE, climate, gumbel_samples=samples, confidence=0.5)
    own = [
        exact(REFERENCE_LINE, replace(climate, annual_maximum=Gumbel(loc_ms=a, scale_ms=b)))
        for a, b in samples
    ]
    lost = [each.towers_lost_per_year for each in own]
    failures = sorted(each.failures_per_year for each in own)
    assert risk.by_gumbel_sample.towers_lost_per_year == pytest.approx(lost, rel=1e-5)
    assert risk.failures_per_year_interval == pytest.approx((failures[1], failures[3]), rel=1e-5)
    assert risk.towers_lost_per_year_interval == pytest.approx(sorted(lost)[1::2], rel=1e-5)
    assert risk.failures_per_year == exact(REFERENCE_LINE, climate).failures_per_year


def test_storms_given_as_whole_numbers_are_read_as_numbers():
    one = np.array([1])
    storms = Storms(
        offsets=np.array([0, 1]),
        speed_ms=20 * one,
        direction_deg=90 * one,
        ice_mm=0 * one,
        duration_minutes=10 * one,
        weight=one,
    )
    risk = exact(REFERENCE_LINE, replace(climate_of(), storms=storms))
    assert risk.failures_per_year == exact(REFERENCE_LINE, climate_of()).failures_per_year


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "fast"}, "exact, monte-carlo, catalogue"),
        ({"renewal": Renewal()}, "Use the catalogue method"),
        ({"record_years": 0}, "length of the record"),
        ({"record_years": 9, "record_storms": 0}, "recorded storms"),
        ({"gumbel_samples": [11, 2]}, "rows of a location and a scale"),
        ({"gumbel_samples": [[11, -2]]}, "rows of a location and a scale"),
        ({"confidence": 95}, "confidence"),
        ({"threads": 0}, "threads"),
    ],
)
def test_unusable_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        line_risk(REFERENCE_LINE, FRAGILITY, STAND_IN_CLIMATE, **options)


def test_a_distribution_with_more_storms_than_a_year_can_hold_is_refused():
    with pytest.raises(InputError, match="Raise the threshold"):
        exact(REFERENCE_LINE, climate_of(loc_ms=30, scale_ms=0.1))
