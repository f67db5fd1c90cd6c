"""The list of storms, and one storm's wind at one place."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from gridward.app import InputError
from gridward.app.core.options.storms import FootprintOptions
from gridward.app.studies.storm_map import storm_map
from tests.stored import import_rows, rows, run
from tests.storm_coast import ENSEMBLE, TOWERS

PLACE = "20.05,86.2"


def readings():
    """A mast at 40 m that reads higher than one at 10 m, and a gust where there is no mean."""
    yield "station_id,time,wind_speed_ms,gust_ms,height_m,averaging_minutes"
    peaks = {("low", 3): "24,", ("low", 4): "23,", ("high", 9): "28,", ("low", 15): ",31"}
    for station, height_m in (("low", 10), ("high", 40)):
        for day in range(20):
            time = datetime(2020, 1, 1) + timedelta(days=day)
            yield f"{station},{time:%FT%RZ},{peaks.get((station, day), '5,')},{height_m},10"


@pytest.fixture(scope="module")
def coast(new_workspace):
    workspace = new_workspace()
    import_rows(workspace, "towers", *TOWERS)
    import_rows(workspace, "tracks", *ENSEMBLE)
    import_rows(workspace, "weather", *readings())
    import_rows(workspace, "stations", "station_id,lat,lon", "low,20,86", "high,21,87")
    return workspace


def test_the_list_has_imported_storms_and_then_the_worst_on_record(coast, capsys):
    listed = run(capsys, coast, "storm", "list", "--worst", 3, "--format", "json").json

    assert [(each["storm_id"], each["members"]) for each in listed] == [
        ("alone", 1),
        ("both", 2),
        ("2020-01-02T12:00/2020-01-05T12:00", 1),
        ("2020-01-14T12:00/2020-01-17T12:00", 1),
        ("2020-01-08T12:00/2020-01-11T12:00", 1),
    ]
    assert [each["peak_ms"] for each in listed[2:]] == pytest.approx([24, 31 / 1.4, 28 * 0.25**0.2])
    assert coast.storm_list(worst=1, station="high").storms[-1].start_time.day == 8
    with pytest.raises(InputError, match="no record of station"):
        coast.storm_list(station="other")


def test_a_recorded_storm_is_studied_by_its_listed_name(coast):
    worst = coast.storm_list(worst=1).storms[-1]
    assert coast.storm_wind(worst.storm_id, at="20,86").peak_ms == pytest.approx(24)
    by_period = coast.fleet_storm(start=str(worst.start_time), end=str(worst.end_time))
    assert coast.fleet_storm(worst.storm_id).lines == by_period.lines


def test_the_grid_studies_take_that_name_too(coast):
    period = {"start": "2020-01-03", "end": "2020-01-06"}
    by_name, by_period = (
        coast.grid_sri("rts24", station="low", **storm)
        for storm in ({"storm": "2020-01-03/2020-01-06"}, period)
    )
    assert by_name.verdict == by_period.verdict


def test_members_are_worked_out_one_by_one_and_then_weighted(coast):
    alone, both = (coast.storm_wind(storm, at=PLACE) for storm in ("alone", "both"))
    near, far = both.members

    assert (near.member, near.peak_ms) == ("near", alone.peak_ms)
    assert far.peak_ms < near.peak_ms / 2
    assert both.peak_ms == pytest.approx((near.peak_ms + far.peak_ms) / 2)
    assert both.peak_as_given_ms == pytest.approx(both.peak_ms / 0.93)
    top = max(alone.course, key=lambda moment: moment.speed_ms)
    assert (top.speed_ms, top.time) == (near.peak_ms, near.peak_time)
    assert max(moment.highest_ms for moment in both.course) == near.peak_ms
    query = "SELECT member, peak_ms FROM storm_wind_members WHERE storm = 'both' ORDER BY 2"
    assert rows(coast, query) == [("far", far.peak_ms), ("near", near.peak_ms)]


def test_a_place_is_one_run_however_it_is_written(coast):
    runs = [coast.storm_wind("alone", at=at) for at in (PLACE, " 20.050 86.2", (20.05, -273.8))]
    assert len({each.provenance.result_id for each in runs}) == 1
    stronger = coast.storm_wind("alone", at=PLACE, wind_multiplier=1.1)
    assert stronger.peak_ms == pytest.approx(1.1 * runs[0].peak_ms)


@pytest.mark.parametrize("place", ["Puri", "95,10", "20", "20,5,86,2", "nan,1"])
def test_what_is_no_place_is_refused(coast, place):
    with pytest.raises(InputError, match="is no place"):
        coast.storm_wind("alone", at=place)


def test_the_map_has_the_same_winds_as_the_study(coast):
    found = storm_map(coast, "both", FootprintOptions())
    tower = found.winds(None).set_index("tower_id").loc["T1"]
    wind = coast.storm_wind("both", at=(tower.latitude, tower.longitude))

    expected = [wind.peak_ms, wind.lowest_peak_ms, wind.highest_peak_ms]
    np.testing.assert_allclose(
        [tower.mean_ms, tower.lowest_ms, tower.highest_ms], expected, atol=0.06
    )
    hours, worst = found.felt_hours()
    then = next(moment for moment in wind.course if moment.hour == worst)
    at_worst = found.winds(worst).set_index("tower_id").loc["T1"]
    assert at_worst.mean_ms == pytest.approx(then.speed_ms, abs=0.06)
    assert (worst in hours, len(found.centres(worst))) == (True, 2)


def test_the_map_gives_a_listed_tower_its_own_wind_and_others_none(coast):
    import_rows(coast, "winds", "line_id,tower_id,wind_speed_ms", "L,T2,30", name="listed.csv")
    winds = storm_map(coast, "listed", FootprintOptions()).winds(None).dropna(subset="mean_ms")
    assert list(zip(winds.tower_id, winds.mean_ms, strict=True)) == [("T2", 30)]
    with pytest.raises(InputError, match="gives no wind at 20 N 86 E"):
        coast.storm_wind("listed", at="20,86")
    coast.undo(rows(coast, "SELECT max(load_id) FROM loads")[0][0])
