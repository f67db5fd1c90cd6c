from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.linalg import expm

from gridward.engine.line import Renewal, Sampling, line_risk
from tests.engine.line import enumeration
from tests.engine.line.cases import (
    CASCADES,
    FRAGILITY,
    REFERENCE_LINE,
    climate_of,
    line_of,
    model_of,
)

WINDY = climate_of(loc_ms=21, direction_deg=[0, 60], ice_mm=[0, 3])


def renewed(line=REFERENCE_LINE, *, years=300_000, seed=0, renewal=None, **options):
    return line_risk(
        line,
        FRAGILITY,
        WINDY,
        method="catalogue",
        renewal=renewal or Renewal(horizon_years=12),
        sampling=Sampling(years=years, seed=seed),
        **options,
    )


def markov_chain(line, model, years):
    """Failures and each tower's falls by year. A state is the set of towers already rebuilt."""
    states = [
        frozenset(np.flatnonzero(flags).tolist()) for flags in product([0, 1], repeat=len(line))
    ]
    count = len(states)
    generator = np.zeros((count + 1 + len(line),) * 2)
    for row, state in enumerate(states):
        mixed = replace(
            line, conditions=tuple("s355" if n in state else "corroded" for n in range(len(line)))
        )
        for fallen, rate in enumeration.yearly_outcomes(mixed, FRAGILITY, WINDY, model).items():
            generator[row, row] -= rate
            generator[row, [states.index(state | fallen), count]] += rate
            generator[row, [count + 1 + tower for tower in fallen]] += rate
    return np.diff([expm(generator * year)[0, count:] for year in range(years + 1)], axis=0)


@pytest.mark.parametrize("cascade", ["sections", "neighbours"])
def test_agrees_with_a_markov_chain_of_rebuilt_towers(cascade):
    line, model = line_of("ASSA", site_factor=[1.5, 1, 0.95, 1.2]), model_of(cascade)
    expected, risk = markov_chain(line, model, 12), renewed(line, model=model)
    failures, towers = expected[:, 0], expected[:, 1:].mean(axis=0)
    assert failures[-1] < 0.8 * failures[0]
    assert abs(risk.failures_per_year - failures.mean()) < 4 * risk.failures_per_year_error
    assert np.all(np.abs(risk.tower_per_year - towers) < 4 * risk.tower_per_year_error)
    by_year = risk.by_year.failures_per_year
    assert np.all(np.abs(by_year - failures) < 4 * np.sqrt(failures / 25_000))


@pytest.mark.parametrize("cascade", CASCADES)
def test_rebuilding_as_before_gives_the_steady_rates(cascade):
    same, model = (
        Renewal(anchor_condition="corroded", suspension_condition="corroded"),
        model_of(cascade),
    )
    risk = renewed(renewal=same, model=model)
    exact = line_risk(REFERENCE_LINE, FRAGILITY, WINDY, method="exact", model=model)
    assert np.all(
        np.abs(risk.tower_per_year - exact.tower_per_year) < 4 * risk.tower_per_year_error
    )


def test_the_errors_are_the_scatter_between_seeds():
    risks = [renewed(years=6000, seed=seed) for seed in range(120)]
    scatter = np.std([risk.towers_lost_per_year for risk in risks], ddof=1)
    reported = np.mean([risk.towers_lost_per_year_error for risk in risks])
    assert reported == pytest.approx(scatter, rel=0.2)


def test_years_are_rounded_up_to_whole_horizons_and_the_parts_add_up():
    risk = renewed(years=12_001)
    assert risk.year_losses.years.sum() == 12_012
    assert risk.by_year.towers_lost_per_year.mean() == pytest.approx(risk.towers_lost_per_year)
    assert risk.year_losses.in_towers().mean == pytest.approx(risk.towers_lost_per_year)
    assert risk.by_batch_and_year.failures_per_year.mean() == pytest.approx(
        risk.failures_per_year, rel=0.01
    )


def test_intervals_without_renewal_are_not_shown_beside_rates_with_it():
    risk = renewed(years=6000, gumbel_samples=[[21, 2], [22, 2.2]])
    assert risk.failures_per_year_interval is None
    assert "not carried through renewal" in risk.warnings[-1]
