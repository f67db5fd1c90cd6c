"""Takes options one after another while they fit. Every schedule passes through here."""

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.capital.model import SLACK, Model
from gridward.engine.capital.portfolio import NOTHING
from gridward.engine.compiled import kernel


def packed(model: Model, order: Ints, *, improving: Ints | None = None) -> Ints:
    """Each candidate's first option in `order` that fits, with those that must have work first.

    Then each option of `improving` takes its candidate's place, if it fits and lowers the cost.
    """
    order = order[np.argsort(~model.must[model.candidate[order]], kind="stable")]
    choice = np.full(model.candidates, NOTHING, dtype=np.int64)
    left, jobs = model.room * (1 + SLACK), np.zeros(len(model.visit_cost), dtype=np.int64)
    uses = model.uses.indptr.astype(np.int64), model.uses.indices.astype(np.int64), model.uses.data
    options = model.candidate, model.year, model.cost, model.visit
    fixed = *options, *uses, model.visit_spend, model.visit_cost, choice, left, jobs
    _pack(order.astype(np.int64), False, *fixed)
    while improving is not None and _pack(improving.astype(np.int64), True, *fixed):
        pass
    return choice


@kernel
def _pack(
    order: Ints,
    improve: bool,
    candidate: Ints,
    year: Ints,
    cost: Floats,
    visit: Ints,
    starts: Ints,
    limit: Ints,
    use: Floats,
    visit_spend: Floats,
    visit_cost: Floats,
    choice: Ints,
    left: Floats,
    jobs: Ints,
) -> int:
    """`left` is of each limit, and `jobs` of each visit. Gives the number of options taken."""
    taken = 0
    for option in order:
        held = choice[candidate[option]]
        if held == option or (held != NOTHING and not improve):
            continue
        to_beat = 0.0
        if held != NOTHING:
            jobs[visit[held]] -= 1
            to_beat = cost[held]
            if jobs[visit[held]] == 0:
                to_beat += visit_cost[visit[held]]
                left[year[held]] += visit_spend[visit[held]]
            for entry in range(starts[held], starts[held + 1]):
                left[limit[entry]] += use[entry]
        is_first = jobs[visit[option]] == 0
        fits = not improve or cost[option] + is_first * visit_cost[visit[option]] < to_beat - 1e-12
        for entry in range(starts[option], starts[option + 1]):
            set_up = is_first and limit[entry] == year[option]
            fits = fits and use[entry] + set_up * visit_spend[visit[option]] <= left[limit[entry]]
        kept = option if fits else held
        taken += fits
        choice[candidate[option]] = kept
        if kept != NOTHING:
            if jobs[visit[kept]] == 0:
                left[year[kept]] -= visit_spend[visit[kept]]
            jobs[visit[kept]] += 1
            for entry in range(starts[kept], starts[kept + 1]):
                left[limit[entry]] -= use[entry]
    return taken
