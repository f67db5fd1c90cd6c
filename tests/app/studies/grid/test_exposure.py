import numpy as np
import pytest

from gridward.app.core.options.grid_wind import GridWindOptions
from gridward.app.core.results import reading_inputs
from gridward.app.inputs.grid.exposure import read_exposure
from gridward.app.inputs.grid.networks import read_grid
from gridward.engine.errors import InputError
from gridward.etl.kinds import KINDS
from tests.app.studies.grid.storm_grid import storm_workspace

PAST = {"start": "2020-02-10", "end": "2020-02-10T03:00"}


@pytest.fixture(scope="module")
def stored(new_workspace):
    return storm_workspace(new_workspace)


@pytest.fixture(scope="module")
def grids(stored):
    with reading_inputs(stored) as inputs:
        return {name: read_grid(inputs, name) for name in ("small", "gb29", "rts24")}


@pytest.fixture
def exposure(stored, grids):
    def exposure(grid="small", **options):
        with reading_inputs(stored) as inputs:
            sampler = read_exposure(inputs, grids[grid], GridWindOptions(**options))
        return sampler()  # with the store closed

    return exposure


def said(remarks, words):
    return any(words in remark for remark in remarks)


def test_the_built_in_shapes(exposure):
    british = exposure("gb29", peak_ms=50)
    assert british.chances()[0].over_storm.sum() == pytest.approx(24.971, abs=5e-4)
    assert british.chances(robustness=0.8)[0].over_storm.sum() == pytest.approx(53.435, abs=5e-4)
    assert said(british.assumptions, "shape is a stand-in")
    assert said(british.warnings, "curves are made up")
    day = exposure("rts24", peak_ms=40, exposed_branches=["21,22", "1"], wind_multiplier=1.1)
    assert np.flatnonzero(day.exposed).tolist() == [20, 21]  # branch 1 is a cable
    assert day.wind_ms[[0, 17], 20] == pytest.approx([0.45 * 44, 44])


def test_linked_branches_agree_with_the_line_event(stored, exposure):
    event = stored.line_event("L", speed_ms=22, direction_deg=20, ice_mm=3)
    assert 0.05 < event.failure_probability < 0.95
    found = exposure(peak_ms=44, region_factors={"west": 0.5}, direction_deg=20, ice_mm=3)
    assert found.chances()[0].over_storm[:2] == pytest.approx([event.failure_probability] * 2)
    assert found.wind_ms.max(axis=0).tolist() == [22, 22, 44, 44, 0]
    assert said(found.warnings, "borrowed")


def test_linked_conductors_fail_only_on_request(exposure):
    assert not exposure(peak_ms=45).chances()[0].conductor[:, 0].any()
    assert exposure(peak_ms=45, linked_conductors=True).chances()[0].conductor[12, 0] == 0.5


def test_part_of_a_grid(exposure):
    assert exposure(peak_ms=9, exposed_branches=["2"]).exposed.tolist() == [1, 1, 0, 0, 0]
    east = exposure(peak_ms=40, exposed_regions=["east"], region_factors={"east": 0.5})
    assert east.wind_ms.max(axis=0).tolist() == [0, 0, 20, 20, 0]


def test_a_branch_without_length_or_towers_is_named(exposure):
    curves = {"peak_ms": 50, "tower_curve": {40: 0, 45: 0.1}, "conductor_curve": {0: 0, 100: 1}}
    bare = exposure(**curves)
    assert said(bare.warnings, "tower count is known for branch 4")
    assert said(bare.warnings, "tower curve ends at 45 m/s")
    assert not said(bare.warnings, "made up")
    assert bare.chances()[0].branch[12, 3] == 0.5
    given = exposure(**curves, default_length_km=1, span_m=500)
    assert given.chances()[0].towers[12, 3] == pytest.approx(1 - 0.9**2)
    assert said(given.assumptions, "stands in for that of branch 4")


