import pytest

from gridward.engine.errors import InputError
from tests.engine.weather.records import said
from tests.etl.formats.weather.files import column, parsed, read, reasons, sample

WIND = sample("dwd_hourly_wind.txt")
PERIODS = """\
Stations_ID;Von_Datum;Bis_Datum;Parameter;Datenquelle (Strukturversion=SV);Zusatz-Info;eor;
77;19900101;20030831;F;Winddaten (Stundenwerte als 10-Minutenmittel);Stundenwerte in MEZ;eor;
77;20030901;20240101;F;Winddaten (Stundenmittel, Windspitze 00:00 MEZ);Stundenwerte in UTC;eor;
77;19900101;20240101;D;Winddaten;Stundenwerte in MEZ;eor;
Legende: FT = Folgetag; GZ = Gesetzliche Zeit
"""
INSTRUMENTS = """\
Stations_ID;Geberhoehe ueber Grund [m];Von_Datum;Bis_Datum;eor;
77;12.5;20030901;20100101;eor;
77;18;19900101;20031231;eor;
"""
POSITIONS = """\
Stations_id;Stationshoehe;Geogr.Breite;Geogr.Laenge;von_datum;bis_datum;Stationsname
    77;  400.00; 50.1000; 11.5000;19500101;19891231;Mühlau
    77;  412.00; 50.1234; 11.5678;19900101;        ;Bad Mühlau
"""
ARCHIVE = {
    "produkt_ff_stunde.txt": WIND.replace("\n", "\r\n"),
    "Metadaten_Parameter_ff_stunde_00077.txt": PERIODS,
    "Metadaten_Geraete_Windgeschwindigkeit_00077.txt": INSTRUMENTS,
    "Metadaten_Geraete_Windrichtung_00077.txt": INSTRUMENTS.replace("12.5", "3"),
    "Metadaten_Geographie_00077.txt": POSITIONS.encode("latin-1"),
}


def as_html(table):
    rows = (line.split(";") for line in table.splitlines() if line.endswith("eor;"))
    cells = ("".join(f"<td><font>{cell}</font></td>" for cell in row[:-2]) for row in rows)
    return "<html><table>" + "".join(f"<tr>{row}</tr>\n" for row in cells) + "</table>"


def test_values_and_their_markers():
    wind = parsed(ARCHIVE)
    assert column(wind, "station_id") == ["77"] * 5
    assert column(wind, "wind_speed_ms") == [12.5, 14.1, None, 0, 7.3]
    assert column(wind, "wind_direction_deg") == [240, None, None, None, 360]
    assert column(wind, "provisional") == [False, False, False, True, True]
    assert column(wind, "row_number") == [2, 3, 4, 5, 6]
    assert wind.warnings == ()


def test_the_metadata_gives_zone_averaging_and_the_later_of_two_heights():
    wind = parsed(ARCHIVE, timezone="Asia/Tokyo")
    assert column(wind, "time")[1:3] == ["2003-08-31 22:00", "2003-09-01 00:00"]
    assert column(wind, "averaging_minutes") == [10, 10, 60, 60, 60]
    assert column(wind, "height_m") == [18, 18, 12.5, 12.5, 12.5]


def test_the_layout_of_2016_gives_the_same():
    header = "STATIONS_ID; MESS_DATUM; QUALITAETS_NIVEAU; WINDGESCHWINDIGKEIT;WINDRICHTUNG;eor\n"
    archive = {
        "produkt_wind_Terminwerte.txt": header + WIND.partition("\n")[2] + "\x1a",
        "Beschreibung_wind_Element_Detail.html": as_html(PERIODS),
        "Beschreibung_wind_Geraete_Detail.html": as_html(INSTRUMENTS),
    }
    assert parsed(archive).rows == parsed(ARCHIVE).rows


def test_the_station_comes_along_where_it_stands_last():
    _, stations = read(ARCHIVE)
    assert (stations.kind, stations.is_metadata) == ("stations", True)
    (station,) = stations.parsed.rows.to_pylist()
    assert (station["name"], station["latitude"]) == ("Bad Mühlau", 50.1234)


def test_a_bare_product_says_what_it_had_to_assume():
    wind = parsed(WIND)
    assert column(wind, "time")[1:3] == ["2003-08-31 22:00", "2003-09-01 00:00"]
    assert said(wind.warnings, "time zone of 2 rows")
    assert said(wind.warnings, "height is unknown")
    told = parsed(WIND, timezone="UTC", values={"height_m": "12,5"})
    assert (column(told, "time")[1], column(told, "height_m")[1]) == ("2003-08-31 23:00", 12.5)
    assert told.warnings == ()


