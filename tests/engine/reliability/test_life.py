import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from gridward.engine import reliability as rel
from gridward.engine.errors import InputError
from gridward.engine.reliability.distributions import DISTRIBUTION_NAMES

WEAR = rel.LifeLaw.weibull(shape=3, scale=60)
LAWS = {
    "weibull": (WEAR, (3, 60), lambda shape, scale: stats.weibull_min(shape, scale=scale)),
    "lognormal": (
        rel.LifeLaw(name="lognormal", location=np.log(50), spread=0.5),
        (50, 0.5),
        lambda median, sigma: stats.lognorm(sigma, scale=median),
    ),
    "normal": (
        rel.LifeLaw(name="normal", location=50, spread=20),
        (50, 20),
        lambda mean, deviation: stats.truncnorm(-mean / deviation, np.inf, mean, deviation),
    ),
    "exponential": (
        rel.LifeLaw(name="exponential", location=np.log(50), spread=1),
        (50, 0.02),
        lambda scale, *_: stats.expon(scale=scale),
    ),
}


def life_from(random, law, ages):
    return law.age_at_hazard(law.cumulative_hazard(ages) + random.exponential(size=len(ages)))


def fleet(random, units, law=WEAR):
    """Synthetic units, most already old when 15 years of records begin."""
    entry = np.maximum(random.uniform(-10, 50, units), 0)
    life = life_from(random, law, entry)
    return rel.lifetimes(time=np.minimum(life, entry + 15), event=life < entry + 15, entry=entry)


@pytest.mark.parametrize("name", LAWS)
def test_distributions_and_fits_agree_with_scipy(name):
    law, truth, peer = LAWS[name]
    assert law.mean == pytest.approx(peer(*truth).mean())
    assert law.quantile([0.1, 0.9]) == pytest.approx(peer(*truth).ppf([0.1, 0.9]))
    data = fleet(np.random.default_rng(1), 400, law)

    def cost(parameters):
        trial = peer(*parameters)
        ends = np.where(data.failed, trial.logpdf(data.time), trial.logsf(data.time))
        return (trial.logsf(data.entry) - ends).sum()

    best = optimize.minimize(cost, truth[: 1 if name == "exponential" else 2], method="Nelder-Mead")
    fit = rel.fit_life(data, law=name)
    assert [each.value for each in fit.parameters.values()][: len(best.x)] == pytest.approx(
        best.x, rel=1e-3
    )
    assert fit.aic == pytest.approx(2 * best.fun + 2 * len(best.x))


@pytest.mark.parametrize(("name", "units"), [("weibull", 60), *((name, 500) for name in LAWS)])
@pytest.mark.thorough
def test_parameter_intervals_cover_and_true_distributions_pass(name, units):
    law, truth, _ = LAWS[name]
    random = np.random.default_rng(2)
    fits = [rel.fit_life(fleet(random, units, law), law=name) for _ in range(400)]
    fits = [fit for fit in fits if fit.basis == "estimated"]
    assert len(fits) > 390
    for parameter, value in zip(fits[0].parameters, truth, strict=True):
        bounds = [fit.parameters[parameter] for fit in fits]
        assert 0.92 <= np.mean([(b.low or 0) < value < (b.high or np.inf) for b in bounds]) <= 0.985
    if units == 500:
        assert 0.02 <= np.mean([fit.goodness.p_value < 0.05 for fit in fits]) <= 0.09


def test_a_wrong_distribution_is_ranked_last_and_flagged():
    fits = rel.compare_laws(fleet(np.random.default_rng(3), 20_000))
    assert (fits[0].law.name, fits[-1].law.name) == ("weibull", "exponential")
    assert fits[0].warnings == ()
    assert "depart from the exponential distribution" in fits[-1].warnings[0]


@pytest.mark.parametrize("law", ["weibull", "lognormal", "normal"])
@pytest.mark.parametrize(
    "records",
    [
        {"time": [10, 20, 30], "event": [0, 0, 1]},
        {"time": [10, 25, 25], "event": [0, 1, 1]},
        {"time": [1.01, 1.02, 58.97], "event": [1, 1, 0], "entry": [1, 1, 1]},
    ],
)
def test_records_that_fix_no_shape_get_a_stated_constant_rate(law, records):
    data = rel.lifetimes(**records)
    fit = rel.fit_life(data, law=law)
    assert fit.basis == "assumed shape"
    assert fit.law.mean == pytest.approx((data.time - data.entry).sum() / data.failures)
    assert "constant rate" in fit.warnings[0]


def test_no_failures_give_bounds_throughout():
    data = rel.lifetimes(time=[100] * 4, event=[0] * 4)
    (fit,) = rel.compare_laws(data)
    scale = fit.parameters["scale"]
    assert (fit.basis, scale.value, scale.high) == ("bound", None, None)
    assert 1 / scale.low == pytest.approx(0.009222199)
    forecast = rel.forecast_failures(fit, ages_years=data.survivor_ages, years=30).cumulative[-1]
    assert (forecast.value, forecast.low, forecast.high) == (None, 0, 2)
    advice = rel.cheapest_replacement(fit, planned_cost=1, failure_cost=5)
    assert (advice.run_to_failure, advice.cost_per_year) == (True, None)
    assert "not from evidence" in advice.warnings[-1]
    assert rel.fit_life(data, shape=2).parameters["scale"].low == pytest.approx(
        200 / np.log(40) ** 0.5
    )


