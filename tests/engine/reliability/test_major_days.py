import math
from datetime import date, timedelta

import numpy as np
import pytest

from gridward.engine.reliability.major_days import major_day_threshold, major_days


def days_of(year, values):
    return {date(year, 1, 1) + timedelta(n): value for n, value in enumerate(values)}


def codes(found):
    return [warning.code for warning in found.warnings]


def test_the_reference_threshold():
    assert major_day_threshold([1, 2, 4, 8, 0]) == pytest.approx(26.49202, abs=5e-6)


def test_a_day_is_judged_by_the_years_before_and_must_lie_above():
    threshold = major_day_threshold([1, 2, 4, 8])
    found = major_days(days_of(2019, [1, 2, 4, 8, 0]) | days_of(2020, [threshold, 26.5]), [2020])
    assert found.days == (date(2020, 1, 2),)
    assert codes(found) == ["few_days_for_threshold"]


def test_only_five_years_count_and_no_later_one():
    rng = np.random.default_rng(1)
    values = {year: rng.lognormal(year - 2010, 1, 40) for year in range(2010, 2020)}
    daily = {day: v for year, each in values.items() for day, v in days_of(year, each).items()}
    logs = np.log([values[year] for year in range(2012, 2017)])
    found = major_days(daily, [2017])
    assert found.thresholds[2017].threshold == pytest.approx(
        math.exp(logs.mean() + 2.5 * logs.std(ddof=1))
    )
    assert not found.warnings


def test_a_first_year_judges_itself_and_says_so():
    found = major_days(days_of(1999, [1, 2] * 30 + [500]), [1999])
    assert found.days == (date(1999, 3, 2),)
    assert codes(found) == ["major_days_from_own_year"]


def test_one_day_gives_no_threshold():
    found = major_days(days_of(1999, [0, 900]), [1999])
    assert (found.days, codes(found)) == ((), ["no_major_day_threshold"])


def test_none_of_equal_days_is_major():
    assert not any(major_days(days_of(1999, [n] * 7), [1999]).days for n in range(1, 60))
