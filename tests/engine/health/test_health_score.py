from math import exp, log

import numpy as np
import pandas as pd
import pytest

from gridward.engine import health
from gridward.engine.health import Findings, Lookups, Method, Parts
from gridward.schema.health_tables import built_in_rows

LOOKUPS = Lookups.of((r["lookup"], r["lower_end"], r["value"]) for r in built_in_rows("lookups"))
NAN = float("nan")


def scores_of(ages, lives, findings, most=(3, 2, 4)):
    ages = np.array(ages, dtype=float)[:, None]
    ones = np.ones_like(ages)
    parts = Parts(
        age_years=ages,
        life_years=np.reshape(lives, (-1, 1)) * ones,
        highest_score=15 * ones,
        most_factors=np.broadcast_to(most, (len(ages), 1, 3)),
        k_per_year=0.000454 * ones,
        final_share=0.05 * ones,
        fails_apart=np.zeros(len(ages), dtype=bool),
    )
    return health.health_scores(parts, findings, LOOKUPS)


def published_scores():
    """Of a transformer's main unit and tap changer at 40 years, and an indoor breaker at 10."""
    site = {"coast_distance_km": 5, "altitude_m": 100, "corrosion_category": 3}
    outdoors = health.location_factor(LOOKUPS, "transformer", **site)
    indoors = health.location_factor(LOOKUPS, "breaker", **dict.fromkeys(site, NAN), is_indoor=True)
    wear = np.array([outdoors, outdoors * LOOKUPS("taps_per_day", 5), indoors])
    return scores_of([40, 40, 10], 60 / wear, Findings.of([], 0, factor=1)).score_at(0)


def test_the_published_scores():
    assert published_scores() == pytest.approx([2.901737, 2.433824, 0.72363], rel=1e-5)


def test_the_reference_main_unit():
    tests = [
        health.oil_modifier(LOOKUPS, [22, 0.12, 55]),
        health.gas_modifier(LOOKUPS, [45, 12, 30, 8, 0.5], [30, 12, 15, 8, 0.5]),
        health.furan_modifier(LOOKUPS, 1.2),
    ]
    factors, collars = np.array(tests).T
    assert factors.tolist() == [1.1, 1.2, 1]
    assert collars == pytest.approx([0.5, 380 / 220, 2.33 * 1.2**0.68])
    seen = Findings.of([0, 0], Method.OBSERVED, factor=[1.4, 1.2], collar=[4, 0.5])
    assert scores_of([38], 50, seen).factor[0] == pytest.approx([1.533333])
    methods = [Method.OIL, Method.GASES, Method.FURANS]
    tested = Findings.of([0, 0, 0], methods, factor=factors, collar=collars)
    scores = scores_of([38], 50, Findings.joined([seen, tested]))
    assert scores.score_at([0, 5])[0] == pytest.approx([5.361799, 6.620591], rel=1e-5)
    assert scores.failures_per_year_at([0, 5])[0] == pytest.approx([0.0257914, 0.04368], rel=1e-5)


def plainly_combined(factors, most):
    falling = sorted([*factors, 1, 1], reverse=True)
    if falling[0] > 1:
        return falling[0] + sum(max(each - 1, 0) for each in falling[1:most]) / 1.5
    return falling[-1] + (falling[-2] - 1) / 1.5 * (most > 1)


def plain_score(age, life, found, most, years):
    """One part, from rows of a method, a factor, a cap and a collar."""
    b1 = log(11) / life
    factors = [
        plainly_combined([row[1] for row in found if row[0] == method], most[min(method, 1)])
        for method in range(5)
    ]
    start = min(0.5 * exp(b1 * age), 5.5)
    capped = min(start * plainly_combined(factors, most[2]), 10, *(row[2] for row in found))
    score = max(capped, 0.5, *(row[3] for row in found))
    b2 = b1 if age == 0 or score == 0.5 else min(log(score / 0.5) / age, 2 * b1)
    reduction = 1 if score < 2 else min((score - 2) / 7 + 1, 1.5)
    return min(score * exp(b2 * years / reduction), 15)


