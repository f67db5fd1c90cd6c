"""What can be handed to a board or a regulator?"""

import json
import re
from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from gridward.app.core.options.costs import EURO
from gridward.app.core.options.reading import options_of
from gridward.app.core.options.report import ReportOptions, SupplyOptions
from gridward.app.report import wording
from gridward.app.report.checking import LINES
from gridward.app.report.composing import compose
from gridward.app.report.document import Document
from gridward.app.report.forms import content_of
from gridward.app.report.pinning.stored import pinned_file, standing_pin
from gridward.app.ui import reading
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import fields, known
from gridward.app.ui.parts.caveats import show_caveats
from gridward.app.ui.parts.selection import WINDOW_FIELDS
from gridward.app.ui.parts.study import progress_bar, require, show_figures
from gridward.app.ui.parts.study_form import Field, Keywords, field, form
from gridward.app.ui.parts.text import heading, prose, show_verdict
from gridward.app.ui.workspace import current, may_edit

_ANYTHING = """SELECT 1 FROM towers UNION ALL SELECT 1 FROM lines UNION ALL SELECT 1 FROM assets
    UNION ALL SELECT 1 FROM substations UNION ALL SELECT 1 FROM interruptions LIMIT 1"""
_YEARS = """SELECT year::VARCHAR FROM (
        SELECT unnest(generate_series(
            year(covered_from), year(covered_until - INTERVAL 1 DAY))) AS year FROM log_coverage
        UNION SELECT year FROM pinned_reports
    ) ORDER BY year DESC"""
_FORMATS = {
    ".html": "text/html",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def show() -> None:
    st.caption(
        "One file with the verdict, charts, assumptions and provenance. It shows the present data, "
        "and runs the studies that are missing or stale."
    )
    require(reading.rows(_ANYTHING), "towers, lines or assets", "towers")
    options = _fields()
    request = json.dumps([options, current()._settings()], sort_keys=True, default=str)
    with st.container(horizontal=True):
        is_to_make = st.button("Make the report", type="primary", icon=":material/play_arrow:")
        is_to_pin = (
            bool(options.get("year"))
            and may_edit()
            and st.button(
                "Make and pin it",
                icon=":material/keep:",
                help="Keeps its files and figures. Later ones then say what differs, and why.",
            )
        )
    if is_to_make or is_to_pin:
        with progress_bar("Running the studies") as progress:
            made = compose(current(), pin=is_to_pin, progress=progress, **options)
        st.session_state["report"] = (request, reading.revision(), made)
    _show_pin(options)
    *made_for, document = st.session_state.get("report", (None, None, None))
    if made_for == [request, reading.revision()]:
        _show_report(document)


def _fields() -> Keywords:
    subject = fields.tabs("Report on", "subject", ["Fleet", "Line", "Substation"])
    shown: list[str | Field] = []
    if subject == "Line":
        require(lines := reading.column(LINES), "line", "lines")
        shown = [Field("line", draw=partial(fields.choice, subject, "line", lines))]
    elif subject == "Substation":
        require(names := known.substations(), "substation", "substations")
        shown = [Field("substation", draw=partial(fields.choice, subject, "substation", names))]
    shown.append(Field("year", draw=_year))
    folded: list[Field] = []
    if not fields.ahead("year"):
        budget = field("budget", f"Budget ({current()._basis().get('currency', EURO)})")
        station = field("station", otherwise="Own, or nearest")
        own: dict[str, tuple[list[Field], list[Field]]] = {
            "Fleet": ([budget], [station]),
            "Line": ([budget], [station, field("people", "People served")]),
            "Substation": ([field("layout", "Layout", otherwise="Its own")], []),
        }
        shown += own[subject][0]
        folded = [*own[subject][1], *WINDOW_FIELDS]
    taken = {"as_of", "timezone", "dispersion", *(each.name for each in folded)}
    taken |= {"exclude", *options_of(SupplyOptions)} if subject == "Fleet" else set()
    return form(ReportOptions, *shown, folded=folded, but=options_of(ReportOptions).keys() - taken)


def _year() -> int | None:
    about = "Only what happened in that year. Such a report can be pinned."
    year = fields.optional_choice(
        "Year", "year", reading.column(_YEARS), otherwise="All, and what lies ahead", help=about
    )
    return int(year) if year else None


def _show_pin(options: Keywords) -> None:
    given = {name: value for name, value in options.items() if value is not None}
    store = current()._store
    with store.reading() as connection:
        if not (pin := standing_pin(connection, given)):
            return

    def content(suffix: str) -> bytes:
        with store.reading() as connection:
            return pinned_file(connection, pin.pin_id, suffix)

    with st.container(horizontal=True, vertical_alignment="center", border=True):
        st.markdown(f"This report was pinned on {wording.shown(pin.pinned_at)} UTC.")
        texts = ("As pinned (HTML)", "As pinned (Excel)")
        _downloads(texts, content, f"{pin.answer['title']} pinned {pin.pinned_at:%Y %m %d}")


def _downloads(texts: Sequence[str], content: Callable[[str], bytes], name: str) -> None:
    stem = "-".join(re.findall(r"\w+", name.lower()))
    for text, (suffix, mime) in zip(texts, _FORMATS.items(), strict=True):
        st.download_button(
            text,
            partial(content, suffix),
            file_name=f"{stem}{suffix}",
            mime=mime,
            icon=":material/download:",
            on_click="ignore",
        )


def _show_report(document: Document) -> None:
    first, *rest = document.verdict
    show_verdict(first)
    for sentence in rest:
        st.markdown(prose(sentence))
    if pinning := document.pinning:
        (st.warning if pinning.changed_figures else st.success)(escaped(pinning.note))
    with st.container(horizontal=True):
        texts = ("Download the report (HTML)", "Download the workbook (Excel)")
        name = f"{document.title} {document.made_at:%Y %m %d}"
        _downloads(texts, partial(content_of, document), name)
    figures = []
    for figure in document.key_figures:
        value, unit, note = wording.figure_text(figure)
        figures.append((figure.name, f"{value} {unit}", note))
    across = 3 if len(figures) > 4 else 4
    for start in range(0, len(figures), across):
        show_figures(*figures[start : start + across])
    caveats = filter(None, [*(remark.text for remark in document.caveats), document.caution])
    show_caveats([remark.text for remark in document.warnings], list(caveats))
    heading("What it holds")
    for number, section in enumerate(document.sections, start=1):
        st.markdown(f"**{number}\\. {escaped(section.title)}.** {prose(section.finding)}")
    if document.gaps:
        heading("What it lacks, and why")
        for gap in document.gaps:
            st.markdown(prose(gap.text))
