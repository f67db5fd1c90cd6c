import numpy as np
import pytest
from pyproj import Proj

from gridward.engine.hazard.footprint import Places
from gridward.engine.hazard.mesh import Mesh


def blended(mesh, values, places):
    nodes, weights = mesh.shares(places)
    return (values.ravel()[nodes] * weights).sum(axis=1)


@pytest.mark.parametrize(("north", "east"), [(45, 10), (-40, 180), (90, 0)])
def test_a_projected_grid_is_bilinear_in_its_own_axes_and_ends_at_its_edge(north, east):
    projection = Proj(proj="stere", lat_0=north, lon_0=east, ellps="sphere")
    x, y = np.meshgrid(np.arange(-30, 31) * 1e4, np.arange(-20, 21) * 1e4)
    mesh = Mesh.of(*projection(x, y, inverse=True)[::-1], "curved")
    at_x, at_y = np.random.default_rng(1).uniform(-4e5, 4e5, (2, 500))
    places = Places(*projection(at_x, at_y, inverse=True)[::-1])
    inside = (np.abs(at_x) < 3e5) & (np.abs(at_y) < 2e5)
    assert mesh.covers(places).tolist() == inside.tolist()
    assert blended(mesh, x + 2 * y, places[inside]) == pytest.approx(
        (at_x + 2 * at_y)[inside], abs=5
    )
    assert not mesh.covers(Places(-north, east - 180)).any()


@pytest.mark.parametrize("longitude", [np.arange(0, 360.0, 2), np.arange(179, -180.0, -2)])
@pytest.mark.parametrize("east", [0, 180, 90])
def test_cropping_a_global_grid_changes_no_value_wherever_its_seam_is(longitude, east):
    mesh = Mesh.of(np.arange(90, -91.0, -2), longitude, "regular")
    values = np.random.default_rng(2).random(mesh.shape)
    places = Places([10.3, 12.9, 11], (east + np.array([-3.3, 0.4, 2.5]) + 180) % 360 - 180)
    window = mesh.window(places, margin_deg=1)
    assert len(window.columns) <= 7
    cropped = blended(mesh.cut(window), values[np.ix_(*window)], places)
    assert cropped == pytest.approx(blended(mesh, values, places))
