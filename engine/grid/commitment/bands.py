"""Bands of output that suit several sequences at once.

Within its bands a unit keeps to its ramps whatever it does, so the hours can be priced apart.
"""

from math import inf

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.grid.commitment.dispatch import Span
from gridward.engine.grid.commitment.failures import Outages, mask_of
from gridward.engine.grid.commitment.worst import Subproblem
from gridward.engine.linear_program import Program, solution_of

_WEIGHT_OF_DEAREST = 20.0


def fitted_bands_mw(subproblem: Subproblem, sequences: list[Outages]) -> tuple[Floats, Floats]:
    """Those that make the dearest of the sequences cheapest.

    Their sum counts a little too, and so does the day on which every branch at risk is idle: it
    stands for the sequences that are not known yet.
    """
    day, plausible, program = subproblem.day, subproblem.plausible, Program()
    plant, on, slow = day.plant, subproblem.worst.on, day.plant.is_slow
    low_mw, high_mw = subproblem.low_mw.copy(), subproblem.high_mw.copy()
    is_tied = (on[1:] & on[:-1])[:, slow]
    if not is_tied.any():
        return low_mw, high_mw
    low, high = (
        program.columns(on[:, slow].shape, low_mw[:, slow], high_mw[:, slow]) for _ in "lh"
    )
    program.charge(low, 1.0)  # Among equals, the widest.
    program.charge(high, -0.5)
    for top, bottom, ramp in (
        (high[1:], low[:-1], plant.ramp_up_mw),
        (high[:-1], low[1:], plant.ramp_down_mw),
    ):
        rows = program.rows(is_tied.shape, upper=np.where(is_tied, ramp[slow], inf))
        program.put(rows, top)
        program.put(rows, bottom, -1)
    changes: list[tuple[Ints, Floats | float, Floats | float]] = []
    dearest = program.columns(1, -inf)
    program.charge(dearest, _WEIGHT_OF_DEAREST)
    for outages in [None, *sequences]:
        span = Span(day, day.hours, program)
        for edge, sign in ((low, 1), (high, -1)):
            rows = program.rows(edge.shape, lower=0)
            program.put(rows, span.output[:, slow], sign)
            program.put(rows, edge, -sign)
        idle = plausible.may_be_out
        if outages:
            idle = np.array([mask_of(state, plausible.branches) for state in outages])
            changes.append((span.slack[idle], -inf, inf))
            row = program.rows(1, upper=0)
            program.put(row, dearest, -1)
            for columns, price in span.prices:
                program.put(row, columns, price)
        changes += [(span.flow[idle], 0.0, 0.0), (span.output, low_mw, high_mw)]
    solver = program.solver()
    for change in changes:
        solver.changeColsBounds(change[0].size, *map(np.ravel, np.broadcast_arrays(*change)))
    solver.run()
    if (values := solution_of(solver)) is None:
        raise ArithmeticError("HiGHS could not lay bands, which always exist.")
    low_mw[:, slow], high_mw[:, slow] = values[low], np.maximum(values[low], values[high])
    return low_mw, high_mw