@settings(max_examples=60)
@given(
    st.lists(
        st.tuples(st.sampled_from([0, 1, 30, 30.1]), st.floats(0.01, 90), st.booleans()),
        min_size=1,
        max_size=8,
    ),
    st.sampled_from(DISTRIBUTION_NAMES),
)
def test_any_small_record_gives_finite_answers(units, law):
    entry, watched, event = np.array(units).T
    data = rel.lifetimes(time=entry + watched, event=event, entry=entry)
    fit = rel.fit_life(data, law=law)
    assert 0 < fit.law.mean < np.inf
    assert fit.warnings or law == "exponential"
    forecast = rel.forecast_failures(fit, ages_years=data.survivor_ages, years=2).cumulative
    assert (forecast.low <= forecast.high).all()
    assert (forecast.high <= len(data.survivor_ages)).all()
    saving = rel.cheapest_replacement(fit, planned_cost=1, failure_cost=4).saving
    assert 0 <= saving < 1 if data.failures else saving is None
    curve = rel.kaplan_meier(data)
    assert ((curve.low <= curve.survival) & (curve.survival <= curve.high)).all()


def test_bad_records_are_refused_together():
    with pytest.raises(InputError, match=r"event is neither.*row 1.*later than time.*row 2"):
        rel.lifetimes(time=[5, 5], event=[2, 1], entry=[0, 6])
    assert "left out: 1" in rel.lifetimes(time=[0, 5], event=[1, 1]).warnings[0]


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
def test_kaplan_meier_agrees_with_scipy():
    random = np.random.default_rng(4)
    time, event = random.integers(1, 30, 200), random.random(200) < 0.6
    event[time.argmax()] = False
    curve = rel.kaplan_meier(rel.lifetimes(time=time, event=event))
    peer = stats.ecdf(stats.CensoredData.right_censored(time, ~event)).sf
    band = peer.confidence_interval(method="log-log")
    for ours, theirs in ((curve.survival, peer), (curve.low, band.low), (curve.high, band.high)):
        assert ours == pytest.approx(theirs.evaluate(curve.time))


def test_kaplan_meier_median_covers_with_late_entry():
    random = np.random.default_rng(5)
    medians = [rel.kaplan_meier(fleet(random, 500)).quantile(0.5) for _ in range(500)]
    covered = [each.low <= WEAR.quantile(0.5) <= (each.high or np.inf) for each in medians]
    assert 0.925 <= np.mean(covered) <= 0.975


def test_forecast_mean_agrees_with_scipy_for_many_ages():
    random = np.random.default_rng(6)
    fit, ages = rel.fit_life(fleet(random, 500)), random.uniform(0, 70, 5000)
    law = stats.weibull_min(fit.parameters["shape"].value, scale=fit.parameters["scale"].value)
    exact = [
        ((law.sf(ages + year) - law.sf(ages + year + 1)) / law.sf(ages)).sum() for year in range(5)
    ]
    forecast = rel.forecast_failures(fit, ages_years=ages, years=5)
    assert forecast.each_year.value == pytest.approx(exact, rel=1e-4)
    assert forecast.cumulative.value == pytest.approx(np.cumsum(exact), rel=1e-4)
    assert "extrapolated" in forecast.warnings[0]


@pytest.mark.thorough
def test_forecast_and_replacement_intervals_cover():
    random, counts, ages_covered = np.random.default_rng(7), [], []
    best_age = optimize.minimize_scalar(lambda age: yearly_cost(WEAR, age, 0), bounds=(5, 99)).x
    for _ in range(100):
        data = fleet(random, 300)
        fit, ages = rel.fit_life(data), np.round(data.survivor_ages)
        forecast = rel.forecast_failures(fit, ages_years=ages, years=10).cumulative[-1]
        counts.append(
            forecast.low <= (life_from(random, WEAR, ages) < ages + 10).sum() <= forecast.high
        )
        age = rel.cheapest_replacement(fit, planned_cost=1, failure_cost=5).age_years
        ages_covered.append(age.low <= best_age <= (age.high or np.inf))
    assert 0.9 <= np.mean(counts) < 1
    assert 0.9 <= np.mean(ages_covered) < 1


def yearly_cost(law, age, discount_rate):
    """By quadrature, for a planned cost of 1 and a failure cost of 5."""
    interest = np.log1p(discount_rate)
    service = integrate.quad(lambda t: law.survival(t) * np.exp(-interest * t), 0, age)[0]
    planned = law.survival(age) * np.exp(-interest * age)
    return (planned + 5 * (1 - planned - interest * service)) / service


@pytest.mark.parametrize("discount_rate", [0, 0.05])
@pytest.mark.parametrize("name", ["weibull", "lognormal", "normal"])
def test_replacement_age_agrees_with_direct_minimisation(name, discount_rate):
    fit = rel.fit_life(fleet(np.random.default_rng(8), 2000), law=name)
    advice = rel.cheapest_replacement(
        fit, planned_cost=1, failure_cost=5, discount_rate=discount_rate
    )
    best = optimize.minimize_scalar(
        lambda age: yearly_cost(fit.law, age, discount_rate), bounds=(5, 70)
    )
    assert advice.age_years.value == pytest.approx(best.x, rel=2e-3)
    assert advice.cost_per_year == pytest.approx(best.fun, rel=1e-4)
    never = yearly_cost(fit.law, 5000, discount_rate)
    assert advice.run_to_failure_cost_per_year == pytest.approx(never, rel=1e-4)


@pytest.mark.parametrize(("shape", "failure_cost"), [(0.7, 9), (1, 9), (3, 1), (3, 0.5)])
def test_run_to_failure_without_wear_or_without_a_penalty(shape, failure_cost):
    fit = rel.fit_life(fleet(np.random.default_rng(9), 200), shape=shape)
    advice = rel.cheapest_replacement(fit, planned_cost=1, failure_cost=failure_cost)
    assert (advice.run_to_failure, advice.age_years.value, advice.saving) == (True, None, 0)
    assert advice.cost_per_year == pytest.approx(failure_cost / fit.law.mean, rel=1e-4)
