import json
import math

import numpy as np
import pytest
from numpy.polynomial.hermite_e import hermegauss
from scipy.stats import gumbel_r, norm

from gridward.app.inputs.station_choice import Climates
from gridward.engine.errors import InputError
from tests.app.studies.fleet.test_cyclone_climates import FIXES, fixes
from tests.stored import codes, column, command

BARE = "line_id,tower_id,position,role,latitude,longitude"


def bare_rows(line_id, *more):
    """Anchor, suspension tower, anchor; then each tower's further cells."""
    return [
        ",".join([f"{line_id},T{n},{n},{role},{50 + 0.003 * n},8.2", *more[n : n + 1]])
        for n, role in enumerate(("anchor", "suspension", "anchor"))
    ]


def fails(speed_ms, *medians_ms):
    """Over the error in strength that the towers share."""
    theta, weights = hermegauss(80)
    scores = (np.log(speed_ms / np.array(medians_ms))[:, None] - 0.15 * theta) / 0.1
    return pytest.approx(1 - np.average(norm.sf(scores).prod(axis=0), weights=weights), 2e-3)


def designed_for(wind_ms):
    return [1.3703 * wind_ms * strength for strength in (1.15, 1, 1.15)]


def event(workspace, line="B", **options):
    return workspace.line_event(line, speed_ms=40, direction_deg=10, **options)


def test_a_design_wind_for_all_gives_the_curve_of_the_formula(workspace, load):
    load("towers", BARE, *bare_rows("B"))
    result = event(workspace, design_wind_ms=30)
    assert result.failure_probability == fails(40, *designed_for(30))
    assert "borrowed_curves" not in [each.code for each in result.diagnostics]
    named = event(workspace, "W", design_wind_ms=30).failure_probability
    assert named == event(workspace, "W").failure_probability


def test_a_tower_goes_before_its_line_and_that_before_the_basis(workspace, load):
    load("towers", f"{BARE},design_wind_ms", *bare_rows("B", "", "28", ""))
    workspace.set_basis(design_wind_ms=26)
    anchor, own = 1.3703 * 1.15, 1.3703 * 28
    assert event(workspace).failure_probability == fails(40, anchor * 26, own, anchor * 26)
    load("lines", "line_id,design_wind_ms,utilisation", "B,24,0.75")
    anchor, own = math.sqrt(1.69 / 0.75) * 1.15 * 24, math.sqrt(1.69 / 0.75) * 28
    assert event(workspace).failure_probability == fails(40, anchor, own, anchor)


def winds(result):
    towers = sorted(result.towers, key=lambda tower: tower.tower_id)
    return [(round(tower.design_wind_ms, 3), tower.design_wind_source) for tower in towers]


def test_a_gust_is_converted_once_and_sets_the_bases_wind_aside(workspace, load):
    load("towers", BARE, *bare_rows("B"))
    workspace.set_basis(design_return_period_years=50)
    assert winds(event(workspace, design_wind="180 km/h gust")) == [(35.714, "all towers")] * 3
    workspace.set_basis(design_wind="50 m/s gust", gust_factor=1.6)
    assert workspace._basis() == {"design_wind": "50 m/s gust", "gust_factor": 1.6}
    assert event(workspace).failure_probability == fails(40, *designed_for(31.25))
    workspace.set_basis(gust_factor=1.5)
    assert column(workspace, "SELECT bool_and(is_stale) FROM line_event_results") == [True]
    with pytest.raises(InputError, match="Give one of them"):
        event(workspace, design_wind="50 m/s gust", design_wind_ms=30)
    with pytest.raises(InputError, match="Check its unit"):
        workspace.set_basis(design_wind="180 m/s gust")
    with pytest.raises(InputError, match='Did you mean "panteli"'):
        workspace.set_basis(default_condition="pantelli")


