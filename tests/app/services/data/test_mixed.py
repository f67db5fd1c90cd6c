"""Files of several kinds in one go."""

import json
import shlex
import shutil
import zipfile

import pytest
import xlsxwriter

from gridward.engine.errors import InputError
from gridward.etl.kinds import KINDS
from gridward.etl.kinds.grids import template_folder
from gridward.etl.loading.recognition import recognised
from gridward.etl.loading.sorting import as_told, in_parts, items_in
from tests.etl.formats.grids.raw_cases import TWIN, raw_case
from tests.etl.formats.outages.files import sample
from tests.etl.formats.towers import maps
from tests.stored import column, rows, run

ASSETS = "Asset,Class\nT1,bus\n"
LOG = "Asset,Start,End,Type\nT1,03/04/2021 10:00,03/04/2021 14:00,forced\n"
WIND = "station,time,wind\nroof,2021-01-01T00:00Z,36\n"
FILE_LOADS = "SELECT kind FROM loads WHERE origin = 'file' ORDER BY load_id"


@pytest.fixture
def folder(tmp_path):
    def filled(files):
        for name, content in files.items():
            path = tmp_path / "in" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "in"

    return filled


def test_all_is_asked_at_once_and_the_answers_load_it_in_order(workspace, folder, capsys):
    files = {"a log.csv": LOG, "sub/z.csv": ASSETS, "my wind.csv": WIND, "plan.pdf": "%PDF-1.7"}
    data = folder(files | {"README.md": "Made up.", ".hidden/x.csv": "?"})
    refused = run(capsys, workspace, "import", "auto", data)
    said = " ".join(refused.err.split())
    assert (refused.status, column(workspace, FILE_LOADS)) == (1, [])
    advice = ["--kind 'my wind.csv'=weather", "--kind plan.pdf=none", "--day-first"]
    assert all(each in said for each in [*advice, "plan.pdf is a PDF", "could be weather or winds"])

    answers = [*shlex.split(" ".join(advice)), "--unit", "wind_speed_ms=km/h", "--format", "json"]
    report = json.loads(run(capsys, workspace, "import", "auto", data, *answers).out)
    assert column(workspace, FILE_LOADS) == ["weather", "assets", "outages"]
    assert [file["kind"] for file in report["files"]] == ["weather", "assets", "outages"]
    assert (report["kind"], report["loaded"]) == ("auto", 3)
    assert "Left out: README.md, plan.pdf." in report["warnings"]
    assert rows(workspace, "SELECT month(start_time), duration_hours FROM outages") == [(4, 4)]
    assert column(workspace, "SELECT wind_speed_ms FROM weather") == [10]

    again = workspace.import_files("auto", data, kinds={"*wind*": "weather", "*.pdf": "none"})
    assert [file.load_id for file in again.files] == [None] * 3


def test_an_answer_goes_only_to_the_files_that_ask(workspace, folder):
    data = folder({"own.csv": LOG, "bpa.csv": sample("bpa_new.csv")})
    with pytest.raises(InputError, match=r"(?s)--day-first.*Nothing was loaded"):
        workspace.import_files("auto", data)
    told = {"day_first": True, "timezone": "UTC+2", "values": {"station_id": "roof"}}
    report = workspace.import_files("auto", data, derive_assets=True, **told)
    query = "SELECT strftime(min(start_time), '%m-%d %H') FROM outage_records GROUP BY file"
    assert sorted(column(workspace, query)) == ["02-03 13", "04-03 08"]
    assert [each for each in report.warnings if each.startswith("No file asks")] == [
        "No file asks for --set station_id, so it is not used. To overrule a file, import it "
        "under its kind."
    ]


def test_one_id_is_not_shared_by_unlike_files(workspace, folder):
    wind = "time,wind_speed_ms\n2021-01-01T00:00Z,12\n"
    data, kinds = folder({"a.csv": wind, "b.csv": wind.replace("12", "13")}), {"*": "weather"}
    with pytest.raises(InputError, match=r"--set a.csv:station_id=NAME"):
        workspace.import_files("auto", data, kinds=kinds, values={"station_id": "B"})
    told = {"a.csv:station_id": "A", "station_id": "B"}
    workspace.import_files("auto", data, kinds=kinds, values=told)

    # The answer for a new file leaves those of the others as they were.
    folder({"c.csv": wind.replace("12", "14")})
    workspace.import_files("auto", data, kinds=kinds, values={"station_id": "C"})
    query = "SELECT station_id, wind_speed_ms FROM weather ORDER BY 1"
    assert rows(workspace, query) == [("A", 12), ("B", 13), ("C", 14)]


def test_two_cases_of_one_name_do_not_replace_each_other(workspace, folder):
    data = folder(dict.fromkeys(("old/north.m", "new/north.m"), KINDS["grid"].template))
    with pytest.raises(InputError, match="would be one grid, north"):
        workspace.import_files("auto", data)


def test_a_missing_register_is_told_with_the_other_questions(workspace, folder):
    with pytest.raises(InputError, match=r"(?s)--day-first.*--derive-assets"):
        workspace.import_files("auto", folder({"log.csv": LOG}))


def test_a_fault_in_the_last_file_takes_back_the_first(workspace, folder):
    data = folder({"assets.csv": ASSETS, "log.csv": LOG.replace("T1", "T9")})
    with pytest.raises(InputError, match="unknown asset"):
        workspace.import_files("auto", data, day_first=True)
    assert column(workspace, FILE_LOADS) == []


