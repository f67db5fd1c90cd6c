"""A line of any length, tower by tower."""

from collections.abc import Sequence

import streamlit as st

from gridward.app.ui.charts.line import MOST_DRAWN, tower_frame, towers_along
from gridward.app.ui.charts.style import show_chart
from gridward.app.ui.parts.text import heading
from gridward.schema.results.line import TowerRow

_STRETCH = 40
_KEY = "Solid towers are anchors, open ones suspension towers."


def show_towers(towers: Sequence[TowerRow], field: str, text: str) -> None:
    rows = tower_frame(towers)
    conditions = sorted(set(rows.condition))
    is_short = len(rows) <= MOST_DRAWN
    heading("Tower by tower", _KEY if is_short else "")
    show_chart(towers_along(rows, field, text, conditions), height=340 if is_short else 260)
    if is_short:
        return
    last = len(rows) - _STRETCH + 1
    worst = int(rows[field].argmax()) + 1
    first = st.slider(
        f"A closer look at {_STRETCH} towers, from number",
        1,
        last,
        min(max(worst - _STRETCH // 2, 1), last),
        help=f"It starts around the tower most at risk. {_KEY}",
    )
    stretch = rows.iloc[first - 1 : first - 1 + _STRETCH]
    show_chart(towers_along(stretch, field, text, conditions))
