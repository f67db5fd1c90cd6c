"""The integral in single precision, held to the plain one within the method's own tolerance."""

from dataclasses import replace

import numpy as np
import pytest

from gridward.engine.line import exact, line_risk
from gridward.engine.line.exposure import Exposure
from gridward.engine.line.layout import lay_out
from gridward.engine.line.local_wind import LocalWind
from gridward.engine.line.patterns import find_patterns
from gridward.engine.line.quadrature import choose_nodes
from gridward.engine.workers import Workers
from tests.engine.line.cases import (
    FRAGILITY,
    climate_of,
    flat_fragility,
    line_of,
    model_of,
    random_climate,
    random_line,
    random_readings,
)

TOLERANCE = 2e-5
GUMBELS = np.array([(11, 2.5), (9, 1.3), (13, 4), (16, 9), (25, 2)], float)


def exposure_of(line, climate, fragility=FRAGILITY, cascade="sections"):
    layout = lay_out(line, fragility, model_of(cascade))
    return Exposure(layout, find_patterns(climate.storms, layout.grids, "maximum"))


def both_ways(exposure, climate):
    given = exposure, climate, choose_nodes(climate, [exposure]), Workers(1)
    quick, plain = exact.integrate(*given), exact.integrate_plainly(*given)
    for figures in (
        lambda each: each.unit_per_year,
        lambda each: each.direct_per_year,
        lambda each: each.per_storm @ each.storms_per_year,
        lambda each: each.failure_chance @ each.storms_per_year,
        lambda each: np.array(list(vars(each.under(GUMBELS)).values())),
    ):
        np.testing.assert_allclose(figures(quick), figures(plain), rtol=TOLERANCE)
    return quick, plain


def was_swept(quick, plain):
    return not np.array_equal(quick.unit_per_year, plain.unit_per_year)


@pytest.mark.parametrize("cascade", ["sections", "runs", "simplified", "none"])
@pytest.mark.parametrize("seed", range(3))
def test_random_lines_with_ice_stops_and_local_winds(seed, cascade):
    random = np.random.default_rng(seed)
    line, climate = random_line(random, 90), random_climate(random, storms=200, readings=700)
    if seed:  # As stations report them, so that many storms share their peak reading.
        direction_deg = (climate.storms.direction_deg / 30).round() * 30
        climate = replace(climate, storms=replace(climate.storms, direction_deg=direction_deg))
    line = replace(line, stops_cascade=random.random(90) < 0.1)
    if seed == 2:
        own = {"loc_ms": random.uniform(14, 20, 90), "scale_ms": random.uniform(2, 3, 90)}
        b = random.uniform(0.5, 1.5, (2, 90))
        line = replace(line, local_wind=LocalWind.of(climate.annual_maximum, **own, b=b))
    assert was_swept(*both_ways(exposure_of(line, climate, cascade=cascade), climate))


@pytest.mark.parametrize(
    ("loc_ms", "scale_ms", "median_ms", "dispersion", "is_swept"),
    [
        (22, 2, 27, 0.004, True),
        (40, 9, 90, 0.2, True),
        (35, 1, 30, 0.1, True),
        (20, 3, 45, 0.6, True),
        (15, 2, 70, 0.12, True),
        (12, 0.5, 80, 0.1, False),
        (22, 2, 27, 1e-45, False),
    ],
)
def test_steep_wide_and_remote_curves(loc_ms, scale_ms, median_ms, dispersion, is_swept):
    """Single precision can hold neither the rates of one, nor the slope of the last."""
    random = np.random.default_rng(1)
    line = line_of("ASSS" * 30 + "A", site_factor=random.uniform(0.95, 1.05, 121))
    readings = random_readings(random, storms=40, readings=40)
    climate = climate_of(loc_ms=loc_ms, scale_ms=scale_ms, **readings)
    fragility = flat_fragility(suspension_ms=median_ms, anchor_ms=median_ms, dispersion=dispersion)
    assert was_swept(*both_ways(exposure_of(line, climate, fragility), climate)) == is_swept


@pytest.mark.parametrize(("anchor_ms", "is_swept"), [(33, True), (43, False)])
def test_an_anchor_that_is_nearly_always_balanced(anchor_ms, is_swept):
    """Its falls are the small difference of two chances near 1."""
    random = np.random.default_rng(2)
    line = line_of("AS" * 60 + "A", site_factor=random.uniform(0.97, 1.03, 121))
    climate = climate_of(loc_ms=22, scale_ms=0.7, direction_deg=random.uniform(0, 180, 40))
    fragility = flat_fragility(suspension_ms=27, anchor_ms=anchor_ms, dispersion=0.02)
    assert was_swept(*both_ways(exposure_of(line, climate, fragility), climate)) == is_swept