def test_a_files_winds_need_their_measure(workspace, load):
    header = "line_id,Design wind speed (km/h)"
    unread = load("lines", f"{header},Utilisation (%)", "W,180,250")
    assert (unread.rejected, column(workspace, "SELECT design_wind_ms FROM lines")) == (0, [None])
    assert any("If it is design_wind_ms" in warning for warning in unread.warnings)
    mapped = {"columns": {"design_wind_ms": "Design wind speed (km/h)"}}
    with pytest.raises(InputError, match="--set design_wind_measure=gust"):
        load("lines", header, "W,180", **mapped)
    load("lines", header, "W,180", values={"design_wind_measure": "gust"}, **mapped)
    rows = "A,90,hourly mean,", "B,180,3-s gust,1.6", "C,108,mean,", "D,,,", "F,100,,"
    load("lines", f"{header},design_wind_measure,gust_factor", *rows, name="more.csv", **mapped)
    stored = column(workspace, "SELECT round(design_wind_ms, 3) FROM lines ORDER BY line_id")
    assert stored == [26.5, 31.25, 30, None, 35.714]
    assert "needs its measure" in column(workspace, "SELECT reason FROM quarantine")[0]
    query = "SELECT DISTINCT round(design_wind_ms, 3) FROM tower_details WHERE line_id = 'W'"
    assert column(workspace, query) == [35.714]


def test_gusts_in_a_table_of_towers_and_on_a_map(workspace, load, tmp_path):
    load("towers", f"{BARE},Design gust (m/s)", *bare_rows("B", "42", "49", "56"))
    assert winds(event(workspace)) == [(30, "tower"), (35, "tower"), (40, "tower")]
    route = {"type": "LineString", "coordinates": [[8.3, 50], [8.3, 50.003], [8.3, 50.006]]}
    about = {"line_id": "M", "design_gust_ms": 56, "terrain_category": "iii"}
    feature = {"type": "Feature", "geometry": route, "properties": about}
    (tmp_path / "map.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": [feature]})
    )
    workspace.import_files("towers", tmp_path / "map.geojson")
    assert winds(event(workspace, "M")) == [(40, "line")] * 3
    assert column(workspace, "SELECT terrain_category FROM lines WHERE line_id = 'M'") == ["III"]


def test_the_first_rule_that_holds_goes_before_the_wind_for_all(workspace, load):
    load("towers", f"{BARE},commissioned", *bare_rows("B", "1980", "2001", ""))
    load("lines", "line_id,voltage_kv", "B,220")
    rules = (
        "voltage_kv >= 400: 70 m/s gust",
        "year_built < 1995: 20 m/s mean, utilisation=1",
        "voltage_kv = 220, year_built >= 1970: 42 m/s gust",
    )
    flags = [word for rule in rules for word in ("--design-rule", rule)]
    assert command(workspace.path, "basis", "set", *flags, "--design-wind-ms", "33") == 0
    result = event(workspace)
    assert winds(result) == [(20, "rule 2"), (30, "rule 3"), (33, "all towers")]
    assert result.failure_probability == fails(40, 1.3 * 1.15 * 20, 1.3703 * 30, 1.3703 * 1.15 * 33)
    assert "design_rule_undecided" in codes(result)
    load("lines", "line_id,commissioned", "B,1975", name="years.csv")
    result = event(workspace)
    assert winds(result)[2] == (20, "rule 2")
    assert "design_rule_undecided" not in codes(result)


