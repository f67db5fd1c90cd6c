"""What must not matter, and damage that must never pass for anything but bad input."""

import json
import random
from contextlib import suppress

import numpy as np
import pyproj
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridward.engine.errors import InputError
from gridward.engine.geodesy import distance_m
from gridward.etl.geography.ordering import order_along
from gridward.etl.geography.routes import chained
from gridward.etl.loading.files import parse_file
from gridward.etl.reading import limits
from gridward.etl.reading.options import ReadOptions
from tests.etl.formats.towers import maps
from tests.etl.formats.towers.maps import BENT, along, node, points, route, way

FUZZ_ROUNDS = 80


def winding(rng, count):
    """Spans of 250 to 400 m, which never turn back."""
    heading = np.radians(rng.uniform(0, 360) + rng.uniform(-40, 40, count))
    steps = rng.uniform(250, 400, (count, 1)) * np.column_stack([np.sin(heading), np.cos(heading)])
    return steps.cumsum(axis=0).tolist()


@given(
    st.integers(0, 10**6), st.integers(1, 60), st.sampled_from([(38, 22), (-65, 179.99), (0, 0)])
)
def test_shuffled_towers_with_meaningless_ids_come_back_in_order(seed, count, origin):
    rng = np.random.default_rng(seed)
    places = np.array([maps.degrees(place, origin)[::-1] for place in winding(rng, count)])
    ids, shuffle = rng.permutation(count), rng.permutation(count)
    found = shuffle[order_along([f"T{n}" for n in ids[shuffle]], places[shuffle])].tolist()
    assert found == list(range(count))[:: 1 if ids[0] <= ids[-1] else -1]


@given(st.permutations(range(8)), st.lists(st.booleans(), min_size=8, max_size=8))
def test_pieces_in_any_order_and_direction_make_one_chain(order, turned):
    ends = [(n, n + 1)[:: -1 if turn else 1] for n, turn in zip(order, turned, strict=True)]
    (links,) = chained(ends)
    walked = [ends[piece][:: -1 if turn else 1] for piece, turn in links]
    assert walked in ([(n, n + 1) for n in range(8)], [(n, n - 1) for n in range(8, 0, -1)])


@given(st.lists(st.floats(-90, 90), min_size=4, max_size=4))
def test_distances_agree_with_proj_on_the_same_sphere(numbers):
    north, east, other_north, other_east = numbers
    expected = pyproj.Geod(a=6_371_008.8, f=0).inv(east, north, other_east, other_north)[2]
    found = distance_m(np.array([north, east]), np.array([other_north, other_east]))
    assert found == pytest.approx(expected, abs=0.5 if expected > 2e7 else 1e-3)


@pytest.mark.parametrize(
    ("crs", "origin"),
    [
        ("EPSG:27700", (54, -2)),  # another datum
        pytest.param("EPSG:2180", (52, 19), marks=pytest.mark.thorough),  # north comes first
        pytest.param("EPSG:2263", (40.8, -73.5), marks=pytest.mark.thorough),  # in feet
        ("EPSG:3460", (-16.8, 179.99)),  # across the date line
    ],
)
@pytest.mark.thorough
def test_format_system_and_row_order_do_not_change_a_line(workspace, tmp_path, crs, origin):
    places = winding(np.random.default_rng(7), 25)
    at, shuffled = (
        maps.projected(crs, origin),
        lambda rows: random.Random(1).sample(rows, len(rows)),
    )
    plain = maps.table("plain", places, at=lambda place: maps.degrees(place, origin))
    for name, header, lines, options in (
        ("plain.csv", maps.HEADER, plain, {}),
        ("grid.csv", "line,tower,x,y", shuffled(maps.table("grid", places, at=at)), {"crs": crs}),
    ):
        (tmp_path / name).write_text("\n".join([header, *lines]))
        workspace.import_files("towers", tmp_path / name, **options)
    features = shuffled([*points(places, at), route(places, at, id="json")])
    workspace.import_files("towers", maps.geojson(tmp_path / "a.json", features, crs=crs))
    features = shuffled(points(places, at, line="shape"))
    workspace.import_files("towers", maps.shapes(tmp_path / "a.shp", features, crs))
    for line_id in ("grid", "json", "shape"):
        for column in ("tower_id", "role", "span_m", "bearing_deg", "latitude"):
            expected = pytest.approx(along(workspace, "plain", column), abs=1e-3)
            assert along(workspace, line_id, column) == expected
    assert along(workspace, "plain", "lines_carried") == [4] * 25


