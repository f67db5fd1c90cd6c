"""Why a study finds no work worth doing, where the cause may lie in its data."""

from collections.abc import Mapping, Sequence

from gridward.app.inputs.consequences import Consequence
from gridward.engine.cost import Strategy
from gridward.engine.cost.treating import towers_treated
from gridward.engine.line import Line


def without_condition(lines: Sequence[Line]) -> int:
    """The towers that have neither a condition nor a design wind."""
    return sum(found.field == "condition" for line in lines for found in line.inferences)


def gaps_of_lines(
    lines: Sequence[Line], offered: Sequence[Strategy], priced: Mapping[str, Consequence]
) -> list[str]:
    """Clauses for `because`."""
    gaps = []
    if unknown := without_condition(lines):
        whose = lacking(unknown, sum(map(len, lines)), "tower", "condition on record")
        gaps.append(f"{whose}, and such towers count as sound")
    if not any(towers_treated(line, each) for each in offered for line in lines):
        gaps.append("no strategy on offer would change any tower")
    if unpriced := sum(not priced[line.line_id].priced_by for line in lines):
        gaps.append(lacking(unpriced, len(lines), "line", "price for an outage"))
    return gaps


def lacking(count: int, among: int, noun: str, what: str) -> str:
    """
    >>> lacking(3, 3, "tower", "age"), lacking(1, 3, "line", "price")
    ('no tower has any age', '1 of the 3 lines has no price')
    """
    if count < among:
        return f"{count:,} of the {among:,} {noun}s {'has' if count == 1 else 'have'} no {what}"
    return f"no {noun} has any {what}" if among > 1 else f"the {noun} has no {what}"


def because(gaps: Sequence[str]) -> str:
    """To follow the verdict's first sentence."""
    return f" That may be only because {'; and because '.join(gaps)}." * bool(gaps)
