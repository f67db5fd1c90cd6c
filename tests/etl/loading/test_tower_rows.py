"""Order, shared towers and corrections, whatever the file's format."""

import json

import pytest
from typer.testing import CliRunner

from gridward.app.cli import program
from gridward.engine.errors import InputError
from tests.etl.formats.towers.maps import BENT, HEADER, along, counts, said, spelt, table
from tests.stored import rows

STRAIGHT = [(300 * n, 0) for n in range(6)]
ALONGSIDE = [(300, -300), *((east, 0.4) for east in (300, 600, 900)), (900, 300)]
"""Joins STRAIGHT at its second tower, and leaves it at its fourth."""
NAMES = ["T1", "T2", "T3", "T4", "T5", "T6"]


def test_rows_alone_never_give_the_order(load):
    with pytest.raises(InputError, match="no position is given"):
        load("towers", "line_id,tower_id", "L,T1", "L,T2")


def test_a_line_that_branches_is_rejected_and_the_others_load(load):
    tee = table("Tee", [*STRAIGHT, (600, 300), (600, 600)])
    assert counts(load("towers", HEADER, *tee, *table("L", BENT))) == (14, 6, 0, 8)


def test_ids_settle_a_sharp_corner(workspace, load):
    places = [(-900, 0), (-600, 0), (-300, 0), (0, 0), (-190, 250), (-380, 500)]
    load("towers", HEADER, *table("L", places)[::-1])
    assert along(workspace, "L") == NAMES


def test_new_towers_fit_among_the_stored_ones(workspace, load):
    load("towers", HEADER, *table("L", STRAIGHT))
    load("towers", HEADER, *table("L", [(450, 0), (-300, 0)], prefix="N"), name="new.csv")
    assert along(workspace, "L") == ["N2", "T1", "T2", "N1", *NAMES[2:]]


def test_a_mended_coordinate_mends_the_order(workspace, load):
    load("towers", HEADER, *table("L", [(0, 0), (750, 0), *STRAIGHT[2:]]))
    assert along(workspace, "L")[:3] == ["T1", "T3", "T2"]
    load("towers", HEADER, *table("L", STRAIGHT))
    assert along(workspace, "L") == NAMES


def test_a_retired_tower_may_stand_where_its_successor_does(workspace, load):
    old = table("L", STRAIGHT[2:3], prefix="old")[0] + ",2001-02-03"
    report = load("towers", f"{HEADER},retired", old, *(f"{r}," for r in table("L", STRAIGHT)))
    assert (counts(report), along(workspace, "L")) == ((7, 7, 0, 0), NAMES)


def test_a_long_span_is_reported(load):
    assert "over 3 km end at L/T2" in said(load("towers", HEADER, *table("L", [(0, 0), (3100, 0)])))


@pytest.fixture
def sharing(workspace, load):
    load("towers", HEADER, *table("A", STRAIGHT), name="a.csv")
    workspace.line_event("A", speed_ms=30, direction_deg=0)
    report = load("towers", HEADER, *table("B", ALONGSIDE, prefix="U"), name="b.csv")
    return report.files[0].load_id


def test_lines_on_one_spot_share_a_tower_and_part_at_anchors(workspace, sharing):
    shared = [None, "A/T2", "A/T3", "A/T4", None]
    assert (
        along(workspace, "B", "structure_id") == along(workspace, "A", "structure_id")[:5] == shared
    )
    assert (spelt(workspace, "A"), spelt(workspace, "B")) == ("AASASA", "AASAA")
    assert "lines meet or part" in along(workspace, "A", "role_reason")[1]
    assert rows(workspace, "SELECT count(*) FROM register WHERE asset_class = 'tower'") == [(8,)]
    assert rows(workspace, "SELECT is_stale FROM results") == [(True,)]
    studied = workspace.line_event("A", speed_ms=30, direction_deg=0).towers
    assert [tower.role for tower in studied] == along(workspace, "A", "role")