def parsed_or_refused(path):
    with suppress(InputError):
        return parse_file("towers", path, ReadOptions())


@pytest.mark.thorough
@pytest.mark.parametrize("name", ["a.gpkg", "a.kml", "a.gdb"])
def test_spoilt_databases_and_kml_are_read_or_refused(tmp_path, name):
    rng, outcomes, file = random.Random(0), [], tmp_path / name
    maps.layer(file, [route(BENT, line="L"), route(BENT[:2], line="M")], name="lines")
    for _ in range(FUZZ_ROUNDS // 4):
        part = rng.choice(sorted(file.glob("*.gdbtabl?"))) if file.is_dir() else file
        whole = part.read_bytes()
        at = rng.randrange(len(whole))
        part.write_bytes(whole[:at] + rng.choice([b"", b"12" + whole[at + 2 :]]))
        outcomes.append(parsed_or_refused(file))
        part.write_bytes(whole)
    assert None in outcomes
    assert any(outcomes)


_JUNK = [
    None,
    True,
    -1,
    1e308,
    10**400,
    float("nan"),
    "",
    "\ud800",
    "\0",
    [],
    {},
    [[]],
    [None],
    {"a": 1},
]


def _spoil(value, rng):
    while True:
        key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
        if not (isinstance(value[key], dict | list) and value[key]) or rng.random() < 0.2:
            value[key] = rng.choice(_JUNK)
            return
        value = value[key]


@pytest.mark.parametrize(
    "document",
    [
        {"elements": [node(1, BENT[0], height="30"), way(7, dict(enumerate(BENT[:3])), name="N")]},
        {"features": [*points(BENT[:2], line="L"), route(BENT[:2], id="L")]},
        {"features": [route(BENT[:2], power="line", osmid=7, nodes=[1, 2])], "crs": "EPSG:4258"},
    ],
)
@pytest.mark.thorough
def test_spoilt_json_is_read_or_refused(tmp_path, document):
    rng, file, outcomes = random.Random(0), tmp_path / "a.json", []
    for _ in range(FUZZ_ROUNDS):
        spoilt = json.loads(json.dumps(document))
        _spoil(spoilt, rng)
        file.write_text(json.dumps(spoilt))
        outcomes.append(parsed_or_refused(file))
    assert None in outcomes
    assert any(outcomes)


@pytest.mark.thorough
def test_spoilt_shapefiles_are_read_or_refused(tmp_path):
    rng, outcomes = random.Random(0), []
    file = maps.shapes(tmp_path / "a.shp", [route(BENT, line="L"), route(BENT[:2], line="M")], 4326)
    for _ in range(FUZZ_ROUNDS):
        part = file.with_suffix(rng.choice([".shp", ".shp", ".dbf", ".prj"]))
        whole = part.read_bytes()
        at = rng.randrange(len(whole))
        part.write_bytes(whole[:at] + rng.choice([b"", rng.randbytes(2) + whole[at + 2 :]]))
        outcomes.append(parsed_or_refused(file))
        part.write_bytes(whole)
    assert None in outcomes
    assert any(outcomes)


def test_depth_and_size_are_refused_by_name(tmp_path, monkeypatch):
    file = tmp_path / "a.json"
    file.write_text('{"features": ' + "[" * 1_000_000)
    with pytest.raises(InputError, match="nested too deeply"):
        parse_file("towers", file, ReadOptions())
    monkeypatch.setattr(limits, "MAP_BYTES", 1000)
    with pytest.raises(InputError, match="limit of 1,000 bytes"):
        parse_file("towers", file, ReadOptions())
