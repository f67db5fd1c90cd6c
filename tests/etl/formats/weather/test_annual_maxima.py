import pytest

from gridward.engine.errors import InputError
from tests.etl.formats.weather.files import column, parsed, read, reasons, sample

LONG = sample("annual_maxima.csv")
WIDE = "Year;Hill (km/h);Old Harbour [kn];Direction\n2001;90;36;270\n2002;;72;180\n"


def table(result):
    names = ("station_id", "year", "wind_speed_ms")
    return [
        (s, y, round(v, 6)) for s, y, v in zip(*(column(result, n) for n in names), strict=True)
    ]


@pytest.mark.parametrize("title", ["", "Hill report,\n\n"])
def test_one_station(title):
    (batch,) = read(title + LONG, values={"station_id": "Hill"})
    assert batch.kind == "annual-maxima"
    assert table(batch.parsed)[:2] == [("Hill", 2001, 25), ("Hill", 2002, 30)]


def test_a_column_a_station():
    hill, harbour = (batch.parsed for batch in read(WIDE))
    assert (table(hill), list(reasons(hill))) == ([("Hill", 2001, 25)], [3])
    assert table(harbour) == [("Old Harbour", 2001, 18.52), ("Old Harbour", 2002, 37.04)]


def test_one_of_the_columns_can_be_chosen():
    (batch,) = read(WIDE, columns={"wind_speed_ms": "Hill (km/h)"}, values={"station_id": "H"})
    assert table(batch.parsed) == [("H", 2001, 25)]


def test_without_years_a_bad_line_shifts_none_of_the_rest():
    maxima = parsed("speed_ms\n2x\n21\n\n23\n", values={"station_id": "A", "first_year": "1990"})
    assert (table(maxima), list(reasons(maxima))) == ([("A", 1991, 21), ("A", 1993, 23)], [2])


@pytest.mark.parametrize(
    ("text", "values", "message"),
    [
        (LONG, {}, "--set station_id="),
        ("Year,Hill,Harbour\n2001,50,60\n", {}, "--unit wind_speed_ms="),
        ("speed_mph\n50\n", {}, "--set station_id=NAME and --set first_year=YEAR"),
        ("speed_mph\n50\n", {"station_id": "A", "first_year": "44"}, "such as 1944"),
        (WIDE, {"station_id": "A"}, "several columns"),
    ],
)
def test_what_the_file_leaves_open_is_asked_for(text, values, message):
    with pytest.raises(InputError, match=message):
        read(text, values=values)


@pytest.mark.parametrize(
    "text",
    [
        "station_id,year,wind_speed_ms\nA,2001,20\nA,2002,21\n",
        "station_id,time,wind_speed_ms\nA,2001-01-01 00:00,20\n",
        "year,month,day,wind_speed_ms\n2001,1,1,20\n",
        "year,doy,wind_speed_ms\n2001,1,20\n2001,2,21\n",
        "year,energy_mwh\n2001,20\n2002,21\n",
        "Wind report\nAll was calm\n2001\n",
        "time\n20\n21\n",
        "",
    ],
)
def test_other_tables_are_left_to_the_general_reader(text):
    assert read(text) is None
