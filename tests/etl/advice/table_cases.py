"""Refusals of the general reader, and of the loader."""

from datetime import datetime

from tests.etl.advice.following import Case
from tests.etl.reading.samples import TRAPS
from tests.etl.reading.test_workbooks import workbook
from tests.stored import import_rows

WIND = "station_id,time,wind_speed_ms"
READING = "S,2021-03-14T10:00Z"
SPEEDS = "SELECT round(wind_speed_ms, 2) FROM weather ORDER BY time"
TIMES = "SELECT time FROM weather ORDER BY time"
LOADS = "SELECT load_mw FROM lines ORDER BY line_id"
OUTAGES = "SELECT asset_id, kind, end_time FROM outage_records ORDER BY 1"
LOG = "asset_id,start,end,kind\nT1,2021-03-14T10:00Z,2021-03-14T11:00Z,{}\n"
THE_OUTAGE = [("T1", "forced", datetime(2021, 3, 14, 11))]
DERIVED = {"derive_assets": True}
STRICT = {"strict": True}


def _one_line(given, knows, content="line_id,load_mw\nA,5\n"):
    return Case("lines", content, LOADS, [(5,)], given=given, knows=knows)


def _gusts(kind, header, row):
    query = "SELECT round(wind_speed_ms, 9) FROM listed_winds"
    return Case(kind, f"{header},Gust (km/h)\n{row},151.2\n", query, [(30,)], takes=(0, 1))


def _lines_and_a_letter(folder):
    (folder := folder / "sent").mkdir()
    (folder / "lines.csv").write_text("line_id,load_mw\nA,5\n", "utf-8")
    (folder / "a letter.csv").write_bytes(b"%PDF-1.7\n")
    return folder


def _two_records(folder):
    (folder := folder / "sent").mkdir()
    for name, speed in (("a.csv", 12), ("b.csv", 13)):
        (folder / name).write_text(f"time,wind_speed_ms\n2021-01-01T00:00Z,{speed}\n", "utf-8")
    return folder


def _with_a_unit_of_the_past(workspace, folder):
    rows = "line_id,people_served", "A,4"
    told = {"units": {"people_served": "1000", "load_mw": "knots"}}
    import_rows(workspace, "lines", *rows, name="file.csv", folder=folder, **told)


