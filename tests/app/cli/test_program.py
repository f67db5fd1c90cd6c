import csv
import io
import subprocess
import sys

import pyarrow.parquet
import pytest
from python_calamine import CalamineWorkbook

from tests.stored import REFERENCE_TOWERS, run

AWKWARD = [
    "=1+1",
    "+A1",
    "-2+3",
    "@SUM(1)",
    "http://example.invalid",
    "007",
    "[bold]x[/]",
    "Ω\x1b[2J",
]
QUERY = "SELECT unnest([{}]) AS text, -1.5 AS number".format(", ".join(f"'{t}'" for t in AWKWARD))


def test_help_imports_nothing_heavy():
    script = """
import sys
from gridward.app.cli import program
program(["line", "risk", "--help"], standalone_mode=False)
heavy = set("numpy scipy numba pandas pyarrow duckdb sqlalchemy streamlit".split())
sys.exit(" ".join(heavy & set(sys.modules)) or 0)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)

    assert (done.returncode, done.stderr) == (0, "")
    assert "Usage" in done.stdout


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        (["sql", "SELEC 1"], 1, "syntax error"),
        (["sql", "DELETE FROM loads"], 1, "cannot change"),
        (["sql", "FROM read_csv('gridward.toml')"], 1, "cannot use files"),
        (["sql", " "], 1, "empty"),
        (["sql", "SELECT 1", "--output", "x.doc"], 1, ".xlsx"),
        (["hazard", "fit", "nowhere"], 1, "nowhere"),
        (["import", "towers", "missing.csv"], 1, "missing.csv"),
        (["import", "pylons", "x.csv"], 2, "pylons"),
        (["import", "towers", "x.csv", "--column", "role"], 2, "NAME=VALUE"),
        (["line", "event", "L"], 2, "--speed"),
    ],
)
def test_failures_have_a_status_and_a_reason_and_print_no_result(
    workspace, capsys, words, status, cause
):
    done = run(capsys, workspace, *words)

    assert (done.status, done.out) == (status, "")
    assert cause in done.err


def test_a_folder_that_is_no_workspace_is_left_as_it_is(tmp_path, capsys):
    assert "gridward init" in run(capsys, tmp_path, "status").err
    assert list(tmp_path.iterdir()) == []


def test_a_slip_in_the_settings_is_named(workspace, capsys):
    (workspace.path / "gridward.toml").write_text("[costs]\nyaers = 3\n")

    assert (
        '[costs]: "yaers" is not an option. Did you mean "years"?'
        in run(capsys, workspace, "status").err
    )


def test_init_twice_keeps_the_data_and_the_demo_will_not_mix_with_it(workspace, load, capsys):
    load("towers", *REFERENCE_TOWERS)
    status = run(capsys, workspace, "init", "--format", "json").json

    assert {row["kind"]: row["rows"] for row in status["holdings"]}["towers"] == 7
    assert "data of your own" in run(capsys, workspace, "demo").err


def test_mappings_by_flag_and_a_dry_run(workspace, tmp_path, capsys):
    file = tmp_path / "masts.csv"
    file.write_text("Nr;Reihe;Art\n1;1;Abspann\n2;2;Trag\n")
    flags = [
        "--column",
        "tower_id=Nr",
        "--column",
        "position=Reihe",
        "--column",
        "role=Art",
        "--set",
        "line_id=L",
    ]
    flags += ["--code", "role:Abspann=anchor", "--code", "role:Trag=suspension"]

    assert (
        "Would load 2 of 2"
        in run(capsys, workspace, "import", "towers", file, *flags, "--dry-run").out
    )
    assert (
        run(capsys, workspace, "import", "towers", file, *flags, "--format", "json").json["loaded"]
        == 2
    )
    assert run(
        capsys, workspace, "sql", "SELECT role FROM towers ORDER BY 1", "--format", "json"
    ).json == [
        {"role": "anchor"},
        {"role": "suspension"},
    ]


def test_text_stays_text_in_every_output(workspace, tmp_path, capsys):
    for suffix in ("xlsx", "parquet"):
        assert (
            run(capsys, workspace, "sql", QUERY, "--output", tmp_path / f"out.{suffix}").status == 0
        )
    sheet = (
        CalamineWorkbook.from_path(tmp_path / "out.xlsx")
        .get_sheet_by_index(0, load_merged_cells=False)
        .to_python()
    )
    written = list(
        csv.reader(io.StringIO(run(capsys, workspace, "sql", QUERY, "--format", "csv").out))
    )
    shown = run(capsys, workspace, "sql", QUERY).out

    assert sheet[1:] == [[text, -1.5] for text in AWKWARD]
    assert pyarrow.parquet.read_table(tmp_path / "out.parquet")["text"].to_pylist() == AWKWARD
    assert written[1:] == [[f"'{t}" if t[0] in "=+-@" else t, "-1.5"] for t in AWKWARD]
    assert "[bold]x[/]" in shown
    assert "\x1b" not in shown


def test_any_database_value_makes_valid_json(workspace, capsys):
    query = """SELECT 'nan'::DOUBLE AS a, 1.50 AS a, sum(2) AS s, DATE '2020-01-02' AS d,
        INTERVAL 90 MINUTE AS i, [1, 2] AS l, {'k': 1} AS m,
        TIMESTAMPTZ '2020-01-02 03:00:00+01' AS z"""

    assert run(capsys, workspace, "sql", query, "--format", "json").json == [
        {
            "a": None,
            "a_": 1.5,
            "s": 2,
            "d": "2020-01-02",
            "i": "1:30:00",
            "l": [1, 2],
            "m": {"k": 1},
            "z": "2020-01-02T02:00:00+00:00",
        }
    ]


@pytest.mark.parametrize(
    "words",
    [
        "status",
        "hazard fit stand-in",
        "hazard fit synthetic --method gev --bootstrap-samples 100",
        "line event reference --speed 26 --direction 90 --ice 3",
        "line risk reference --method catalogue --simulated-years 20000",
        "line compare reference",
        "rates --by region,voltage_kv --class capacitor",
        "failures repair --class line",
        "failures trend --by all",
        "failures causes --substation S01",
        "failures assets --class line",
        "failures update",
        "life fit power_transformer --planned-cost 1 --failure-cost 4",
        "substation indices S01",
        "substation energy --year 2020",
        "substation schemes --measured breaker=breaker_upper",
    ],
)
def test_each_report_leads_with_its_verdict_and_fills_a_workbook(
    demo_workspace, tmp_path, capsys, words
):
    shown = run(capsys, demo_workspace, *words.split())
    assert run(capsys, demo_workspace, *words.split(), "-o", tmp_path / "out.xlsx").status == 0
    book = CalamineWorkbook.from_path(tmp_path / "out.xlsx")

    assert (
        book.get_sheet_by_index(0, load_merged_cells=False).to_python()[0][1]
        == shown.out.splitlines()[0]
    )
    assert len(book.get_sheet_by_index(1, load_merged_cells=False).to_python()) > 1
