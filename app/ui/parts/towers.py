"""A line of any length, tower by tower."""

from collections.abc import Sequence

import streamlit as st

from gridward.app.charts.style import SAMPLING_WHISKERS
from gridward.app.charts.towers import (
    KEY,
    MOST_DRAWN,
    has_sampling_error,
    tower_frame,
    towers_along,
)
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.text import heading
from gridward.schema.results.line import TowerRow

_STRETCH = 40


def show_towers(towers: Sequence[TowerRow], field: str, text: str) -> None:
    rows = tower_frame(towers)
    conditions = sorted(set(rows.condition))
    is_short = len(rows) <= MOST_DRAWN
    key = f"{KEY} {SAMPLING_WHISKERS}" if has_sampling_error(rows, field) else KEY
    heading("Tower by tower", key if is_short else "")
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
        help="It starts around the tower most at risk.",
    )
    st.caption(key)
    stretch = rows.iloc[first - 1 : first - 1 + _STRETCH]
    show_chart(towers_along(stretch, field, text, conditions))