def test_an_imported_storm_by_region_bus_and_branch(exposure):
    found = exposure(storm="gale")
    assert found.wind_ms.T[[0, 2, 3]].tolist() == [
        [18, 18, 24, 24],
        [18, 33, 24, 24],
        [0, 0, 0, 45],
    ]
    assert said(found.warnings, "left out: south")


def test_a_forecast_by_station_and_tower_agrees_with_the_fleets_study(stored, exposure):
    found = exposure(storm="forecast")
    (line,) = stored.fleet_storm("forecast").lines
    assert found.chances()[0].over_storm[0] == pytest.approx(line.probability)
    assert found.wind_ms[:, 2].tolist() == [35, 35, 35, 12, 12, 12]


def test_the_stored_weather_is_converted_and_placed(stored, exposure):
    found = exposure(**PAST)
    west, east = np.array([10, 36, 20]) * 1.06 * 0.5**0.2, np.array([25, 31, 37])
    assert found.wind_ms[:, 0].tolist() == [23, 23, 21]
    assert found.wind_ms[:, 2] == pytest.approx(np.maximum(west, east))
    assert found.wind_ms[:, 3] == pytest.approx(east)
    event = stored.line_event("L", speed_ms=23, direction_deg=30)
    assert found.chances()[0].over_storm[0] == pytest.approx(event.failure_probability)
    assert said(found.warnings, "ice estimate")
    assert said(found.warnings, "over 50 km from the nearest station")
    assert exposure(**PAST, region_stations={"east": "W"}).wind_ms[:, 3] == pytest.approx(west)
    raw = exposure(**PAST, station="W", as_measured=True)
    assert raw.wind_ms[:, [0, 3]].T.tolist() == [[10, 36, 20]] * 2


def test_a_wind_that_is_held_through_a_gap_is_named(exposure):
    found = exposure(start="2020-02-10", end="2020-02-12T02:00", station="W", as_measured=True)
    assert found.wind_ms[3:48, 2].tolist() == [50] * 45
    assert said(found.warnings, "50 m/s is held through a gap of 45 hours")


def test_branches_without_wind_are_named(exposure):
    found = exposure("rts24", **PAST, region_stations={"1": "W"})
    assert said(found.warnings, f"No wind is given for {31 - found.exposed.sum()} branches")
    assert not said(found.warnings, "ice estimate")


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"peak_ms": 40, "storm": "gale"}, "one of three ways"),
        ({"start": "2020"}, "one of three ways"),
        ({"storm": "gail"}, 'Did you mean "gale"'),
        ({"storm": "gale", "width_hours": 3}, "applies only"),
        ({"peak_ms": 40, "station": "W"}, "Leave the stations out"),
        ({"peak_ms": 40, "storm_shape": "profile"}, "no wind profile"),
        ({"peak_ms": 40, "exposed_regions": ["north"]}, "It has regions east, west"),
        ({"peak_ms": 40, "exposed_branches": ["5"]}, "no overhead branch"),
        ({"peak_ms": 40, "tower_curve": {1: 0.5, 2: 0.1}}, "Tower curve: The curve falls"),
        ({"grid": "gb29", **PAST}, "name one station"),
        ({"station": "X", **PAST}, 'station "X"'),
    ],
)
def test_unclear_choices_are_refused(exposure, options, complaint):
    with pytest.raises(InputError, match=complaint):
        exposure(**options)


def test_rows_of_winds_that_are_ambiguous_are_rejected(load):
    header, *example = KINDS["grid-winds"].template.splitlines()
    faulty = "x,,1,,,30,,,", "x,1,1,2,,30,,,", "y,1,,,,30,,,", "y,,,,,30,,,2030-01-01T00:00Z"
    found = load("grid-winds", f"{header},time", *(f"{row}," for row in example), *faulty)
    assert (found.loaded, found.rejected) == (len(example) + 1, 3)
