"""The downloads of an answer, and the one under each chart."""

import io
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import pyarrow as pa
import streamlit as st

from gridward.app.export.files import save
from gridward.app.export.geography import Geography, locator_of
from gridward.app.export.maps import layer_names
from gridward.app.export.names import spoken
from gridward.app.export.tables import Answer
from gridward.app.export.text_formats import write_csv
from gridward.app.services.data.exporting import geography_of
from gridward.app.ui import reading
from gridward.app.ui.workspace import current
from gridward.schema.results.base import Report

if TYPE_CHECKING:
    import pandas as pd


_FORMATS = {".xlsx": "Excel", ".csv": "CSV", ".json": "JSON"}
_ANY_PLACE = """SELECT
    EXISTS (FROM towers WHERE latitude IS NOT NULL AND line_id = coalesce($1, line_id))
    OR $1 IS NULL AND EXISTS (FROM substations WHERE latitude IS NOT NULL)"""


def download_menu(
    answer: "Answer | Callable[[], Answer]", stem: str, *, like: "Answer | None" = None
) -> None:
    """The files are written only when asked for.

    Maps are offered too if the rows have places. Of an answer yet to be read, `like` tells that.
    """
    offers: list[tuple[str, str, str | None]] = [(t, s, None) for s, t in _FORMATS.items()]
    shown = like if callable(answer) else answer
    if isinstance(shown, Report) and "towers" in {*shown.table_names()} - {shown.main_table}:
        offers.insert(2, ("CSV: towers", ".csv", "towers"))
    if layers := _layers(shown):
        offers.append(("GeoPackage", ".gpkg", None))
        offers += [
            (f"GeoJSON: {spoken(name)}", ".geojson", name)
            if name
            else ("GeoJSON", ".geojson", None)
            for name in layers
        ]
    geography = partial(geography_of, current())
    with st.popover("Download", icon=":material/download:"):
        for text, suffix, table in offers:
            name = f"{stem}-{table}{suffix}" if table else f"{stem}{suffix}"
            st.download_button(
                text,
                partial(file_content, answer, suffix, table, geography),
                file_name=name,
                key=f"download_{name}",
                on_click="ignore",
                width="stretch",
            )


def _layers(answer: "Answer | None") -> list[str]:
    """Those that have something to draw. A plain table has one, with no name."""
    if isinstance(answer, Report):
        records = {name: getattr(answer, name, [answer]) for name in layer_names(answer)}
        return [
            name
            for name, rows in records.items()
            if any(getattr(row, "latitude", None) is not None for row in rows)
            or (rows and _has_places(getattr(answer, "line_id", None)))
        ]
    if answer is None or not (locator := locator_of(answer.column_names)):
        return []
    if locator == "coordinates":
        return [""] * (answer[answer.column_names.index("latitude")].null_count < len(answer))
    return [""] * _has_places(None)


def _has_places(line_id: str | None) -> bool:
    return bool(reading.column(_ANY_PLACE, line_id)[0])


def file_content(
    answer: "Answer | Callable[[], Answer]",
    suffix: str,
    table: str | None = None,
    geography: Callable[[], Geography] = Geography,
) -> bytes:
    with TemporaryDirectory() as folder:
        path = Path(folder, f"answer{suffix}")
        save(answer() if callable(answer) else answer, path, table=table, geography=geography)
        return path.read_bytes()


def count_charts_afresh() -> None:
    st.session_state["charts_drawn"] = 0


def offer_chart_data(rows: Callable[[], "pd.DataFrame"], text: str = "Chart data") -> None:
    """The file is written only when asked for."""
    number = st.session_state["charts_drawn"] = st.session_state.get("charts_drawn", 0) + 1
    page = st.session_state.get("shown_page", "gridward").lower().replace(" ", "-")
    st.download_button(
        f":small[{text}]",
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
