import csv
from functools import partial
from pathlib import Path

import pytest

from gridward.app import InputError
from gridward.etl.kinds import KINDS
from tests.stored import codes, column, counts, import_rows, run

PUBLISHED = Path(__file__).parents[3] / "acceptance" / "published"
ENERGY = "substation_id,year,month,energy_mwh"
WINDOW = {"start": "2003-01-01", "end": "2005-01-01"}


@pytest.fixture(scope="module")
def oracle(new_workspace):
    workspace = new_workspace()
    load = partial(import_rows, workspace)
    load(
        "assets",
        "asset_id,asset_class,substation_id",
        "A,bus,S",
        "B,bus,S",
        "C,bus,S",
        "D,bus,quiet",
    )
    load(
        "outages",
        "asset_id,start,end,kind",
        "A,2003-03-10T10:00Z,2003-03-10T12:00Z,forced",
        "B,2003-03-10T11:00Z,2003-03-10T14:00Z,forced",
        "C,2003-03-31T22:00Z,2003-04-01T03:00Z,forced",
        "C,2004-06-01T00:00Z,2004-06-01T09:00Z,planned",
    )
    load("energy", ENERGY, "S,2003,3,7440", "S,2003,4,14400")
    return workspace


@pytest.mark.parametrize(
    ("mode", "expected"),
    [
        ("sum", (1.497948, 3.333333, 4.993160, 49.93160, 10)),
        ("union", (0.998632, 4.5, 4.493844, 59.91792, 13.33333)),
    ],
)
def test_the_historical_oracle(oracle, mode, expected):
    row, quiet = oracle.substation_indices(mode=mode, **WINDOW).substations

    assert (
        row.rate_per_year,
        row.mean_outage_hours,
        row.outage_hours_per_year,
        row.energy_not_served_mwh_per_year,
        row.mean_load_lost_mw,
    ) == pytest.approx(expected, rel=1e-5)
    assert (quiet.outages, quiet.rate_high > 0) == (0, True)


def test_a_month_without_energy_gives_no_figure_rather_than_a_low_one(oracle):
    result = oracle.substation_indices("S", include_planned=True, **WINDOW)

    assert len(result.outages) == result.substations[0].outages == 4
    assert result.substations[0].energy_not_served_mwh_per_year is None
    assert any("2004-06" in warning for warning in result.warnings)


def test_a_second_row_for_a_month_and_an_impossible_peak_are_refused(load):
    months = ["S,2003,2,10,28,9:30 PM", "S,2003,2,11,,", "S,2003,4,10,31,", "S,2003,5,10,1,25:00"]

    assert counts(load("energy", f"{ENERGY},peak_day,peak_time", *months)) == (4, 1, 0, 3)


def test_a_year_filled_in_from_march_gives_the_printed_figures(workspace, load):
    with (PUBLISHED / "table_10_1_system_load_2003.csv").open() as file:
        system = [
            f"system,2003,{row['month']},{float(row['energy_gwh']) * 1000},{row['peak_mw']}"
            for row in csv.DictReader(file)
        ]
    load("energy", f"{ENERGY},peak_mw", *system, "Agioi Theodoroi,2003,3,10097,21.45")
    change = workspace.fill_energy("Agioi Theodoroi", year=2003, month=3, like="system")
    (year,) = workspace.substation_energy("Agioi Theodoroi").years

    assert (year.estimated_months, year.peak_at[:7]) == (11, "2003-07")
    assert (year.energy_mwh, year.peak_mw) == (
        pytest.approx(126_663, abs=6),
        pytest.approx(27.35, abs=0.01),
    )
    assert workspace.substation_energy("system").years[0].load_factor == pytest.approx(
        0.607871, rel=1e-5
    )
    workspace.undo(change.load_id)
    assert column(workspace, "SELECT count(*) FROM energy") == [13]


def test_the_template_layout_is_the_ring_oracle(workspace, load, capsys):
    load("layouts", *KINDS["layouts"].template.splitlines())
    result = run(capsys, workspace, "substation", "layout", "example-ring", "--format", "json").json
    (point,) = result["load_points"]

    assert (
        point["interruptions_per_year"],
        point["outage_hours_per_year"],
        point["mean_outage_hours"],
    ) == pytest.approx((0.1381662, 0.1675015, 1.212319), rel=1e-5)
    assert sum(event["hours_per_year"] for event in result["events"]) == pytest.approx(
        0.1675015, rel=1e-5
    )


def test_a_layout_takes_its_figures_from_the_log_and_a_common_mode_from_its_row(oracle):
    load = partial(import_rows, oracle)
    header = (
        "component_id,kind,connects_to,asset_class,switching_hours,failures_per_year,repair_hours"
    )
    load(
        "layouts",
        header,
        "In,source,B,,,,",
        "B,bus,Out,bus,1,,",
        "Out,load,,,,,",
        name="radial.csv",
    )
    (measured,) = oracle.rates().groups
    (point,) = oracle.substation_layout("radial").load_points

    assert point.interruptions_per_year == pytest.approx(measured.rate_per_year)
    assert point.mean_outage_hours == pytest.approx(measured.mean_repair_hours)
    assert point.planned_outage_hours_per_year == pytest.approx(9 * measured.planned_per_year)

    pair = ["In,source,P;Q,,,,", "P,line,Out,,,,", "Q,line,Out,,,,", "Out,load,,,,,"]
    load("layouts", header, *pair, "Ice,common_mode,P Q,,,0.1,5", name="pair.csv")
    assert oracle.substation_layout("pair").load_points[0].outage_hours_per_year == pytest.approx(
        0.5
    )
    with pytest.raises(InputError, match="--loads: these size a bus scheme"):
        oracle.substation_layout("pair", loads=3)


def test_a_broken_layout_is_refused_whole_with_all_its_faults(workspace, load):
    with pytest.raises(InputError, match=r"(?s)no load.*Nowhere"):
        load("layouts", "component_id,kind,connects_to", "In,source,Nowhere")
    assert column(workspace, "SELECT count(*) FROM layouts") == [0]


def test_the_schemes_table_repeats_each_scheme_and_calls_its_figures_illustrative(workspace):
    compared = workspace.substation_schemes(loads=1)
    ring = workspace.substation_layout("ring", loads=1)
    hours = {row.scheme: row.outage_hours_per_year for row in compared.schemes}

    assert hours["ring"] == ring.load_points[0].outage_hours_per_year < hours["single"]
    assert {symbol.layout_id for symbol in compared.symbols} == set(hours)
    assert codes(compared)[0] == "illustrative_figures"