def test_each_sheet_of_a_workbook_has_its_own_kind(workspace, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "all.xlsx") as book:
        for name, text in {"Log": LOG, "Register": ASSETS}.items():
            sheet = book.add_worksheet(name)
            for number, line in enumerate(text.splitlines()):
                sheet.write_row(number, 0, line.split(","))
    workspace.import_files("auto", tmp_path / "all.xlsx", day_first=False)
    assert column(workspace, FILE_LOADS) == ["assets", "outages"]


def test_a_wind_grid_is_cut_to_the_towers_that_come_with_it(workspace, folder):
    from tests.etl.formats.wind_grids.made import netcdf

    towers = "line_id,tower_id,latitude,longitude\nL,1,{0},{1}\nL,2,{0},{2}\n"
    data = folder({"towers.csv": towers.format(50.5, 10.5, 10.504)})
    netcdf(data / "gale.nc", wind=30, latitude=range(60, 40, -1), longitude=range(20))
    report = workspace.import_files("auto", data, values={"measure": "gust"})
    assert [file.kind for file in report.files] == ["towers", "wind-grids"]
    assert column(workspace, "SELECT is_cropped FROM wind_grids") == [True]

    netcdf(data / "years.nc", wind=30, hours=range(800), latitude=(51, 50), longitude=(10, 11))
    with pytest.raises(InputError, match=r"years.nc lasts over a month.*--kind years.nc=weather"):
        workspace.import_files("auto", data, values={"measure": "gust"})
    told = {"kinds": {"years.nc": "wind-grids"}, "values": {"measure": "gust"}}
    assert workspace.import_files("auto", data, **told).loaded == 1


def test_files_that_belong_together_stay_together(folder):
    tables = {f"{name}.csv": text for name, text in template_folder().items()}
    data = folder(tables | {"lines.csv": KINDS["lines"].template, "case.m": KINDS["grid"].template})
    maps.layer(data / "north.shp", maps.points(line="North"))
    found = [
        (part[0].kind, sorted(path.name for item in part for path in item.paths))
        for part in in_parts(items_in([data]))
    ]
    assert found == [
        ("lines", ["lines.csv"]),
        ("towers", sorted(path.name for path in data.glob("north.*"))),
        ("grid", sorted(tables)),
        ("grid", ["case.m"]),
    ]


@pytest.mark.parametrize(
    "header",
    [
        "code,name,latitude,longitude",  # stations, masts or substations
        "tower_id,latitude,longitude",  # towers without their line, or fallen ones
        "Item,Start,End,Cause",  # a log under another header, or disturbances
        "station_id,time,wind_speed_ms",  # a record, or one storm
    ],
)
def test_what_could_be_several_kinds_is_never_guessed(folder, header):
    assert len(recognised([folder({"data.csv": header}) / "data.csv"]).kinds) != 1


def test_bad_requests_are_named(workspace, folder):
    data = folder({"assets.csv": ASSETS})
    with zipfile.ZipFile(data.parent / "both.zip", "w") as archive:
        archive.writestr("a.csv", ASSETS)
        archive.writestr("b.csv", LOG)
    for path, options, refusal in [
        (data, {"kinds": {"other.csv": "assets"}}, "no file is called other.csv"),
        (data, {"kinds": {"assets.csv": "things"}}, "not a kind"),
        (data, {"kinds": {"*": "none"}}, "no file of data"),
        (data, {"source": "register"}, "--source"),
        (data / "gone", {}, "cannot be read"),
        (data.parent / "both.zip", {}, "several kinds: assets, outages"),
    ]:
        with pytest.raises(InputError, match=refusal):
            workspace.import_files("auto", path, **options)
    with pytest.raises(InputError, match="only for"):
        workspace.import_files("assets", data / "assets.csv", kinds={"*": "assets"})
    told = as_told(items_in([data]), {"*": "none", "a*.csv": "lines"})
    assert [item.kind for item in told] == ["lines"]


@pytest.mark.thorough
def test_public_files_load_as_they_do_one_by_one(new_workspace, public_data, tmp_path):
    files = {
        "weather/dwd_hourly_temperature/observations_recent_TU_akt.zip": "weather",
        "towers/ons_LINHA_TRANSMISSAO.xlsx": "lines",
        "towers/odisha/towers.csv": "towers",
        "storms/tracks/aal012023.dat": "tracks",
        "outages/High_Impact_Outages_20220228.csv": "outages",
        "outages/oe417_2021_Annual_Summary.xls": "disturbances",
        "lifetimes/power_transformer.csv": "lifetimes",
        "grids/case24_ieee_rts.m": "grid",
        "storms/grids/era5_old_i10fg_global.nc": "wind-grids",
        "storms/fani_2019/collapsed_towers.csv": "damage",
    }
    (data := tmp_path / "data").mkdir()
    alone, together = new_workspace(), new_workspace()
    for name, kind in files.items():
        alone.import_files(kind, shutil.copy(public_data / name, data))
    together.import_files("auto", data)
    for query in (
        "SELECT kind, file, rows_read, rows_loaded, rows_rejected FROM loads ORDER BY load_id",
        "SELECT points, peak_as_given_ms FROM wind_grids",
    ):
        assert rows(together, query) == rows(alone, query)


def test_a_case_beside_its_namesake_says_why_it_is_left_out_and_the_advice_works(workspace, folder):
    cases = folder({"x.m": TWIN, "x.raw": raw_case()})
    report = workspace.import_files("auto", cases, dry_run=True)
    assert "x.raw is left out, as it is taken for the same grid as x.m." in " ".join(
        report.warnings
    )
    workspace.import_files("auto", cases, kinds={"x.raw": "grid"}, values={"x.raw:grid_id": "y"})
    assert {"x", "y"} <= set(column(workspace, "SELECT grid_id FROM grids"))
