"""Worked values for the estimators, and the data-book tables of the NTUA thesis."""

import numpy as np
import pytest
from scipy import optimize

from gridward.engine import reliability as rel
from gridward.engine.reliability import handbook
from gridward.engine.reliability.handbook_tables import PERCENT_FAILED
from tests.engine.reliability.reference import near, published


def triple(estimate):
    return estimate.value, estimate.low, estimate.high


@pytest.mark.parametrize(
    ("confidence", "low", "high_2n", "high", "repair_low", "repair_high"),
    [
        (0.90, 0.01731053, 0.04551879, 0.04860642, 1.647671, 4.332623),
        (0.95, 0.01550144, 0.04920510, 0.05240396, 1.524232, 4.838261),
        (0.99, 0.01235779, 0.05694814, 0.06036235, 1.316988, 6.069045),
    ],
)
def test_chi_square_bounds(confidence, low, high_2n, high, repair_low, repair_high):
    totals = {"failures": 12, "exposure_years": 400, "confidence": confidence}
    assert triple(rel.failure_rates(**totals)[0]) == near((0.03, low, high))
    assert triple(rel.failure_rates(**totals, degrees_of_freedom="2n")[0]) == near(
        (0.03, low, high_2n)
    )
    repair = rel.mean_repair_times(closed=12, outage_hours=30, confidence=confidence)
    assert triple(repair[0]) == near((2.5, repair_low, repair_high))


@pytest.mark.parametrize("degrees_of_freedom", ["2n+2", "2n"])
def test_no_failures(degrees_of_freedom):
    rate = rel.failure_rates(failures=0, exposure_years=400, degrees_of_freedom=degrees_of_freedom)[
        0
    ]
    assert triple(rate) == near((0, 0, 0.009222199))
    assert triple(rel.mean_repair_times(closed=0, outage_hours=0)[0]) == (None, None, None)


def test_three_assets_with_an_open_outage():
    years = 39456 / 8760
    rate = rel.failure_rates(failures=3, exposure_years=years, confidence=0.9)[0]
    assert triple(rate) == near((0.6660584, 0.1815434, 1.721463))
    repair = rel.repair_times(duration_hours=[14, 6, 24], is_open=[0, 0, 1], confidence=0.9)
    assert triple(repair.mean_hours) == near((22, 9.275138, 123.8176))
    share = rel.unavailabilities(outages=3, downtime_hours=44 + 20 / 3600, exposure_years=years)
    assert share[0].value == near(0.001115307)


def test_weibull_fit_with_late_entry():
    records = {"time": [12, 25, 31, 40, 38, 50, 46], "event": [0, 1, 1, 0, 1, 0, 1]}
    data = rel.lifetimes(**records, entry=[0, 10, 20, 20, 30, 30, 35])
    fit = rel.fit_life(data)
    assert fit.parameters["shape"].value == near(2.665367)
    assert fit.parameters["scale"].value == near(39.99844)
    assert fit.log_likelihood == near(-15.89362)
    assert rel.kaplan_meier(data).survival_at(46) == near(0.1875)
    assert rel.fit_life(rel.lifetimes(**records)).parameters["shape"].value == near(4.033062)


def test_rank_regression():
    law = rel.rank_regression(failure_ages=[10, 20, 30, 40, 50])
    assert (1 / law.spread, np.exp(law.location)) == near((1.624158, 35.24502))


@pytest.mark.parametrize(
    ("name", "counts", "rate", "weibull", "log_likelihood", "ignoring_entry"),
    [
        (
            "power_transformer",
            (1650, 318),
            0.00795203,
            (3.46597, 81.4432),
            -1698.243,
            (4.11912, 81.6653),
        ),
        (
            "insulator_string",
            (12000, 2196),
            0.00744028,
            (1.67848, 107.4447),
            -12703.856,
            (2.17610, 120.2782),
        ),
    ],
)
def test_rte_lifetimes(public_data, name, counts, rate, weibull, log_likelihood, ignoring_entry):
    path = public_data / "lifetimes" / f"{name}.csv"
    time, event, entry = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1, 2)).T
    data = rel.lifetimes(time=time, event=event, entry=entry)
    fit = rel.fit_life(data)
    assert (fit.units, fit.failures) == counts
    assert [each.value for each in fit.parameters.values()] == near(weibull)
    assert fit.log_likelihood == pytest.approx(log_likelihood, abs=5e-4)
    assert rel.fit_life(data, law="exponential").parameters["rate"].value == near(rate)
    wrong = rel.fit_life(rel.lifetimes(time=time, event=event))
    assert [each.value for each in wrong.parameters.values()] == near(ignoring_entry)


