from dataclasses import replace

import numpy as np
import pytest

from gridward.engine.fleet import Station, fleet_risk
from gridward.engine.hazard.between import Neighbours
from gridward.engine.hazard.shared_storms import extremal_coefficient, shared_storms
from gridward.engine.line import Sampling, line_risk
from gridward.engine.line.local_wind import LocalWind
from gridward.engine.weather import Gumbel
from tests.engine.fleet.fleets import member, standard_error
from tests.engine.hazard.records import records
from tests.engine.line import cases


def with_own(line, climate, loc_ms, scale_ms):
    loc_ms, scale_ms = (np.broadcast_to(x, len(line)).astype(float) for x in (loc_ms, scale_ms))
    local = LocalWind.of(climate.annual_maximum, loc_ms=loc_ms, scale_ms=scale_ms)
    return replace(line, local_wind=local)


@pytest.mark.parametrize("cascade", cases.CASCADES)
@pytest.mark.parametrize(("loc_ms", "scale_ms"), [(24, 1.5), (16, 4), (13, 1.2), (26, 3)])
def test_one_local_climate_for_all_towers_gives_the_risk_in_that_climate(cascade, loc_ms, scale_ms):
    random = np.random.default_rng(4)
    line = cases.random_line(random, 9)
    station = replace(
        cases.random_climate(random),
        annual_maximum=Gumbel(loc_ms=18, scale_ms=2),
        storm_rate="poisson",
        threshold_ms=15,
    )
    local = with_own(line, station, loc_ms, scale_ms)
    # What the station's threshold is at the towers, unless that is above their own.
    threshold_ms = min(15, loc_ms - 1.5 * scale_ms)
    gumbel = Gumbel(loc_ms=loc_ms, scale_ms=scale_ms)
    there = replace(station, annual_maximum=gumbel, threshold_ms=threshold_ms)
    how = {"method": "exact", "model": cases.model_of(cascade, "independent")}
    found = line_risk(local, cases.FRAGILITY, station, **how)
    expected = line_risk(line, cases.FRAGILITY, there, **how)
    assert found.failures_per_year == pytest.approx(expected.failures_per_year, rel=1e-4)
    assert found.tower_per_year == pytest.approx(expected.tower_per_year, rel=1e-4)


@pytest.mark.parametrize("cascade", cases.CASCADES)
def test_the_sampled_methods_and_the_fleet_s_years_agree_with_the_exact_one(cascade):
    climate, model = cases.STAND_IN_CLIMATE, cases.model_of(cascade)
    plain = cases.line_of("ASSASSSASA")
    line = with_own(plain, climate, np.linspace(14, 25, 10), np.linspace(3.5, 1.5, 10))
    exact = line_risk(line, cases.FRAGILITY, climate, method="exact", model=model)
    how = {"method": "catalogue", "model": model, "sampling": Sampling(years=50_000)}
    drawn = line_risk(line, cases.FRAGILITY, climate, **how)
    gap = drawn.towers_lost_per_year - exact.towers_lost_per_year
    assert abs(gap) < 4 * drawn.towers_lost_per_year_error
    members, stations = [member("L", line), member("P", plain)], {"S": Station(climate=climate)}
    fleet = fleet_risk(members, stations, cases.FRAGILITY, model=model, years=50_000)
    assert fleet.lines[0].failures_per_year == exact.failures_per_year
    gap = fleet.independent.mean - fleet.loss_per_year
    assert abs(gap) < 4 * standard_error(fleet.independent)


def brute_force(loc_ms, scale_ms, b, *, median_ms, dispersion, years):
    """Failures and collapses a year, with each tower's own b in every storm and no cascades."""
    random = np.random.default_rng(5)
    lowest = ((median_ms * np.exp(-4 * dispersion) - loc_ms) / scale_ms).min() - np.log(b.max())
    failures = collapses = 0
    for _ in range(years // 1000):
        count = random.poisson(1000 * np.exp(-lowest))
        level = lowest + random.exponential(size=(count, 1))
        speed_ms = loc_ms + scale_ms * (level + np.log(b)[random.integers(len(b), size=count)])
        falls = speed_ms > median_ms * np.exp(dispersion * random.normal(size=speed_ms.shape))
        failures, collapses = failures + falls.any(axis=1).sum(), collapses + falls.sum()
    return failures / years, collapses / years


@pytest.mark.parametrize(("calm_ms", "least", "most"), [(18, 0.97, 1.08), (24, 1.2, 1.5)])
def test_against_storms_that_change_along_the_line(calm_ms, least, most):
    """Collapses are exact. Failures are too few, by no more than the mean of the largest b."""
    ends = np.array([[50.0, 8.0], [51.8, 8.0]])
    near = Neighbours.of(np.linspace(*ends, 12), ends)
    loc_ms, scale_ms = near.mean(np.array([[calm_ms, 24], [2.0, 2.0]]))
    b = near.mean(shared_storms(records(sites=2, common=0.4)).b)
    curves = {"median_ms": 30, "dispersion": 0.05}
    failures, collapses = brute_force(loc_ms, scale_ms, b, **curves, years=100_000)
    climate = cases.climate_of(loc_ms=24, scale_ms=2, speed_ms=20, direction_deg=90)
    found = line_risk(
        with_own(cases.line_of("A" * 12), climate, loc_ms, scale_ms),
        cases.flat_fragility(suspension_ms=30, anchor_ms=30, dispersion=0.05),
        climate,
        method="exact",
        model=cases.model_of("simplified"),
    )
    assert found.towers_lost_per_year == pytest.approx(collapses, rel=0.04)
    assert least < failures / found.failures_per_year < min(most, extremal_coefficient(b))
