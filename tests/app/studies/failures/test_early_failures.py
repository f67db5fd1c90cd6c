"""A few early failures among many survivors show a shape, though no life."""

import numpy as np
import pytest
from scipy import optimize

AGES = 10 * ((np.arange(12) + 0.5) / 12) ** (1 / 0.19)


def test_the_fitted_shape_is_given_beside_the_assumed_one(workspace, load):
    load("lifetimes", "time,event", *(f"{age:.12f},1" for age in AGES), *["10,0"] * 1500)
    ages = np.append(AGES, np.full(1500, 10))
    likeliest = optimize.brentq(
        lambda k: 1 / k + np.log(AGES).mean() - ages**k @ np.log(ages) / (ages**k).sum(), 0.05, 5
    )
    for law in ("weibull", "normal"):
        fit = workspace.life_fit("lifetimes", law=law)
        assert (fit.weibull.shape, fit.weibull.basis) == (1, "assumed shape")
        assert fit.weibull.fitted_shape == pytest.approx(likeliest, rel=1e-5)
        assert fit.weibull.fitted_shape_low < 0.19 < fit.weibull.fitted_shape_high < 1
        assert fit.verdict.startswith("0.8% of the lifetimes units fail by 10 years")
        assert fit.verdict.endswith("fit a Weibull shape of 0.2.")
        assert "the rate falls with time" in fit.warnings[0]