def test_bayesian_updating():
    rate = rel.GammaRate(shape=2, exposure_years=100).updated(failures=7, exposure_years=250)
    estimate = rate.estimate(confidence=rel.eireda_confidence(failures=7))
    assert triple(estimate) == near((0.02571429, 0.01552134, 0.03712775))
    assert rate.survival(years=10) == near(0.7760503)
    chance = rel.BetaProbability(failures=0.5, successes=99.5).updated(failures=2, demands=900)
    estimate = chance.estimate(confidence=rel.eireda_confidence(failures=2))
    assert triple(estimate) == near((0.0025, 0.001172633, 0.003644372))
    assert [rel.eireda_confidence(failures=n) for n in (4, 5, 10, 11)] == [0.6, 0.8, 0.8, 0.9]


@pytest.mark.parametrize(
    ("confidence", "factors"), [(0.682689, (0.2231, 4.482)), (0.9, (0.0848, 11.79))]
)
def test_merging_sources(confidence, factors):
    rate = handbook.merged_rate(failures=[2, 16, 0], exposure=[1, 2, 1], confidence=confidence)
    assert rate.value == near(3)
    assert (rate.low / 3, rate.high / 3) == pytest.approx(factors, rel=5e-4)


def test_weibull_life_from_totals():
    life = handbook.weibull_life_from_totals(
        failures=359, population=960, operating_hours=789000, shape=3
    )
    assert round(life.percent_failed, 1) == 37.4
    assert (life.age_over_scale, life.hours_per_unit) == near((0.658144, 821.875))
    assert life.scale_hours == near(1248.78)
    assert life.scale_hours == pytest.approx(1260, rel=0.01)
    assert "handbook approximation" in life.warnings[0]
    other = handbook.weibull_life_from_totals(
        failures=9, population=328, operating_hours=852800, shape=2
    )
    assert other.hours_per_unit == 2600


def test_the_engines_tables_are_the_published_ones_with_one_correction():
    rows = published("table_5_3_weibull_percent_failed.csv")
    printed = np.array([list(row.values())[:7] for row in rows], dtype=float)
    assert np.argwhere(printed != PERCENT_FAILED).tolist() == [[18, 3]]
    assert PERCENT_FAILED[18][3] == 182
    growth = published("table_5_4_reliability_growth.csv")
    assert {row["part_type"]: float(row["growth_b_per_year"]) for row in growth} == dict(
        handbook.GROWTH_PER_YEAR
    )


def test_reliability_growth():
    growth = handbook.GROWTH_PER_YEAR["MOS microprocessor (plastic)"]
    assert round(handbook.growth_factor(growth_per_year=growth, years=5), 3) == 0.072


@pytest.mark.parametrize(
    ("percentages", "counts"), [((50, 30, 20), [5, 3, 2]), ((47, 33, 13, 7), [7, 5, 2, 1])]
)
def test_counts_from_percentages(percentages, counts):
    modes = dict(zip("abcd", percentages, strict=False))
    assert list(handbook.counts_from_percentages(modes).values()) == counts


def test_common_cause():
    assert rel.beta_factor(event_sizes=[2, 2], failures=40).value == near(0.1)
    pair = rel.redundant_pair(failures_per_year=0.5, repair_hours=8, beta=0.1)
    assert pair.total_per_year == near(0.45 * 0.45 * 16 / 8760 + 0.05)


def test_the_printed_class_bounds_ignore_the_sample_and_ours_do_not():
    rows = published("table_7_2_to_7_7_class_statistics.csv")
    assert len(rows) == 29
    for row in rows:
        level, rate = int(row["confidence_pct"]) / 100, float(row["failure_rate_per_year"])
        printed = [float(row[f"invalid_rate_{side}_per_year"]) for side in ("lower", "upper")]
        assert printed == pytest.approx([rate * 0.75 * level, rate * 1.25 * (2 - level)], abs=2e-6)
    totals = {"failures": [5, 50], "exposure_years": [50, 500]}
    ours = [rel.failure_rates(**totals, confidence=level) for level in (0.9, 0.95, 0.98, 0.99)]
    widths = [each.high - each.low for each in ours]
    assert (np.diff(widths, axis=0) > 0).all()
    assert (np.diff(widths, axis=1) < 0).all()


def test_weibull_scale_over_mean_life():
    rows = published("table_5_2_weibull_alpha_over_mttf.csv")
    ours = [1 / rel.LifeLaw.weibull(shape=float(row["shape_beta"]), scale=1).mean for row in rows]
    assert ours == pytest.approx([float(row["alpha_over_mttf_exact"]) for row in rows], abs=5e-5)


def test_the_handbook_life_is_longer_than_the_exact_renewal_function_gives():
    def failures_per_position(scale):
        """The renewal function, as the chances of a first, second, third... failure summed."""
        law = rel.LifeLaw.weibull(shape=3, scale=scale)
        first = -np.diff(law.survival(np.linspace(0, 821.875, 2001)))
        total, nth = 0, first
        for _ in range(6):
            total += nth.sum()
            nth = np.convolve(np.convolve(nth, first), [0.5, 0.5])[: len(first)]
        return total

    exact = optimize.brentq(lambda scale: failures_per_position(scale) - 359 / 960, 800, 1500)
    assert exact == pytest.approx(1069.7, abs=0.05)
