import math

import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.line import Tower, build_line


def along(span_bearings_deg, *, start=(48.0, 9.0), **fields):
    """Towers 350 m apart."""
    places = [start]
    for bearing in np.radians(span_bearings_deg):
        latitude, longitude = places[-1]
        east = 0.00315 * math.sin(bearing) / math.cos(math.radians(latitude))
        places.append(
            (latitude + 0.00315 * math.cos(bearing), (longitude + east + 180) % 360 - 180)
        )
    return [
        Tower(tower_id=f"T{number}", latitude=latitude, longitude=longitude, **fields)
        for number, (latitude, longitude) in enumerate(places)
    ]


def with_bearings(bearings_deg):
    return [Tower(tower_id=f"T{n}", bearing_deg=bearing) for n, bearing in enumerate(bearings_deg)]


def spelt(line):
    return "".join(role[0].upper() for role in line.roles)


@pytest.mark.parametrize("start", [(48.0, 9.0), (-70.0, 179.999)])
def test_a_bearing_is_the_mean_of_the_two_spans(start):
    line = build_line("L", along([350, 350, 20, 22, 100], start=start))
    assert line.bearing_deg == pytest.approx([350, 350, 5, 21, 61, 100], abs=0.02)
    assert spelt(line) == "ASASAA"


@pytest.mark.parametrize(
    ("bearings_deg", "roles"),
    [
        ([90, 90, 90, 90], "ASSA"),
        ([10, 10, 10, 25, 40, 40, 40], "ASSASSA"),
        ([10, 10, 10, 40, 40, 40], "ASSASA"),
        ([10, 10, 13, 16, 16, 16], "ASASSA"),
        ([179, 1, 181, 0], "ASSA"),
        ([10, 12, 14, 16, 18], "ASSSA"),
    ],
)
def test_corners_are_found_from_bearings_alone(bearings_deg, roles):
    assert spelt(build_line("L", with_bearings(bearings_deg))) == roles


def test_what_is_recorded_is_kept_and_nothing_is_reported():
    fields = {"role": "anchor", "condition": "frp", "bearing_deg": 33.0, "site_factor": 1.2}
    line = build_line("L", along([0, 0], **fields))
    assert (spelt(line), line.conditions, line.inferences) == ("AAA", ("frp",) * 3, ())
    assert (line.bearing_deg.tolist(), line.site_factor.tolist()) == ([33] * 3, [1.2] * 3)


def test_every_default_is_reported():
    line = build_line("L", along([90, 90]))
    middle = {each.field: each.value for each in line.inferences if each.tower_id == "T1"}
    assert middle == {
        "role": "suspension",
        "condition": "s355",
        "bearing_deg": pytest.approx(90),
        "site_factor": 1,
    }
    assert "3 of 3 towers: no condition given, so taken as s355." in line.notes


def test_ends_are_anchors_whatever_was_recorded():
    line = build_line("L", along([0, 90], role="suspension"))
    assert spelt(line) == "ASA"
    assert "2 of 3 towers: recorded as suspension, but taken as an anchor" in line.notes[0]


def test_bearings_and_coordinates_can_be_mixed():
    line = build_line("L", [*along([40, 40]), Tower(tower_id="last", bearing_deg=40)])
    assert line.bearing_deg == pytest.approx([40] * 4, abs=0.01)


@pytest.mark.parametrize(
    ("towers", "message"),
    [
        ([], "no towers"),
        ([Tower(tower_id="a"), Tower(tower_id="b")], "neither bearings nor coordinates"),
        ([*along([0]), Tower(tower_id="lost")], "for tower lost"),
        ([Tower(tower_id=n, latitude=1, longitude=2) for n in "ab"], "differ from a neighbour's"),
        (with_bearings([0]) * 2, "tower T0 2 times"),
        (with_bearings([math.nan]), "T0: the bearing"),
        ([Tower(tower_id="a", latitude=5_400_000, longitude=9)], "decimal degrees"),
        (along([0], role="pole"), "suspension, anchor"),
        (along([0], site_factor=0), "site factor above 0"),
    ],
)
def test_an_unusable_line_is_refused(towers, message):
    with pytest.raises(InputError, match=message):
        build_line("L", towers)
