"""Between upload and load: the verdict of a dry run, the questions, and what was read."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from gridward.app.ui import navigation, reading
from gridward.app.ui.importing import columns, rows
from gridward.app.ui.importing.answers import Answers
from gridward.app.ui.importing.preview import Preview, Trial
from gridward.app.ui.importing.questions import open_questions, show_questions, show_settings
from gridward.app.ui.importing.schedule import show_schedule
from gridward.app.ui.parts.text import prose, show_warnings
from gridward.app.ui.workspace import current
from gridward.engine.diagnostics import Diagnostic, joined
from gridward.etl.kinds.condition import RECORDS
from gridward.etl.reading.questions import Question

_TOO_HIGH = "A log lacks the assets that never failed, so rates from it alone are too high."
_NO_AGE = "An asset that is known only from its records has no age or site."
_UNKNOWN_WORDS = "Rows with unknown words are rejected. Say what those mean, under “Words”."
_TABS = ("Rows", "Columns", "Words", "Rejected rows", "File settings", "Repeat or schedule")


def review(
    preview: Preview,
    answers: Answers,
    *,
    names: Sequence[str],
    how: Mapping[str, Any],
    is_outdated: bool,
) -> bool:
    """Whether the user pressed Load. `how` has the options that concern the store."""
    top, asking, remarks, details = (st.container() for _ in range(4))
    settings = {name: value for name, value in how.items() if name != "strict"}
    more = about_assets(preview, answers, None, how)
    needed = [q for q in open_questions(preview, more) if not q.assumed]
    is_ready = bool(preview.files) and not needed and not is_outdated
    trial = preview.tried(**settings) if is_ready else None
    is_asked = st.session_state.get("check_rows")
    if is_ready and not trial and (is_asked or not preview.is_large):
        with top, st.spinner("Checking against the workspace", show_time=True):
            trial = preview.try_in(current(), **settings)
    report = trial.report if trial else None
    still_open = open_questions(preview, about_assets(preview, answers, trial, how))
    is_barred = bool(how.get("strict")) and len(rows.problems_of(preview, report)) > 0

    with top:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.header(prose(_verdict(preview, trial, len(needed), is_outdated)), anchor=False)
            if is_outdated:
                st.button("Read again", key="read_again", icon=":material/refresh:")
            elif is_ready and not trial:
                st.button("Check without loading", key="check_rows")
            may_load = is_ready and not is_barred and not (trial and trial.refusal)
            is_pressed = st.button(
                "Load", key="load", type="primary", disabled=not may_load, icon=":material/upload:"
            )
        if is_ready and not trial:
            st.caption("So many rows are compared with the workspace only when you check or load.")
        if refusal := refusal_of(preview, trial, is_barred):
            st.error(prose(refusal), icon=":material/error:")
        if more:
            navigation.link("import_files", "Import an inventory", {"kind": "assets"}, afresh=True)
    with asking:
        show_questions(preview, answers, still_open)
    with remarks:
        show_warnings(warnings_of([preview], trial))
    with details:
        show_details(preview, answers, trial, names, how)
    return is_pressed and may_load


def about_assets(
    preview: Preview,
    answers: Answers,
    trial: Trial | None,
    how: Mapping[str, Any],
    *,
    expects_register: bool = False,
) -> list[Question]:
    """Whether a log's assets are to be taken from it."""
    is_log = preview.kind == "outages"
    if not is_log and all(preview.kind != kind.name for kind in RECORDS):
        return []
    caution = _TOO_HIGH if is_log else _NO_AGE
    if how.get("derive_assets") is None and not expects_register and _lacks_inventory(preview):
        cause = f"The register has no assets. Better import your inventory first. {caution}"
        return [Question(option="derive_assets", cause=cause)]
    return _about_unknown_assets(trial, answers, caution)


def _lacks_inventory(preview: Preview) -> bool:
    is_own_log = any(not b.names_its_assets for b in preview.batches)
    return is_own_log and not reading.column("SELECT asset_id FROM register LIMIT 1")


def _about_unknown_assets(trial: Trial | None, answers: Answers, caution: str) -> list[Question]:
    if not trial or ("derive_assets",) in answers.given:
        return []
    said = trial.report.warnings if trial.report else [trial.refusal]
    if all(Diagnostic.of(each).code != "unknown_assets" for each in said):
        return []
    cause = f"The log names assets that the register lacks. They can be added. {caution}"
    return [Question(option="derive_assets", cause=cause, assumed="no, reject their rows")]


def _verdict(preview: Preview, trial: Trial | None, needed: int, is_outdated: bool) -> str:
    if is_outdated:
        return "The files are large. Make all your changes, then read them again."
    if needed:
        count = "One question needs" if needed == 1 else f"{needed} questions need"
        return f"{count} an answer before anything is loaded."
    if trial and trial.report:
        return trial.report.verdict
    if trial or preview.refusal:
        return "Nothing can be loaded yet."
    unreadable = sum(len(table.rejected["row_number"].unique()) for table in preview.tables)
    read = preview.sound_rows + unreadable
    return f"Read {read:,} rows of {preview.kind}; {unreadable:,} rejected so far."


def refusal_of(preview: Preview, trial: Trial | None, is_barred: bool = False) -> str:
    """What no field asks."""
    if is_barred:
        return "Some rows are bad, and you chose to load nothing in that case."
    if trial:  # for unknown words the page has a tab and a warning
        return "" if Diagnostic.of(trial.refusal).code == "unknown_words" else trial.refusal
    if not preview.questions:
        return preview.refusal
    return joined(question.cause for question in preview.questions if not question.option)


def warnings_of(previews: Sequence[Preview], trial: Trial | None) -> list[str]:
    """Without those that are asked as questions."""
    found = [warning for preview in previews for file in preview.files for warning in file.warnings]
    found += [each for preview in previews for table in preview.tables for each in table.warnings]
    if trial and trial.report:
        found = trial.report.warnings
    questions = [question for preview in previews for question in preview.questions]
    asked = tuple(question.message for question in questions if question.message)
    headers = {f"{q.column}=HEADER" for q in questions if q.option == "columns"}
    left = [
        warning
        for warning in map(Diagnostic.of, dict.fromkeys(found))
        if not warning.endswith(asked)
        and warning.code not in ("unknown_assets", "unknown_words")
        and headers.isdisjoint(reference.value for reference in warning.references)
    ]
    rejects_words = any(map(columns.rejects_words, previews))
    return [_UNKNOWN_WORDS] * rejects_words + rows.for_the_page(left, previews)


def show_details(
    preview: Preview,
    answers: Answers,
    trial: Trial | None,
    names: Sequence[str],
    how: Mapping[str, Any],
) -> None:
    report = trial.report if trial else None
    first, mapping, words, rejected, settings, schedule = st.tabs(_TABS)
    with mapping:
        columns.show_columns(preview, answers)
    with settings:
        show_settings(preview, answers)
    if not preview.files:
        for tab in (first, words, rejected, schedule):
            tab.caption("This appears once the files can be read.")
        return
    with first:
        rows.show_first_rows(preview, report)
    with words:
        columns.show_words(preview, answers)
    with rejected:
        if len(problems := rows.problems_of(preview, report)):
            st.caption("The first of them. A load keeps them all in quarantine, for download.")
            rows.show_rejected(problems)
        else:
            st.caption("No row is rejected." if report else "No row is rejected so far.")
    with schedule:
        show_schedule(preview, names, how)
