"""Made-up fleets in which one thing alone differs, and exchanges that the engine really makes."""

from dataclasses import replace

import numpy as np
import pytest

from gridward.engine.cost import Costs
from gridward.engine.fleet import Station, fleet_risk
from gridward.engine.fleet.cyclones import cyclone_risk
from gridward.engine.fleet.effects import CycloneWinds, fleet_effects
from gridward.engine.hazard.footprint import Places
from gridward.engine.line import Fragility
from gridward.engine.line.local_wind import LocalWind
from gridward.engine.line.towers import DesignWind
from gridward.engine.strength.design_wind import design_curves, with_design_winds
from tests.engine.fleet.fleets import BY_FAILURE, member, random_fleet
from tests.engine.fleet.test_cyclones import climate
from tests.engine.line.cases import (
    FRAGILITY,
    STAND_IN_CLIMATE,
    climate_of,
    line_of,
    model_of,
    random_climate,
)

DESIGNED = Fragility(design_curves(anchor_strength=1))
STATIONS = {
    "S": Station(climate=climate_of(loc_ms=20)),
    "W": Station(climate=climate_of(loc_ms=24)),
}
NO_CASCADES = model_of("none")
OF_A_LINE = ("wind", "strength", "length", "consequence")


def designed(name, *, towers=10, design_ms=28, site_factor=1, people=1000, station="S"):
    line = line_of("A" + "S" * (towers - 2) + "A", site_factor=site_factor)
    line = with_design_winds(line, [DesignWind(design_ms)] * towers)
    costs = Costs(people=people, suspension_rebuild_price=1e4, anchor_rebuild_price=1e4)
    return member(name, line, station=station, costs=costs)


def at_stations(members, stations=STATIONS, fragility=DESIGNED, model=NO_CASCADES):
    risk = fleet_risk(members, stations, fragility, model=model, years=100, threads=1)
    return risk, fleet_effects(risk, stations, fragility, model=model)


def in_cyclones(members, error_sd=0.1):
    """All towers stand in one place, so that they meet the same winds."""
    members = [replace(each, station_id="") for each in members]
    places = {e.line.line_id: Places(*np.full((len(e.line), 2), [20.0, 85]).T) for e in members}
    how = {"model": NO_CASCADES, "years": 0, "threads": 1}
    found = cyclone_risk(members, places, climate(wind_error=error_sd), DESIGNED, **how)
    winds = CycloneWinds(found.gauged_per_year, [error_sd] * len(members))
    return found.fleet, fleet_effects(found.fleet, {}, DESIGNED, model=NO_CASCADES, cyclones=winds)


def losses(risk):
    return np.array([line.loss_per_year for line in risk.lines])


@pytest.mark.parametrize("study", [at_stations, in_cyclones])
@pytest.mark.parametrize(
    ("cause", "other"),
    [
        ("wind", {"site_factor": 1.16}),
        ("strength", {"design_ms": 24}),
        ("length", {"towers": 60}),
        ("consequence", {"people": 9000}),
    ],
)
def test_the_one_thing_that_differs_takes_the_whole_ratio(study, cause, other):
    risk, effects = study([designed("A", **other), designed("B"), designed("C")])
    over_average = losses(risk) / losses(risk).mean()
    assert over_average[0] > 1.2
    for name in OF_A_LINE:
        assert effects.lines[name] == pytest.approx(over_average if name == cause else 1, rel=0.02)
    if cause != "length":
        towers = risk.structure_loss_per_year / risk.structure_loss_per_year.mean()
        assert effects.towers[cause][0] > 1.2
        assert effects.towers["loss"] == pytest.approx(towers)
        for name in {"wind", "strength", "cascade"} - {cause}:
            assert effects.towers[name] == pytest.approx(1, rel=0.02)


def test_a_windier_station_and_the_same_wind_interpolated_are_wind():
    gumbel, line = STATIONS["S"].climate.annual_maximum, designed("A").line
    local = LocalWind.of(gumbel, loc_ms=np.full(10, 24.0), scale_ms=np.full(10, 2.0))
    between = replace(designed("A"), line=replace(line, local_wind=local))
    others = [designed("B", design_ms=25), designed("C", towers=30)]
    own, interpolated = (
        at_stations([each, *others])[1].lines for each in (designed("A", station="W"), between)
    )
    assert own["wind"][0] > 5 * own["wind"][1]
    for name in OF_A_LINE:
        assert interpolated[name] == pytest.approx(own[name], rel=1e-3)


