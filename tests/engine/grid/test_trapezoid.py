import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.grid.trapezoid import trapezoid

KNOTS = [50, 74, 127, 577], [99, 73, 73, 99]


def of(*values, **options):
    """Hourly samples, with a storm over the first two hours."""
    return trapezoid(np.arange(len(values)), values, storm_start=0, storm_end=2, **options)


@pytest.mark.parametrize("hours", [np.array(KNOTS[0]), np.arange(700)], ids=["knots", "hourly"])
def test_the_published_base_case(hours):
    found = trapezoid(hours, np.interp(hours, *KNOTS), storm_start=50, storm_end=74)
    assert found.fall_per_hour == pytest.approx(-1.0833, abs=5e-5)
    assert (found.depth, found.wait_hours, found.minimum) == (26, 53, 73)
    assert found.recovery_per_hour == pytest.approx(0.0578, abs=5e-5)
    assert (found.fall_area, found.wait_area, found.recovery_area) == (312, 1378, 5850)
    assert found.area == 7540 == pytest.approx(found.exact_area)
    assert not found.is_censored


def test_without_a_fall_there_is_no_wait_and_no_recovery():
    found = of(10, 10, 10, 10)
    assert (found.fall_per_hour, found.depth, found.area, found.exact_area) == (0, 0, 0, 0)
    assert (found.wait_hours, found.recovery_per_hour, found.is_censored) == (None, None, False)


def test_a_dip_during_the_storm_shows_in_the_minimum_and_the_exact_area():
    found = of(10, 2, 10, 10)
    assert (found.area, found.minimum, found.exact_area) == (0, 2, 8)
    found = of(10, 2, 6, 5, 8, 10, 9)
    assert (found.depth, found.wait_hours, found.recovery_hours, found.minimum) == (4, 1, 2, 2)
    assert (found.area, found.exact_area) == (4 + 4 + 4, 8 + 4 + 5 + 2)


def test_a_curve_that_ends_too_soon_is_censored():
    rising, flat = of(10, 8, 6, 6, 7), of(10, 8, 6, 6, 6)
    assert (rising.wait_hours, rising.wait_area, rising.exact_area) == (1, 4, 11.5)
    assert (flat.wait_hours, flat.wait_area, flat.fall_area) == (None, None, 4)
    for found in (rising, flat):
        assert (found.is_censored, found.recovery_per_hour, found.area) == (True, None, None)


def test_a_target_ends_the_recovery_early():
    assert of(10, 8, 6, 7, 9, 9, 10, recovery_target=0.9).recovery_hours == 2
    assert of(10, 8, 6, 7, 9, 9, 10).recovery_hours == 4
    shallow = of(10, 10, 9.5, 9.5, recovery_target=0.9)
    assert (shallow.area, shallow.wait_hours, shallow.is_censored) == (0.5, None, False)


def test_a_solvers_rounding_is_no_repair():
    assert of(1000, 900, 800, 800 + 1e-6, 800, 1000 - 1e-6).wait_hours == 2


def test_a_storm_may_start_and_end_between_samples():
    found = trapezoid([0, 10, 20], [10, 0, 10], storm_start=2, storm_end=10)
    assert (found.initial, found.depth, found.fall_per_hour) == (8, 8, -1)


@pytest.mark.parametrize(
    ("hours", "values", "complaint"),
    [([0, 1], [1, 1], "does not fit"), ([0, 3, 3], [1, 1, 1], "must rise"), ([0, 3], [1], "each")],
)
def test_unfit_curves_are_refused(hours, values, complaint):
    with pytest.raises(InputError, match=complaint):
        trapezoid(hours, values, storm_start=0, storm_end=2)
