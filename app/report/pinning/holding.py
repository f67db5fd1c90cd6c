"""Holding a year's report against its pin, and pinning it."""

from collections.abc import Callable
from dataclasses import replace

from gridward.app.report.document import Column, Document, Pinning, Section, Table, columns_of
from gridward.app.report.forms import SUFFIXES, answer_of, content_of
from gridward.app.report.period import span_of
from gridward.app.report.pinning import figures, stored
from gridward.app.report.pinning.reasons import Reasons
from gridward.app.report.pinning.stored import Pin
from gridward.app.report.studies import Studies
from gridward.app.report.wording import shown
from gridward.engine.errors import InputError
from gridward.engine.wording import counted
from gridward.schema.sql import Connection, Row
from gridward.schema.store import utc_now

Record = Callable[[Connection], object]
"""What is left to write, once it is sure that the data did not change meanwhile."""

_TITLE = "Changes since it was pinned"
_REASONS_ON_FIRST_PAGE = 2


def require_closed(studies: Studies) -> None:
    if span_of(studies)[1] > utc_now():
        raise InputError(f"{studies.options['year']} has not ended, so it cannot be pinned yet.")


def held(
    document: Document, studies: Studies, pin: Pin | None, *, is_to_pin: bool
) -> tuple[Document, list[Record]]:
    """The document with what became of its pin. Pinning what is pinned already adds no pin."""
    if is_to_pin and (document.failed or not document.sections):
        why = next(each.finding for each in document.omitted if each.is_fault == document.failed)
        raise InputError(
            f"The report cannot be pinned. {'' if document.failed else 'It lacks: '}" + why
        )
    if not (pin or is_to_pin):
        return document, []
    present = figures.figures_of(document.sections)
    records: list[Record] = []
    changes: list[Row] = []
    if pin:
        with studies.workspace._store.reading() as connection:
            changes = figures.changed(connection, pin.pin_id, present)
            reasons = _reasons(connection, document, studies, pin, changes)
            changes = [row | {"because": " ".join(reasons[row["section"]])} for row in changes]
            if not stored.has_these_changes(connection, pin.pin_id, changes):
                records.append(lambda writing: stored.store_changes(writing, pin.pin_id, changes))
        document = _compared(document, pin, changes, reasons)
    if is_to_pin and (not pin or changes or pin.options != studies.options):
        document = _pinned(document, pin)
        whole = {"options": studies.options, "basis": studies.basis, "figures": present}
        answer = answer_of(document, [])
        records.append(lambda writing: stored.store_pin(writing, document, answer=answer, **whole))
    return document, records


def _reasons(
    connection: Connection, document: Document, studies: Studies, pin: Pin, changes: list[Row]
) -> dict[str, list[str]]:
    """By section."""
    reasons = Reasons(
        connection, pin, studies.options, studies.basis, document.program_version, span_of(studies)
    )
    now = stored.result_ids_of(document.sections)
    faults = {each.title: [str(each.finding)] for each in document.omitted if each.is_fault}
    return {
        title: faults.get(title) or reasons.of(pin.result_ids.get(title, []), now.get(title, []))
        for title in dict.fromkeys(row["section"] for row in changes)
    }


def _compared(
    document: Document, pin: Pin, changes: list[Row], reasons: dict[str, list[str]]
) -> Document:
    day = f"{pin.pinned_at:%Y-%m-%d}"
    if not changes:
        note = f"Every figure is the same as when this report was pinned, on {day}."
        return replace(document, pinning=Pinning(pin.pinned_at, note))
    sections: dict[str, list[str]] = {}
    for title, own in reasons.items():
        for reason in own:
            sections.setdefault(reason, []).append(title)
    count = f"{counted(len(changes), 'figure')} differ{'s' * (len(changes) == 1)}"
    finding = f"{count} from the report that was pinned on {day}."
    first, rest = list(sections)[:_REASONS_ON_FIRST_PAGE], len(sections) - _REASONS_ON_FIRST_PAGE
    where = f"Section {len(document.sections) + 1} lists the figures"
    where += f", and {counted(rest, 'more reason')}." if rest > 0 else "."
    why = [
        Column("What changed", list(sections)),
        Column(
            "The sections that differ and rest on it", ["; ".join(s) for s in sections.values()]
        ),
    ]
    section = Section(
        title=_TITLE, finding=finding, content=[Table("Why figures differ", why), _table(changes)]
    )
    pinning = Pinning(
        pin.pinned_at, " ".join([finding, *first, where]), len(changes), list(sections)
    )
    return replace(document, sections=[*document.sections, section], pinning=pinning)


def _table(changes: list[Row]) -> Table:
    column = columns_of(
        row | {"figure": ": ".join(filter(None, (row["row_name"], row["figure"])))}
        for row in changes
    )
    columns = [
        column("section"),
        column("table_title", "Table", is_detail=True),
        column("figure"),
        column("pinned_value", "Pinned", "exact"),
        column("value", "Now", "exact"),
        column("pinned_text", "Pinned text", is_detail=True),
        column("text", "Text now", is_detail=True),
    ]
    note = "A share is a fraction of 1. Where a cell is empty, there was or is no such figure."
    return Table("Figures that differ", columns, note, most_shown=20)


def _pinned(document: Document, earlier: Pin | None) -> Document:
    note = f"Pinned on {shown(document.made_at)} UTC."
    if earlier and document.pinning and document.pinning.changed_figures:
        note += f" It restates an earlier report. {document.pinning.note}"
    document = replace(document, pinning=Pinning(document.made_at, note))
    return replace(document, files={suffix: content_of(document, suffix) for suffix in SUFFIXES})
