"""How do a line's trips rise with the wind?"""

import streamlit as st

from gridward.app.studies.evidence.outages import STUDY, Params, charts
from gridward.app.ui import reading
from gridward.app.ui.parts import fields, known
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.selection import WINDOW_FIELDS
from gridward.app.ui.parts.study import estimate, require, show_figures, show_study
from gridward.app.ui.parts.study_form import field, form, named_in
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.schema.results.evidence import LineOutages, WindBand, WindOutages

_LINES = """SELECT line_id FROM line_inventory ANTI JOIN (
        SELECT asset_id AS line_id FROM assets WHERE NOT derived AND asset_class <> 'line'
    ) USING (line_id)
    UNION SELECT asset_id FROM assets WHERE asset_class = 'line' ORDER BY 1"""
_BAND_TITLES = {"from_ms": "Wind from (m/s)", "rate_per_1000_hours": "Per 1,000 hours"}


def show() -> None:
    require(reading.column(_LINES), "lines", "lines")
    require(stations := known.stations_with_readings(), "weather record", "weather")
    station = field("station", among=lambda _: stations, otherwise="Own, or nearest")
    keywords = form(Params, field("lines", among=named_in(_LINES)), station, *WINDOW_FIELDS)
    show_study(STUDY, keywords, _show, verb="Fit the curves")


def _show(result: WindOutages) -> None:
    studied = {line.line_id: line for line in result.lines if not line.problem}
    line = next(iter(studied.values()))
    if len(studied) > 1:
        with grid(1)[0]:
            line = studied[fields.choice("Show the line", "shown", list(studied))]
    _show_figures(line, result.confidence)
    heading(
        "Outages against the wind",
        f"With {100 * result.confidence:g}% intervals. Each band stands at its mean speed.",
    )
    show_chart(charts.outage_rates(result, line.line_id), height=380)
    bands = [band for band in result.bands if band.line_id == line.line_id]
    own = result.model_copy(update={"bands": bands})
    show_rows(own, "bands", WindBand.headline[1:], titles=_BAND_TITLES)
    with st.expander("Every line", expanded=len(result.lines) > 1):
        show_rows(result, "lines", linked=True)


def _show_figures(line: LineOutages, confidence: float) -> None:
    curves = " (borrowed curves)" if line.borrowed else ""
    show_figures(
        estimate("Trips a year", line, "outages_per_year", confidence),
        estimate("Trips a year from the wind", line, "wind_outages_per_year", confidence),
        estimate(
            f"Modelled collapses a year{curves}", line, "modelled_collapses_per_year", confidence
        ),
        (
            "Outages that count",
            f"{line.outages:,} of {line.logged:,}",
            f"{line.without_reading:,} without a reading, {line.while_out:,} while out already, "
            f"{line.outside_period:,} outside the period",
        ),
    )
