import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import ndtr
from scipy.stats import binom

from gridward.engine.errors import InputError
from gridward.engine.line import Fragility, FragilityRow, fit_curve
from tests.engine.line.cases import FRAGILITY


def row(ice_mm, angle_deg, median_ms=30):
    return FragilityRow(
        condition="own",
        role="anchor",
        ice_mm=ice_mm,
        angle_to_line_deg=angle_deg,
        median_ms=median_ms,
        dispersion=0.1,
    )


def test_angles_fold_into_a_quarter_turn():
    curves = {FRAGILITY.curve("s460", "anchor", angle_to_line_deg=a) for a in (30, 150, 210, -30)}
    assert len(curves) == 1


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([row(0, 0), row(0, 0, 31)], "two different curves"),
        ([row(0, 0), row(0, 90), row(5, 0)], "no curve for 5 mm at 90°"),
    ],
)
def test_a_table_must_be_a_full_grid(rows, message):
    with pytest.raises(InputError, match=message):
        Fragility(rows)


@pytest.mark.parametrize("seed", range(6))
def test_the_fit_is_where_a_general_optimiser_finds_the_likelihood_highest(seed):
    random = np.random.default_rng(seed)
    speed, trials = random.uniform(20, 45, 12), random.integers(5, 200, 12)
    collapses = random.binomial(trials, ndtr(np.log(speed / 32) / random.uniform(0.05, 0.4)))

    def misfit(logs):
        chance = ndtr((np.log(speed) - logs[0]) / np.exp(logs[1]))
        return -binom.logpmf(collapses, trials, chance).sum()

    best = minimize(
        misfit, [3.4, -1], method="Nelder-Mead", options={"xatol": 1e-9, "fatol": 1e-12}
    )
    curve = fit_curve(speed_ms=speed, trials=trials, collapses=collapses)
    assert (curve.median_ms, curve.dispersion) == pytest.approx(np.exp(best.x), rel=1e-6)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"collapses": [0, 0, 0]}, "Widen the range"),
        ({"collapses": [0, 4, 10]}, "dispersion cannot be fitted"),
        ({"collapses": [8, 5, 2]}, "more frequent with speed"),
        ({"collapses": [10, 5, 0]}, "more frequent with speed"),
        ({"collapses": [5, 5, 5]}, "more frequent with speed"),
        ({"collapses": [1, 5, 11]}, "up to the number of trials"),
        ({"collapses": [0.1, 0.5, 0.9]}, "whole numbers"),
        ({"collapses": [1, 5]}, "for each speed"),
        ({"speed_ms": [0, 30, 40]}, "above 0"),
        ({"added_dispersions": [-0.1]}, "added dispersion"),
    ],
)
def test_counts_that_fix_no_curve_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        fit_curve(**{"speed_ms": [30, 35, 40], "trials": 10, "collapses": [1, 5, 9], **given})
