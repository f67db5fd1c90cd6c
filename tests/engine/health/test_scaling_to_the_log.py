import numpy as np
import pytest
from scipy import stats

from gridward.engine.health.scaling import expected_if_alike, scales, score_effect


def fleet(seed, ratio, *, frailty=None, assets=150, years=6):
    """Of two classes. The one with the worse scores fails more, and so do the later years."""
    random = np.random.default_rng(seed)
    asset, year = np.divmod(np.arange(assets * years), years)
    kind = asset % 2
    score = (random.uniform(0.5, 5, assets)[asset] + 2 * kind) * 1.05**year
    exposure = random.uniform(0.3, 1, len(asset))
    own = random.gamma(frailty, 1 / frailty, assets)[asset] if frailty else 1
    rate = 0.1 * (1 + 2 * kind) * 1.2**year * ratio ** (score - 4) * own
    failures = random.poisson(rate * exposure).astype(float)
    return {
        "asset": asset,
        "peers": kind * years + year,
        "score": score,
        "exposure": exposure,
        "failures": failures,
    }


def two_groups(better, worse):
    """A hundred assets at a score of 3, and as many at 4. None fails twice."""
    failures = np.concatenate([np.arange(100) < better, np.arange(100) < worse]).astype(float)
    return score_effect(
        asset=np.arange(200),
        peers=np.zeros(200, int),
        score=np.repeat([3.0, 4.0], 100),
        exposure=np.ones(200),
        failures=failures,
    )


def test_the_scale_is_the_posterior_by_quadrature():
    found = scales(failures=np.array([12.0, 4]), modelled_failures=np.array([3.7, 90]))
    grid = np.linspace(1e-6, 15, 30_001)
    density = stats.gamma.pdf(grid, 0.5, scale=2) * stats.poisson.pmf(12, 3.7 * grid)
    density /= density.sum()
    low, high = found.interval(0.9)
    assert found.factor == pytest.approx([grid @ density, 1])
    assert (low[0], high[0]) == pytest.approx(
        np.interp([0.05, 0.95], density.cumsum(), grid), abs=1e-3
    )
    assert np.isnan([low[1], high[1]]).all()


def test_the_scales_interval_covers_the_true_one():
    failures = np.random.default_rng(0).poisson(2.5 * 20, 4000).astype(float)
    found = scales(failures=failures, modelled_failures=np.full(4000, 20.0))
    low, high = found.interval(0.95)
    assert found.factor.mean() == pytest.approx(2.5, rel=0.02)
    assert ((low < 2.5) & (high > 2.5)).mean() == pytest.approx(0.95, abs=0.02)


def test_two_scores_give_the_ratio_of_their_rates_and_the_g_test():
    found = two_groups(10, 30)
    assert (found.finding, found.ratio) == ("more", pytest.approx(3))
    assert found.p_value == pytest.approx(stats.power_divergence([10, 30], lambda_=0).pvalue)
    assert two_groups(30, 10).finding == "less"
    assert two_groups(20, 20).finding == "unclear"
    assert two_groups(0, 4).finding == "untested"


def test_failures_among_the_worst_alone_give_only_a_lower_end():
    found = two_groups(0, 12)
    assert (found.finding, found.ratio, found.high) == ("more", None, None)
    assert found.low > 1


def test_peers_of_one_score_tell_nothing():
    spells = fleet(0, 1.3)
    assert score_effect(**spells | {"score": spells["peers"] + 1.0}).finding == "untested"


def test_if_alike_each_group_keeps_its_failures():
    peers, exposure, failures = np.array([0, 0, 2]), np.array([1.0, 3, 5]), np.array([8.0, 0, 1])
    found = expected_if_alike(peers=peers, exposure=exposure, failures=failures)
    assert found.tolist() == [2, 6, 1]


@pytest.mark.parametrize("runs", [60, pytest.param(1000, marks=pytest.mark.thorough)])
@pytest.mark.parametrize(("ratio", "frailty"), [(1, None), (1, 1), (1.4, None)])
def test_simulated_fleets_give_their_true_ratio(ratio, frailty, runs):
    found = [score_effect(**fleet(seed, ratio, frailty=frailty)) for seed in range(runs)]
    logs = np.log([each.ratio for each in found])
    assert abs(logs.mean() - np.log(ratio)) < 3 * logs.std() / runs**0.5
    misses = sum(not each.low < ratio < each.high for each in found)
    assert misses <= stats.binom.ppf(0.999, runs, 0.05)
    if ratio > 1:
        assert np.mean([each.finding == "more" for each in found]) > 0.95
    else:
        assert sum(each.finding != "unclear" for each in found) == misses