def test_a_line_built_for_its_sites_wind_has_it_in_every_study(workspace, load):
    load("towers", BARE, *bare_rows("B"))
    workspace.set_basis(design_return_period_years=150)
    west, east = (round(gumbel_r.isf(1 / 150, loc, 2), 3) for loc in (18, 16))
    expected = [(west, "site's 150-year wind")] * 3
    assert winds(event(workspace)) == expected
    load("winds", "station_id,wind_speed_ms,wind_direction_deg", "west,30,0", name="gale.csv")
    assert winds(workspace.fleet_storm("gale", lines=["B"])) == expected
    assert winds(workspace.fleet_risk(lines=["B"], wind_multiplier=1.1)) == expected
    assert winds(workspace.line_risk("B", station="east", method="exact"))[0][0] == east
    workspace.set_basis(interpolate_stations=True)
    # The stations are 0.2° and 0.8° away, and weigh 16 to 1.
    assert winds(event(workspace))[0][0] == pytest.approx((16 * west + east) / 17, abs=2e-3)
    load("stations", "station_id,gumbel_loc_ms,gumbel_scale_ms", "west,19,2", name="new.csv")
    query = "SELECT bool_and(is_stale) FROM results WHERE study IN ('line_event', 'fleet_storm')"
    assert column(workspace, query) == [True]


def test_a_sites_station_is_fitted_once_and_outside_the_lock(workspace, load, monkeypatch):
    load("towers", BARE, *bare_rows("B"))
    fit, was_outside = Climates._fit, []

    def watched(climates, data):
        was_outside.append(climates._inputs.is_closed)
        return fit(climates, data)

    monkeypatch.setattr(Climates, "_fit", watched)
    event(workspace, design_return_period_years=50)
    workspace.fleet_risk(lines=["B"], design_return_period_years=50, simulated_years=100)
    workspace.set_basis(design_return_period_years=50)
    workspace.design_tower(line="B")
    assert was_outside == [True, True, True]


def test_a_line_built_for_its_site_rests_only_on_its_own_curves(workspace, load, monkeypatch):
    load("towers", BARE + ",condition", *bare_rows("B", "", "", "own"))
    header = "condition,role,ice_mm,angle_to_line_deg,median_ms,dispersion"
    load("fragility", header, "own,anchor,0,0,30,0.1", name="own.csv")
    first = event(workspace, design_return_period_years=50)
    assert any(source.file.endswith("own.csv") for source in first.provenance.sources)
    load("fragility", header, "other,anchor,0,0,30,0.1", name="other.csv")
    query = "SELECT is_stale FROM results ORDER BY result_id"
    assert column(workspace, query) == [False]
    fit = Climates._fit

    def with_an_import_meanwhile(climates, data):
        load("fragility", header, "own,anchor,0,0,40,0.1", name="own.csv")
        return fit(climates, data)

    monkeypatch.setattr(Climates, "_fit", with_an_import_meanwhile)
    event(workspace, design_return_period_years=60)
    assert column(workspace, query) == [True, True]


def test_a_sites_wind_leaves_the_cyclones_out_and_says_so(workspace, load):
    load("towers", BARE, *bare_rows("B"))
    load("tracks", FIXES, *fixes("A", 1981))
    options = {"station": "west", "method": "exact", "design_return_period_years": 50}
    alone, both = (workspace.line_risk("B", cyclones=on, **options) for on in (False, True))
    assert winds(both) == winds(alone)
    assert "design_wind_without_cyclones" in set(codes(both)) - set(codes(alone))


def test_a_wind_map_gives_back_its_own_wind(workspace, load):
    load("towers", BARE, *(row.replace(",50.", ",10.") for row in bare_rows("B")))
    header = "site_id,latitude,longitude,gust_ms,return_period_years,variation"
    load("wind-maps", header, "zone,10,8.2,47,50,0.2")
    assert winds(event(workspace, design_return_period_years=50))[0][0] == round(47 / 1.4, 3)


def test_without_a_climate_a_return_period_is_refused(workspace, load):
    load("towers", "line_id,tower_id,position,bearing_deg", "B,1,1,0", "B,2,2,0")
    with pytest.raises(InputError, match="Neither cyclone tracks nor one storm"):
        event(workspace, design_return_period_years=50)


