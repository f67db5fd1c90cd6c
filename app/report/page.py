"""A report as one HTML file: a first page that stands alone, and an appendix."""

from collections.abc import Iterator

from gridward.app.report.document import Document, Section
from gridward.app.report.markup import (
    content_html,
    figures_html,
    file_html,
    prose,
    remarks_html,
    table_html,
)
from gridward.app.report.wording import escaped


def page_of(document: Document) -> str:
    body = [
        *_first_page(document),
        *_contents(document),
        *(part for pair in enumerate(document.sections, start=1) for part in _section(*pair)),
        *_basis(document),
    ]
    return file_html(document.title, body, caution=document.caution)


def _first_page(document: Document) -> Iterator[str]:
    yield f"<header><h1>{escaped(document.title)}</h1>"
    yield f'<p class="note">{escaped(document.byline)}</p>'
    if pinning := document.pinning:
        look = "caution" if pinning.changed_figures else "pinned"
        yield f'<p class="{look}">{escaped(pinning.note)}</p>'
    verdict = "".join(f"<p>{prose(sentence)}</p>" for sentence in document.verdict)
    yield f'<div class="verdict">{verdict}</div>'
    yield figures_html(document.key_figures)
    if document.caution:
        yield f'<p class="caution"><b>{document.caution}</b> The appendix names them.</p>'
    if document.caveats:
        yield f"<h3>Bear in mind</h3>{remarks_html(document.caveats)}"
        yield f'<p class="note">{document.further_caveats}</p>' * bool(document.further_caveats)
    yield "</header>"


def _contents(document: Document) -> Iterator[str]:
    yield '<h1 class="appendix">Appendix</h1><ol class="contents">'
    for number, section in enumerate(document.sections, start=1):
        yield f'<li><a href="#section-{number}">{escaped(section.title)}</a></li>'
    yield "</ol>"


def _section(number: int, section: Section) -> Iterator[str]:
    yield f'<section id="section-{number}"><h2>{number}. {escaped(section.title)}</h2>'
    yield f'<p class="finding">{prose(section.finding)}</p>'
    yield figures_html(section.figures)
    yield from content_html(section.content)
    yield "</section>"


def _basis(document: Document) -> Iterator[str]:
    if document.gaps:
        yield f"<h2>What it lacks, and why</h2>{remarks_html(document.gaps)}"
    if document.warnings:
        yield f"<h2>Warnings</h2>{remarks_html(document.warnings)}"
    if document.assumptions:
        yield f"<h2>Assumptions</h2>{remarks_html(document.assumptions)}"
    methods = [
        f"<li><b>{number}. {escaped(section.title)}.</b> {escaped(section.method)}</li>"
        for number, section in enumerate(document.sections, start=1)
        if section.method
    ]
    if methods:
        yield f'<h2>Methods</h2><ul class="methods">{"".join(methods)}</ul>'
    yield f"<h2>Provenance</h2><p>{prose(document.freshness)}</p>"
    yield from map(table_html, document.provenance)
