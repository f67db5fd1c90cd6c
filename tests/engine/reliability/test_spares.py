"""Stocks of spares, against the reference values, quadrature and a simulated store."""

import numpy as np
import pytest
from scipy import integrate, stats

from gridward.engine.errors import InputError
from gridward.engine.reliability.spares import Demand, failure_demand, stocks, storm_demand

FREE = {"holding_per_year": 0, "waiting_per_year": 0}


def test_the_reference_fleet():
    found = stocks(failure_demand(Demand(87 * 0.012 * 1.5)), **FREE)
    reference = [0.208879, 0.535984, 0.792106, 0.925803, 0.978145]
    assert found.chance_enough[:5] == pytest.approx(reference, rel=1e-5)
    assert [found.for_service_level(level) for level in (0.2, 0.9, 0.95)] == [0, 3, 4]


def test_an_uncertain_rate_mixes_poisson_over_its_gamma():
    found = failure_demand(Demand(2, shape=3), Demand(0.5)).cumsum()
    for spares in (0, 3, 9):
        expected, _ = integrate.quad(
            lambda mean, s=spares: (
                stats.poisson.cdf(s, mean + 0.5) * mean**2 * 1.5**3 / 2 * np.exp(-1.5 * mean)
            ),
            0,
            np.inf,
        )
        assert found[spares] == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("ratio", [0.5, 3, 40, 1e4])
def test_the_cheapest_stock_is_at_the_critical_fractile(ratio):
    found = stocks(failure_demand(Demand(4.2)), holding_per_year=1, waiting_per_year=ratio)
    assert found.cheapest == (stats.poisson.ppf(1 - 1 / ratio, 4.2) if ratio > 1 else 0)


@pytest.mark.parametrize("sizes", [[1], [2, 7, 30]])
def test_units_wait_as_in_a_simulated_store(sizes):
    random, years, spares = np.random.default_rng(1), 400_000, 3
    storms = np.sort(random.uniform(0, years, random.poisson(0.6 * years)))
    needed = storms.repeat(random.choice(sizes, len(storms)))
    waits = np.maximum(needed[:-spares] + 2 - needed[spares:], 0)  # first come, first served
    counts, each = np.unique(np.bincount(needed.astype(int), minlength=years), return_counts=True)
    demand = storm_demand(counts=counts, years=each, lead_time_years=2)
    assert stocks(demand, **FREE).units_waiting[spares] == pytest.approx(
        waits.sum() / years, rel=0.03
    )


@pytest.mark.parametrize("lead_time", [0, 0.25, 1, 2.5])
def test_any_lead_time_keeps_the_storms_mean(lead_time):
    demand = storm_demand(counts=[0, 5, 40], years=[90, 8, 2], lead_time_years=lead_time)
    assert demand.sum() == pytest.approx(1)
    assert demand @ np.arange(len(demand)) == pytest.approx(1.2 * lead_time)


def test_no_failures_need_no_spare_and_too_many_are_refused():
    assert stocks(failure_demand(Demand(0, 2)), **FREE).for_service_level(0.999) == 0
    with pytest.raises(InputError, match="limit is 1,000,000"):
        failure_demand(Demand(1e9))


@pytest.mark.parametrize("storms_per_year", [0.2, 2])
def test_a_quarter_of_a_year_takes_a_quarter_of_its_storms(storms_per_year):
    """Against quarters that are simulated as such. A storm fells 4 towers on average."""
    random = np.random.default_rng(0)

    def losses(years):
        storms = random.poisson(storms_per_year * years, 100_000)
        return storms + random.poisson(3 * storms)

    counts, years = np.unique(losses(1), return_counts=True)
    found = storm_demand(counts=counts, years=years, lead_time_years=0.25)
    quarters = np.bincount(losses(0.25), minlength=len(found)) / 100_000
    assert found.min() >= 0
    assert found.cumsum() == pytest.approx(quarters.cumsum()[: len(found)], abs=0.01)
    assert found @ np.arange(len(found)) == pytest.approx(np.average(counts, weights=years) / 4)


def test_a_part_of_years_that_all_have_losses_holds_all_or_none():
    found = storm_demand(counts=[1, 3], years=[1, 1], lead_time_years=0.5)
    assert found == pytest.approx([0.5, 0.25, 0, 0.25])
