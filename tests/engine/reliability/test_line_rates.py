import numpy as np
import pytest
from scipy import integrate

from gridward.engine.errors import InputError
from gridward.engine.reliability import frequent_failers, shrunk_rates
from gridward.engine.reliability.line_rates import line_rate_parts


def parts_of(failures, km, years=1.0, at_terminals=0):
    ones = np.ones(len(km))
    return line_rate_parts(
        failures=failures,
        terminal_failures=at_terminals * ones,
        exposure_years=years * ones,
        length_km=km,
    )


@pytest.mark.parametrize("marked", [0, 0.5, 1])
def test_both_parts_are_recovered_however_many_terminal_faults_are_marked(marked):
    random = np.random.default_rng(1)
    km, years = random.lognormal(3.5, 1.2, 4000), random.uniform(2, 10, 4000)
    at_terminals = random.poisson(0.4 * years)
    failures = at_terminals + random.poisson(0.01 * km * years)
    fit = parts_of(failures, km, years, random.binomial(at_terminals, marked))

    assert (fit.terminal_per_year, fit.per_km_year) == pytest.approx((0.4, 0.01), rel=0.05)
    assert (fit.terminal_per_year + fit.per_km_year * km) @ years == pytest.approx(failures.sum())


def test_the_share_is_its_posterior_mean():
    def likelihood(share):  # of the mean length, the lines have 0.2 and 1.8
        return (share + (1 - share) * 0.2) ** 2 * (share + (1 - share) * 1.8) ** 5

    share = (
        integrate.quad(lambda s: s * likelihood(s), 0, 1)[0] / integrate.quad(likelihood, 0, 1)[0]
    )

    assert parts_of([2, 5], [10, 90]).terminal_per_year == pytest.approx(3.5 * share, rel=1e-5)


def test_ordinary_short_lines_are_not_flagged_and_a_bad_one_keeps_its_rate():
    random = np.random.default_rng(2)
    km = random.lognormal(3, 2, 500)
    failures = random.poisson(0.5 + 0.005 * km)
    size = parts_of(failures, km).relative_rate

    assert frequent_failers(failures=failures, exposure_years=km).flagged.sum() > 10
    assert not frequent_failers(failures=failures, exposure_years=size).flagged.any()
    km[0], failures[0] = 0.1, 5
    size = parts_of(failures, km).relative_rate
    assert (
        shrunk_rates(failures=failures, exposure_years=size).rate_per_year.value[0] * size[0] > 0.4
    )


def test_no_failure_one_line_and_impossible_records():
    assert parts_of([0, 0], [10, 30]).relative_rate == pytest.approx([0.75, 1.25])
    assert parts_of([3], [10]).relative_rate == pytest.approx([1])
    with pytest.raises(InputError, match="cannot exceed"):
        parts_of([1], [10], at_terminals=2)
    with pytest.raises(InputError, match="both a length"):
        parts_of([1], [0])
