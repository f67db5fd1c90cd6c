from collections import Counter
from dataclasses import asdict, replace

import numpy as np
import pytest
from scipy.stats import poisson

from gridward.engine.errors import InputError
from gridward.engine.line import Renewal, Sampling, catalogue, exposure, line_risk, monte_carlo
from tests.engine.line import enumeration
from tests.engine.line.cases import (
    CASCADES,
    FRAGILITY,
    REFERENCE_LINE,
    STAND_IN_CLIMATE,
    climate_of,
    flat_fragility,
    line_of,
    model_of,
    random_climate,
    random_line,
    random_readings,
)

SAMPLED = ("monte-carlo", "catalogue")
RUNS = [
    *({"method": method} for method in ("exact", *SAMPLED)),
    {"method": "catalogue", "renewal": Renewal()},
]
QUICK = Sampling(years=100_000, target_error=0.01)


def run(line=REFERENCE_LINE, climate=None, *, sampling=QUICK, fragility=FRAGILITY, **options):
    return line_risk(line, fragility, climate or climate_of(), sampling=sampling, **options)


def assert_within_errors(value, expected, error, errors=4.5):
    assert np.all(np.abs(value - expected) <= errors * error)


@pytest.mark.parametrize("over_storm", ["maximum", "independent"])
@pytest.mark.parametrize("cascade", CASCADES)
@pytest.mark.parametrize("towers", [1, 2, 12, 45, 150])
def test_the_three_methods_agree_on_random_lines(towers, cascade, over_storm):
    random, model = np.random.default_rng(towers), model_of(cascade, over_storm)
    line, climate = random_line(random, towers), random_climate(random)
    exact = run(line, climate, method="exact", model=model)
    sampling = replace(QUICK, years=int(20_000 / exact.failures_per_year))
    for method in SAMPLED:
        risk = run(line, climate, method=method, model=model, sampling=sampling)
        for name in ("failures_per_year", "towers_lost_per_year"):
            value, error = getattr(risk, name), getattr(risk, f"{name}_error")
            assert error < 0.02 * value
            assert_within_errors(value, getattr(exact, name), error + 1e-12 * value)
        assert_within_errors(
            risk.tower_per_year, exact.tower_per_year, risk.tower_per_year_error, 5
        )
        lost = risk.towers_lost_per_year
        assert risk.tower_per_year.sum() == pytest.approx(lost)
        assert risk.suspension_lost_per_year + risk.anchors_lost_per_year == pytest.approx(lost)
        assert sum(n * rate for n, rate in risk.by_towers_lost().items()) == pytest.approx(lost)


@pytest.mark.parametrize("cascade", CASCADES)
def test_groups_agree_with_enumeration(cascade):
    line = line_of(
        "ASASSAA", site_factor=[1.3, 1, 1.4, 1, 0.9, 1.2, 1.5], bearing_deg=range(0, 70, 10)
    )
    climate, model = random_climate(np.random.default_rng(1), storms=2), model_of(cascade)
    expected = Counter()
    for fallen, rate in enumeration.yearly_outcomes(line, FRAGILITY, climate, model).items():
        anchors = 0 if cascade == "simplified" else int(line.is_anchor[list(fallen)].sum())
        expected[len(fallen) - anchors, anchors] += rate
    sampling = Sampling(target_error=0.001, years=int(300_000 / expected.total()))
    for method in SAMPLED:
        risk = run(line, climate, method=method, model=model, sampling=sampling)
        groups = {(g.suspension_lost, g.anchors_lost): g for g in risk.groups}
        assert {key for key, rate in expected.items() if rate > 1e-4 * expected.total()} <= set(
            groups
        )
        for key, group in groups.items():
            assert_within_errors(group.per_year, expected[key], group.per_year_error)


@pytest.mark.parametrize("method", SAMPLED)
def test_the_standard_errors_are_the_scatter_between_seeds(method):
    exact = run(method="exact")
    risks = [run(method=method, sampling=replace(QUICK, seed=seed)) for seed in range(150)]
    for scores in (
        [
            (r.towers_lost_per_year - exact.towers_lost_per_year) / r.towers_lost_per_year_error
            for r in risks
        ],
        [
            (r.tower_per_year[1] - exact.tower_per_year[1]) / r.tower_per_year_error[1]
            for r in risks
        ],
    ):
        assert abs(np.mean(scores)) < 0.3
        assert 0.8 < np.std(scores) < 1.2


@pytest.mark.parametrize("options", RUNS)
def test_one_seed_gives_one_answer_for_any_threads_or_order_of_readings(options):
    random = np.random.default_rng(7)
    line, readings = random_line(random, 40), random_readings(random, storms=1500, readings=3000)
    order = random.permutation(3000)
    shuffled = {name: values[order] for name, values in readings.items()}
    shuffled["storm_id"] = random.permutation(1500)[shuffled["storm_id"]]
    options = {
        **options,
        "record_years": 20,
        "sampling": Sampling(years=150_000, target_error=0.005),
    }
    first = asdict(run(line, climate_of(**readings), threads=1, **options))
    np.testing.assert_equal(asdict(run(line, climate_of(**readings), threads=3, **options)), first)
    np.testing.assert_equal(asdict(run(line, climate_of(**shuffled), threads=2, **options)), first)