def test_terrain_gives_a_site_factor_unless_one_is_on_record(workspace, load):
    load("towers", f"{BARE},height_m,site_factor", *bare_rows("B", "50,", ",", ",1.1"))
    load("lines", "line_id,terrain_category,design_wind_ms", "B,0,35")

    def factor(height_m):
        return (0.003 / 0.05) ** 0.07 * math.log(height_m / 0.003) / math.log(height_m / 0.05)

    factors = factor(50), factor(30), 1.1
    medians = [median / by for median, by in zip(designed_for(35), factors, strict=True)]
    result = event(workspace)
    assert result.failure_probability == fails(40, *medians)
    assert any(
        text.startswith("2 of 3 towers") and "terrain" in text for text in result.assumptions
    )


def test_the_published_curves(workspace, load):
    load("towers", BARE, *bare_rows("B"))

    def at(gust_kmh, **options):
        return workspace.line_event("B", speed_ms=gust_kmh / 3.6 / 1.4, direction_deg=0, **options)

    raj = at(295.14, default_condition="raj")
    assert [tower.probability for tower in raj.towers] == pytest.approx([0.5] * 3)
    assert any("arXiv 2107.06072" in warning for warning in raj.warnings)
    assert set(codes(raj)) & {"no_design_wind", "pulled_towers_twice"} == set()
    assert "pulled_towers_twice" in codes(at(295.14, default_condition="raj", cascade="runs"))
    panteli = at(294 * math.exp(-0.25), default_condition="Panteli")
    assert panteli.towers[1].direct_probability == pytest.approx(norm.cdf(-1))
    wistl = at(1.1 * 180, design_wind="180 km/h gust", design_curves="wistl")
    assert [tower.direct_probability for tower in wistl.towers[:2]] == pytest.approx(
        norm.cdf(np.log([1.1 / 1.18, 1.1 / 1.05]) / np.hypot([0.04, 0.03], 0.15)), 2e-3
    )


def test_a_bare_map_is_asked_for_a_design_wind_and_keeps_its_figures(workspace, load):
    load("towers", BARE, *bare_rows("B"))
    bare, chosen = event(workspace), event(workspace, default_condition="s355")
    assert bare.verdict.startswith("What wind were the towers designed for? Pass --design-wind")
    assert bare.verdict.endswith(chosen.verdict)
    assert bare.failure_probability == chosen.failure_probability
    for answered in (chosen, event(workspace, design_wind_ms=30), event(workspace, "W")):
        assert "designed for?" not in answered.verdict
    assert "3 of 15 towers, on line B" in workspace.fleet_risk().warnings[0]


@pytest.mark.parametrize("strength", [{"design_wind_ms": 20}, {"default_condition": "panteli"}])
def test_borrowed_steel_is_not_offered_in_place_of_another_design(workspace, load, strength):
    load("towers", BARE, *bare_rows("B"))
    compared = workspace.line_compare("B", station="west", people=1000, **strength)
    names = {each.name for each in compared.strategies}
    assert "do-nothing" in names
    assert not names & {"replace-s355", "replace-s460", "replace-suspension", "frp-anchors"}
    assert "borrowed_replaces_design" in codes(
        event(workspace, strategy="replace-s355", **strength)
    )


def test_a_grids_lines_are_built_for_their_sites_wind(workspace, load, tmp_path):
    load("towers", BARE, *bare_rows("B"))
    tables = {
        "buses": "bus_id,load_mw,latitude,longitude\na,0,50,8.2\nb,60,50.006,8.2",
        "branches": "branch_id,from_bus,to_bus,reactance_pu,rating_mw\n1,a,b,0.1,100",
        "units": "unit_id,bus_id,max_mw\nG,a,200",
        "links": "branch_id,line_id\n1,B",
    }
    (folder := tmp_path / "radial").mkdir()
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text)
    workspace.import_files("grid", folder, strict=True)
    storm = {"peak_ms": 30, "storm_hours": 1}
    found = workspace.grid_sri("radial", **storm, design_return_period_years=50)
    assert found.sri_mwh / 60 == fails(30, *designed_for(gumbel_r.isf(1 / 50, 18, 2)))
    assert "designed for?" in workspace.grid_sri("radial", **storm).verdict
