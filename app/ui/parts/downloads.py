"""The download under each chart."""

import io
from collections.abc import Callable
from typing import TYPE_CHECKING

import pyarrow as pa
import streamlit as st

from gridward.app.export.text_formats import write_csv

if TYPE_CHECKING:
    import pandas as pd


def count_charts_afresh() -> None:
    st.session_state["charts_drawn"] = 0


def offer_chart_data(rows: Callable[[], "pd.DataFrame"]) -> None:
    """The file is written only when asked for."""
    number = st.session_state["charts_drawn"] = st.session_state.get("charts_drawn", 0) + 1
    page = st.session_state.get("shown_page", "gridward").lower().replace(" ", "-")
    st.download_button(
        ":small[Chart data]",
        lambda: as_csv(rows()),
        file_name=f"{page}-chart-{number}.csv",
        mime="text/csv",
        key=f"chart_data_{number}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def as_csv(rows: "pd.DataFrame") -> bytes:
    columns = {}
    for name, values in rows.items():
        try:
            columns[str(name)] = pa.array(values, from_pandas=True)
        except (pa.ArrowInvalid, pa.ArrowTypeError):  # words in one layer, numbers in another
            columns[str(name)] = pa.array(values.map(str, na_action="ignore"), from_pandas=True)
    text = io.StringIO()
    write_csv(pa.table(columns), text)
    return text.getvalue().encode()
