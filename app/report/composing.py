"""Putting a report together from the sections that the workspace allows."""

from collections.abc import Mapping
from dataclasses import replace
from importlib.metadata import version
from typing import Any, Unpack

from gridward.app.core.folder import Folder
from gridward.app.core.options.base import SCENARIO
from gridward.app.core.options.basis import SECTIONS
from gridward.app.core.options.reading import marked, options_of
from gridward.app.core.options.report import ReportOptions
from gridward.app.export.names import described
from gridward.app.report import outlines, provenance
from gridward.app.report.checking import checked
from gridward.app.report.document import Document, Remark, Section
from gridward.app.report.pinning import holding
from gridward.app.report.pinning.stored import SUBJECT, result_ids_of, standing_pin
from gridward.app.report.remarks import remarks_of
from gridward.app.report.studies import Studies
from gridward.app.report.verdict import verdict_of
from gridward.app.services.data.code_labels import labelled
from gridward.app.services.data.status import status
from gridward.app.services.maintenance.pins import note_reported
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.workers import Progress, Workers
from gridward.etl.refresh.bookkeeping import data_fingerprint
from gridward.schema.errors import StoreError
from gridward.schema.store import utc_now

_ATTEMPTS = 2


def compose(
    workspace: Folder,
    *,
    pin: bool = False,
    threads: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[ReportOptions],
) -> Document:
    """All of a report's sections rest on the same data: if those change, it starts again."""
    chosen = checked(workspace, options, needs_year=pin)
    if pin:
        workspace._require_editor()
    for _ in range(_ATTEMPTS):
        with workspace._store.reading() as connection:
            earlier = standing_pin(connection, chosen)
        studies = Studies(workspace, _kept(earlier.options if earlier else {}, chosen), threads)
        before, has_written = _state(workspace, chosen), False
        if pin:
            holding.require_closed(studies)
        try:
            document = _document(studies, Workers(threads, progress))
            document, records = holding.held(document, studies, earlier, is_to_pin=pin)
            with workspace._store.locked():  # or a refresh could remove a result in between
                if (_state(workspace, chosen), workspace._basis()) == (before, studies.basis):
                    used = {n for own in result_ids_of(document.sections).values() for n in own}
                    has_written = note_reported(studies.workspace, used) or bool(records)
                    if records:
                        with studies.workspace._changing(is_result=True) as connection:
                            for record in records:
                                record(connection)
                    return document
        finally:
            if (studies.has_computed or has_written) and workspace._publishes_each_change:
                workspace._publish()
    raise InputError(
        "The data kept changing while the report was being made. Ask for it again when the "
        "imports and edits have ended."
    )


def _kept(pinned: Mapping[str, Any], chosen: Mapping[str, Any]) -> dict[str, Any]:
    """A pinned report keeps the options that it is not given anew."""
    aside = SECTIONS["outages"].set_aside_by(chosen)
    return {name: value for name, value in pinned.items() if name not in aside} | {**chosen}


def _state(workspace: Folder, options: Mapping[str, Any]) -> tuple[str, int | None]:
    with workspace._store.reading() as connection:
        pin = standing_pin(connection, options)
        return data_fingerprint(connection), pin.pin_id if pin else None


def _document(studies: Studies, stages: Workers) -> Document:
    title, outline = outlines.outline_of(studies.options)
    state = status(studies.workspace)
    held = {each.kind for each in state.holdings if each.rows}
    sections: list[Section] = []
    omitted: list[Section] = []
    for done, part in enumerate(outline):
        stage = stages.during(done / len(outline), (done + 1) / len(outline))
        studies.progress = stage.report
        if section := _section(part, studies, held):
            finding = labelled(section.finding, studies.words)
            section = replace(section, title=section.title or part.title, finding=finding)
            if part.is_core and "year" not in studies.options:
                section = replace(section, place=done)
            (sections if section.is_made else omitted).append(section)
        stage.report(1)
    warnings, assumptions = remarks_of(sections, studies.options.get("line"), studies.words)
    assumptions.insert(0, Remark(Diagnostic("basis", _basis_in_words(studies.basis))))
    faults = [
        Diagnostic(
            "fault",
            f"“{each.title}” is missing, through a fault of the program.",
            level=Level.DECISIVE,
        )
        for each in omitted
        if each.is_fault
    ]
    choices = {k: v for k, v in studies.options.items() if k not in SUBJECT}
    return Document(
        title=title,
        made_at=utc_now(),
        program_version=version("gridward"),
        choices=f"Chosen for it: {described(choices)}." if choices else "",
        verdict=verdict_of(sections),
        sections=sections,
        omitted=omitted,
        warnings=[*map(Remark, [*faults, *provenance.refresh_warnings(state)]), *warnings],
        assumptions=assumptions,
        freshness=provenance.freshness(studies, state),
        provenance=provenance.provenance_tables(sections, studies, state),
        failed=bool(faults),
    )


def _section(part: outlines.Part, studies: Studies, held: set[str]) -> Section | None:
    try:
        return part.make(studies)
    except InputError as error:
        lacking = (outlines.FILES[kind] for kind in part.needs if kind not in held)
        return Section(finding=next(lacking, error.diagnostic), is_made=False)
    except StoreError:
        raise
    except Exception as error:
        fault = f"A fault in Gridward stopped it: {type(error).__name__}: {error}"
        return Section(finding=fault, is_made=False, is_fault=True)


def _basis_in_words(basis: Mapping[str, Any]) -> str:
    applied, set_aside = dict(basis), ""
    for group in SECTIONS.values():
        for name in sorted(marked(group, SCENARIO) & basis.keys()):
            if (value := applied.pop(name)) != options_of(group)[name].default:
                words = name.replace("_", " ")
                set_aside += f" Its {words} of {value:g} is a scenario, and was not applied."
    return f"The workspace's basis. {described(applied) or 'The defaults hold'}.{set_aside}"
