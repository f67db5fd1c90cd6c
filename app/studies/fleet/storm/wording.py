"""What the result of one storm over all lines says."""

from collections.abc import Iterable, Mapping

import numpy as np

from gridward.app.export.numbers import percent, significant
from gridward.app.inputs.siting import SitedLine
from gridward.app.studies.fleet import report
from gridward.app.studies.fleet.storm.count import Count
from gridward.engine import fleet as engine
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.fleet.results import MemberStorm
from gridward.engine.wording import counted, named
from gridward.schema.sql import Row

_MORE_OPEN = {
    "wind": "The wind leaves that more open than the towers' strength.",
    "strength": "The towers' strength leaves that more open than the wind.",
}


def reach_warnings(lines: Mapping[str, MemberStorm]) -> Iterable[Diagnostic]:
    counts = {
        ("towers_beyond_storm", "the storm gives no wind"): {
            name: int(np.isnan(line.peak_ms).sum()) for name, line in lines.items()
        },
        ("members_without_wind", "some members give no wind"): {
            name: line.towers_in_gaps for name, line in lines.items()
        },
    }
    for (code, lack), by_line in counts.items():
        if names := [name for name, count in by_line.items() if count]:
            text = (
                f"Towers of {named('line', names)} for which {lack}: {sum(by_line.values()):,}. "
                "That is no calm, and so the figures are too low."
            )
            yield Diagnostic(code, text, level=Level.DECISIVE, subjects=names)


def assumptions(
    found: engine.FleetStorm, sited: Iterable[SitedLine], count: Count, members: int
) -> list[str]:
    over = (
        f"{'members and ' * (members > 1)}chance. It takes the curves and the storm as certain, so "
        "the true range is wider."
    )
    if count.is_shifted:
        over = (
            f"{'members, ' * (members > 1)}the errors in strength or wind, and chance. Expected "
            "figures are means, which a few bad outcomes may lift far above the median."
        )
    assumptions = [
        "A tower's worst reading governs.",
        f"The range of towers lost is simulated, and holds 90% of the outcomes over {over}",
    ]
    if members > 1:
        assumptions.append(
            f"Each of the {members:,} members is worked out alone, and then weighted. The peak "
            "winds of towers and lines are weighted means."
        )
    if any(own.is_by_tower for own in sited):
        assumptions.append("A wind that is given for a tower takes no site factor.")
    if shared := report.shared_count(found.structures):
        assumptions.append(
            f"Towers that carry several lines: {shared:,}. Each counts once, with the highest of "
            "its chances. A line's own chance leaves out the other lines' cascades."
        )
    return assumptions


def verdict(
    rows: list[Row], asked: int, towers: float, count: Count, *, members: int, is_borrowed: bool
) -> str:
    """On borrowed curves any range would look far too sure."""
    worst, failed = rows[0], sum(row["probability"] for row in rows)
    among = counted(len(rows), "line") + ("" if len(rows) == asked else " that can be studied")
    if failed < 1e-6:
        return f"The chance that any tower falls on the {among} is under one in a million."
    expected = f"{significant(failed, 2)} of the {among} to fail"
    likeliest = (
        f"{worst['line_id']} is likeliest: {percent(worst['probability'], 2)}, in up to "
        f"{worst['peak_ms']:.1f} m/s{' on average over the members' * (members > 1)}."
    )
    if count.is_shifted and not is_borrowed:
        if count.low == count.high:
            return (
                f"Towers lost: {count.median:,}, in at least 90% of outcomes. Expect {expected}. "
                f"Line {likeliest}"
            )
        sentences = (
            f"Towers lost: a median of {count.median:,}, and {count.low:,} to {count.high:,} in "
            "90% of outcomes.",
            _MORE_OPEN.get(count.largest_unknown or ""),
            f"Where they fall is known better than how many. Expect {expected}. Line {likeliest}",
        )
        return " ".join(filter(None, sentences))
    over = "over members and chance" if members > 1 else "by chance alone"
    spread = f" ({count.low:,} to {count.high:,} {over})" * (count.low < count.high)
    if is_borrowed:
        spread = ", on borrowed curves, which may be far off"
    return f"Expect {expected}, with {significant(towers, 2)} towers lost{spread}. Line {likeliest}"
