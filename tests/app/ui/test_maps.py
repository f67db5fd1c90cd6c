"""What a map sends to the browser."""

import json
import math

import numpy as np
import pandas as pd
import pytest
import shapely

from gridward.app.charts.scales import between
from gridward.app.core.settings import read_settings
from gridward.app.export.numbers import money, percent
from gridward.app.ui.maps import features, layers, shadings, tiles
from gridward.app.ui.maps.features import Shading
from gridward.app.ui.maps.network import Network
from gridward.engine.errors import InputError
from tests.app.ui.driving import links, texts, visit
from tests.app.ui.workspaces import import_text, towers_csv
from tests.stored import import_rows

SCALE = between([1, 2], str)


def network_of(line_ids, north, east, structures=None):
    towers = pd.DataFrame({"line_id": line_ids, "latitude": north, "longitude": east})
    towers["tower_id"] = towers.groupby("line_id").cumcount().astype(str)
    towers = towers.assign(id=shadings.tower_ids(towers), structure_id=structures)
    return Network(
        towers=towers.assign(role="anchor", span_m=300.0, is_presumed=False),
        lines=pd.DataFrame(columns=["name", "voltage_kv"]),
        substations=pd.DataFrame(columns=["substation_id"]),
        unplaced={},
    )


def drawn(network, values):
    values = pd.Series(values)
    shading = Shading(scale=SCALE, towers=shadings.marks(values.index, values, SCALE, str))
    towers = features.marked_towers(network, shading)
    return features.stretches(network, shading, towers), towers


def square(east, north, depth):  # as OpenStreetMap numbers its tiles
    angle = math.radians(north)
    down = (1 - math.log(math.tan(angle) + 1 / math.cos(angle)) / math.pi) / 2
    return int((east + 180) % 360 / 360 * 2**depth), int(down * 2**depth)


def test_a_stretch_has_its_worst_towers_colour_and_a_shared_tower_counts_on_both_lines():
    east = [0, 0.01, 0.02, 0.03, 0.04, 0.04, 0.05, 0.06, 0.07]
    structures = [None] * 4 + ["shared"] * 2 + [None] * 3
    network = network_of([*"AAAAABBCC"], 0.0, east, structures)
    stretches, _ = drawn(network, {"A/0": 0.5, "A/1": 0.1, "A/2": 0, "A/3": 0, "A/4": 5, "B/1": 0})
    assert [(s["id"], s["figure"], [x for x, _ in s["course"].coords]) for s in stretches] == [
        ("C", "Not studied", [0.06, 0.07]),
        ("A", "Here, at tower 0: 0.5", [0, 0.03]),
        ("A", "Here, at tower 4: 5.0", [0.03, 0.04]),
        ("B", "Here, at tower 0: 5.0", [0.04, 0.05]),
    ]


def test_a_tooltip_has_the_price_of_the_work_that_it_names():
    network = network_of([*"AAA"], 0.0, [0, 0.01, 0.02])
    lines = shadings.marks(pd.Series(["A"]), pd.Series([1.0]), SCALE, str, "The conductor's")
    towers = shadings.marks(pd.Series(["A/2"]), pd.Series([5.0]), SCALE, str, "The tower's")
    shading = Shading(scale=SCALE, lines=lines, towers=towers, pins=["A/2", "A/0", "A/2"])
    stretches = features.stretches(network, shading, features.marked_towers(network, shading))
    assert [(s["figure"], s["note"]) for s in stretches] == [
        ("1.0", "The conductor's"),
        ("Here, at tower 2: 5.0", "The tower's"),
    ]
    assert list(features.pins(network, shading).label) == ["2", "1, 3"]


def test_the_reason_for_a_loss_is_not_given_for_a_rate():
    tower = {"line_id": "A", "tower_id": "1", "per_year": 0.1, "loss_per_year": 9.0}
    towers = pd.DataFrame([tower | {"reason": "costly fall"}])
    assert list(shadings.tower_losses(towers, "EUR").towers.note) == ["Why: costly fall."]
    assert list(shadings.tower_falls(towers).towers.note) == [""]


def test_a_line_crosses_the_date_line_the_short_way_and_a_leap_is_no_span():
    east = [179.98, 179.99, -179.99, -179.98, -170, -169.99]
    stretches, _ = drawn(network_of(["A"] * 6, -17.0, east), {"A/0": 0, "A/2": 0, "A/3": 0})
    ends = [x for s in stretches for x, _ in s["course"].coords]
    assert ends == pytest.approx([190, 190.01, 179.98, 180.02])


