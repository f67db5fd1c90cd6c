"""From an upload to a load, with no flag typed."""

import io
import shlex
import tomllib
from datetime import datetime

import pytest
import xlsxwriter

from gridward.app.services.data import importing
from gridward.app.ui import visitor
from gridward.app.ui.importing import preview, schedule
from gridward.app.ui.importing.kinds import NEXT_PAGES, TITLES
from gridward.app.ui.pages import loads
from gridward.etl.kinds import KINDS
from gridward.etl.loading.recognition import recognised
from gridward.schema.errors import StoreError
from gridward.schema.results.users import User
from tests.app.ui.driving import URLS, plain, press, run, table_with, texts, verdict, visit
from tests.app.ui.workspaces import MARKED_UP, import_text, towers_csv
from tests.etl.formats.towers import maps
from tests.stored import rows
from tests.stored import run as run_command

LOG = f"""Made-up log

Item;Start;Back;Type
T1;03/04/2021 10:00;03/04/2021 14:00;{MARKED_UP[:28]}
T1;05/06/2021 11:00;05/06/2021 12:30;planned
T2;soon;;planned
"""


def upload(app, **files):
    as_bytes = {n: c.encode() if isinstance(c, str) else c for n, c in files.items()}
    app.file_uploader[0].set_value([(f"{n}.csv", c, "text/csv") for n, c in as_bytes.items()])
    return run(app)


def answer(app, key, value):
    fields = (*app.selectbox, *app.multiselect, *app.text_input)
    next(field for field in fields if field.key == key).set_value(value)
    return run(app)


@pytest.fixture
def steps(monkeypatch):
    """Each time that a file is parsed, or put to the store."""
    taken = []
    for name in ("parse_file", "store_file"):

        def counted(*arguments, name=name, step=getattr(importing, name), **keywords):  # noqa: B008
            taken.append(name)
            return step(*arguments, **keywords)

        monkeypatch.setattr(importing, name, counted)
    return taken


def test_a_messy_log_is_settled_by_questions_loaded_and_undone(empty, monkeypatch, request):
    app = upload(visit("import-files", kind="outages"), log=LOG)
    assert verdict(app).startswith("One question needs an answer")
    assert app.button(key="load").disabled
    answer(app, "question:columns:asset_id", "Item")
    answer(app, "question:day_first", False)
    assert "Assumed] **Which time zone are the times in?**" in " ".join(texts(app.markdown))
    assert not any("--" in text for text in texts([*app.caption, *app.warning]))
    app.selectbox(key="question:timezone").set_value("UTC+2")
    app.selectbox(key="question:derive_assets").set_value(True)
    app.multiselect(key="question:columns:end").set_value(["Back"])
    word = app.selectbox(key=f"words:codes:kind:{MARKED_UP[:28]}")
    assert MARKED_UP[:28].strip() in plain(word.label) != word.label
    word.set_value("forced")
    assert verdict(run(app)).startswith("Would load 2 of 3")
    assert table_with(app, "start").start[0] == datetime(2021, 3, 4, 8)
    assert not any("taken as UTC" in text for text in texts(app.caption))
    assert list(table_with(app, "reason").value) == ["soon"]
    assert not (empty.path / "uploads").exists()
    command, block = (code.value for code in app.code)

    assert verdict(press(app, "Load")).startswith("Loaded 2 of 3")
    forced = "SELECT start_time, end_time FROM outages WHERE kind = 'forced'"
    times = [(datetime(2021, 3, 4, 8), datetime(2021, 3, 4, 12))]
    assert rows(empty, forced) == times
    assert list(table_with(app, "reason").row_text) == ["T2;soon;;planned"]

    press(app, "Undo").button(key="confirm").click()
    assert verdict(run(app)).startswith("Would load 2 of 3")
    assert rows(empty, "FROM outages") == []

    # The command and the source read the kept file as the page did.
    monkeypatch.chdir(empty.path)
    run_command(request.getfixturevalue("capsys"), empty, *shlex.split(command)[1:])
    assert rows(empty, forced) == times
    (empty.path / "gridward.toml").write_text(block, "utf-8")
    (source,) = empty._settings()["sources"]
    again = empty.import_files(source.pop("kind"), source.pop("path"), dry_run=True, **source)
    assert (again.merged, again.rejected) == (2, 1)


def test_a_map_of_several_layers_asks_which(empty, tmp_path):
    for name in ("north", "south"):
        file = maps.layer(tmp_path / "a.gpkg", maps.points(line=name), name=name)
    app = upload(visit("import-files", kind="towers"), network=file.read_bytes())
    assert verdict(app).startswith("One question needs an answer")
    assert verdict(answer(app, "question:layers", ["south"])).startswith("Would load 6 of 6")
    assert "--layer south" in app.code[0].value


