"""What a result says of the corrosion that it rests on, and of what it could not tell."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from gridward.app.core.remarks import gathered
from gridward.app.export.numbers import percent
from gridward.app.inputs.ageing import Ageing
from gridward.engine.arrays import Bools
from gridward.engine.diagnostics import Diagnostic, Level, caveat
from gridward.engine.line import Line
from gridward.engine.strength.corrosion import LEAST_SECTION, Steel
from gridward.engine.wording import counted, listed, named


def ageing_warnings(ageing: Ageing, lines: Sequence[Line]) -> Iterator[Diagnostic]:
    """Of several versions of one line, the first counts."""
    by_id = {line.line_id: line for line in reversed(lines)}
    steels = {name: steel for name in sorted(by_id) if (steel := by_id[name].steel)}
    if not steels:
        return
    yield _stand_in(ageing, steels)
    yield from gathered("Line", {n: map(caveat, sorted(ageing.caveats[n])) for n in steels})
    if found := _towers(steels, lambda steel: (steel.category > 0) & ~steel.corrodes):
        yield Diagnostic(
            "tower_age_unknown",
            f"For want of an age or a measured loss, {_in_words(found)} never weaken here.",
            fix="Give {column:commissioned} with {command:import lines}.",
            subjects=found,
        )
    if found := _towers(steels, lambda steel: (steel.category == 0) & (steel.section_left < 1)):
        yield Diagnostic(
            "corrosivity_unknown",
            f"For want of a corrosivity, the loss found on {_in_words(found)} never grows here.",
            fix="Give {column:corrosion_category}, or pass {default_corrosion_category}.",
            subjects=found,
        )
    if found := _towers(steels, lambda steel: steel.section_left <= LEAST_SECTION):
        yield Diagnostic(
            "corroded_through",
            f"By their age or a finding, {_in_words(found)} have next to no steel left, and are "
            f"held at {percent(LEAST_SECTION, 2)} of their thickness. Works may be missing from "
            "the record, or a loss may not be in mm.",
            fix="Load the paintings with {command:import works}, or a measured loss with "
            "{command:import inspections}.",
            level=Level.DECISIVE,
            subjects=found,
        )
    if unused := sum((ageing.passed_over[name] for name in steels), Counter[str]()):
        kinds = [f"{count:,} with {what}" for what, count in sorted(unused.items())]
        yield Diagnostic(
            "findings_passed_over",
            f"Findings on steelwork that give no loss were passed over: {listed(kinds, most=5)}.",
            fix="Give each grade's loss in {grade_losses}, and correct the measurements.",
        )


def _stand_in(ageing: Ageing, steels: Mapping[str, Steel]) -> Diagnostic:
    day = f"{ageing.day:%Y-%m-%d}"
    kept = np.concatenate([steel.strength_kept for steel in steels.values()])
    if ageing.is_past:
        state = f"Each storm meets the towers as they were on its eve, or with no date on {day}."
    elif kept.min() < 1:
        worst = min(steels, key=lambda name: steels[name].strength_kept.min())
        inspected = sum(int(steel.is_inspected.sum()) for steel in steels.values())
        state = (
            f"As of {day} it has weakened {counted(int((kept < 1).sum()), 'tower')}, at worst to "
            f"{kept.min():.3f} of the collapse wind, on line {worst}. Inspections give the loss "
            f"of {counted(inspected, 'tower')}, and age that of the rest."
        )
    else:
        state = f"As of {day} it has weakened no tower."
    held = " Sums over the horizon keep that day's strength." * (
        ageing.is_held and not ageing.is_past
    )
    return Diagnostic(
        "corrosion",
        "Corrosion takes paint, zinc and then steel, on the curves of ISO 9224: a stand-in for a "
        f"structural analysis. {state}{held}",
        severity=float(1 - kept.min()),
        label="stand_in",
    )


def _towers(steels: Mapping[str, Steel], which: Callable[[Steel], Bools]) -> dict[str, int]:
    return {name: count for name, steel in steels.items() if (count := int(which(steel).sum()))}


def _in_words(towers: Mapping[str, int]) -> str:
    return f"{counted(sum(towers.values()), 'tower')} of {named('line', list(towers))}"
