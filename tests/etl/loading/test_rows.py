import random

import pytest

from gridward.app import InputError
from tests.marks import first_quick
from tests.stored import column, counts, rows

HEADER = "line_id,tower_id,position,role"
TOWERS = "SELECT tower_id, position, role FROM towers ORDER BY tower_id"


def test_bad_rows_are_quarantined_with_place_and_reason_and_the_rest_load(workspace, load):
    report = load(
        "towers",
        HEADER,
        "L,T1,1,anchor",
        "L,T2,x,anchor",
        "L,T3,3,mast",
        "L,T4,1,anchor",
        "L,T5,5,A",
    )

    assert counts(report) == (5, 2, 0, 3)
    assert rows(workspace, "SELECT file, row_number, column_name FROM quarantine ORDER BY 2") == [
        ("towers.csv", 3, "position"),
        ("towers.csv", 4, "role"),
        ("towers.csv", 5, "position"),
    ]
    assert rows(workspace, "SELECT tower_id, role, file, row_number FROM towers ORDER BY 1") == [
        ("T1", "anchor", "towers.csv", 2),
        ("T5", "anchor", "towers.csv", 6),
    ]


def test_a_mended_file_empties_its_quarantine(workspace, load):
    load("towers", HEADER, "L,T1,1,anchor", "L,T2,x,anchor")
    load("towers", HEADER, "L,T1,1,anchor")

    assert rows(workspace, "FROM quarantine") == []


def test_identical_rows_merge_and_conflicting_ones_are_rejected(workspace, load):
    report = load("towers", HEADER, "L,T1,1,anchor", "L,T1,1,anchor", "L,T1,1,suspension")

    assert counts(report) == (3, 1, 1, 1)
    assert rows(workspace, TOWERS) == [("T1", 1, "anchor")]


@pytest.mark.parametrize("options", [{"strict": True}, {"dry_run": True}])
def test_strict_and_dry_runs_leave_no_trace(workspace, load, options):
    before = rows(workspace, "FROM loads")
    try:
        assert counts(load("towers", HEADER, "L,T1,1,A", "L,T2,x,A", **options)) == (2, 1, 0, 1)
        assert "dry_run" in options
    except InputError as error:
        assert "Row 3, position" in str(error)  # noqa: PT017

    assert rows(workspace, "FROM loads") == before
    assert rows(workspace, "FROM raw_towers") == rows(workspace, "FROM rejected_rows") == []


def test_one_unreadable_file_keeps_the_others_out_and_all_faults_are_named(workspace, tmp_path):
    (tmp_path / "good.csv").write_text(f"{HEADER}\nL,T1,1,anchor\n")
    (tmp_path / "other.csv").write_text("colour,size\nred,1\n")
    files = [tmp_path / name for name in ("good.csv", "other.csv", "missing.csv")]

    with pytest.raises(InputError, match=r"other\.csv.*missing\.csv.*Nothing was loaded"):
        workspace.import_files("towers", *files)
    assert rows(workspace, "FROM towers") == []


@pytest.mark.parametrize("body", [[], ["L,T1,x,anchor"]])
def test_a_file_with_no_usable_row_is_a_failure_not_zero_rows(load, body):
    with pytest.raises(InputError, match="Nothing was loaded"):
        load("towers", HEADER, *body)


def test_a_corrected_file_updates_its_rows_and_keeps_columns_that_it_lacks(workspace, load):
    load("towers", HEADER, "L,T1,1,anchor", "L,T2,2,suspension")
    report = load("towers", "line_id,tower_id,position", "L,T1,1", "L,T2,7", name="moved.csv")

    assert counts(report) == (2, 1, 1, 0)
    assert rows(workspace, TOWERS) == [("T1", 1, "anchor"), ("T2", 7, "suspension")]


