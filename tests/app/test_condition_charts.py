import numpy as np
import shapely

from gridward.app.charts.condition import ZONES
from gridward.engine.health.gases import FAULTS, duval_zones


def test_the_drawn_zones_are_those_of_the_rules():
    ch4, c2h4, c2h2 = 100 * np.random.default_rng(0).dirichlet([0.6] * 3, 20_000).T
    zones = duval_zones(ch4_ppm=ch4, c2h4_ppm=c2h4, c2h2_ppm=c2h2)
    assert set(zones) == set(ZONES) == set(FAULTS)
    for zone, corners in ZONES.items():
        is_inside = shapely.contains_xy(shapely.Polygon(corners), c2h4, c2h2)
        assert (is_inside == (zones == zone)).all()
