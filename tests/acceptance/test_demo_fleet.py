"""The intervals cover the demo's known rates about as often as they claim."""

import pyarrow.csv
import pytest
from scipy import stats

from gridward.app.demo import fleet

WINDOW = {"start": fleet.START, "end": fleet.END}
CONFIDENCE = 0.9


def coverage(workspace):
    """Whether each interval holds the truth, for each class in each region."""
    # Wearing out adds to the steady rate, so the failures that end a life are left out.
    study = {"where": "effect!=severe_damage", "confidence": CONFIDENCE, **WINDOW}
    rates, repairs = [], []
    for group in workspace.rates(by=["asset_class", "region"], **study).groups:
        truth = fleet.TRUTHS[group.asset_class]
        by_length = (group.rate_per_100_km_years_low, group.rate_per_100_km_years_high)
        low, high = by_length if group.exposure_km_years else (group.rate_low, group.rate_high)
        rates.append(low <= truth.per_year <= high)
        if group.mean_repair_hours:
            repairs.append(
                group.mean_repair_low_hours
                <= truth.mean_repair_hours
                <= group.mean_repair_high_hours
            )
    life = workspace.life_fit(fleet.AGEING_CLASS, confidence=CONFIDENCE, **WINDOW).weibull
    return {
        "rates": rates,
        "repair times": repairs,
        "life": [
            life.shape_low <= fleet.LIFE_SHAPE <= life.shape_high,
            life.scale_low_years <= fleet.LIFE_SCALE_YEARS <= life.scale_high_years,
        ],
    }


@pytest.fixture(scope="module")
def covered(new_workspace):
    found = {}
    for seed in range(1, 7):
        workspace = new_workspace()
        for kind, table in fleet.fleet_tables(seed).items():
            if kind in ("substations", "assets", "outages"):
                pyarrow.csv.write_csv(table, workspace.path / f"{kind}.csv")
                workspace.import_files(kind, workspace.path / f"{kind}.csv", strict=True)
        for figure, hits in coverage(workspace).items():
            found.setdefault(figure, []).extend(hits)
    return found


@pytest.mark.parametrize("figure", ["rates", "repair times", "life"])
@pytest.mark.thorough
def test_coverage_is_not_below_its_claim(covered, figure):
    hits = covered[figure]
    print(f"{figure}: {sum(hits)} of {len(hits)}")

    assert stats.binom.cdf(sum(hits), len(hits), CONFIDENCE) > 0.01


@pytest.mark.thorough
def test_the_rates_intervals_are_not_so_wide_that_they_never_miss(covered):
    assert sum(covered["rates"]) / len(covered["rates"]) < 0.98


def test_every_result_on_the_fleet_says_that_it_is_synthetic(demo_workspace):
    for study in ("rates", "worst_assets", "substation_indices", "substation_energy"):
        assert "synthetic" in {each.label for each in getattr(demo_workspace, study)().diagnostics}


def test_only_the_published_line_is_called_implausible(demo_workspace):
    doubted = demo_workspace.sql(
        "SELECT DISTINCT subject FROM results WHERE contains(verdict, 'implausible')"
    )
    assert list(doubted["subject"]) == ["reference"]
