"""Are the data up to date, sound and backed up?"""

from collections.abc import Callable

import pyarrow as pa
import streamlit as st

from gridward.app.core.registry import STUDIES
from gridward.app.core.standing_studies import standing_studies
from gridward.app.services.maintenance.backups import backups_of
from gridward.app.ui import navigation, reading
from gridward.app.ui.contents import study_title
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.codes import with_labels
from gridward.app.ui.parts.dialogs import confirm
from gridward.app.ui.parts.pruning import show_prune, show_results
from gridward.app.ui.parts.tables import show_rows, show_table
from gridward.app.ui.parts.text import errors_shown, heading, in_full, prose, show_warnings
from gridward.app.ui.workspace import current, may_edit
from gridward.schema.results.upkeep import Backup, Check, Refresh
from gridward.schema.sql import Row

_RUNS_SHOWN = 50


def show() -> None:
    parts = {
        "Refresh": _show_refresh,
        "Check": _show_check,
        "Backups": _show_backups,
        "Results": show_results,
        "Prune": show_prune,
    }
    parts[fields.tabs("Task", "task", list(parts))]()


def _asked(verb: str, icon: str, act: Callable[[], Refresh | Check | Backup]) -> None:
    is_allowed = may_edit() or act.__name__ == "check"
    if not st.button(verb, type="primary", icon=f":material/{icon}:", disabled=not is_allowed):
        return
    with errors_shown():
        with st.spinner("Working"):
            report = act()
        (st.error if report.failed else st.success)(prose(report.verdict))
        show_warnings(report.warnings)
        if isinstance(report, Check):
            show_rows(report, "findings", height="content")


def _show_refresh() -> None:
    heading(
        "Refresh",
        "It loads the sources' new and changed files, then computes the stale results again.",
    )
    stored = current()._settings()
    count = len(stored.get("sources", ()))
    navigation.link("sources", f"Sources: {count:,}" if count else "Set up a first source")
    if names := dict.fromkeys(STUDIES[each.study].command for each in standing_studies(stored)):
        st.caption(f"It also runs these standing studies: {', '.join(names)}.")
    _asked("Refresh now", "refresh", current().refresh)
    _show_history()


def _show_history() -> None:
    runs = reading.table(
        f"""SELECT refresh_id, date_trunc('second', started_at) AS started_at, status, verdict
        FROM refreshes ORDER BY refresh_id DESC LIMIT {_RUNS_SHOWN}"""
    )
    heading("History", "Newest first." if len(runs) else "No refresh has run yet.")
    if not len(runs):
        return
    show_table(runs, titles={"started_at": "Started (UTC)"})
    chosen = st.selectbox("What was done in refresh", runs["refresh_id"].to_pylist(), width=260)
    steps = reading.rows(
        """SELECT step, subject, outcome, message FROM refresh_steps
        WHERE refresh_id = ? ORDER BY step_number""",
        chosen,
    )
    if steps:
        worded = pa.Table.from_pylist([_in_words(step) for step in steps])
        show_table(worded)
    else:
        st.caption("It found nothing to do.")


def _in_words(step: Row) -> Row:
    if step["step"] != "result":
        return step
    study, _, of = step["subject"].partition(" ")
    subject = " · ".join(filter(None, [study_title(study), with_labels(of)]))
    return step | {"subject": subject, "message": step["message"] and with_labels(step["message"])}


def _show_check() -> None:
    heading("Check", "Verifies the store's format, values, keys, references and counts.")
    current().publisher.wait()
    _asked("Check now", "fact_check", current().check)


def _show_backups() -> None:
    heading("Backups", "Each is a checked copy of the store and `gridward.toml`, in `backups/`.")
    _asked("Back up now", "save", current().backup)
    made = backups_of(current()._store)[::-1]
    if not made:
        st.caption("There is no backup yet.")
        return
    sizes = [{"file": path.name, "size_mb": path.stat().st_size / 1e6} for path in made]
    show_table(pa.Table.from_pylist(sizes))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Backup to restore",
            made,
            index=None,
            format_func=lambda path: path.name,
            placeholder="Choose a backup",
            width=460,
        )
        force = st.toggle("Even if it fails a check")
        asked = st.button(
            "Restore",
            disabled=not (chosen and may_edit()),
            icon=":material/restore:",
            key="restore",
        )
    if asked and chosen:
        confirm(
            f"Put {chosen.name} in place of the store? Changes made since then leave the "
            "workspace. The present store is kept as a further backup.",
            "Restore",
            lambda: in_full(current().restore(chosen, force=force)),
        )
