"""What each log covers, and the dialog that changes it."""

import pyarrow as pa
import streamlit as st

from gridward.app.core.options.files import CoverageOptions
from gridward.app.core.options.reading import options_of
from gridward.app.ui import reading
from gridward.app.ui.parts.dialogs import closing_buttons, field_key, open_dialog
from gridward.app.ui.parts.tables import show_table
from gridward.app.ui.parts.text import heading, in_full
from gridward.app.ui.workspace import current, may_edit
from gridward.schema.results.coverage import CoveredPeriod
from gridward.schema.views.coverage import STANDING_STATEMENTS

FIELDS = {
    "covers": ("Periods that the log covers", "2015..2024"),
    "covers_assets": ("Assets that it covers", "class=line; voltage_kv>=200"),
}
"""For each option, its label and an example."""

_TITLES = {
    "covered_from": "From (UTC)",
    "covered_until": "Until (UTC, not included)",
    "source_id": "Number",
}
_STATED = f"""SELECT periods AS covers, assets AS covers_assets FROM ({STANDING_STATEMENTS})
    WHERE source_id = ?"""


def show_coverage() -> None:
    found = current().coverage()
    if not found.logs:
        return
    heading(
        "What the logs cover",
        "Rates count nothing else. A guess runs from the first record to the last.",
    )
    rows = pa.Table.from_pylist([log.model_dump() for log in found.logs])
    show_table(rows.select(CoveredPeriod.headline), titles=_TITLES)
    sources = {log.source_id: log.source for log in found.logs if log.source_id}
    if sources and may_edit() and st.button("State what a log covers", icon=":material/event:"):
        open_dialog("What the log covers", lambda: _draw_dialog(sources))


def _draw_dialog(sources: dict[int, str]) -> None:
    source = st.selectbox(
        "Log", sources, format_func=lambda number: f"{number}: {sources[number]}", key="log"
    )
    stated = next(iter(reading.rows(_STATED, source)), {})
    typed = {
        name: st.text_input(
            label,
            stated.get(name) or "",
            placeholder=f"Guessed. Or, for example, {example}",
            help=options_of(CoverageOptions)[name].help,
            key=field_key(f"{name}-{source}"),
        )
        for name, (label, example) in FIELDS.items()
    }
    closing_buttons(
        "Save",
        lambda: in_full(
            current().set_coverage(
                source, covers=typed["covers"], covers_assets=typed["covers_assets"], guess=True
            )
        ),
    )
