"""The guide, at each step of a newcomer's way. The data are synthetic."""

import json

import pytest

from gridward.engine.errors import InputError
from gridward.etl.kinds import KINDS
from gridward.schema.views.questions import NEEDS, QUESTIONS
from tests.app.ui.workspaces import import_text
from tests.stored import column, run

TOWERS = "line_id,tower_id,position,latitude,longitude\n" + "".join(
    f"L,T{n},{n},20,{86 + n / 300}\n" for n in range(1, 7)
)
INVENTORY = "asset_id,asset_class,substation_id,commissioned\nA,power_transformer,X,1990-01-01\n"
LOG = "asset_id,start,end,kind\n" + "".join(
    f"L,2020-{month:02}-03T08:00Z,2020-{month:02}-03T09:00Z,forced\n" for month in range(1, 13)
)


def maxima(years):
    rows = (f"S,{2000 + n},{22 + n * 7 % 9}\n" for n in range(years))
    return "station_id,year,wind_speed_ms\n" + "".join(rows)


def states(guide):
    return {row.study: row.state for row in guide.questions}


def test_it_leads_from_towers_to_what_weighs_most(workspace, capsys):
    assert workspace.guide().verdict.startswith(f"None of {len(QUESTIONS)} ")
    import_text(workspace, "towers", TOWERS)
    guide = workspace.guide()
    assert (states(guide)["plan"], states(guide)["grid_storm"]) == ("one step away", "further away")
    assert "wind-maps" in guide.next_kinds
    assert "6 of 6 towers" in guide.assumptions[0].effect

    # Enough for a fit, but too few for the station to be taken unasked.
    import_text(workspace, "stations", "station_id,latitude,longitude\nS,20,86\n")
    import_text(workspace, "annual-maxima", maxima(9))
    assert column(workspace, "SELECT study FROM questions WHERE is_answerable") == ["hazard_fit"]
    assert workspace.guide().next_kinds == ["lines"]
    with pytest.raises(InputError, match="no weather station"):
        workspace.fleet_risk()
    import_text(workspace, "annual-maxima", maxima(10))
    assert "designed for" in workspace.guide().next_step

    workspace.set_basis(design_wind_ms=30, default_people=1000)
    workspace.fleet_risk(design_wind_ms=40, simulated_years=100)
    guide = workspace.guide()
    assert (states(guide)["fleet_risk"], guide.assumptions) == ("ready", [])  # that was a trial
    risk = workspace.fleet_risk(simulated_years=100)
    answer = json.loads(run(capsys, workspace, "guide", "--format", "json").out)
    weighed = [(row["low"], row["high"]) for row in answer["assumptions"] if row["low"] is not None]
    assert weighed == [(row.low, row.high) for row in risk.unknowns]
    assert len(weighed) == 3
    assert risk.unknowns[0].unknown in answer["verdict"]
    assert answer["questions"][0]["result_id"] == risk.provenance.result_id

    workspace.set_basis(design_wind_ms=33)
    guide = workspace.guide()
    assert (states(guide)["fleet_risk"], guide.assumptions) == ("stale", [])


def test_tracks_need_the_basis_and_damage_needs_its_storm(workspace):
    import_text(workspace, "towers", TOWERS)
    import_text(workspace, "tracks", KINDS["tracks"].template)
    guide = workspace.guide()
    assert (guide.next_kinds, guide.next_step[:18]) == ([], "Switch cyclones on")
    workspace.set_basis(cyclones=True)
    assert states(workspace.guide())["fleet_risk"] == "ready"

    felled = import_text(workspace, "damage", "line_id,tower_id\nL,T2\n")  # named after its file
    assert "whose wind is not here" in workspace.guide().next_step
    workspace.undo(felled.files[0].load_id)
    (storm,) = column(workspace, "SELECT storm_id FROM cyclones")
    import_text(workspace, "damage", f"storm_id,line_id,tower_id\n{storm},L,T2\n")
    assert states(workspace.guide())["fleet_calibrate"] == "ready"


def test_the_weather_is_read_once_for_each_version_of_it(workspace):
    def read(year):
        file = workspace.path / f"{year}.csv"
        file.write_text(f"station_id,time,wind_speed_ms\nS,{year}-06-01T00:00Z,9\n")
        return workspace.import_files("weather", file).files[0].load_id

    def fit():
        ready = [row.study for row in workspace.guide().questions if not row.needs]
        assert ready == column(workspace, "SELECT study FROM questions WHERE is_answerable")
        return "hazard_fit" in ready

    note = workspace.path / ".gridward" / "guide.json"
    read(2000)
    assert not fit()
    later = read(2004)
    assert fit()
    workspace.undo(later)
    assert not fit()

    # What it noted is believed until the weather changes, so the weather was not read.
    note.write_text(note.read_text().replace('{"S": 1}', '{"S": 5}'))
    import_text(workspace, "towers", TOWERS)
    assert states(workspace.guide())["hazard_fit"] == "ready"
    note.write_text("{damaged")
    assert not fit()


def test_every_file_that_it_asks_for_has_a_template():
    assert all(KINDS[kind].template for need in NEEDS.values() for kind in need.kinds)


@pytest.mark.thorough
def test_what_it_calls_ready_runs(workspace):
    options = {"plan": {"budget": 1e5}, "capital_plan": {"budget": [1e5]}}
    options["hazard_fit"] = {"station": "S"}
    files = {
        "towers": TOWERS,
        "stations": "station_id,latitude,longitude\nS,20,86\n",
        "annual-maxima": maxima(12),
        "assets": INVENTORY,
        "outages": LOG,
    }
    for kind, text in files.items():
        import_text(workspace, kind, text)
        for row in workspace.guide().questions:
            if row.state == "ready":
                getattr(workspace, row.study)(**options.get(row.study, {}))
    assert sum(row.result_id is not None for row in workspace.guide().questions) == 10
