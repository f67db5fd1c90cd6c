"""What a plan says of itself."""

from collections.abc import Iterator, Sequence

from gridward.app.core.remarks import gathered
from gridward.app.export.numbers import money, percent
from gridward.engine.cost.comparison import MOST_FALLS_WITHOUT_RENEWAL
from gridward.engine.line.building import DEFAULT_CONDITION
from gridward.engine.plan import Plan
from gridward.engine.wording import named
from gridward.schema.results.plan import PlanLine

_NOTABLE_GAP = 1e-6


def verdict(plan: Plan, *, budget: float, years: int, currency: str) -> str:
    total, useful = f"{money(plan.total_cost, currency)} over {years} years", plan.curve[-1][0]
    if not plan.work and not useful:
        found = "pays" if plan.proven_optimal else "was found to pay"
        return f"Do nothing: no work {found} for itself. Failures cost an expected {total}."
    if not plan.work:
        return (
            f"Do nothing for now: {money(budget, currency)} buys no work that pays for itself. "
            f"Failures cost an expected {total}. Work worth {money(useful, currency)} would pay."
        )
    lines = len({work.line_id for work in plan.work})
    saving = percent(1 - plan.total_cost / plan.loss_before, 2)
    more = f"More money would pay, up to {money(useful, currency)}."
    return (
        f"Spend {money(plan.spend, currency)} on {_count(plan.towers_treated, 'tower')} of "
        f"{_count(lines, 'line')}: {total}, {saving} less than doing nothing. "
        f"{more if useful > plan.spend else 'More money would not help.'}"
    )


def warnings(plan: Plan, *, years: int, currency: str) -> Iterator[str]:
    yield from _line_warnings(plan)
    inferences = (found for each in plan.lines for found in each.line.inferences)
    if unknown := sum(found.field == "condition" for found in inferences):
        yield (
            f"No condition is on record for {_count(unknown, 'tower')}. They are taken as sound "
            f"({DEFAULT_CONDITION}), so the plan finds little to do on them, whatever their real "
            "state. Give their condition with `gridward import towers`."
        )
    falling = (
        each for each in plan.lines if each.most_falls_per_year * years > MOST_FALLS_WITHOUT_RENEWAL
    )
    if names := [each.line.line_id for each in falling]:
        yield (
            f"On {named('line', names)}, some tower is expected to fall more than "
            f"{MOST_FALLS_WITHOUT_RENEWAL} times in {years} years, and to be rebuilt as weak as "
            "before. That overstates what the work saves: see `gridward line compare --renewal`."
        )
    if plan.selection_gap > _NOTABLE_GAP * plan.total_cost:
        yield (
            "The solver stopped before it could rule out a better split of the budget between "
            f"the lines, which would save at most {money(plan.selection_gap, currency)} more."
        )
    rivals = {"whole lines": plan.whole_lines, "the worst towers first": plan.worst_first}
    for name, rival in rivals.items():
        if (lead := plan.total_cost - rival.total_cost) > _NOTABLE_GAP * plan.total_cost:
            yield (
                f"With this budget, treating {name} costs {money(lead, currency)} less than the "
                "plan that the search found."
            )


def unpriced_warnings(rows: Sequence[PlanLine]) -> Iterator[str]:
    if names := [row.line_id for row in rows if row.outage_priced_by is None]:
        yield (
            f"Outages of {named('line', names)} cost nothing here, for want of people or a priced "
            "load, so the plan does too little there. Give people_served or load_mw with "
            "`gridward import lines`, or pass --default-people. A load needs "
            "--value-of-lost-load-per-mwh."
        )


def _line_warnings(plan: Plan) -> list[str]:
    """One of each kind, in the words of the line with the most loss."""
    by_kind: dict[str, dict[str, str]] = {}
    for each in sorted(plan.lines, key=lambda each: -each.loss_before):
        for warning in each.warnings:
            by_kind.setdefault(warning.partition(":")[0], {})[each.line.line_id] = warning
    sentences = []
    for by_line in by_kind.values():
        (first, text), *others = by_line.items()
        if len(set(by_line.values())) == 1:
            sentences += gathered("Line", {name: [text] for name in sorted(by_line)})
        else:
            also = named("line", [name for name, _ in others])
            sentences.append(f"Line {first}: {text} The like holds for {also}.")
    return sentences


def assumptions(plan: Plan, rows: Sequence[PlanLine]) -> Iterator[str]:
    if searched := [row.line_id for row in rows if not row.exhaustive]:
        yield (
            f"The plan is the best that a search found, and not proven the best: there are too "
            f"many to try them all on {named('line', searched)}."
        )
    yield (
        "Losses are expected values under the fitted wind distribution. To see how far the plan "
        "depends on that, run it again with --wind-multiplier 0.95 and 1.05."
    )
    if plan.shared_towers:
        yield (
            f"Towers that carry several lines: {plan.shared_towers:,}. Each is treated and paid "
            "for once, which strengthens all its lines, and is rebuilt as often as on the line "
            "where it falls most today. A cascade does not cross from one line to another."
        )


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