def test_a_log_of_unknown_words_is_sent_to_the_tab_that_takes_them(empty):
    import_text(empty, "assets", "asset_id,asset_class\nT1,line\n")
    log = "asset_id,start,end,kind\nT1,2021-01-01T00:00Z,2021-01-02T00:00Z,trip\n"
    app = upload(visit("import-files", kind="outages"), log=log)
    assert app.button(key="load").disabled
    assert not app.error
    assert any("under “Words”" in text for text in texts(app.warning))


def test_a_picked_header_needs_its_unit_and_another_file_inherits_no_answer(empty, steps):
    wind = "time,FF\n2020-01-01T00:00Z,36\n"
    app = upload(visit("import-files", kind="weather"), wind=wind)
    app.text_input(key="question:values:station_id").set_value("roof")
    answer(app, "mapping:columns:wind_speed_ms", "FF")
    assert verdict(app).startswith("One question needs an answer")
    assert "store_file" not in steps
    answer(app, "question:units:wind_speed_ms", "km/h")
    assert table_with(app, "time").values.tolist()[0][1::2] == ["roof", 10]
    assert app.selectbox(key="mapping:units:wind_speed_ms").value == "km/h"

    assert verdict(upload(app, other=wind)).startswith("One question needs an answer")


def test_a_file_is_read_once_and_a_failed_load_keeps_the_earlier_upload(empty, steps, monkeypatch):
    app = upload(visit("import-files"), towers=towers_csv("L1", 4))
    assert verdict(press(run(app), "Load")).startswith("Loaded 4 of 4 rows of towers")
    assert steps == ["parse_file", "store_file", "store_file"]
    kept = empty.path / "uploads" / "towers" / "towers.csv"
    assert rows(empty, "SELECT source FROM loads WHERE kind = 'towers'") == [(str(kept),)]

    def full(*_, **__):
        raise StoreError("The disk is full.")

    upload(app, towers=towers_csv("L1", 5))
    monkeypatch.setattr(importing, "store_file", full)
    assert texts(press(app, "Load").error) == ["The disk is full."]
    assert kept.read_text("utf-8") == towers_csv("L1", 4)
    assert not list(empty.path.glob(".gridward-*"))


def test_a_large_workbook_is_neither_tried_nor_read_again_unasked(empty, steps, monkeypatch):
    monkeypatch.setattr(preview, "LARGE_ROWS", 1)
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for sheet, lines in {"North": "AB", "South": "CDE"}.items():
            book.add_worksheet(sheet).write_column(0, 0, ["line_id", *lines])
    app = upload(visit("import-files", kind="lines"), lines=content.getvalue())
    assert verdict(app) == "Read 5 rows of lines; 0 rejected so far."
    assert answer(app, "question:sheet", "South").button(key="load").disabled
    assert steps == ["parse_file"]
    press(app, "Read again")
    assert verdict(press(app, "Check without loading")).startswith("Would load 3 of 3")
    assert steps == ["parse_file", "parse_file", "store_file"]


def test_a_viewer_is_told_and_cannot_upload(empty, monkeypatch):
    viewer = User.model_construct(name="reader", role="viewer")
    monkeypatch.setattr(visitor, "signed_in", lambda folder: viewer)
    app = visit("import-files", kind="towers")
    assert "Only an editor" in app.info[0].value
    assert not app.file_uploader


def test_every_kind_has_a_title_a_way_on_and_an_example_that_is_recognised(tmp_path):
    assert TITLES.keys() == KINDS.keys()
    assert {page.replace("_", "-") for pages in NEXT_PAGES.values() for page in pages} <= set(URLS)
    file = tmp_path / "upload"
    for name, kind in KINDS.items():
        file.write_text(kind.template, "utf-8")
        assert recognised([file]).kinds == (name,)
    doubtful = {LOG: [], "line_id\nA\n": [], "": [], "station,time,wind\n": ["weather", "winds"]}
    for text, kinds in doubtful.items():
        file.write_text(text, "utf-8")
        assert list(recognised([file]).kinds) == kinds


def test_a_source_block_is_toml_whatever_the_file_says():
    odd = 'a "b"\\\n\x7f = ü 😀'
    options = {"codes": {"kind": {odd: "forced"}}, "missing": [odd], "day_first": False}
    block = schedule.source_block("outages", odd, options)
    assert tomllib.loads(block) == {"sources": [{"kind": "outages", "path": odd, **options}]}