def test_rows_that_left_a_file_stay_with_a_warning_until_it_replaces(workspace, load):
    load("towers", HEADER, "L,T1,1,anchor", "L,T2,2,anchor")

    assert "--replace" in load("towers", HEADER, "L,T1,1,anchor").warnings[0]
    assert len(rows(workspace, TOWERS)) == 2
    replacing = load("towers", HEADER, "L,T1,1,anchor", replace=True)
    assert rows(workspace, TOWERS) == [("T1", 1, "anchor")]
    workspace.undo(replacing.files[0].load_id)
    assert len(rows(workspace, TOWERS)) == 2


def test_curves_replace_their_whole_group_and_stop_being_borrowed(workspace, load):
    header = "condition,role,ice_mm,angle_to_line_deg,median_ms,dispersion"
    own = "SELECT median_ms, borrowed FROM fragility WHERE condition = 's355' AND role = 'anchor'"
    built_in = sorted(rows(workspace, own))
    report = load("fragility", header, "S355,anchor,0,90,50,0.1")

    assert rows(workspace, own) == [(50, False)]
    workspace.undo(report.files[0].load_id)
    assert sorted(rows(workspace, own)) == built_in


def test_a_grid_of_curves_with_a_hole_leaves_the_stored_one(workspace, load):
    header = "condition,role,ice_mm,angle_to_line_deg,median_ms,dispersion"
    holed = [f"s355,anchor,{ice},{angle},50,0.1" for ice, angle in ((0, 0), (0, 90), (10, 0))]

    assert counts(load("fragility", header, *holed, "mine,anchor,0,90,40,0.1")) == (4, 1, 0, 3)
    assert all(column(workspace, "SELECT borrowed FROM fragility WHERE condition = 's355'"))


def test_undo_is_refused_while_a_later_load_leans_on_the_rows(workspace, load):
    first = load("towers", HEADER, "L,T1,1,anchor", name="a.csv").files[0].load_id
    second = load("towers", HEADER, "L,T1,1,anchor", "L,T2,2,anchor", name="b.csv").files[0].load_id

    with pytest.raises(InputError, match=f"gridward undo {first} {second}"):
        workspace.undo(first)
    workspace.undo(second)
    assert column(workspace, TOWERS) == ["T1"]


@pytest.mark.parametrize(("load_id", "cause"), [(999, "no load 999"), (1, "built in")])
def test_undo_names_what_it_cannot_do(workspace, load_id, cause):
    with pytest.raises(InputError, match=cause):
        workspace.undo(load_id)


@pytest.mark.parametrize("steps", first_quick(10, 24))
def test_any_series_of_loads_and_undos_equals_replaying_the_standing_files(workspace, load, steps):
    draw, standing = random.Random(4), {}
    for step in range(steps):
        if standing and draw.random() < 0.35:
            victim = draw.choice(list(standing))
            try:
                workspace.undo(victim)
            except InputError:
                continue
            del standing[victim]
        else:
            given = {f"L{n}": draw.choice([110, 220]) for n in draw.sample(range(4), 2)}
            lines = (f"{line},{kv},{step}" for line, kv in given.items())
            report = load("lines", "line_id,voltage_kv,unread", *lines, name=f"{step}.csv")
            standing[report.files[0].load_id] = given
        expected = {line: kv for given in standing.values() for line, kv in given.items()}
        assert dict(rows(workspace, "SELECT line_id, voltage_kv FROM lines")) == expected


def test_text_stays_text(workspace, load):
    name = "'); DROP TABLE loads; --"
    load("assets", f'asset_id,asset_class,"{name}"', f'007,"{name}",=1+1', name="o'hare.csv")

    assert rows(workspace, "SELECT asset_id, asset_class, file FROM assets") == [
        ("007", name, "o'hare.csv")
    ]
    assert column(workspace, "SELECT other_columns FROM assets") == [f'{{"{name}":"=1+1"}}']


@pytest.mark.parametrize(("other", "cause"), [("l", "only in case"), ("501.0", "spreadsheet")])
def test_ids_that_look_mistyped_are_pointed_out(load, other, cause):
    assert cause in load("towers", HEADER, "L,T1,1,anchor", f"{other},T2,2,anchor").warnings[0]
