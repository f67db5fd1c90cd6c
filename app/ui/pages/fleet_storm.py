"""One storm, past or forecast, over all lines."""

from typing import Any

import streamlit as st

from gridward.app.core.options.costs import PriceOptions, ServedOptions
from gridward.app.core.options.towers import CascadeOptions
from gridward.app.core.options.weather import DistanceOptions, WindOptions
from gridward.app.export.numbers import money
from gridward.app.studies.fleet.storm import STUDY
from gridward.app.ui import navigation, reading
from gridward.app.ui.parts import fields, fleet, lines
from gridward.app.ui.parts.options import grid, more_options
from gridward.app.ui.parts.study import figure, presented, show_figures, study
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.schema.results.fleet import FleetLineChance, FleetStorm

_COLUMNS = {
    "Lines": (*FleetLineChance.headline, "station_choice", "station_km"),
    "Towers": (
        "rank",
        "line_id",
        "tower_id",
        "probability",
        "direct_probability",
        "peak_ms",
        "role",
        "condition",
    ),
}


def show() -> None:
    if not (known := lines.lines_with_towers()):
        return
    places = grid(5, 5)
    keywords = _storm_fields(places)
    forecast = reading.column("SELECT DISTINCT station_id FROM winds WHERE station_id IS NOT NULL")
    stations = sorted({*lines.stations_with_readings(), *forecast})
    chosen = any(keywords.values())
    keywords |= fleet.scope_fields(list(known), stations, places[3:])
    keywords |= more_options(
        WindOptions, CascadeOptions, PriceOptions, ServedOptions, DistanceOptions
    )
    if not chosen:
        st.caption("Give the start and end of a past storm, or import a forecast.")
        navigation.link("import_files", "Import winds", {"kind": "winds"})
    elif storm := study(STUDY, keywords, verb="Run the storm"):
        with presented(storm, "fleet-storm"):
            _show_storm(storm)


def _storm_fields(places: list[Any]) -> dict[str, Any]:
    """A period goes before an imported storm, of which the latest is the default."""
    keywords = {}
    for place, name, text in zip(places[1:], ("start", "end"), ("From", "To"), strict=False):
        with place:
            keywords[name] = fields.line_of_text(
                f"{text} (UTC)", name, otherwise="yyyy-mm-dd hh:mm", help="For a past storm."
            )
    names = reading.column("SELECT storm_id FROM winds GROUP BY 1 ORDER BY max(load_id) DESC, 1")
    if names and not any(keywords.values()):
        with places[0]:
            return {"storm": fields.choice("Imported storm", "storm", names)}
    places[0].selectbox("Storm", ["From the stored weather"], disabled=True)
    return keywords


def _show_storm(storm: FleetStorm) -> None:
    show_figures(
        (
            "Lines expected to fail",
            figure(storm.expected_lines_failed),
            f"Of {storm.lines_studied:,}",
        ),
        (
            "Towers expected to fall",
            figure(storm.expected_towers_lost),
            f"Of {storm.towers_studied:,}",
        ),
        (
            "Expected loss",
            money(storm.expected_loss, storm.currency),
            "Rebuilding, and the outages that are priced",
        ),
    )
    fleet.show_skipped(storm)
    fleet.show_tower_map(storm, {"Chance of falling": "probability", "Peak wind (m/s)": "peak_ms"})
    heading("Likeliest to fall")
    level = fields.tabs("Rank", "level", list(_COLUMNS))
    titles = fleet.TITLES | {"expected_loss": f"Expected loss ({storm.currency})"}
    show_rows(storm, level.lower(), _COLUMNS[level], titles=titles, linked=True)
