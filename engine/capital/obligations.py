"""Finds room for the work that must be done, or says by year why there is none."""

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.capital.model import SLACK, Model
from gridward.engine.capital.packing import packed
from gridward.engine.capital.portfolio import work_of
from gridward.engine.errors import InputError
from gridward.engine.linear_program import bound_of, solution_of
from gridward.engine.wording import listed

_FEW_OPTIONS = 2_000
_MOST_NODES = 500


def required_work(model: Model) -> Ints:
    """An option for each candidate that must have one, together within every limit."""
    options = np.flatnonzero(model.allowed & model.must[model.candidate])
    counts = np.bincount(model.candidate[options], minlength=model.candidates)
    if len(stuck := np.flatnonzero(model.must & (counts == 0))):
        raise InputError(
            f"Work must be done on {listed(model.portfolio.names_of(stuck))}, but the rules leave "
            "no action and year for it. Drop one of the rules that clash.",
            code="rules_clash",
        )
    # Those with the fewest options first, each at its best; failing that, at its cheapest.
    for key in (model.cost, model.portfolio.options.spend):
        choice = packed(
            model, options[np.lexsort((key[options], counts[model.candidate[options]]))]
        )
        if np.isfinite(model.cost_of(choice)):
            return work_of(choice)
    work, is_proven = _least_excess(model, _cheapest(model, options))
    if np.isfinite(model.cost_of(packed(model, work))):
        return work
    raise _shortfall(model, work, is_proven=is_proven)


def _cheapest(model: Model, options: Ints) -> Ints:
    """Of a candidate's options in a year that use the other limits alike, only one matters."""
    uses = model.uses[model.years :, options]
    # A random sum tells columns apart without comparing them.
    other_uses = np.random.default_rng(0).random(uses.shape[0]) @ uses
    alike = np.c_[model.link_of(options), other_uses]
    by_spend = np.argsort(model.portfolio.options.spend[options], kind="stable")
    return options[by_spend[np.unique(alike[by_spend], axis=0, return_index=True)[1]]]


def _least_excess(model: Model, options: Ints) -> tuple[Ints, bool]:
    """The work that passes the limits by least, and whether some excess is proven."""
    if len(options) <= _FEW_OPTIONS:
        share, bound = _with_excess(model, options, options[:0], whole=True)
        return options[share > 0.5], bound > 0
    # With divisible jobs, only a few candidates are split. Just those need the search.
    share, bound = _with_excess(model, options, options[:0], whole=False)
    settled = options[share > 1 - 1e-6]
    split = options[~np.isin(model.candidate[options], model.candidate[settled])]
    if len(split):
        share, _ = _with_excess(model, split, settled, whole=True)
        settled = np.append(settled, split[share > 0.5])
    return settled, bound > SLACK


def _with_excess(
    model: Model, options: Ints, settled: Ints, *, whole: bool
) -> tuple[Floats, float]:
    """The share of each option that is taken, and a bound on the excess."""
    part = model.part(options, model.must, settled)
    program = part.program
    if whole:
        program.make_whole(np.append(part.taken, part.made))
    excess = program.columns(model.shared)
    program.put(part.limit_rows[: model.shared], excess, -1)
    program.charge(excess, 1.0)
    solver = program.solver(
        mip_max_nodes=_MOST_NODES,
        mip_feasibility_tolerance=SLACK,
        mip_abs_gap=0,
        solver="choose" if whole else "ipm",
    )
    solver.run()
    if (solution := solution_of(solver)) is None:
        raise _clash(model, np.append(options, settled))
    bound = bound_of(solver) if whole else solver.getInfo().objective_function_value
    return solution[part.taken], bound


def _clash(model: Model, options: Ints) -> InputError:
    uses = model.uses[model.shared :, options].tocoo()
    pairs = np.unique(np.c_[uses.row, model.candidate[options[uses.col]]], axis=0)
    clashing = np.unique(pairs[np.bincount(pairs[:, 0])[pairs[:, 0]] > 1, 1])
    return InputError(
        f"Work must be done on {listed(model.portfolio.names_of(clashing))}, but the work on "
        "one rules out that on another. Require only one of them.",
        code="rules_clash",
    )


def _shortfall(model: Model, work: Ints, *, is_proven: bool) -> InputError:
    portfolio, used = model.portfolio, model.used_by(work)
    over = np.flatnonzero(used > model.room * (1 + SLACK))
    lines = []
    for row in over[np.argsort(over % model.years, kind="stable")]:
        limit, year = divmod(int(row), model.years)
        share: Floats = model.uses[[row]][:, work].toarray()[0]
        largest = np.argsort(-share, kind="stable")
        counts = share[largest] > 0 if limit else model.year[work[largest]] == year
        names = listed(portfolio.names_of(model.candidate[work[largest[counts]]]), most=5)
        unit = 1.0 if limit else model.spend_unit
        needed, room = used[row] * unit, model.room[row] * unit
        what = f"limit on jobs of {portfolio.job_limits[limit - 1].name}" if limit else "budget"
        lines.append(
            f"Year {year} needs {_amount(needed)} for {names}, which is {_amount(needed - room)} "
            f"over its {what}."
        )
    verdict = "does not fit" if is_proven else "could not be fitted"
    return InputError(
        f"The work that must be done {verdict}. {' '.join(lines)} "
        "Raise these, or require less work, or allow it more years.",
        code="budget_too_small",
    )


def _amount(value: float) -> str:
    """Rounded up, so that adding it is enough."""
    return f"{np.ceil(value * 100 * (1 - 1e-12)) / 100:,.2f}".removesuffix(".00")
