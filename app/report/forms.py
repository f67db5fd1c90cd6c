"""A document in each of its forms: a command's answer, a page and a workbook."""

from collections.abc import Sequence
from pathlib import Path

from gridward.app.report.document import Document
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.schema.results.report import ReportSection, WrittenReport

SUFFIXES = (".html", ".xlsx")


def answer_of(document: Document, paths: Sequence[Path]) -> WrittenReport:
    warnings: list[str] = [remark.text for remark in document.warnings]
    pinning = document.pinning
    if pinning and pinning.changed_figures:
        warnings.insert(0, Diagnostic("not_as_pinned", pinning.note, level=Level.DECISIVE))
    return WrittenReport(
        verdict=" ".join(document.verdict),
        warnings=warnings,
        title=document.title,
        files=list(map(str, paths)),
        failed=document.failed,
        pinned_at=pinning.pinned_at if pinning else None,
        changed_figures=pinning.changed_figures if pinning else None,
        changed_because=list(pinning.reasons) if pinning else [],
        sections=[
            ReportSection(section=each.title, is_made=each.is_made, finding=each.finding)
            for each in sorted([*document.sections, *document.omitted], key=lambda s: s.place)
        ],
    )


def content_of(document: Document, suffix: str) -> bytes:
    if suffix in document.files:
        return document.files[suffix]
    if suffix == ".html":
        from gridward.app.report.page import page_of

        return page_of(document).encode()
    from gridward.app.report.workbook import workbook_of

    return workbook_of(document)
