"""Figures that a study gives for each of its groups."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from gridward.app.charts.estimates import Interval, ranked
from gridward.app.charts.style import frame
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.codes import CODED_COLUMNS, in_words
from gridward.schema.results.base import Record

_MOST_CHARTED = 15


def in_frame(rows: Sequence[Record]) -> pd.DataFrame:
    found = frame(rows)
    return found.assign(**{name: in_words(found[name]) for name in CODED_COLUMNS & set(found)})


def show_ranked(
    rows: Sequence[Record],
    value: str,
    interval: Interval | None,
    text: str,
    *,
    name: str = "group_name",
    keep_order: bool = False,
) -> None:
    """The groups that have the figure, highest first."""
    known = [row for row in rows if getattr(row, value) is not None]
    if not known:
        st.caption("The record does not give this figure for any group.")
        return
    if not keep_order:
        known.sort(key=lambda row: -getattr(row, value))
    shown = in_frame(known[:_MOST_CHARTED])
    show_chart(ranked(shown, name, value, interval, text), height=80 + 26 * len(shown))
    if interval and shown[interval[1]].isna().any():
        st.caption("Where the line is dashed or missing, the record sets no upper limit.")
    if len(known) > _MOST_CHARTED:
        st.caption(f"The first {_MOST_CHARTED} of {len(known):,}.")


def one_group(rows: Sequence[Record], size: str | None = None) -> pd.DataFrame:
    """The rows of the group that the user picks. The largest, by rows or by `size`, comes first."""
    found = in_frame(rows)
    sizes = found.groupby("group_name")[size].sum() if size else found.group_name.value_counts()
    names = sizes.sort_values(ascending=False, kind="stable").index.tolist()
    name = names[0] if len(names) == 1 else st.selectbox("Group", names, width=340)
    return found.loc[found.group_name.eq(name), :]
