"""The sections' warnings and assumptions, each said once."""

import re
from collections.abc import Iterable, Mapping, Sequence

from gridward.app.report.document import Remark, Section
from gridward.app.services.data.code_labels import labelled
from gridward.schema.results.hazard import HazardFit

# What leads a remark is names, and a line may well be called "synthetic".
_NAMES = re.compile(r"^(Station|Line|Strategy)s? .*?: ")
_CURVES = re.compile(r"(?<=curves \().*(?=\) are borrowed)")
_LABELS = {
    "Synthetic": re.compile(r"(?<![\w-])synthetic(?![\w-])", re.IGNORECASE),
    "Stand-in": re.compile(
        r"\b(stand[- ]ins?|illustrative|are borrowed|wind may not be theirs)(?![\w-])",
        re.IGNORECASE,
    ),
}


def label_of(text: str) -> str:
    """
    >>> label_of("Line A: This line is synthetic."), label_of("Station synthetic: It is short.")
    ('Synthetic', '')
    """
    said = _NAMES.sub("", text)
    return next((label for label, words in _LABELS.items() if words.search(said)), "")


def remarks_of(
    sections: Sequence[Section], line: str | None, words: Mapping[str, str]
) -> tuple[list[Remark], list[Remark]]:
    """Warnings, the labelled ones first, and assumptions. A stand-in is always a warning."""
    warnings: dict[str, Remark] = {}
    assumptions: dict[str, Remark] = {}
    # Of a line's one station, some studies say the same as others but name it first.
    fits = (each for section in sections for each in section.results if isinstance(each, HazardFit))
    station = next((f"Station {fit.station_id}: " for fit in fits), "")

    def note(kept: dict[str, Remark], texts: Iterable[str], number: int) -> None:
        for text in texts:
            if line:  # which the studies of the log call by its class
                text = text.removeprefix(f"Line {line}: ").removeprefix("line: ")
            text = labelled(text, words)
            label = label_of(text)
            among, key = warnings if label else kept, _CURVES.sub("", text).removeprefix(station)
            before = among.get(key, Remark(text))
            numbers = sorted({*before.sections, number})
            among[key] = Remark(_with_all_curves(before.text, text), numbers, label)

    for number, section in enumerate(sections, start=1):
        note(warnings, section.warnings, number)
        for result in section.results:
            note(warnings, result.warnings, number)
            note(assumptions, result.assumptions, number)
    order = [*_LABELS, ""]
    return (
        sorted(warnings.values(), key=lambda remark: order.index(remark.label)),
        list(assumptions.values()),
    )


def _with_all_curves(first: str, second: str) -> str:
    """Studies warn of the same borrowed curves, and each names those that it used.

    >>> _with_all_curves("The curves (b) are borrowed.", "The curves (a, b) are borrowed.")
    'The curves (a, b) are borrowed.'
    """
    lists = _CURVES.findall(first) + _CURVES.findall(second)
    names = ", ".join(sorted({name for listed in lists for name in listed.split(", ")}))
    return _CURVES.sub(lambda _: names, max(first, second, key=len))