def test_strength_and_length_are_what_exchanging_them_in_the_engine_gives():
    lines = [(6, 24, "S"), (40, 30, "W"), (15, 27, "S")]
    members = [
        designed(f"L{n}", towers=towers, design_ms=design_ms, station=station)
        for n, (towers, design_ms, station) in enumerate(lines)
    ]
    risk, effects = at_stations(members)

    def loss_at(station, towers, design_ms):
        alone = designed("L", towers=towers, design_ms=design_ms, station=station)
        return at_stations([alone])[0].loss_per_year

    for number, (towers, _, station) in enumerate(lines):
        at_its_length = [loss_at(station, towers, ms) for _, ms, _ in lines]
        their_towers = np.average(at_its_length, weights=[each[0] for each in lines])
        their_lines = np.mean([loss_at(station, *each[:2]) for each in lines])
        steps = losses(risk)[number], their_towers, their_lines, losses(risk).mean()
        found = [effects.lines[name][number] for name in ("strength", "length", "wind")]
        assert found == pytest.approx(np.divide(steps[:-1], steps[1:]), rel=0.02)


@pytest.mark.parametrize("seed", [None, 0, 1])
def test_curves_that_differ_by_angle_and_ice_are_strength(seed):
    """Below 10%, an effect is not named."""
    own = STAND_IN_CLIMATE if seed is None else random_climate(np.random.default_rng(seed))
    members = [
        member(name, line_of("ASSSSSASSSSSA", anchor=name, suspension=name, bearing_deg=90))
        for name in ("corroded", "s355", "s460")
    ]
    lines = at_stations(members, {"S": Station(climate=own)}, FRAGILITY)[1].lines
    assert lines["wind"] == pytest.approx(1, rel=0.1)
    assert lines["strength"] == pytest.approx(lines["loss"], rel=0.1)


def test_a_stub_of_anchors_that_face_all_ways_has_the_wind_of_its_station():
    """Its collapses hardly overlap, which says nothing of how a long line's would there."""
    members = [
        member("long", line_of("A" + "SSSSSA" * 20, bearing_deg=15), costs=BY_FAILURE),
        member("stub", line_of("AAA", bearing_deg=[0, 60, 120]), costs=BY_FAILURE),
    ]
    stations = {"S": Station(climate=climate_of(loc_ms=20, direction_deg=range(0, 180, 15)))}
    assert at_stations(members, stations, FRAGILITY)[1].lines["wind"] == pytest.approx(1, rel=0.1)


def test_many_lengths_are_interpolated():
    risk, effects = at_stations([designed(f"L{n:02}", towers=2 + 3 * n) for n in range(40)])
    assert effects.lines["length"] == pytest.approx(losses(risk) / losses(risk).mean(), rel=0.02)


def test_a_tower_that_its_neighbour_pulls_down_owes_that_to_cascades():
    weak = designed("A").line
    weak = replace(
        weak, strength_factor=weak.strength_factor * np.where(np.arange(10) == 4, 0.8, 1)
    )
    members = [replace(designed("A"), line=weak), designed("B")]
    risk, effects = at_stations(members, model=model_of("sections"))
    towers, direct = effects.towers, risk.lines[0].alone.direct_per_year
    assert towers["strength"][4] > 1 > towers["strength"][5]
    assert towers["cascade"][5] > 1 > towers["cascade"][4]
    assert towers["cascade"][5] / towers["cascade"][4] == pytest.approx(direct[4] / direct[5])
    assert towers["wind"] == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize("seed", range(3))
def test_the_effects_multiply_to_the_ratio_in_any_order_of_the_lines(seed):
    members, stations = random_fleet(seed)
    model = model_of(("sections", "simplified", "runs")[seed])
    risk, effects = at_stations(members, stations, FRAGILITY, model)
    for loss, found in (
        (losses(risk), effects.lines),
        (risk.structure_loss_per_year, effects.towers),
    ):
        product = np.prod([each for name, each in found.items() if name != "loss"], axis=0)
        assert product == pytest.approx(loss / loss.mean(), rel=1e-12)
    backwards = at_stations(members[::-1], stations, FRAGILITY, model)[1]
    assert all((backwards.lines[name] == effects.lines[name]).all() for name in OF_A_LINE)


def test_a_line_that_no_storm_fells_has_no_effects():
    lines = in_cyclones([designed("A"), designed("B", design_ms=190)])[1].lines
    assert lines["loss"].tolist() == [2, 0]
    assert all(np.isnan(lines[name]).tolist() == [False, True] for name in OF_A_LINE)
