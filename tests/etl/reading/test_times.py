import datetime as dt
from zoneinfo import ZoneInfo

import pytest

from gridward.engine.errors import InputError
from gridward.etl.reading.columns import Column
from tests.etl.reading.samples import OUTAGES, START, WEATHER, rejections, said, times, values


@pytest.mark.parametrize(
    "cell",
    [
        "2021-03-14T15:30:00Z",
        "2021-03-14 15:30",
        "2021-03-14T15:30:00.000000000",
        "2021-03-14T16:30+01:00",
        "2021-03-14 10:30:00 -0500",
        "2021-03-14 21:00 UTC+5:30",
        "2021-03-14 16:30 CET",
        "2021/3/14 15:30",
        "14.03.2021 15:30",
        "14.03.2021 15.30",
        "14/03/2021, 15h30",
        "3/14/2021 3:30 PM",
        "3/14/21 3:30:00 p.m.",
        "14-Mar-2021 15:30",
        "14MAR2021:15:30:00",
        "14MAR2021:15:30",
        "14. März 2021 15:30 Uhr",
        "14 marca 2021 15:30",
        "Sunday, March 14th, 2021 at 3:30pm",
        "Sun, 14 Mar 2021 15:30:00 GMT",
        "Sun Mar 14 15:30:00 2021",
        "15:30 14/03/2021",
        "202103141530",
        "20210314T153000Z",
        "20210314 1530",
        "2021031415:30",
        "44269.645833333",
        "44269,6458",
    ],
)
def test_spellings(read_cells, cell):
    assert times(read_cells([cell], START)) == ["2021-03-14 15:30:00"]


def test_midnight_and_noon(read_cells):
    cells = ["2021-12-31 24:00", "2022-01-01", "2022-01-01 12:00 AM", "2022-01-01 12:00 PM"]
    assert times(read_cells(cells, START)) == ["2022-01-01 00:00:00"] * 3 + ["2022-01-01 12:00:00"]


@pytest.mark.parametrize(
    "cell",
    [
        *("2021-02-29", "2021-13-01", "0021-01-01", "9999-12-31", "2021", "2021-03", "12:30", "0"),
        *("2021-03-14 24:01", "2021-03-14 10:61", "2021-03-14 13:00 PM", "2021-03-14 10:00 IST"),
        *("2021-03-14 10:00-12:00 maybe", "1615735800", "yesterday", "2021-03-14 105:00"),
    ],
)
def test_what_is_no_time_costs_its_row(read_cells, cell):
    parsed = read_cells(["2021-03-14", cell], START)
    assert (len(parsed.rows), list(rejections(parsed))) == (1, [3])


def test_one_order_for_the_whole_column(read, read_cells):
    assert times(read_cells(["03/04/2021", "13/04/2021"], START))[0] == "2021-04-03 00:00:00"
    assert times(read_cells(["03/04/2021", "04/13/2021"], START))[0] == "2021-03-04 00:00:00"
    assert times(read("asset,start,end\nA,03/04/2021,03/14/2021", OUTAGES))[0][:10] == "2021-03-04"
    parsed = read_cells(["03/04/2021"], START, header="Start (MM/DD/YYYY)")
    assert times(parsed) == ["2021-03-04 00:00:00"]


def test_an_open_order_needs_the_option(read_cells):
    with pytest.raises(InputError, match=r'row 3: "03/04/2021"\). Pass --day-first or --month'):
        read_cells(["01/01/2021", "03/04/2021"], START)
    parsed = read_cells(["03/04/2021", "13/04/2021"], START, day_first=False)
    assert times(parsed) == ["2021-03-04 00:00:00"]
    assert "order month/day" in rejections(parsed)[3]
    assert "--month-first" in read_cells(["03.04.2021"], START).warnings[0]


def test_mixed_orders(read_cells):
    with pytest.raises(InputError, match="mixes day/month and month/day"):
        read_cells(["13/04/2021", "04/13/2021", "03/04/2021"], START)
    assert list(rejections(read_cells(["04/13/2021"] + ["13/04/2021"] * 20, START))) == [2]


def test_two_digit_years(read_cells):
    parsed = read_cells(["14/03/85", "15/03/05"], START)
    assert [time.year for time in values(parsed, "start")] == [1985, 2005]
    assert "read as a year from" in parsed.warnings[0]
    with pytest.raises(InputError, match="first figure or the last"):
        read_cells(["21-03-04", "21-03-05"], START)


