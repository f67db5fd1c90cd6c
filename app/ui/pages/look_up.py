"""What is known of one asset, line or tower?"""

import streamlit as st

from gridward.app.services.standing import Run
from gridward.app.ui import navigation, reading, stored
from gridward.app.ui.escaping import escaped
from gridward.app.ui.maps.places import show_subject_map
from gridward.app.ui.parts import fields, subject_findings
from gridward.app.ui.parts.codes import in_words
from gridward.app.ui.parts.condition import show_condition
from gridward.app.ui.parts.downloads import download_menu
from gridward.app.ui.parts.findings import Cell, show_ranking, show_run, subject_cell
from gridward.app.ui.parts.records import containing
from gridward.app.ui.parts.study import nothing_yet
from gridward.app.ui.parts.subject_ranks import places_of, show_places
from gridward.app.ui.parts.subjects import Subject, subject_named
from gridward.app.ui.parts.tables import MOST_ROWS, show_table
from gridward.app.ui.parts.text import heading, show_warnings
from gridward.schema.sql import Row

_MATCHES_SHOWN, _RUNS_IN_VIEW = 20, 5
_SUBSTATION = "Substation"
_MATCHES = f"""SELECT * FROM (
        SELECT line_id AS asset_id, 'line' AS asset_class, name, 1 AS turn FROM line_inventory
        UNION ALL SELECT substation_id, '{_SUBSTATION}', name, 2 FROM substations
        UNION ALL SELECT asset_id, asset_class, name, 3 FROM assets
            WHERE asset_id NOT IN (SELECT line_id FROM line_inventory)
        UNION ALL SELECT line_id || '/' || tower_id, 'tower', NULL, 4 FROM towers
    ) WHERE {containing("asset_id", "name")} ORDER BY turn, asset_id LIMIT {_MATCHES_SHOWN + 1}"""
_HISTORY = """SELECT asset_id, start_time, end_time,
        epoch(end_time - start_time) / 3600 AS duration_hours, kind, cause, comments
    FROM outage_records WHERE asset_id IN (SELECT unnest(?)) ORDER BY start_time DESC, record_id"""


def show() -> None:
    with st.container(width=460):
        name = fields.line_of_text(
            "Asset, line or tower", "id", otherwise="Its id, or part of an id or name"
        )
    if not (subject := subject_named(name) if name else None):
        _show_matches(name or "")
        return
    st.header(escaped(subject.title), anchor=False)
    st.caption(escaped(subject.description))
    show_warnings(subject.caveats)
    _show_links(subject)
    runs = stored.runs()
    show_places(places := list(places_of(subject, runs)))
    show_subject_map(subject, runs)
    rates, risk, plan = st.columns(3, border=True)
    with rates:
        heading("Rates")
        subject_findings.show_rates(subject, runs)
    with risk:
        heading("Risk")
        subject_findings.show_risk(subject, runs, [run.study for run, _ in places])
    with plan:
        heading("Plan")
        subject_findings.show_plan(subject, runs)
    _show_runs(subject_findings.other_runs(subject, runs))
    show_condition(subject)
    _show_history(subject)


def _show_matches(text: str) -> None:
    matches = reading.rows(_MATCHES, text)
    if not matches and not text:
        nothing_yet("assets, lines or towers", "assets")
    elif not matches:
        st.info("Nothing in the register has that in its id or name.", icon=":material/info:")
    shown = matches[:_MATCHES_SHOWN]
    classes = in_words(row["asset_class"] for row in shown)
    with st.container(width=700):
        show_ranking(
            ("Id", "Class", "Name"),
            [(_leading_on(r), c, r["name"] or "") for r, c in zip(shown, classes, strict=True)],
        )
    if len(matches) > _MATCHES_SHOWN:
        st.caption(f"These are the first {_MATCHES_SHOWN}. A tower's id is LINE/TOWER.")


def _leading_on(match: Row) -> Cell:
    """A substation's page is in the register, and its id may also be a line's."""
    if match["asset_class"] != _SUBSTATION:
        return subject_cell(match)
    selection = {"search": match["name"], "row": match["asset_id"]}
    return match["asset_id"], navigation.url_of("substations", selection)


def _show_links(subject: Subject) -> None:
    line = {"line": subject.line_id}
    with st.container(horizontal=True, gap="medium"):
        if subject.tower_id:
            row = {"show": "towers", "row": f"{subject.line_id} / {subject.tower_id}"}
            navigation.link("lines", "In the register", line | row)
            navigation.link("look_up", "Its line", {"id": subject.line_id}, afresh=True)
        elif subject.line_id:
            if subject.is_recorded:
                navigation.link("lines", "In the register", line)
            if subject.has_towers:
                navigation.link("towers", "Its towers", line)
        else:
            navigation.link("assets", "In the register", {"row": subject.asset_id})
        if subject.substation_id:
            navigation.link("substations", "Its substation", {"row": subject.substation_id})


def _show_runs(runs: list[Run]) -> None:
    if runs:
        heading("Other runs", "Trials too, newest first.")
    for run in runs[:_RUNS_IN_VIEW]:
        show_run(run)
    if earlier := runs[_RUNS_IN_VIEW:]:
        more = st.expander(f"Earlier runs: {len(earlier):,}", key="earlier_runs", on_change="rerun")
        with more:
            for run in earlier if more.open else ():
                show_run(run)


def _show_history(subject: Subject) -> None:
    outages = reading.table(f"{_HISTORY} LIMIT {MOST_ROWS + 1}", subject.logged_as)
    its_towers = " With those of its towers." if subject.has_towers and not subject.tower_id else ""
    heading("History", f"Records of the outage log, newest first.{its_towers}")
    if len(outages):
        show_table(outages)
    else:
        st.markdown("The log has no outage of it.")
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(outages):
            download_menu(reading.later(_HISTORY, subject.logged_as), "outages")
        if subject.registered_as:
            navigation.link("outages", "Its outages in the log", {"asset": subject.registered_as})
