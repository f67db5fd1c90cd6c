"""The sections' warnings and assumptions, each said once."""

from collections.abc import Iterable, Mapping, Sequence

from gridward.app.core.remarks import assumptions_of, warnings_of
from gridward.app.report.document import Remark, Section
from gridward.app.services.data.code_labels import labelled
from gridward.engine.diagnostics import Diagnostic, worst_of
from gridward.schema.results.hazard import HazardFit


def remarks_of(
    sections: Sequence[Section], line: str | None, words: Mapping[str, str]
) -> tuple[list[Remark], list[Remark]]:
    """Warnings, the labelled ones first, and assumptions. A stand-in is always a warning."""
    warnings: dict[object, Remark] = {}
    assumptions: dict[object, Remark] = {}
    # Of a line's one station, some studies say the same as others but name it first.
    fits = (each for section in sections for each in section.results if isinstance(each, HazardFit))
    station = next((fit.station_id for fit in fits), None)

    def kind(text: Diagnostic) -> object:
        if text.has_figures:
            return text.code, frozenset(text.subjects) - {line, station, "line"}
        return text.removeprefix(f"Station {station}: ")

    def note(kept: dict[object, Remark], texts: Iterable[str], number: int) -> None:
        for given in texts:
            if line:  # which the studies of the log call by its class
                given = given.removeprefix(f"Line {line}: ").removeprefix("line: ")
            text = labelled(given, words)
            among, key = warnings if text.label else kept, kind(text)
            before = among.get(key, Remark(text))
            _, quoted = worst_of({"before": before.text, "now": text})
            among[key] = Remark(quoted, sorted({*before.sections, number}))

    for number, section in enumerate(sections, start=1):
        note(warnings, section.warnings, number)
        for result in section.results:
            note(warnings, warnings_of(result), number)
            note(assumptions, assumptions_of(result), number)
    order = ["synthetic", "stand_in", None]
    return (
        sorted(warnings.values(), key=lambda each: (order.index(each.text.label), each.text.level)),
        list(assumptions.values()),
    )