def test_a_crowd_is_bounded_and_loses_neither_a_tower_nor_the_worst(monkeypatch):
    monkeypatch.setattr(features, "MOST_STRETCHES", 50)
    monkeypatch.setattr(tiles, "MOST_IN_A_TILE", 100)
    random = np.random.default_rng(0)
    north, east = 40 + random.normal(0, 0.01, (2, 2000)).cumsum(axis=1)
    network = network_of(np.repeat([*"ABCD"], 500), north, east)
    values = pd.Series(random.random(2000) * 1.4, network.towers.id)
    values["C/77"] = 9
    stretches, towers = drawn(network, values)
    assert len(stretches) <= 50 + 4
    assert (stretches[-1]["id"], stretches[-1]["figure"]) == ("C", "Here, at tower 77: 9.0")

    seen, places = [], towers.set_index("id")[["longitude", "latitude"]]
    for tile in features.tower_tiles(towers, 12).tiles:
        ids = [tower["id"] for tower in json.loads(tile.content)]
        assert len(ids) <= 100
        squares = {square(*place, tile.depth) for place in places.loc[ids].to_numpy()}
        assert squares == {square(*tile.middle, tile.depth)} == {(tile.column, tile.row)}
        seen += ids
    assert sorted(seen) == sorted(towers.id)


@pytest.mark.parametrize("middle", [10, 180])
def test_at_any_zoom_the_pointer_finds_each_line_among_few_segments(middle):
    """200 winding lines of 10,000 segments in all, in a square of 4 degrees."""
    random = np.random.default_rng(0)
    heading = random.uniform(0, 7, (200, 1)) + random.normal(0, 0.4, (200, 51)).cumsum(axis=1)
    starts = middle + 50j + random.uniform(-2, 2, (200, 2)) @ [[1], [1j]]
    corners = starts + (0.01 * np.exp(1j * heading)).cumsum(axis=1)
    courses = shapely.linestrings(corners.real, corners.imag)
    rows = pd.DataFrame({"id": range(200), "name": "", "figure": "", "note": "", "course": courses})
    details = tiles.of_stretches(rows)
    for zoom in (4.5, 5.4, 7, 9, 10, 17):
        (detail,) = (each for each in details if each.from_zoom <= zoom < each.to_zoom)
        held = {tile[:3]: json.loads(tile.content) for tile in detail.tiles}
        for shapes in held.values():
            lines = [s["geometry"] for s in shapes if s["geometry"]["type"] == "LineString"]
            assert sum(len(line["coordinates"]) - 1 for line in lines) <= tiles.MOST_IN_A_TILE
        for line in range(0, 200, 5):
            place = shapely.Point(courses[line].coords[line % 51])
            squares = ((depth, *square(place.x, place.y, depth)) for depth in range(15))
            (shapes,) = (held[each] for each in squares if each in held)
            own = [shapely.geometry.shape(s["geometry"]) for s in shapes if s["id"] == line]
            reach_px = tiles.REACH_PX / 2 * (own[0].geom_type == "LineString")
            assert shapely.distance(own, place).min() <= reach_px * 360 / 512 / 2**zoom + 1e-5


def test_of_specks_in_one_place_the_pointer_finds_the_worst_from_afar_and_each_from_near():
    courses = [shapely.LineString([(1 + n / 1e5, 1), (1 + n / 1e5, 1.001)]) for n in range(500)]
    rows = pd.DataFrame({"id": range(500), "name": "", "figure": "", "note": "", "course": courses})
    far, *_, near = (
        {shape["id"] for tile in detail.tiles for shape in json.loads(tile.content)}
        for detail in tiles.of_stretches(rows)
    )
    assert (far, near) == ({499}, set(range(500)))


def test_a_crowd_of_substations_shows_its_worst_from_afar_and_all_from_near():
    north, east = np.random.default_rng(0).uniform(45, 50, (2, 3000))
    stations = pd.DataFrame({"id": range(3000), "latitude": north, "longitude": east})
    near, far = tiles.of_substations(stations, (900, 560))
    all_ids, few = ([s["id"] for t in e.tiles for s in json.loads(t.content)] for e in (near, far))
    assert sorted(all_ids) == list(range(3000))
    assert (len(few) <= tiles.MOST_IN_A_TILE, max(few), far.to_zoom) == (True, 2999, near.from_zoom)


def test_a_towers_texts_reach_its_tooltip_as_they_are():
    name = 'Å "1" \\ \n'
    network = network_of([name, "{note}"], -1e-7, [2.123456, 3])
    network.towers["is_presumed"] = [True, False]
    (tile,) = features.tower_tiles(features.marked_towers(network, Shading()), 0).tiles
    first, second = json.loads(tile.content)
    assert first == {
        "geometry": {"type": "Point", "coordinates": [2.12346, 0]},
        "id": f"{name}/0",
        "level": -1,
        "figure": "",
        "name": f"Tower 0 of line {name}",
        "note": "Anchor, presumed from the route",
    }
    assert (second["name"], second["note"]) == ("Tower 0 of line {\u2060note}", "Anchor")


def test_figures_worded_together_read_as_each_would_alone():
    chances = pd.Series(10 ** np.random.default_rng(1).uniform(-9, -0.01, 3000))
    marks = shadings.marks(chances.index, chances, SCALE, percent)
    assert list(marks.figure) == list(map(percent, chances))


