"""The sections' warnings and assumptions, each said once."""

import re
from collections.abc import Iterable, Sequence

from gridward.app.report.document import Remark, Section

# What leads a remark is names, and a line may well be called "synthetic".
_NAMES = re.compile(r"^(Station|Line|Strategy)s? .*?: ")
_LABELS = {
    "Synthetic": re.compile(r"(?<![\w-])synthetic(?![\w-])", re.IGNORECASE),
    "Stand-in": re.compile(r"\b(stand[- ]ins?|illustrative|are borrowed)(?![\w-])", re.IGNORECASE),
}


def label_of(text: str) -> str:
    """
    >>> label_of("Line A: This line is synthetic."), label_of("Station synthetic: It is short.")
    ('Synthetic', '')
    """
    said = _NAMES.sub("", text)
    return next((label for label, words in _LABELS.items() if words.search(said)), "")


def remarks_of(sections: Sequence[Section], line: str | None) -> tuple[list[Remark], list[Remark]]:
    """Warnings, the labelled ones first, and assumptions. A stand-in is always a warning."""
    warnings: dict[str, Remark] = {}
    assumptions: dict[str, Remark] = {}

    def note(kept: dict[str, Remark], texts: Iterable[str], number: int) -> None:
        for text in texts:
            text = text.removeprefix(f"Line {line}: ") if line else text
            label = label_of(text)
            remark = (warnings if label else kept).setdefault(text, Remark(text, label=label))
            if number not in remark.sections:
                remark.sections.append(number)

    for number, section in enumerate(sections, start=1):
        for each in (section, *section.results):
            note(warnings, each.warnings, number)
            note(assumptions, each.assumptions, number)
    order = [*_LABELS, ""]
    return (
        sorted(warnings.values(), key=lambda remark: order.index(remark.label)),
        list(assumptions.values()),
    )
