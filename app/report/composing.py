"""Which sections a report has, and putting them together."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from importlib.metadata import version
from typing import Any, Unpack

from gridward.app.core.folder import Folder
from gridward.app.core.options.base import SCENARIO
from gridward.app.core.options.basis import SECTIONS
from gridward.app.core.options.reading import marked, options_of
from gridward.app.core.options.report import ReportOptions
from gridward.app.export.names import described
from gridward.app.report import provenance
from gridward.app.report.checking import checked
from gridward.app.report.document import Document, Remark, Section
from gridward.app.report.remarks import remarks_of
from gridward.app.report.sections import (
    capital,
    fleet,
    health,
    line,
    outages,
    plans,
    strength,
    substation,
)
from gridward.app.report.studies import Studies
from gridward.app.report.verdict import verdict_of
from gridward.app.services.data.code_labels import labelled
from gridward.app.services.data.status import status
from gridward.app.services.maintenance.pins import note_reported
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.workers import Progress, Workers
from gridward.etl.refresh.bookkeeping import data_fingerprint
from gridward.schema.errors import StoreError
from gridward.schema.store import utc_now

Outline = dict[str, Callable[[Studies], Section | None]]
"""A section that does not concern the workspace is None, and has no place in the report."""

_FLEET: Outline = {
    "Storm risk by line": fleet.ranking,
    "Where the risk lies": fleet.places,
    "The loss of a bad year": fleet.bad_year,
    "Cyclones": strength.cyclones,
    "Tower strength": strength.of_towers,
    "Budget plan": plans.of_fleet,
    "Asset health": health.of_assets,
    "Capital plan": capital.of_fleet,
    "Failure rates by class": outages.rates_by_class,
    "Causes of failure": outages.causes,
    "Assets that fail most": outages.frequent_failers,
    "Substations": substation.ranking,
}
_LINE: Outline = {
    "The line": line.description,
    "Wind hazard": line.hazard,
    "Cyclones": strength.cyclones,
    "Tower strength": strength.of_towers,
    "Storm risk": line.risk,
    "Expected loss": line.loss,
    "Strategies": line.strategies,
    "Share of the budget plan": plans.of_line,
    "Asset health": health.of_assets,
    "Measured failure rate": outages.rate_of_line,
    "Causes of failure": outages.causes,
    "Outage history": outages.history,
}
_SUBSTATION: Outline = {
    "The substation": substation.description,
    "Asset health": health.of_assets,
    "Historical indices": substation.indices,
    "Failure rates by class": outages.rates_by_class,
    "Causes of failure": outages.causes,
    "Outage history": outages.history,
    "Energy and peaks": substation.energy,
    "Layout reliability": substation.layout,
}
_ATTEMPTS = 2


def compose(
    workspace: Folder,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[ReportOptions],
) -> Document:
    """All of a report's sections rest on the same data: if those change, it starts again."""
    chosen = checked(workspace, options)
    for _ in range(_ATTEMPTS):
        studies = Studies(workspace, chosen, threads)
        before, has_noted = _fingerprint(workspace), False
        try:
            document = _document(studies, Workers(threads, progress))
            with workspace._store.locked():  # or a refresh could remove a result in between
                if (_fingerprint(workspace), workspace._basis()) == (before, studies.basis):
                    has_noted = note_reported(studies.workspace, _result_ids(document))
                    return document
        finally:
            if (studies.has_computed or has_noted) and workspace._publishes_each_change:
                workspace._publish()
    raise InputError(
        "The data kept changing while the report was being made. Ask for it again when the "
        "imports and edits have ended."
    )


def _fingerprint(workspace: Folder) -> str:
    with workspace._store.reading() as connection:
        return data_fingerprint(connection)


def _result_ids(document: Document) -> set[int]:
    results = (result for section in document.sections for result in section.results)
    return {result.provenance.result_id for result in results if result.provenance}


def _document(studies: Studies, stages: Workers) -> Document:
    title, outline = _outline(studies.options)
    state = status(studies.workspace)
    sections, failed = [], False
    for done, (heading, make) in enumerate(outline.items()):
        stage = stages.during(done / len(outline), (done + 1) / len(outline))
        studies.progress = stage.report
        try:
            section = make(studies)
        except InputError as error:
            section = Section(finding=error.diagnostic, is_made=False)
        except StoreError:
            raise
        except Exception as error:
            fault = f"A fault in Gridward stopped it: {type(error).__name__}: {error}"
            section, failed = Section(finding=fault, is_made=False), True
        if section:
            finding = labelled(section.finding, studies.words)
            sections.append(replace(section, title=section.title or heading, finding=finding))
        stage.report(1)
    omitted = [section for section in sections if not section.is_made]
    sections = [section for section in sections if section.is_made]
    warnings, assumptions = remarks_of(sections, studies.options.get("line"), studies.words)
    assumptions.insert(0, Remark(Diagnostic("basis", _basis_in_words(studies.basis))))
    choices = {k: v for k, v in studies.options.items() if k not in ("line", "substation")}
    return Document(
        title=title,
        made_at=utc_now(),
        program_version=version("gridward"),
        choices=f"Chosen for it: {described(choices)}." if choices else "",
        verdict=verdict_of(sections),
        sections=sections,
        omitted=omitted,
        warnings=[*warnings, *map(Remark, provenance.refresh_warnings(state))],
        assumptions=assumptions,
        freshness=provenance.freshness(studies, state),
        provenance=provenance.provenance_tables(sections, studies, state),
        failed=failed,
    )


def _basis_in_words(basis: Mapping[str, Any]) -> str:
    applied, set_aside = dict(basis), ""
    for group in SECTIONS.values():
        for name in sorted(marked(group, SCENARIO) & basis.keys()):
            if (value := applied.pop(name)) != options_of(group)[name].default:
                words = name.replace("_", " ")
                set_aside += f" Its {words} of {value:g} is a scenario, and was not applied."
    return f"The workspace's basis. {described(applied) or 'The defaults hold'}.{set_aside}"


def _outline(options: Mapping[str, Any]) -> tuple[str, Outline]:
    if "line" in options:
        return f"Reliability of line {options['line']}", _LINE
    if "substation" in options:
        return f"Reliability of substation {options['substation']}", _SUBSTATION
    return "Reliability of the fleet", _FLEET
