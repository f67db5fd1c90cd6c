"""A wildfire dispatch in a sentence or two, however many cases it has."""

from collections.abc import Sequence

import numpy as np

from gridward.app.core.solves import ENDINGS
from gridward.app.export.numbers import percent, significant
from gridward.app.studies.grid.wildfire.tables import Solved
from gridward.schema.results.grid_wildfire import FireCase

NOTABLE_MWH = 1e-3
_CERTAIN = 0.995
# In the order in which they lead a verdict.
_PLANS = {
    "planned": "planning for the fire",
    "least-shed": "minding only the load",
    "unaware": "ignoring the fire",
    "no-fire": "a day without the fire",
}
_COMPARED_WITH = ("unaware", "no-fire", "least-shed")


def energy(shed_mwh: float, error_mwh: float | None = None) -> str:
    """An estimate has the decimals that its error warrants.

    >>> energy(0.96486, 0.0421), energy(8.263), energy(1234.5, 61), energy(0, 0)
    ('0.96 ± 0.04 MWh', '8.26 MWh', '1,234 ± 61 MWh', 'nothing')
    """
    if shed_mwh <= 1e-6:
        return "nothing"
    if not error_mwh or error_mwh <= 1e-6:
        return f"{significant(shed_mwh)} MWh"
    decimals = max(0, -int(np.floor(np.log10(error_mwh / 2))))
    return f"{shed_mwh:,.{decimals}f} ± {error_mwh:,.{decimals}f} MWh"


def leading_case(cases: Sequence[FireCase]) -> FireCase:
    """The foremost plan, at the branch where it sheds most."""
    plan = min((case.plan for case in cases), key=list(_PLANS).index)
    return max((case for case in cases if case.plan == plan), key=lambda case: case.shed_mwh)


def verdict(solved: Sequence[Solved], cases: Sequence[FireCase]) -> str:
    lead = leading_case(cases)
    shown = solved[cases.index(lead)]
    day, subject = shown.day, f"Branch {lead.branch_id} of grid {shown.day.grid_id}"
    if len(day.branches) > 1:
        sheds_mwh = [case.shed_mwh for case in cases if case.plan == lead.plan]
        rank = "the worst" if np.ptp(sheds_mwh) > NOTABLE_MWH else "as bad as any"
        subject += f", {rank} of the {len(day.branches)} studied,"
    basis = f"Over {len(day.scenarios)} scenarios only, " * (len(day.scenarios) > 1)
    others = {c.plan: c for c in cases if c.branch_id == lead.branch_id and c is not lead}
    quoted = [lead, *[others[plan] for plan in _COMPARED_WITH if plan in others][:1]]
    sheds = ("On average, " if shown.trials else basis) + "; ".join(
        f"{_PLANS[case.plan]} sheds {energy(case.shed_mwh, case.shed_error_mwh)}" for case in quoted
    )
    text = f"{subject} {_fate(shown)}. {sheds[0].upper()}{sheds[1:]}"
    if (uncovered_mwh := max(case.ac_uncovered_mwh for case in quoted)) > NOTABLE_MWH:
        text += f". Line losses may add {significant(uncovered_mwh, 2)} MWh"
    if any(case.ac_unsolved_steps for case in quoted):
        text += ". The AC check finds no solution in some steps, so this may not be workable"
    gap = f"a gap of {percent(max(case.gap for case in cases), 2)}"
    if unfinished := [case.status for case in cases if case.status != "solved"]:
        return f"{ENDINGS[unfinished[0]]} with {gap}, so these are the best so far. {text}."
    return f"{text} (solved to {gap})."


def _fate(solved: Solved) -> str:
    days, hours = solved.days, solved.day.hours
    trips = days.trip_step < len(hours) - 1
    chance = float(days.weight @ trips)
    if days.strata and solved.plan != "no-fire":
        chance = days.strata.share_before(len(hours) - 1, days.trip_step)
    if not trips.any():
        if chance:
            return f"is lost with a chance of {percent(chance, 2)}, but on none of the days tried"
        return "outlasts the fire" if solved.plan != "no-fire" else "stays closed"
    span = (0.05, 0.95) if solved.trials else (0, 1)
    steps = np.quantile(
        days.trip_step[trips], span, weights=days.weight[trips], method="inverted_cdf"
    )
    first, last = hours[steps.astype(int)]
    when = f"at hour {first:.5g}" if first == last else f"between hours {first:.5g} and {last:.5g}"
    when = "mostly " * bool(solved.trials) + when
    if chance < _CERTAIN:
        when = f"with a chance of {percent(chance, 2)}, {when}"
    return f"{'is opened' if solved.plan == 'no-fire' else 'is lost'} {when}"