@pytest.mark.parametrize("way", ["undo", "delete", "replace"])
def test_findings_follow_when_the_other_line_goes(workspace, load, sharing, way):
    if way == "undo":
        workspace.undo(sharing)
    elif way == "replace":
        load("towers", HEADER, *table("B", [(0, 900), (0, 1200)]), name="b.csv", replace=True)
    else:
        workspace.add("lines", line_id="B")
        workspace.delete("lines", line_id="B", with_dependents=True)
    assert spelt(workspace, "A") == "ASSSSA"
    assert along(workspace, "A", "structure_id") == [None] * 6


def test_a_correction_reaches_every_line_of_a_tower_and_ties_it_to_none(workspace, sharing):
    workspace.edit("towers", line_id="B", tower_id="U3", role="anchor")
    assert along(workspace, "A", "role")[2] == "anchor"
    assert "another line" in along(workspace, "A", "role_reason")[2]
    workspace.edit("towers", line_id="B", tower_id="U3", latitude=38.0003)
    assert along(workspace, "B", "structure_id")[2] is None


def test_own_ids_keep_towers_on_one_spot_apart(workspace, sharing):
    for line_id, tower_id in (("A", "T3"), ("B", "U3")):
        workspace.edit("towers", line_id=line_id, tower_id=tower_id, structure_id=tower_id)
    assert along(workspace, "A", "lines_carried") == [1, 2, 1, 2, 1, 1]


def test_outages_of_a_shared_tower_meet_under_one_id(workspace, load):
    load("towers", HEADER, *table("B", ALONGSIDE, prefix="U"), name="b.csv")
    load("outages", "asset_id,start", "B/U3,2020-01-01T00:00")
    load("towers", HEADER, *table("A", STRAIGHT), name="a.csv")
    load("outages", "asset_id,start", "A/T3,2021-01-01T00:00", "T3,2022-01-01T00:00", name="2.csv")
    assert rows(workspace, "SELECT asset_id FROM outage_records") == [("B/U3",)] * 3
    assert rows(workspace, "SELECT count(*) FROM register WHERE asset_class = 'tower'") == [(8,)]


@pytest.mark.parametrize("way", ["edit", "file"])
def test_a_correction_outlasts_the_same_file_and_a_changed_one(workspace, load, way):
    def survey(height):
        return load(
            "towers", f"{HEADER},role,height_m", *(f"{r},,{height}" for r in table("L", BENT))
        )

    survey(30)
    if way == "edit":
        workspace.edit("towers", line_id="L", tower_id="T4", role="suspension")
    else:
        load("towers", "line,tower,role", "L,T4,suspension", name="corrections.csv")
    for height, loaded in ((30, 0), (35, 6), (35, 0), (40, 6)):
        assert survey(height).loaded == loaded
        assert spelt(workspace, "L") == "ASSSSA"
        assert along(workspace, "L", "is_role_inferred") == [True] * 3 + [False] + [True] * 2
    workspace.edit("towers", line_id="L", tower_id="T4", role=None)
    assert spelt(workspace, "L") == "ASSASA"


def test_a_file_can_take_back_its_own_role(workspace, load):
    for role, roles in (("anchor", "AAAAAA"), ("", "ASSASA")):
        load("towers", f"{HEADER},role", *(f"{row},{role}" for row in table("L", BENT)))
        assert spelt(workspace, "L") == roles


def test_a_role_stays_open_without_geometry(workspace, load):
    load("towers", "line,tower,position", "L,1,1", "L,2,2", "L,3,3")
    assert along(workspace, "L", "role") == ["anchor", None, "anchor"]


def test_the_command_shows_each_reason(workspace, load):
    def run(*words):
        arguments = ["-w", str(workspace.path), "towers", *words, "--format", "json"]
        return json.loads(CliRunner().invoke(program, arguments, catch_exceptions=False).stdout)

    load("towers", HEADER, *table("L", BENT))
    workspace.edit("towers", line_id="L", tower_id="T2", role="anchor")
    (line,) = run()
    assert (line["towers"], line["anchors"], line["roles_inferred"]) == (6, 4, 5)
    reasons = {row["tower_id"]: row["role_reason"] for row in run("L", "--inferred")}
    assert list(reasons) == ["T1", *NAMES[2:]]
    assert "turns by over 5°" in reasons["T4"]
