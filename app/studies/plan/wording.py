"""What a plan says of itself."""

from collections.abc import Callable, Iterator

from gridward.app.core.remarks import gathered
from gridward.app.export.numbers import money, percent
from gridward.app.studies.idle import because, without_condition
from gridward.app.studies.plan import Params
from gridward.engine.cost.doubts import MOST_FALLS_WITHOUT_RENEWAL
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.line.building import DEFAULT_CONDITION
from gridward.engine.line.towers import DESIGN_WIND
from gridward.engine.plan import Plan, Work
from gridward.engine.wording import counted, named

_NOTABLE_GAP = 1e-6


def verdict(plan: Plan, params: Params, gaps: Callable[[], list[str]]) -> str:
    """`gaps` gives those of the data that may be why nothing pays."""
    budget, years, currency = params.budget, params.years, params.currency
    total, useful = f"{money(plan.total_cost, currency)} over {years} years", plan.curve[-1][0]
    if not plan.work and not useful:
        found = "pays" if plan.proven_optimal else "was found to pay"
        return (
            f"Do nothing: no work {found} for itself.{because(gaps())} "
            f"Failures cost an expected {total}."
        )
    if not plan.work:
        return (
            f"Do nothing for now: {money(budget, currency)} buys no work that pays for itself. "
            f"Failures cost an expected {total}. Work worth {money(useful, currency)} would pay."
        )
    lines = len({work.line_id for work in plan.work})
    saving = percent(1 - plan.total_cost / plan.loss_before, 2)
    more = f"More money would pay, up to {money(useful, currency)}."
    return (
        f"Spend {money(plan.spend, currency)} on {counted(plan.towers_treated, 'tower')} of "
        f"{counted(lines, 'line')}: {total}, {saving} less than doing nothing. "
        f"{more if useful > plan.spend else 'More money would not help.'}{_worth(plan, params)}"
    )


def _worth(plan: Plan, params: Params) -> str:
    if not (interval := plan.worth_interval(params.confidence)):
        return ""
    worth, low, high = (money(each, params.currency) for each in (plan.worth, *interval))
    sure = plan.spend_paying_throughout or 0
    which = f"Work for {money(sure, params.currency)}" if sure else "None of the work"
    which = "All the work" if all(work.pays_throughout for work in plan.work) else which
    return (
        f" The plan is worth {worth} ({params.confidence:.0%} interval {low} to {high}). "
        f"{which} pays across its whole interval."
    )


def treatment(work: Work) -> str:
    factor = f"{'' if work.condition else 'strengthen'} ×{work.strength_factor:g}"
    stronger = work.condition + factor * (work.strength_factor != 1)
    return " + ".join(filter(None, [stronger, "anti-cascade" * bool(work.anti_cascade_tower_ids)]))


def warnings(plan: Plan, params: Params) -> Iterator[Diagnostic]:
    years, currency = params.years, params.currency
    yield from gathered("Line", {each.line.line_id: each.warnings for each in plan.lines})
    if unknown := without_condition([each.line for each in plan.lines]):
        yield Diagnostic(
            "conditions_unknown",
            f"No condition is on record for {counted(unknown, 'tower')}. They are taken as sound "
            f"({DEFAULT_CONDITION}), so the plan finds little to do on them, whatever their real "
            "state.",
            fix="Give their condition with {command:import towers}.",
            level=Level.DECISIVE,
        )
    # Renewal would rebuild a tower to its own design wind, and so change nothing.
    falling = (
        each
        for each in plan.lines
        if each.most_falls_per_year * years > MOST_FALLS_WITHOUT_RENEWAL
        and set(each.line.conditions) != {DESIGN_WIND}
    )
    if names := [each.line.line_id for each in falling]:
        yield Diagnostic(
            "rebuilt_weak",
            f"On {named('line', names)}, some tower is expected to fall more than "
            f"{MOST_FALLS_WITHOUT_RENEWAL} times in {years} years, and to be rebuilt as weak as "
            "before. That overstates what the work saves:",
            fix="see {command:line compare, renewal}.",
            subjects=names,
        )
    if plan.selection_gap > _NOTABLE_GAP * plan.total_cost:
        yield Diagnostic(
            "budget_split_unproven",
            "The solver stopped before it could rule out a better split of the budget between "
            f"the lines, which would save at most {money(plan.selection_gap, currency)} more.",
        )
    rivals = {"whole lines": plan.whole_lines, "the worst towers first": plan.worst_first}
    for name, rival in rivals.items():
        if (lead := plan.total_cost - rival.total_cost) > _NOTABLE_GAP * plan.total_cost:
            yield Diagnostic(
                "simpler_plan_cheaper",
                f"With this budget, treating {name} costs {money(lead, currency)} less than the "
                "plan that the search found.",
            )


def assumptions(plan: Plan, *, is_joint: bool) -> Iterator[str]:
    if searched := [each.line.line_id for each in plan.lines if not each.exhaustive]:
        yield (
            f"The plan is the best that a search found, and not proven the best: there are too "
            f"many to try them all on {named('line', searched)}"
            + ", with the lines that fall in the same storms" * is_joint
            + "."
        )
    if any(any(each.line.design_groups) for each in plan.lines):
        yield (
            "The work is chosen at the median strength, for the lowest expected cost. Weaker "
            "towers would justify much more of it, and stronger ones less."
        )
    else:
        yield Diagnostic(
            "expected_values",
            "Losses are expected values under the fitted wind distribution.",
            fix="To see how far the plan depends on that, run it again with "
            "{wind_multiplier=0.95} and 1.05.",
        )
    if plan.shared_towers:
        yield (
            f"Towers that carry several lines: {plan.shared_towers:,}. Each is treated and paid "
            "for once, which strengthens all its lines, and is rebuilt as often as on the line "
            "where it falls most today. A cascade does not cross from one line to another."
        )