CASES = {
    "oil tests with no ids": Case(
        "oil-tests",
        "H2,CH4\n5,1\n7,2\n",
        "SELECT asset_id, h2_ppm FROM oil_tests ORDER BY 1",
        [("T-2", 5), ("T-3", 7)],
        given={"values": {"asset_id": "T", "date": "2021-03-14"}, **DERIVED},
    ),
    "records with no register": Case(
        "works",
        "asset_id,date,action\nT1,2021-03-14,paint\n",
        "SELECT asset_id, derived FROM assets",
        [("T1", True)],
        takes=(1,),
    ),
    "a column that is lacking": Case(
        "lines", "Feeder,load_mw\nA,5\n", LOADS, [(5,)], knows={"HEADER": "Feeder"}
    ),
    "two columns that are lacking": Case(
        "weather",
        "When,wind_speed_ms\n2021-03-14T10:00Z,5\n",
        "SELECT station_id, time FROM weather",
        [("S", datetime(2021, 3, 14, 10))],
        knows={"VALUE": "S", "HEADER": "When"},
        takes=(1, 2),
    ),
    "a time in parts with unknown headers": Case(
        "weather",
        "station_id,a,b,c,d,e,wind_speed_ms\nS,2021,3,14,10,20,5\n",
        TIMES,
        [(datetime(2021, 3, 14, 10, 20),)],
        knows={"HEADER": "a+b+c+d+e"},
    ),
    "no station and no unit": Case(
        "weather",
        (TRAPS / "weather-month-MM-minute-mm.txt").read_text("utf-8"),
        SPEEDS,
        [(5,), (6,), (13,), (4,)],
        given={"values": {"station_id": "S"}},
        knows={"HEADER": "SPD"},
    ),
    "two columns that fit": Case("lines", "line_id,load_mw,load_mw\nA,5,6\n", LOADS, [(5,)]),
    "gusts as winds": _gusts("winds", "station_id", "S"),
    "gusts as a grid's winds": _gusts("grid-winds", "hour", "0"),
    "no unit": Case(
        "weather",
        f"station_id,time,wind\n{READING},20\n",
        SPEEDS,
        [(10.29,)],
        knows={"UNIT": "knots"},
    ),
    "an unknown unit": Case(
        "weather",
        f"{WIND},Dir (code)\n{READING},5,27\n",
        "SELECT wind_direction_deg FROM weather",
        [(270,)],
        knows={"UNIT": "tens of degrees"},
    ),
    "two units": Case(
        "weather",
        f"station_id,time,wind (m/s)\n,,km/h\n{READING},36\n",
        SPEEDS,
        [(10,)],
        knows={"UNIT": "km/h"},
    ),
    "a unit that was wrongly assumed": Case(
        "weather",
        f"station_id,time,FF\n{READING},180\n",
        SPEEDS,
        [(50,)],
        given={"columns": {"wind_speed_ms": "FF"}},
        knows={"UNIT": "km/h"},
    ),
    "a factor": Case(
        "lines",
        "line_id,people (km)\nA,5\n",
        "SELECT people_served FROM lines",
        [(500,)],
        knows={"FACTOR": "100"},
    ),
    **{
        name: Case(
            "outages",
            f"asset_id,start,{header}\nT1,2021-03-14T10:00Z,1:30\nT2,2021-03-14T10:00Z,45\n",
            "SELECT end_time::TIME::VARCHAR FROM outage_records ORDER BY asset_id",
            [(end,), ("10:45:00",)],
            given=DERIVED | {"units": units},
            takes=(place,),
        )
        for name, header, units, place, end in (
            ("hours and minutes", "duration (min)", {}, 0, "11:30:00"),
            ("minutes and seconds", "duration", {"duration_hours": "minutes"}, 1, "10:01:30"),
        )
    },
    "thousands or decimals": Case("lines", "line_id;load_mw\nA;1,234\n", LOADS, [(1234,)]),
    "two decimal marks": Case(
        "lines", "line_id;load_mw\nA;1,5\nB;2.5\n", LOADS, [(1.5,)], knows={"decimal": ","}
    ),
    "day or month first": Case(
        "weather", f"{WIND}\nS,03/04/2021,5\n", TIMES, [(datetime(2021, 3, 4),)], takes=(1,)
    ),
    "a short year": Case(
        "weather",
        f"{WIND}\nS,14/03/20,5\nS,14/03/21,5\n",
        TIMES,
        [(datetime(2020, 3, 14),), (datetime(2021, 3, 14),)],
    ),
    "local times": Case(
        "weather",
        "station_id,time (local),wind_speed_ms\nS,2021-07-14 10:00,5\n",
        TIMES,
        [(datetime(2021, 7, 14, 8),)],
        knows={"timezone": "Europe/Berlin"},
    ),
    "a bad zone": _one_line({"timezone": "Berlin time"}, {"timezone": "Europe/Berlin"}),
    "a bad separator": _one_line(
        {"separator": "tabs"}, {"separator": "tab"}, "line_id\tload_mw\nA\t5"
    ),
    "a bad encoding": _one_line({"encoding": "western"}, {"encoding": "cp1252"}),
    "a wrong encoding": Case(
        "lines", "line_id,load_mw\nA,5\n", LOADS, [(5,)], {"encoding": "utf-32"}, omits=True
    ),
    "one source for mixed files": Case(
        "auto", "line_id,load_mw\nA,5\n", LOADS, [(5,)], {"source": "register"}, omits=True
    ),
    "kinds for one kind": Case(
        "lines",
        "line_id,load_mw\nA,5\n",
        LOADS,
        [(5,)],
        {"kinds": {"file.csv": "lines"}},
        takes=(1,),
    ),
    "a kind for no file": Case(
        "auto", "line_id,load_mw\nA,5\n", LOADS, [(5,)], {"kinds": {"a.csv": "lines"}}, omits=True
    ),
    "a file of no clear kind": Case(
        "auto", "id\nA\n", "SELECT line_id FROM lines", [("A",)], knows={"kinds": "file.csv=lines"}
    ),
    "a file that cannot be read among others": Case("auto", _lines_and_a_letter, LOADS, [(5,)]),
    "one station for two files": Case(
        "auto",
        _two_records,
        "SELECT station_id, wind_speed_ms FROM weather ORDER BY 1",
        [("A", 12), ("B", 13)],
        given={"kinds": {"*": "weather"}, "values": {"station_id": "B"}},
        knows={"NAME": "A"},
    ),
    "a bad value": _one_line({"values": {"load_mw": "five"}}, {"five": "5"}, "line_id\nA\n"),
    "a bad sheet": _one_line(
        {"sheet": "List"}, {"sheet": "Lines"}, workbook({"Lines": [["line", "load_mw"], ["A", 5]]})
    ),
    "an unknown word": Case(
        "outages", LOG.format("U1"), OUTAGES, THE_OUTAGE, DERIVED, {"THEIRS=OURS": "U1=forced"}
    ),
    "an empty register": Case(
        "outages", LOG.format("forced"), OUTAGES, THE_OUTAGE, knows={"assets": "id,class\nT1,line"}
    ),
    "no inventory": Case("outages", LOG.format("forced"), OUTAGES, THE_OUTAGE, takes=(1,)),
    "unknown assets": Case(
        "outages",
        LOG.format("forced"),
        OUTAGES,
        THE_OUTAGE,
        before=lambda workspace, _: import_rows(workspace, "assets", "id,class", "T2,line"),
    ),
    "a bad value under strict": Case(
        "weather",
        (TRAPS / "weather-direction-999.csv").read_bytes(),
        SPEEDS,
        [(8,), (31,), (9,)],
        STRICT,
    ),
    "a bad word under strict": Case(
        "weather",
        f"{WIND},precipitation_form\n{READING},5,Glaze\n",
        "SELECT precipitation_form FROM weather",
        [("freezing",)],
        STRICT,
        {"THEIRS=OURS": "Glaze=freezing"},
    ),
    "an electrical loading beside a design wind": Case(
        "lines",
        "line_id,design_wind_ms,utilisation\nA,30,65\n",
        "SELECT design_wind_ms, utilisation FROM lines",
        [(30, None)],
    ),
    "the answers of the last version": Case(
        "lines",
        "line_id,load_mw\nA,5\n",
        LOADS,
        [(5,)],
        before=_with_a_unit_of_the_past,
        takes=(-1,),
    ),
}