@pytest.mark.parametrize("options", RUNS[1:])
def test_another_seed_or_line_gives_another_answer(options):
    risks = (
        run(**options),
        run(**options, sampling=replace(QUICK, seed=1)),
        run(replace(REFERENCE_LINE, line_id="another"), **options),
    )
    assert len({risk.towers_lost_per_year for risk in risks}) == 3


@pytest.mark.parametrize("options", RUNS)
def test_the_size_of_the_batches_changes_nothing(options, monkeypatch):
    climate = random_climate(np.random.default_rng(8), storms=30, readings=60)
    usual = run(climate=climate, **options)
    monkeypatch.setattr(exposure, "_BATCH_VALUES", 3001)
    monkeypatch.setattr(monte_carlo, "_BATCHES_PER_PIECE", 3)
    small = run(climate=climate, **options)
    assert small.samples == usual.samples
    assert small.tower_per_year == pytest.approx(usual.tower_per_year, rel=1e-12)


def test_every_block_of_years_counts_and_has_its_own_storms(monkeypatch):
    monkeypatch.setattr(catalogue, "_STORMS_PER_BLOCK", 100)
    risk, exact = run(method="catalogue", sampling=Sampling(years=300_007)), run(method="exact")
    assert risk.year_losses.years.sum() == 300_007
    assert risk.year_losses.years.min() == 1
    assert_within_errors(
        risk.failures_per_year, exact.failures_per_year, risk.failures_per_year_error
    )


def test_failures_in_a_year_are_poisson_and_the_table_adds_up():
    climate = climate_of(loc_ms=25)
    risk, rate = (
        run(climate=climate, method="catalogue"),
        run(climate=climate, method="exact").failures_per_year,
    )
    table = risk.year_losses
    expected = 100_000 * poisson.pmf(range(5), rate)
    assert_within_errors(np.bincount(table.failures, table.years)[:5], expected, np.sqrt(expected))
    assert table.in_towers().mean == pytest.approx(risk.towers_lost_per_year)
    money = table.in_money(suspension_price=2, anchor_price=30, failure_price=500)
    assert money.mean == pytest.approx(
        2 * risk.suspension_lost_per_year
        + 30 * risk.anchors_lost_per_year
        + 500 * risk.failures_per_year
    )
    every_year = np.sort(np.repeat(money.loss, money.years))
    assert money.value_at_risk(level=0.99) == every_year[98_999]
    assert money.tail_value_at_risk(level=0.99) == pytest.approx(every_year[-1000:].mean())


def test_monte_carlo_runs_until_its_targets_are_met():
    risk = run(climate=STAND_IN_CLIMATE, sampling=Sampling(target_error=0.001))
    assert 0.0008 < risk.towers_lost_per_year_error / risk.towers_lost_per_year <= 0.001
    groups = run(climate=STAND_IN_CLIMATE, sampling=Sampling(group_error=0.02)).groups
    assert 0.016 < max(group.per_year_error / group.per_year for group in groups) <= 0.02


def test_running_out_of_samples_or_years_is_flagged():
    risk = run(sampling=Sampling(max_samples=500))
    assert risk.samples == 500
    assert "stopped short" in risk.warnings[0]
    assert "too short" in run(method="catalogue", sampling=Sampling(years=50)).warnings[0]


@pytest.mark.parametrize(
    "options",
    [
        *RUNS[:3],
        {
            **RUNS[3],
            "renewal": Renewal(anchor_condition="corroded", suspension_condition="corroded"),
        },
    ],
)
def test_a_line_that_never_fails_gives_zeros(options):
    fragility = flat_fragility(suspension_ms=9000, anchor_ms=9000, dispersion=0.01)
    risk = run(fragility=fragility, **options)
    assert (risk.failures_per_year, risk.towers_lost_per_year, risk.groups) == (0, 0, ())


def test_a_catalogue_of_countless_failures_is_refused():
    fragility = flat_fragility(suspension_ms=10, anchor_ms=10, dispersion=0.1)
    with pytest.raises(InputError, match="too many for a catalogue"):
        run(climate=climate_of(loc_ms=40), fragility=fragility, method="catalogue")


@pytest.mark.parametrize("options", RUNS)
def test_progress_rises_to_one_and_can_stop_the_run(options):
    random, shares = np.random.default_rng(9), []
    line, climate = random_line(random, 100), random_climate(random, storms=600, readings=600)
    if options["method"] == "exact":  # With few distinct curves, it is done in one step.
        line = replace(random_line(random, 400), bearing_deg=random.uniform(0, 180, 400))
    run(line, climate, progress=shares.append, **options)
    assert shares == sorted(shares)
    assert 0 < shares[0] < 0.5
    assert shares[-1] == 1

    def interrupt(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(line, climate, progress=interrupt, threads=2, **options)