@pytest.mark.parametrize("text", [WIND.replace(";", ","), WIND.replace(";", "\t"), WIND.lower()])
def test_a_product_saved_again(text):
    assert parsed(text).rows == parsed(WIND).rows


def test_a_stated_height_fills_only_the_gaps():
    instruments = INSTRUMENTS.rpartition("77;18")[0]
    archive = ARCHIVE | {"Metadaten_Geraete_Windgeschwindigkeit_00077.txt": instruments}
    assert column(parsed(archive), "height_m")[1:3] == [None, 12.5]
    assert column(parsed(archive, values={"height_m": "20"}), "height_m")[1:3] == [20, 12.5]


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        (
            "QN;FF_10;DD_10",
            "202002100250;3;20.5;250",
            {"wind_speed_ms": 20.5, "averaging_minutes": 10},
        ),
        (
            "QN;FX_10;FNX_10;FMX_10;DX_10",
            "202002100250;3;30;5;21;260",
            {"gust_ms": 30, "wind_speed_ms": 21},
        ),
        (
            "QN_8;  R1;RS_IND;WRTR",
            "2020021002;3;1.5;1;6",
            {"precipitation_mm": 1.5, "precipitation_form": "liquid"},
        ),
        ("QN_8;  R1;RS_IND;WRTR", "2020021002;3;1.5;1;4", {"precipitation_form": None}),
        ("QN_9;TT_TU;RF_TU", "2020021002;3;-2.5;90.0", {"temperature_c": -2.5}),
    ],
)
def test_each_product(header, row, expected):
    (found,) = parsed(f"STATIONS_ID;MESS_DATUM;{header};eor\n77;{row};eor\n").rows.to_pylist()
    assert expected.items() <= found.items()
    assert (found["time"].day, found["time"].hour) == (10, 2)


def test_daily_wind_goes_by_its_own_quality_level():
    daily = parsed(sample("dwd_daily.txt"))
    assert column(daily, "gust_ms") == [31.2, None, 12]
    assert column(daily, "averaging_minutes") == [1440] * 3
    assert column(daily, "provisional") == [False, True, True]
    assert column(daily, "time")[0] == "1999-01-01 00:00"


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("77;2003023001;10;5.0;240;eor", "no such date"),
        ("77;2003090124;10;5.0;240;eor", "no such date"),
        ("77;200309010;10;5.0;240;eor", "YYYYMMDDHH"),
        ("77;2003090103;10;5,0;240;eor", "not a number"),
        ("77;2003090103;10;;240;eor", "not a number"),
        ("77;2003090103;10;5.0;eor", "6 fields"),
        ("77;2003090103;10;5.0;24", "eor"),
        ("-3;2003090103;10;5.0;240;eor", "station number"),
    ],
)
def test_a_bad_line_is_set_aside_with_its_reason(line, reason):
    wind = parsed(f"{WIND}{line}\n")
    assert len(wind.rows) == 5
    assert reason in reasons(wind)[7]
    assert wind.rejected["row_text"].to_pylist() == [line]


def test_damaged_metadata_refuses_the_archive():
    periods = PERIODS.replace("20030831", "2003083")
    with pytest.raises(InputError, match=r"Metadaten_Parameter.*row 2"):
        read(ARCHIVE | {"Metadaten_Parameter_ff_stunde_00077.txt": periods})


def test_what_is_not_read_or_not_used_is_named():
    pressure = {"produkt_p0.txt": "STATIONS_ID;MESS_DATUM;QN_8;P;eor\n77;2020021002;3;990;eor\n"}
    wind = parsed(ARCHIVE | pressure, units={"wind_speed_ms": "mph"}, values={"station_id": "A"})
    assert said(wind.warnings, "not a known product: produkt_p0.txt")
    assert said(wind.warnings, "Ignored --unit and --set station_id")


@pytest.mark.parametrize(
    ("options", "message"),
    [({"timezone": "Mars"}, "not a time zone"), ({"values": {"height_m": "10 m"}}, "above 0")],
)
def test_a_wrong_option_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        read(WIND, **options)


def test_a_station_list_keeps_names_with_spaces():
    (batch,) = read(sample("dwd_stations.txt").encode("latin-1"))
    assert (batch.kind, batch.is_metadata) == ("stations", False)
    stations = batch.parsed
    assert column(stations, "station_id") == ["77", "10088", "99"]
    assert column(stations, "name") == ["Bad Mühlau (Ober Tal)", "Deichende", "Hochfeld, Kr. Süd"]
    assert column(stations, "region") == ["Thüringen", "Schleswig-Holstein", "Bayern"]
    assert column(stations, "elevation_m") == [412, -2, 1020]
