"""Where, when and how hard does one storm blow?"""

import pyarrow as pa
import streamlit as st

from gridward.app.charts.style import WIDTH
from gridward.app.core.options.storms import FootprintOptions
from gridward.app.core.requests import resolved
from gridward.app.services.storms import storm_list
from gridward.app.studies.storm_map import StormMap, storm_map
from gridward.app.studies.weather.storm_wind import STUDY, Params
from gridward.app.studies.weather.storm_wind.charts import chart
from gridward.app.ui import navigation, reading
from gridward.app.ui.escaping import escaped
from gridward.app.ui.maps.show import ask_for_coordinates
from gridward.app.ui.maps.storms import show_wind_map
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.options import more_options
from gridward.app.ui.parts.study import figure, require, show_figures, show_study
from gridward.app.ui.parts.study_form import Keywords, field, in_view
from gridward.app.ui.parts.tables import show_rows, show_table
from gridward.app.ui.parts.text import errors_shown, heading, show_warnings
from gridward.app.ui.workspace import current
from gridward.schema.results.storms import StormSummary, StormWindAt

_MEASURES = {
    "Mean of the members": "mean_ms",
    "Lowest": "lowest_ms",
    "Highest": "highest_ms",
    "Spread": "spread_ms",
}
_KINDS = {"winds": "a list of winds", "wind-grids": "a wind grid", "weather": "on record"}
_MOST_OFFERED = 5000


def show() -> None:
    storms = _storms(reading.revision())
    require(storms, "storm", "tracks")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=520):
            storm = fields.choice("Storm", "storm", _offered(storms))
        period = dict(zip(("start", "end"), storm.split("/"), strict=False))
        selection = period if storms[storm].kind == "weather" else {"storm": storm}
        navigation.link("fleet_storm", "What does it do to the lines?", selection)
    st.caption(escaped(_described(storms[storm])))
    keywords: Keywords = {"storm": storm} | more_options(Params, but=["storm", "at"])
    with errors_shown():
        _show_map(keywords)
    heading("Wind at one place")
    keywords |= in_view(
        Params, field("at", "Degrees north and east", otherwise="such as 19.81, 85.83")
    )
    show_study(STUDY, keywords, _show_wind, verb="Find the wind")
    with st.expander(f"All storms ({len(storms):,})"):
        show_table(pa.Table.from_pylist([each.model_dump() for each in storms.values()]))


@st.cache_resource(max_entries=4, show_spinner=False)
def _storms(revision: str) -> dict[str, StormSummary]:
    """Imported storms first, with the latest cyclones ahead and synthetic ones behind."""
    found = storm_list(current()).storms
    imported = [each for each in found if each.kind != "weather"]
    imported.sort(key=lambda each: (each.nature != "synthetic", str(each.start_time)), reverse=True)
    return {each.storm_id: each for each in (*imported, *found[len(imported) :])}


def _offered(storms: dict[str, StormSummary]) -> list[str]:
    """A synthetic archive has too many for a list. A link may still name any of them."""
    return [
        name
        for place, (name, storm) in enumerate(storms.items())
        if place < _MOST_OFFERED or storm.nature != "synthetic" or name == fields.ahead("storm")
    ]


def _described(storm: StormSummary) -> str:
    members = f"{storm.members} members" * (storm.members > 1)
    start = storm.start_time and storm.nature != "synthetic" and f"from {storm.start_time:%Y-%m-%d}"
    wind = storm.station_id and f"{storm.peak_ms:.1f} m/s at station {storm.station_id}"
    parts = storm.name, storm.nature or _KINDS.get(storm.kind, storm.kind), members, start, wind
    return " · ".join(part for part in parts if part)


@st.cache_resource(max_entries=4, show_spinner=False)
def _map_of(revision: str, storm: str, options: str, whole_storm: bool) -> StormMap | None:
    chosen = FootprintOptions.model_validate_json(options)
    return storm_map(current(), storm, chosen, whole_storm=whole_storm)


def _show_map(keywords: Keywords) -> None:
    given = {name: value for name, value in keywords.items() if name != "storm"}
    options = resolved(FootprintOptions, given, current()._basis()).model_dump_json()
    whole_storm = str(fields.ahead("whole_storm")).lower() == "true"
    found = _map_of(reading.revision(), keywords["storm"], options, whole_storm)
    if found is None:
        ask_for_coordinates()
        return
    show_warnings(found.warnings)
    is_ensemble, hour, measure = len(found.footprint.members) > 1, None, "Wind"
    with st.container(horizontal=True, vertical_alignment="center"):
        spans = ["Peak", "Hour by hour"]
        is_hourly = found.has_course and fields.tabs("Show", "span", spans) != spans[0]
        if is_ensemble:
            measure = fields.tabs("Of the members", "measure", list(_MEASURES))
        if found.towers and found.has_extent:
            fields.switch("Whole storm", "whole_storm")
    if is_hourly:
        hours, hour = found.felt_hours()
        if len(hours) > 1:
            with st.container(width=WIDTH):
                hour = st.select_slider("Time (UTC)", hours, hour, format_func=found.label)
    name = _MEASURES.get(measure, "mean_ms")
    dots = found.places.tower_id.count()
    notes = {
        "Winds are 10-minute means at 10 m, before a tower's site factor.": True,
        "The bands lie between the points of a grid, and may miss a narrow peak.": True,
        "Even at sea, the wind is that over land.": len(found.tracks),
        "The spread is the highest member less the lowest.": is_ensemble,
        "Each place has the wind of its nearest station.": found.goes_by_station,
        f"From close by, {dots:,} of the {found.towers:,} towers show their wind.": dots
        < found.towers,
    }
    held = [note for note, holds in notes.items() if holds]
    show_wind_map(found, hour, name, f"{measure} (m/s)", held)


def _show_wind(wind: StormWindAt) -> None:
    is_ensemble = len(wind.members) > 1
    span = f"{wind.lowest_peak_ms:.1f} to {wind.highest_peak_ms:.1f} m/s"
    show_figures(
        ("Peak wind", figure(wind.peak_ms, "m/s"), "10-minute mean at 10 m"),
        ("As given", figure(wind.peak_as_given_ms, "m/s"), "In the source's own measure"),
        ("Members' peaks", span if is_ensemble else None, f"Of {len(wind.members)}"),
    )
    heading("Course", "The band runs from the lowest member to the highest." * is_ensemble)
    show_chart(chart(wind))
    heading("Peaks by member" if is_ensemble else "Peak")
    show_rows(wind, "members")
