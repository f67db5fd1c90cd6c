"""What does one storm, past or forecast, do to all lines?"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from gridward.app.core.registry import study_named
from gridward.app.core.study import Study
from gridward.app.export.numbers import money
from gridward.app.studies.fleet.storm import charts
from gridward.app.ui import navigation, reading
from gridward.app.ui.contents import STORM_VIEWS
from gridward.app.ui.parts import fields, fleet, known
from gridward.app.ui.parts.briefing import show_briefing
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import figure, require, show_figures, show_study
from gridward.app.ui.parts.study_form import Field, Keywords, field, form
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.app.ui.parts.trips import show_trips
from gridward.schema.results.fleet import FleetLineChance, FleetStorm

_COLUMNS = {
    "Lines": (*FleetLineChance.headline, *fleet.OF_ITS_STATION),
    "Towers": (
        *fleet.TOWER,
        "probability",
        "direct_probability",
        "peak_ms",
        "role",
        *fleet.STRENGTH,
    ),
}


def show() -> None:
    by_view = {text: name for name, text in STORM_VIEWS.items()}
    study = study_named(by_view[fields.tabs("Study", "view", list(by_view))])
    if study.name == "storm_briefing":
        _ask_for_briefing(study)
        return
    keywords = form(
        study.params,
        Field("storm", draw=_storm_field),
        field("start", "From (UTC)", otherwise="yyyy-mm-dd hh:mm"),
        field("end", "To (UTC)", otherwise="yyyy-mm-dd hh:mm"),
        "lines",
        field("station", among=_stations),
        across=5,
    )
    if keywords["storm"]:
        navigation.link("storm_wind", "Where does it blow?", {"storm": keywords["storm"]})
    if keywords["storm"] or keywords["start"] or keywords["end"]:
        show_study(study, keywords, _SHOWN[study.name], verb="Run the storm")
    else:
        st.caption("Give the start and end of a past storm, or import a forecast.")
        navigation.link("import_files", "Import winds", {"kind": "winds"})
        navigation.link("storm_wind", "The worst storms on record")


def _ask_for_briefing(study: Study[Any, Any]) -> None:
    require(known.storms(), "forecast", "winds")
    keywords = form(
        study.params,
        field("storm", "Imported storm"),
        field("since", "Compare with", among=lambda _: known.storms(), otherwise="The one before"),
        "timezone",
        "lines",
        field("station", among=_stations),
        across=5,
    )
    show_study(study, keywords, show_briefing, verb="Make the briefing")


def _stations(_: Keywords) -> list[str]:
    forecast = reading.column("SELECT DISTINCT station_id FROM winds WHERE station_id IS NOT NULL")
    return sorted({*known.stations_with_readings(), *forecast})


def _storm_field() -> str | None:
    """A period goes before an imported storm, of which the latest is the default."""
    names = known.storms()
    if names and not (fields.ahead("start") or fields.ahead("end")):
        return fields.choice("Imported storm", "storm", names)
    st.selectbox("Storm", ["From the stored weather"], disabled=True)
    return None


def _towers_lost(storm: FleetStorm) -> tuple[str, str | None, str]:
    """The median leads where the range allows for strength or wind, whose errors skew the mean."""
    mean, among = figure(storm.expected_towers_lost), f"Of {storm.towers_studied:,}"
    if storm.towers_lost_median is None:
        return "Towers expected to fall", mean, among
    median = f"{storm.towers_lost_median:,}"
    span = f"90% of outcomes from {storm.towers_lost_low:,} to {storm.towers_lost_high:,}"
    if storm.wind_error or storm.unknowns:
        return "Towers lost, median", median, f"{among}. {span}; the mean is {mean}"
    return "Towers expected to fall", mean, f"{among}. Median {median}; {span}, on these curves"


def _show_count(storm: FleetStorm) -> None:
    if storm.exceedance:
        heading("How many towers?", "Where they fall is known better than how many.")
        show_chart(charts.towers_lost(storm), height=260)
    show_section(
        storm,
        "unknowns",
        "What leaves it open?",
        "The towers lost if only this were unknown. The first is the one to learn more of.",
    )


def _show_storm(storm: FleetStorm) -> None:
    show_figures(
        (
            "Lines expected to fail",
            figure(storm.expected_lines_failed),
            f"Of {storm.lines_studied:,}",
        ),
        _towers_lost(storm),
        (
            "Expected loss",
            money(storm.expected_loss, storm.currency),
            "Rebuilding, and the outages that are priced",
        ),
    )
    fleet.show_skipped(storm)
    fleet.show_tower_map(storm, {"Chance of falling": "probability", "Peak wind (m/s)": "peak_ms"})
    _show_count(storm)
    heading("Likeliest to fall")
    level = fields.tabs("Rank", "level", list(_COLUMNS))
    titles = fleet.TITLES | {"expected_loss": f"Expected loss ({storm.currency})"}
    show_rows(storm, level.lower(), _COLUMNS[level], titles=titles, linked=True)
    if storm.members:
        heading("Members", "What each would do, should it come true.")
        show_rows(storm, "members")


_SHOWN: dict[str, Callable[[Any], None]] = {"fleet_storm": _show_storm, "storm_trips": show_trips}
