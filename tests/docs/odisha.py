"""Odisha's towers and cyclone Fani, by the command line: the first rows of docs/validation.md."""

import json

import vl_convert

from gridward.app.charts.style import standalone
from gridward.app.studies.fleet.hindcast.charts import chart
from gridward.schema.results.calibration import FleetHindcast
from tests.docs.pages import DOCS
from tests.stored import command

FANI = "bio012019"
MAP = DOCS / "images" / "fani-hindcast.png"
RECORDS = {
    "with 1982 to 2023 called complete": ("--complete-from", 1982, "--complete-to", 2023),
    "on Fani alone": (),
}


def answer(folder, *words):
    output = folder / "answer.json"
    assert command(folder, *words, "--output", output) == 0, words
    return json.loads(output.read_text("utf-8"))


def import_odisha(folder, public_data):
    storms = public_data / "storms"
    damage = storms / "fani_2019" / "collapsed_towers.csv"
    for words in (
        ("init",),
        ("import", "towers", public_data / "towers" / "odisha" / "towers.csv"),
        ("import", "tracks", *sorted((storms / "tracks" / "jtwc_north_indian").iterdir())),
        ("import", "damage", damage, "--set", f"storm_id={FANI}"),
        ("basis", "set", "--design-wind", "50 m/s gust", "--cyclones"),
        ("basis", "set", "--default-people", 50_000, "--discount-rate", 0.04),
    ):
        assert command(folder, *words) == 0, words


def hindcast(folder):
    return FleetHindcast.model_validate(answer(folder, "fleet", "hindcast", FANI, "--uncalibrated"))


def hindcast_rows(found):
    yield (
        "Towers that Fani felled, from a design wind alone [F]",
        f"median {found.towers_lost_median:,}; 90% range {found.towers_lost_low:,} to "
        f"{found.towers_lost_high:,}; mean {found.expected_towers_lost:,.0f}",
    )
    yield (
        "Which fell: AUC above 30 m/s, by predicted chance; by wind alone [F]",
        f"{found.auc_in_strong_wind:.3f}; {found.auc_of_wind_alone:.3f}, "
        f"among {found.towers_in_strong_wind:,} towers",
    )


def yearly_rows(folder):
    """It leaves the towers calibrated on Fani alone."""
    for record, flags in RECORDS.items():
        fit = answer(folder, "fleet", "calibrate", *flags)
        risk = answer(folder, "fleet", "risk")
        with_cascades = risk["towers_lost_per_year"] / risk["towers_studied"]
        rates = f"{risk['collapses_per_tower_year']:.1e}; {with_cascades:.1e} with cascades"
        yield (
            f"Collapses a tower-year, calibrated {record} [F]",
            f"{rates.replace('e-0', 'e-')}; at a strength of {fit['strength_factor']:.2f}",
        )


def draw_map(found):
    spec = standalone(chart(found)).to_dict(validate=False)
    MAP.write_bytes(vl_convert.vegalite_to_png(spec, allowed_base_urls=[]))
