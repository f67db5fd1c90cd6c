"""Figures that a study gives for each of its groups."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from gridward.app.charts.estimates import Interval, by_group, ranking
from gridward.app.charts.style import frame
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.codes import CODED_COLUMNS, in_words
from gridward.schema.results.base import Record


def show_ranked(
    rows: Sequence[Record],
    value: str,
    interval: Interval | None,
    text: str,
    *,
    name: str = "group_name",
    keep_order: bool = False,
) -> None:
    words = in_words if name in CODED_COLUMNS else list
    show_chart(ranking(rows, name, value, interval, text, keep_order=keep_order, words=words))


def one_group(rows: Sequence[Record], size: str | None = None) -> pd.DataFrame:
    """The rows of the group that the user picks. The largest, by rows or by `size`, comes first."""
    found = frame(rows)
    found = found.assign(**{name: in_words(found[name]) for name in CODED_COLUMNS & set(found)})
    groups = by_group(found, size)
    names = list(groups)
    return groups[names[0] if len(names) == 1 else st.selectbox("Group", names, width=340)]
