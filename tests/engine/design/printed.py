"""Comparing with figures printed in Żmuda (1986), or worked out from its formulas."""

from decimal import Decimal

import pytest
from hypothesis import settings

from gridward.engine.design import WindPressure
from gridward.engine.design.wind_tables import EQUIVALENT_LOWLAND, ZONES

FEW = settings(max_examples=20)
LOWLAND = ZONES["lowland"].annual_maximum
REFERENCE_LOAD = WindPressure.of(EQUIVALENT_LOWLAND)


def printed(text):
    """Within 0.5%, or one unit of the last digit."""
    return pytest.approx(float(text), rel=0.005, abs=10.0 ** Decimal(text).as_tuple().exponent)


def chance(value, rel=0.02):
    return pytest.approx(value, rel=rel, abs=0)