def test_long_sums_keep_their_small_terms():
    """One weak tower leads 20,000 sound ones, in storms of which one has most of the weight."""
    site_factor = np.append(1.4, np.ones(20_000))
    line = line_of("A" * 20_001, site_factor=site_factor)
    directions = np.linspace(0, 179, 2100)
    climate = climate_of(direction_deg=directions, weight=np.where(directions, 1e-8, 1))
    fragility = flat_fragility(suspension_ms=30, anchor_ms=30, dispersion=0.05)
    short = exposure_of(line_of("AA", site_factor=[1.4, 1]), climate, fragility, "runs")
    assert was_swept(*both_ways(short, climate))
    climate = climate_of()
    long = exposure_of(line, climate, fragility, "runs")
    given = long, climate, (nodes := choose_nodes(climate, [long]))
    quick = exact._swept(*given, Workers(1), len(nodes.log_peak))
    plain = exact.integrate_plainly(*given, Workers(1))
    np.testing.assert_allclose(quick.failure_chance, plain.failure_chance, TOLERANCE, 1e-14)


def test_the_strongest_storms_are_left_out_until_a_wind_fit_needs_them():
    random = np.random.default_rng(3)
    line = line_of("ASS" * 20 + "A", bearing_deg=random.uniform(0, 180, 61))
    climate = climate_of(scale_ms=1.5, direction_deg=random.uniform(0, 360, 100))
    quick, _ = both_ways(exposure_of(line, climate), climate)
    assert quick.nodes_used < len(quick.nodes.log_peak)


def test_a_guess_of_too_few_nodes_is_made_good():
    random = np.random.default_rng(3)
    line = line_of("ASS" * 20 + "A", bearing_deg=random.uniform(0, 180, 61))
    climate = climate_of(loc_ms=24, direction_deg=random.uniform(0, 360, 100))
    exposure = exposure_of(line, climate)
    given = exposure, climate, choose_nodes(climate, [exposure]), Workers(1)
    quick, plain = exact._swept(*given, 20), exact.integrate_plainly(*given)
    assert quick.nodes_used > 32
    np.testing.assert_allclose(quick.unit_per_year, plain.unit_per_year, rtol=TOLERANCE)
    np.testing.assert_allclose(quick.direct_per_year, plain.direct_per_year, rtol=TOLERANCE)


@pytest.mark.parametrize(("site_factor", "is_swept"), [(1, True), (0.2, False)])
def test_the_back_test_is_that_of_double_precision(monkeypatch, site_factor, is_swept):
    """The sheltered line's is far below the least chance of a sweep."""
    random = np.random.default_rng(7)
    line = random_line(random, 400)
    line = replace(line, site_factor=site_factor * random.uniform(0.9, 1.1, 400))
    exposure = exposure_of(line, random_climate(random, storms=301, readings=900))
    quick = exact.replay(exposure, record_years=10, record_storms=301)
    monkeypatch.setattr(exact, "_FEWEST_SWEPT", np.inf)
    plain = exact.replay(exposure, record_years=10, record_storms=301)
    assert vars(quick) == pytest.approx(vars(plain), rel=TOLERANCE, abs=0)
    assert (vars(quick) != vars(plain)) == is_swept


def test_neither_threads_nor_the_order_of_storms_change_a_digit():
    random = np.random.default_rng(4)
    line = line_of("ASS" * 100 + "A", bearing_deg=random.uniform(0, 180, 301))
    readings = random_readings(random, storms=600, readings=1500)
    order = random.permutation(1500)
    shuffled = {name: values[order] for name, values in readings.items()}
    shuffled["storm_id"] = -shuffled["storm_id"]
    one, other = (
        line_risk(line, FRAGILITY, climate_of(**given), method="exact", threads=threads)
        for given, threads in ((readings, 1), (shuffled, 3))
    )
    assert one.failures_per_year == other.failures_per_year
    assert one.tower_per_year.tolist() == other.tower_per_year.tolist()


@pytest.mark.parametrize("repeats", [1, 3, 40])
def test_a_storm_has_the_same_chances_alone_and_among_its_like(repeats):
    random = np.random.default_rng(5)
    exposure = exposure_of(random_line(random, 30), random_climate(random))
    pattern = np.arange(len(exposure.patterns))
    log_peak = np.log(random.uniform(20, 40, len(pattern)))
    among = exposure.chances(pattern.repeat(100), log_peak.repeat(100))[:, ::100]
    few = exposure.chances(pattern.repeat(repeats), log_peak.repeat(repeats))[:, ::repeats]
    np.testing.assert_allclose(few, among, rtol=1e-12)


def test_patterns_are_kept_apart_by_storms_curves_and_rule():
    random = np.random.default_rng(6)
    storms, others = (random_climate(random, readings=200).storms for _ in range(2))
    bent = [FRAGILITY.grid("corroded", "anchor")]
    flat = [flat_fragility(suspension_ms=1, anchor_ms=1, dispersion=1).grid("corroded", "anchor")]
    first = find_patterns(storms, bent, "maximum")
    assert find_patterns(storms, list(bent), "maximum") is first
    assert len(find_patterns(storms, flat, "maximum").weather) == 6 < len(first.weather)
    assert len(find_patterns(storms, bent, "independent").trials) == 200
    assert find_patterns(others, bent, "maximum").weight.tolist() != first.weight.tolist()