def test_loads_and_problems_are_filtered_paged_and_summed_up(empty, monkeypatch):
    monkeypatch.setattr(loads, "_PROBLEMS_A_PAGE", 4)
    bad = "".join(f"B{number},long\n" for number in range(10))
    import_text(empty, "lines", f"line_id,length_km\nA,1\n{bad}")
    app = visit("loads", file="OWN-")
    assert list(table_with(app, "status").file) == ["own-lines.csv"]
    assert table_with(app, "problems")[["problems", "reason"]].values.tolist() == [
        [10, "not a number"]
    ]
    app.selectbox[-1].set_value(2)
    assert list(table_with(run(app), "row_text").row_number) == [11, 12]
    assert "No row of these loads" in " ".join(texts(answer(app, "status", "undone").caption))


def test_answers_hold_for_a_mended_upload_on_a_later_visit(empty):
    import_text(empty, "assets", "asset_id,asset_class\nT1,bus\n")
    log = "asset_id,start,end,kind\nT1,2021-07-01 10:00,2021-07-01 16:00,forced\n"
    app = upload(visit("import-files", kind="outages"), log=log)
    press(answer(app, "question:timezone", "Europe/Berlin"), "Load")

    mended = f"{log}T1,2021-08-01 10:00,2021-08-01 11:00,forced\n"
    app = upload(visit("import-files", kind="outages"), log=mended)
    assert "timezone Europe/Berlin" in plain(" ".join(texts(app.caption)))
    assert verdict(press(app, "Load")).startswith("Loaded 1 of 2")
    assert rows(empty, "SELECT hour(start_time), duration_hours FROM outages ORDER BY ALL") == [
        (8, 1),
        (8, 6),
    ]

    app = press(upload(visit("import-files", kind="outages"), log=mended), "Forget them")
    assert "Assumed] **Which time zone" in " ".join(texts(app.markdown))


def test_a_wind_grid_is_recognised_asked_about_and_loaded(empty, tmp_path):
    from tests.etl.formats.wind_grids.made import netcdf

    path = netcdf(tmp_path / "gale.nc", wind=30)
    assert recognised([path]).kinds == ("wind-grids",)
    app = upload(visit("import-files", kind="wind-grids"), gale=path.read_bytes())
    assert verdict(app).startswith("One question needs an answer")
    answer(app, "question:values:measure", "gust")
    assert table_with(app, "peak_as_given_ms").variable[0] == "wind"
    app.button(key="load").click()
    run(app)
    assert rows(empty, "SELECT storm_id, measure FROM wind_grids") == [("gale", "gust")]
    assert len(list(empty.path.glob("store.duckdb.arrays/*"))) == 1


def test_files_of_several_kinds_are_asked_about_together_and_load_as_one(empty):
    log = "Asset,Start,End,Type\nT1,03/04/2021 10:00,03/04/2021 14:00,forced\n"
    wind = "station,time,wind_speed_ms\nroof,2021-01-01T00:00Z,12\n"
    files = {"log": log, "register": "Asset,Class\nT1,bus\n", "wind": wind, "plan": "%PDF-1.7"}
    app = upload(visit("import-files"), **files)
    assert verdict(app).startswith("3 questions need an answer")
    assert app.button(key="load").disabled
    assert "plan.csv is a PDF" in plain(" ".join(texts(app.caption)))
    app.selectbox(key="mixed:wind.csv").set_value("weather")
    answer(app, "outages/log.csv/question:day_first", True)
    del files["plan"]
    assert verdict(upload(app, **files)).startswith("Would load 3 of 3 rows of weather, assets and")
    assert table_with(answer(app, "closer", "log.csv"), "start").start[0].month == 4

    assert verdict(press(app, "Load")).startswith("Loaded 3 of 3")
    assert rows(empty, "SELECT month(start_time), duration_hours FROM outages") == [(4, 4)]
    kept = [path.relative_to(empty.path / "uploads") for path in empty.path.glob("uploads/*/*")]
    assert {path.as_posix() for path in kept} == {
        "assets/register.csv",
        "outages/log.csv",
        "weather/wind.csv",
    }
    press(app, "Undo").button(key="confirm").click()
    assert verdict(run(app)).startswith("Would load 3 of 3")


def test_a_file_that_cannot_be_read_is_named_before_any_kind_is_chosen(empty):
    assert "plan.csv is a PDF" in plain(
        upload(visit("import-files"), plan="%PDF-1.7").error[0].value
    )


@pytest.mark.thorough
def test_an_upload_states_what_its_log_covers(empty):
    import_text(empty, "assets", "asset_id,asset_class\nT1,line\n")
    log = "asset_id,start,end,kind\nT1,2021-01-01T00:00Z,2021-01-02T00:00Z,forced\n"
    app = upload(visit("import-files", kind="outages"), log=log)
    (periods,) = [each for each in app.text_input if each.label.startswith("Periods")]
    periods.set_value("2020..2021")
    assert "--covers 2020..2021" in run(app).code[0].value
    app.button(key="load").click()
    run(app)
    assert "cover 2020-01-01 to 2022-01-01" in empty.coverage().verdict
