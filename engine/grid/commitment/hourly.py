"""An upper bound for when the worst case itself is too hard to prove.

Bands round one dispatch take the hours apart, as in the graph search. Each hour then meets the
worst state that any sequence could have reached by then, whatever the other hours meet.
"""

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.grid.commitment.dispatch import Span
from gridward.engine.grid.commitment.dual import dual_of, failure_columns, sufficient_multiplier
from gridward.engine.grid.commitment.graph import bands_mw
from gridward.engine.grid.commitment.worst import Subproblem
from gridward.engine.grid.solving import SolveClock, relative_gap
from gridward.engine.linear_program import Program, bound_of

_GAP = 0.01


def bound_hour_by_hour(subproblem: Subproblem, clock: SolveClock) -> None:
    """An hour that the clock cuts short still has a bound."""
    plausible, hourly, worst = subproblem.plausible, subproblem.hourly, subproblem.worst
    bands = list(zip(*bands_mw(subproblem, subproblem.price(worst.outages).output_mw), strict=True))
    bounds, reached = [], []
    for hour, band_mw in enumerate(bands):
        hourly.choose(hour, *band_mw)
        bounds.append(hourly.cost_without(plausible.may_be_out[[hour]]))
        reached.append(hourly.cost(worst.outages[hour]))
    gaps = (relative_gap(lower=low, upper=high) for low, high in zip(reached, bounds, strict=True))
    loose = [hour for hour, gap in enumerate(gaps) if gap > _GAP]
    span = Span(subproblem.day, 1)
    for done, hour in enumerate(loose):
        if clock.stopped():
            break
        # More than its share, as a bound falls only near the end of its solve.
        own = clock.part(min(1, 2 / (len(loose) - done)), tells=False)
        bound = _dearest(subproblem, span, hour, bands[hour], own)
        if bound >= reached[hour] - 1e-6 * max(abs(bound), 1):  # as for the dual of the whole day
            bounds[hour] = min(bounds[hour], max(bound, reached[hour]))
    subproblem.prove(sum(bounds))


def _dearest(
    subproblem: Subproblem, span: Span, hour: int, band_mw: tuple[Floats, Floats], clock: SolveClock
) -> float:
    plausible, load_mw, program = subproblem.plausible, subproblem.day.load_mw[hour], Program()
    columns, rows = span.program.all_columns.bounds(), span.program.all_rows.bounds()
    columns[0][span.output], columns[1][span.output] = band_mw
    columns[1][span.shed] = np.maximum(load_mw, 0)
    rows[0][span.balance] = rows[1][span.balance] = load_mw
    # Only this hour's state need be whole, which spares the search the many ways to reach it.
    out = program.columns((1, len(plausible.fragile)), 0, 1, whole=True)
    same = program.rows(out.shape, 0, 0)
    program.put(same, out)
    program.put(same, failure_columns(program, plausible, whole=False)[[hour]], -1)
    limit = sufficient_multiplier(subproblem.day)[[hour]]
    solver = dual_of(program, span, (columns, rows), plausible, out, np.array([hour]), limit)
    clock.run(solver, gap=_GAP)
    return -bound_of(solver)
