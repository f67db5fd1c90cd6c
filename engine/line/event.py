"""One wind on one line."""

import math

import numpy as np

from gridward.engine.checks import require_finite, require_not_negative
from gridward.engine.line.diagnostics import section_warnings
from gridward.engine.line.exposure import Exposure
from gridward.engine.line.fragility import Fragility, coverage_warnings
from gridward.engine.line.layout import lay_out
from gridward.engine.line.options import DEFAULT_MODEL, FailureModel
from gridward.engine.line.patterns import TRIAL_MINUTES, find_patterns
from gridward.engine.line.recursion import expect
from gridward.engine.line.results import EventResult
from gridward.engine.line.sizes import towers_lost_probability
from gridward.engine.line.towers import Line
from gridward.engine.weather.climate import Storms


def line_event(
    line: Line,
    fragility: Fragility,
    *,
    speed_ms: float,
    direction_deg: float,
    ice_mm: float = 0.0,
    model: FailureModel = DEFAULT_MODEL,
) -> EventResult:
    """What ten minutes of this reference wind do. The direction is clockwise from north."""
    require_not_negative("The wind speed", speed_ms)
    require_finite("The wind direction", direction_deg)
    require_not_negative("The ice", ice_mm)
    layout = lay_out(line, fragility, model)
    storm = Storms.from_readings(
        speed_ms=1.0, direction_deg=direction_deg, ice_mm=ice_mm, duration_minutes=TRIAL_MINUTES
    )
    exposure = Exposure(layout, find_patterns(storm, layout.grids, "maximum"))
    wind = np.zeros(1, np.int64), np.array([math.log(speed_ms) if speed_ms else -math.inf])
    chance = exposure.chances(*wind)
    expected = expect(layout, chance, np.ones(1))
    failure, suspension, anchors = expected.per_storm[:, 0].tolist()
    return EventResult(
        failure_probability=failure,
        expected_towers_lost=suspension + anchors,
        tower_probability=expected.per_unit[layout.tower_unit],
        direct_probability=exposure.curve_chances(*wind)[layout.tower_curve, 0],
        towers_lost_probability=towers_lost_probability(layout, chance[:, 0]),
        warnings=(
            *coverage_warnings(layout.grids, exposure.patterns.ice_mm),
            *section_warnings(layout),
        ),
    )