def test_calendar_dates(read_cells):
    built = Column(name="built", type="time", partial_dates=True)
    cells = ["1970", "1970.0", "1970-06", "6/1970", "June 1970", "197006", "1970-06-02"]
    found = [time[:13] for time in times(read_cells(cells, built, timezone="Asia/Tokyo"), "built")]
    assert found == ["1970-01-01 00"] * 2 + ["1970-06-01 00"] * 4 + ["1970-06-02 00"]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Date,Time", "14/03/2021,06:00"),
        ("Time,Date", "6:00 AM,2021-03-14"),
        ("Date,Time", "2021-03-14 00:00:00,06:00:00"),
        ("Date,Time", "20210314,600"),
        ("Date,Time", "44269,0.25"),
        ("Date,Hour", "2021-03-14,6"),
        ("Date,Time", "2021-03-14,2021-03-14 06:00"),
        ("Year,Month,Day,Hour", "2021,3,14,6"),
        ("Year,Month,Day,Hour,Minute", "2021,3,14,6,0"),
        ("Date,Hour,Minute", "2021-03-14,6,0"),
        ("Date,Time,AM/PM", "2021-03-14,6:00,AM"),
        ("Time,Time zone", "2021-03-14 07:00,+01:00"),
        ("Date,Time,AM/PM,TZ", "2021-03-13,10:00,PM,PST"),
        ("Date/Time", "2021-03-14 06:00"),
    ],
)
def test_times_in_several_columns(read, headers, cells):
    parsed = read(f"station,{headers},wind_speed_ms\nS,{cells},5\n", WEATHER)
    assert times(parsed, "time") == ["2021-03-14 06:00:00"]


def test_bare_clock_figures_follow_one_rule(read):
    rows = "".join(f"S,2021-03-14,{clock}\n" for clock in (0, 10, 20, 30, 40, 50, 100))
    parsed = read(f"station,date,time\n{rows}", WEATHER[:2])
    assert [60 * t.hour + t.minute for t in values(parsed, "time")] == list(range(0, 70, 10))


def test_a_clock_time_left_unread_is_pointed_out(read):
    parsed = read("asset,Start,Uhr\nA,2021-03-14,06:00\n", OUTAGES)
    assert '--column "start=Start+Uhr"' in parsed.warnings[0]


def test_dates_pair_with_their_own_clock_times(read):
    rows = "A,2021-03-14,2021-03-15,06:00,07:00\nB,2021-03-14,,06:00,\nC,2021-03-14,,,\n"
    found = read(f"asset,Start date,End date,Start time,End time\n{rows}", OUTAGES)
    mapped = read(f"asset,a,b,c,d\n{rows}", OUTAGES, columns={"start": "a+c", "end": "b + d"})
    for parsed in (found, mapped):
        assert times(parsed) == ["2021-03-14 06:00:00"] * 2
        assert times(parsed, "end") == ["2021-03-15 07:00:00", None]
        assert list(rejections(parsed)) == [4]


@pytest.mark.parametrize(
    ("zone", "hour"),
    [("Europe/Athens", 9), ("america/new york", 16), ("UTC+1", 11), ("-03:00", 15)],
)
def test_the_offset_is_applied_the_right_way(read_cells, zone, hour):
    parsed = read_cells(["2021-07-01 12:00", "2021-07-01 12:00Z"], START, timezone=zone)
    assert [time.hour for time in values(parsed, "start")] == [hour, 12]
    assert not parsed.warnings


def test_zones_in_headers(read_cells):
    cells = ["2021-07-01 12:00"]
    assert "taken as UTC" in read_cells(cells, START).warnings[0]
    assert not read_cells(cells, START, header="start_utc").warnings
    assert times(read_cells(cells, START, header="Start (UTC+2)")) == ["2021-07-01 10:00:00"]
    for header in ("Start (CET)", "Start local time"):
        with pytest.raises(InputError, match="--timezone"):
            read_cells(cells, START, header=header)


def test_the_skipped_hour_is_rejected(read_cells):
    parsed = read_cells(["2021-03-28 02:30", "2021-03-28 03:00"], START, timezone="Europe/Berlin")
    assert times(parsed) == ["2021-03-28 01:00:00"]
    assert "skipped" in rejections(parsed)[2]


@pytest.mark.parametrize("zone", ["Europe/Warsaw", "America/Sao_Paulo", "Australia/Lord_Howe"])
@pytest.mark.parametrize("direction", [1, -1])
def test_a_year_of_interleaved_stations_comes_back_in_utc(read, zone, direction):
    step = dt.timedelta(minutes=30 if "Howe" in zone else 60)
    start = dt.datetime(2015, 2, 1, tzinfo=dt.UTC)
    instants = [start + count * step for count in range(dt.timedelta(days=280) // step)]
    rows = [(station, time) for time in instants[::direction] for station in "AB"]
    lines = [f"{s},{time.astimezone(ZoneInfo(zone)):%Y-%m-%d %H:%M},1" for s, time in rows]
    parsed = read("\n".join(["station,time,wind_speed_ms", *lines]), WEATHER, timezone=zone)
    assert values(parsed, "time") == [time.replace(tzinfo=None) for _, time in rows]
    assert not parsed.warnings


def test_the_repeated_hour_where_order_says_nothing(read):
    twice = "A,2021-10-31 02:40,2021-10-31 02:10\n" * 2
    parsed = read(f"asset,start,end\n{twice}", OUTAGES, timezone="Europe/Berlin")
    assert times(parsed) == ["2021-10-31 00:40:00"] * 2
    assert times(parsed, "end") == ["2021-10-31 01:10:00"] * 2
    assert "twice in rows 2, 3" in said(parsed)
