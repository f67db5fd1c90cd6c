"""The ground under a map, and its classes of colour."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as some

from gridward.app.charts import basemap
from gridward.app.charts.scales import RAMP, ranked


def is_land(shapes, north, east):
    return bool(shapely.contains_xy(shapes, east, north).any())


def test_odisha_has_its_coast_its_towns_and_nothing_from_afar():
    near = basemap.surroundings((17, 23, 82, 88))
    assert is_land(near.land, 20.46, 85.88)  # Cuttack
    assert not is_land(near.land, 19, 87)
    assert "Cuttack" in set(near.towns.name)
    assert shapely.distance(near.coasts, shapely.Point(85.83, 19.79)).min() < 0.03  # Puri's beach
    assert shapely.covers(shapely.box(82, 17, 88, 23), np.concatenate(near[:4])).all()

    beyond = basemap.land_beyond((17, 23, 82, 88))
    assert is_land(beyond, 28.6, 77.2)
    assert not is_land(beyond, 20.46, 85.88)


def test_both_sides_of_the_date_line_have_their_land():
    fiji_and_samoa = (-20, -12, 176, 190)
    assert is_land(basemap.surroundings(fiji_and_samoa).land, -13.6, -172.45)
    land = basemap.surroundings(fiji_and_samoa, is_unwrapped=True).land
    assert is_land(land, -17.8, 178)
    assert is_land(land, -13.6, 187.55)


def test_the_worst_few_of_a_skewed_fleet_have_the_darkest_class_to_themselves():
    losses = np.random.default_rng(0).lognormal(8, 1.5, 2000)
    shares = np.bincount(ranked(losses).levels(losses)) / len(losses)
    assert 0.03 <= shares[-1] < 0.06
    assert list(shares) == sorted(shares, reverse=True)


@settings(max_examples=50, derandomize=True, deadline=None)
@given(some.lists(some.floats(0, 1e12) | some.none(), max_size=40))
def test_any_figures_get_a_legend_and_the_highest_is_in_its_last_class(values):
    scale = ranked(values, least=1e-6)
    assert len(set(scale.labels)) == len(set(scale.colours)) == len(scale.colours) <= len(RAMP)
    levels = scale.levels(values)
    assert [level < 0 for level in levels] == [value is None for value in values]
    if any(value is not None for value in values):
        assert levels.max() == len(scale.labels) - 1


@pytest.mark.parametrize("worst", [41_000, 400_000])
def test_of_a_few_lines_the_worst_has_its_own_colour(worst):
    losses = [10_000, 20_000, 30_000, 35_000, 38_000, 40_000, worst]
    assert list(ranked(losses).levels(losses)).count(len(RAMP) - 1) == 1
