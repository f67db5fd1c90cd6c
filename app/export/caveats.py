"""The few warnings with which something that is handed on opens."""

from collections.abc import Sequence

from gridward.app.export.references import for_readers
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.wording import counted

_USUAL, _MOST = 4, 6
_ADMISSIONS = {"synthetic": "synthetic data", "stand_in": "stand-ins"}


def foremost(warnings: Sequence[Diagnostic]) -> list[int]:
    """Their places: what changes the answer, one of each kind before a second, then doubts."""
    grave = [n for n, each in enumerate(warnings) if each.level is Level.DECISIVE]
    codes = [warnings[n].code for n in grave]
    grave = [grave[n] for n in sorted(range(len(grave)), key=lambda n: codes[n] in codes[:n])]
    milder = [
        n for n, each in enumerate(warnings) if each.level is Level.CAUTION and not each.label
    ]
    return grave[:_MOST] + milder[: max(_USUAL - len(grave), 0)]


def further(warnings: Sequence[Diagnostic], shown: int) -> str:
    """As in "9 further warnings, 2 of them as grave"; empty if there are none."""
    grave = sum(each.level is Level.DECISIVE for each in warnings) - _MOST
    weight = f", {grave:,} of them as grave" * (grave > 0)
    return counted(more, "further warning") + weight if (more := len(warnings) - shown) else ""


def admitted(remarks: Sequence[Diagnostic]) -> str:
    labels = {each.label for each in remarks}
    return " and ".join(text for label, text in _ADMISSIONS.items() if label in labels)


def in_brief(warnings: Sequence[Diagnostic]) -> tuple[list[Diagnostic], str]:
    """The foremost in a reader's words, with what is made up, and a count of the rest."""
    first = [for_readers(warnings[n]) for n in foremost(warnings)]
    found = admitted(warnings)
    owning_up = [Diagnostic("admitted", f"It rests on {found}.")] * bool(found)
    return first + owning_up, further(warnings, len(first))
