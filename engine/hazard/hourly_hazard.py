"""How a line's hazard, -ln(1 - p), grows as its towers' scores rise through a storm."""

import math

from gridward.engine.arrays import Floats, Ints
from gridward.engine.compiled import kernel
from gridward.engine.line.fragility import CERTAIN_HAZARD


@kernel
def add_hazards(
    course: Floats,
    tangent_shifts: Floats,
    shifts: Floats,
    kind: Ints,
    line: Ints,
    so_far: Floats,
    hazard: Floats,
) -> None:
    """Adds to `hazard`, by [case, hour, line], what some towers' own hazards rise by in each hour.

    `course`, by [tangent, tower, hour], has the score at the tangent's shift and its dispersion,
    or NaN in the hours in which they stay as they were. `shifts` are by [kind, case], and `so_far`
    is room for a figure for each case.
    """
    tangents, towers, hours = course.shape[:3]
    for tower in range(towers):
        so_far[:] = 0.0
        for hour in range(hours):
            for tangent in range(tangents):
                score, dispersion = course[tangent, tower, hour]
                if math.isnan(score):
                    continue
                for case in range(len(so_far)):
                    rise = (shifts[kind[tower], case] - tangent_shifts[tangent]) / dispersion
                    chance = math.erfc(-(score + rise) / math.sqrt(2)) / 2
                    now = min(-math.log1p(-chance), CERTAIN_HAZARD)
                    if now > so_far[case]:
                        hazard[case, hour, line[tower]] += now - so_far[case]
                        so_far[case] = now