@pytest.mark.parametrize("most", [(3, 2, 4), (3, 1, 2), (1, 1, 2)])
def test_random_parts_agree_with_the_formulas_taken_one_by_one(most):
    random, count = np.random.default_rng(18), 300
    ages, lives = random.integers(0, 90, count), random.uniform(15, 100, count)
    part = random.integers(0, count, 4 * count)
    method = random.choice(5, len(part), p=[0.5, 0.26, 0.08, 0.08, 0.08])
    factor = random.choice([0.85, 0.9, 0.95, 1, 1, 1.1, 1.2, 1.4, 1.8], len(part))
    cap = random.choice([4.4, 10], len(part), p=[0.05, 0.95])
    collar = random.choice([0.5, 3, 8], len(part), p=[0.9, 0.07, 0.03])
    source = np.arange(len(part))
    findings = Findings.of(part, method, factor=factor, cap=cap, collar=collar, source=source)
    scores = scores_of(ages, lives, findings, most)
    rows = list(zip(method, factor, cap, collar, strict=True))
    for asset, ahead in enumerate(scores.score_at([0, 7, 60])):
        found = [rows[at] for at in np.flatnonzero(part == asset)]
        plain = [plain_score(ages[asset], lives[asset], found, most, t) for t in (0, 7, 60)]
        assert ahead == pytest.approx(plain, rel=1e-12)
    assert ((scores.driver >= 0) == (scores.now > scores.by_age))[scores.cap == 10].all()
    shuffled = scores_of(ages, lives, findings.take(random.permutation(len(part))), most)
    assert np.array_equal(shuffled.now, scores.now)
    assert np.array_equal(shuffled.driver, scores.driver)


def test_age_alone_ends_exactly_at_the_start_of_the_third_band():
    scores = scores_of([0, 49.9, 50, 200], 50, Findings.of([], Method.OBSERVED, factor=1))
    assert LOOKUPS.band(scores.score_at(0)).tolist() == [1, 2, 3, 3]
    assert LOOKUPS.band([2.99, 3, 6.49, 6.5, 8, 15]).tolist() == [1, 2, 3, 4, 5, 5]
    assert scores.score_at(100_000).tolist() == [15] * 4


@pytest.mark.parametrize(
    ("family", "site", "is_indoor", "factor"),
    [
        ("transformer", (5, 100, 3), False, 1.1),
        ("transformer", (1, 301, 4), False, 1.35 + 2 * 0.05),
        ("tower", (1, 301, 4), False, 1.8),
        ("tower", (4000, -5, 1), False, 0.75),
        ("breaker", (NAN, NAN, NAN), False, 1),
        ("breaker", (NAN, NAN, NAN), True, 0.925),
        ("breaker", (0, NAN, 5), True, 0.9 + 0.25 * 0.5),
    ],
)
def test_location(family, site, is_indoor, factor):
    given = dict(zip(("coast_distance_km", "altitude_m", "corrosion_category"), site, strict=True))
    found = health.location_factor(LOOKUPS, family, **given, is_indoor=is_indoor)
    assert found == pytest.approx(factor)


@pytest.mark.parametrize(
    ("h2_before", "h2", "factor"),
    [(NAN, 150, 1), (0, 0, 1), (0, 21, 1.5), (40, 41, 1.2), (41, 101, 1.5), (41, 0, 0.9)],
)
def test_the_change_of_gases(h2_before, h2, factor):
    assert health.gas_modifier(LOOKUPS, [h2, *[NAN] * 4], [h2_before, *[NAN] * 4])[0] == factor


def test_a_gas_that_is_first_measured_raises_the_collar_but_is_no_rise():
    factor, collar = health.gas_modifier(LOOKUPS, [30, 0, 0, 0, 1e5], [30, 0, 0, 0, NAN])
    assert (factor, collar) == (1, pytest.approx(1300 / 220))


def test_oil_earns_credit_only_from_a_whole_test():
    factor, collar = health.oil_modifier(LOOKUPS, [[5, 0, 70], [5, NAN, NAN], [NAN, 0.4, NAN]])
    assert (factor.tolist(), collar.tolist()) == ([0.9, 1, 1.2], [0.5, 0.5, 5.5])


def test_every_anniversary_is_a_whole_age():
    days = pd.date_range("1971-01-01", "1971-12-31")
    for years in (1, 53):
        later = days + pd.DateOffset(years=years)
        assert (health.years_between(days, later) == years).all()


def test_gas_scores_of_real_oil_tests(public_data):
    tests = pd.read_csv(public_data / "condition" / "transformer_oil_tests.csv")
    gases = tests[["Hydrogen", "Methane", "Ethane", "Ethylene", "Acethylene"]]
    scores = health.gas_score(LOOKUPS, gases)
    assert scores.mean() == pytest.approx(364.213, abs=5e-4)
    assert (len(scores), scores.max(), (scores == 0).sum()) == (470, 3440, 184)