def test_the_soonest_work_is_darkest_and_speaks_for_its_substation(empty):
    import_text(empty, "substations", "substation_id,latitude,longitude\nA,1,1\nB,1,2\nC,1,3\n")
    import_text(empty, "assets", "asset_id,asset_class,substation_id\nidle,line,B\n")
    work = pd.DataFrame({"asset_id": ["late", "soon"], "calendar_year": [2032, 2030]})
    work = work.assign(action="replace", price=1000.0, substation_id="A")
    shading = shadings.planned_years(work, pd.DataFrame({"asset_id": ["idle", "soon"]}), "EUR")
    rows = features.substations(shadings.network(), shading).set_index("substation_id")
    assert shading.scale.labels == ["No work", "2032", "2030"]
    assert rows.level.to_dict() == {"C": -1, "B": 0, "A": 2}
    assert (rows.id["A"], rows.figure["A"]) == ("soon", "Replace in 2030")

    idle = shadings.planned_years(work[:0], pd.DataFrame({"asset_id": ["idle"]}), "EUR")
    assert idle.substations.figure.to_dict() == {"B": "No work"}


@pytest.mark.parametrize("dated", ["", "1990-01-01"])
def test_an_asset_of_which_nothing_is_known_does_not_look_healthy(empty, dated):
    import_text(empty, "substations", "substation_id,latitude,longitude\nA,1,1\nB,1,2\n")
    assets = (f"{name},power_transformer,{home}," for name, home in ("aA", "bA", "cB"))
    header = "asset_id,asset_class,substation_id,commissioned"
    import_text(empty, "assets", "\n".join([header, *assets]) + dated)
    found = empty.health()
    shading = shadings.health(pd.DataFrame(map(vars, found.assets))[[*shadings.HEALTH]], "EUR")
    rows = features.substations(shadings.network(), shading).set_index("substation_id")
    assert (rows.level["A"], rows.level["B"] >= 0) == (-1, bool(dated))
    assert "age or record of condition" in found.verdict.partition(". ")[0]
    assert "both are assumed" in empty.why("a").verdict


def test_a_plan_that_buys_nothing_leaves_its_lines_idle_and_the_others_unstudied():
    network = network_of([*"AABB"], 0.0, [0, 0.01, 0.02, 0.03])
    shading = shadings.treatments(pd.DataFrame(columns=["line_id", "tower_id", "treatment"]), ["A"])
    stretches = features.stretches(network, shading, features.marked_towers(network, shading))
    assert {s["id"]: s["figure"] for s in stretches} == {"A": "No work", "B": "Not studied"}


@pytest.fixture
def served(monkeypatch):
    """The files that the page's map names."""
    files = {}
    monkeypatch.setattr(
        layers, "served", lambda name, content, *_: files.update({name: content}) or name
    )
    return files


def test_from_no_coordinates_to_a_plain_network_to_its_risk(empty, served):
    import_text(empty, "towers", towers_csv("nowhere", 4))
    app = visit("overview")
    assert not app.get("deck_gl_json_chart")
    assert "kind=towers" in links(app)["Import towers"]

    rows = [
        f"{line},T{n},{n},{'AS'[0 < n < 3]},{north},{8 + n / 200}"
        for line, north in (("@@=A", 50), ("B", 50.1))
        for n in range(4)
    ]
    import_rows(empty, "towers", "line_id,tower_id,position,role,latitude,longitude", *rows)
    assert "want of coordinates: 4 towers" in " ".join(texts(visit("overview").caption))
    assert {line["figure"] for line in json.loads(served["reach 0 0-0-0"])} == {""}

    import_text(empty, "stations", "station_id,gumbel_loc_ms,gumbel_scale_ms\nS,20,2\n")
    import_rows(empty, "lines", "line_id,station_id", "@@=A,S")
    (line,) = empty.fleet_risk(lines=["@@=A"], simulated_years=100).lines
    app = visit("overview")
    unknown, known = json.loads(served["reach 0 0-0-0"])
    assert (unknown["id"], unknown["figure"]) == ("B", "Not studied")
    dashed, coloured = json.loads(served["lines"])["features"]
    assert (dashed["properties"]["kind"], coloured["properties"]["kind"] >= 0) == (-1, True)
    assert dashed["geometry"]["coordinates"] == [unknown["geometry"]["coordinates"]]
    assert known["figure"].startswith(f"{money(line.loss_per_year, 'EUR')} a year, rebuilding only")
    assert (line.reason or "") in known["note"]
    assert any("Not studied" in each.proto.body for each in app.get("html"))
    page = app.get("deck_gl_json_chart")[0].proto.json
    assert "@@=A" not in page  # where deck.gl would run it
    assert "http" not in page + served["style"].decode()


@pytest.mark.parametrize(
    ("block", "said"),
    [
        ('tiles = "tiles.example.org"\nattribution = "Ours"', "{z}/{x}/{y}.png"),
        ('tiles = "https://tiles.example.org/{z}/{x}/{y}.png"', "attribution"),
    ],
)
def test_a_tile_server_needs_its_places_and_its_credit(tmp_path, block, said):
    (tmp_path / "gridward.toml").write_text(f"[map]\n{block}\n")
    with pytest.raises(InputError) as refusal:
        read_settings(tmp_path)
    assert said in str(refusal.value)
