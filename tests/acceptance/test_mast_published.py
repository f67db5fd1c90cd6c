"""The 19 sites of Bilionis et al. The file's last column is ours, by independent quadrature."""

import csv
import math
from pathlib import Path

import pytest

from gridward.engine.mast import mast_risk
from gridward.engine.mast.risk import chance_of_failure
from gridward.engine.weather import Gumbel

FILE = Path(__file__).parent / "published" / "mast-sites.csv"
SITES = {
    row.pop("site"): {name: float(value) for name, value in row.items()}
    for row in csv.DictReader(FILE.read_text("utf-8").splitlines())
}
each_site = pytest.mark.parametrize("site", SITES.values(), ids=list(SITES))


def risk_of(site):
    return mast_risk(Gumbel(loc_ms=site["gumbel_loc_ms"], scale_ms=site["gumbel_scale_ms"]))


@each_site
def test_the_50_year_wind_is_the_printed_one(site):
    assert risk_of(site).wind_50_year_ms == pytest.approx(site["published_v50_ms"], abs=0.03)


@each_site
def test_the_printed_rate_gives_the_printed_50_year_chance(site):
    chance = chance_of_failure(failures_per_year=site["published_failures_per_year"], years=50)
    assert 100 * chance == pytest.approx(site["published_50_year_percent"], abs=0.1)


@each_site
def test_the_stand_in_curve_gives_its_reference_rate_near_the_printed_one(site):
    rate = risk_of(site).failures_per_year
    assert rate == pytest.approx(site["stand_in_failures_per_year"], rel=1e-4, abs=0)
    assert abs(math.log(rate / site["published_failures_per_year"])) < math.log(1.6)


def test_the_sites_file_imports_as_it_is(workspace):
    workspace.import_files("masts", FILE, strict=True)
    coastal, inland = (workspace.mast_risk(design_wind_ms=speed) for speed in (33, 27))

    # The paper's text names three sites above 33 m/s, and its table has four.
    above = {mast.mast_id for mast in coastal.masts if mast.exceeds_design}
    assert above == {"Finokalia", "Paximada", "Naxos", "Lefkada"}
    assert (coastal.masts_above_design, inland.masts_above_design) == (4, 19 - 12)


def test_the_demo_has_the_19_sites_with_credit_and_labels(demo_workspace):
    result = demo_workspace.mast_risk()

    assert {mast.mast_id: mast.failures_per_year for mast in result.masts} == pytest.approx(
        {name: site["stand_in_failures_per_year"] for name, site in SITES.items()}, rel=1e-4, abs=0
    )
    assert all(mast.stand_in and "approximate" in mast.caveat for mast in result.masts)
    assert all(
        34.8 < mast.latitude < 41.8 and 19.3 < mast.longitude < 28.3 for mast in result.masts
    )
    assert "4 of 19" in result.verdict
    assert "stand-in" in result.verdict
    assert "Bilionis" in result.assumptions[-1]
