"""The names in the workspace that a field can offer."""

from typing import Any

import streamlit as st

from gridward.app.core.results import reading_inputs
from gridward.app.core.storm_names import stored_id
from gridward.app.inputs.footprints import latest_first
from gridward.app.inputs.grid.networks import GridData, read_grid
from gridward.app.inputs.strategies import BY_OPTIONS
from gridward.app.ui import reading
from gridward.app.ui.workspace import current
from gridward.engine.grid.network import Network
from gridward.engine.substation import BUS_SCHEMES
from gridward.schema.sql import Row
from gridward.schema.views.results import WEATHER_FINGERPRINT


def lines() -> dict[str, Row]:
    """Those that have towers."""
    found = reading.rows("FROM line_inventory WHERE towers > 0 ORDER BY line_id")
    return {line["line_id"]: line for line in found}


def line_ids() -> list[str]:
    """With or without towers."""
    return reading.column("SELECT line_id FROM line_inventory ORDER BY 1")


def stations_with_wind() -> list[str]:
    """As `has_wind` in `station_records`, which takes three times as long."""
    return reading.column(
        """SELECT DISTINCT station_id FROM raw_weather
        WHERE stands AND coalesce(wind_speed_ms, gust_ms) IS NOT NULL
        UNION SELECT station_id FROM annual_maxima
        UNION SELECT station_id FROM stations WHERE gumbel_loc_ms IS NOT NULL ORDER BY 1"""
    )


def stations_with_readings() -> list[str]:
    return reading.column("SELECT DISTINCT station_id FROM raw_weather WHERE stands ORDER BY 1")


def conditions() -> list[str]:
    from gridward.engine.strength.published_curves import GUST_CURVES  # the engine is slow to load

    return sorted({*reading.column("SELECT condition FROM fragility"), *GUST_CURVES})


def strategies() -> list[str]:
    return sorted({*reading.column("SELECT strategy FROM strategies"), *BY_OPTIONS})


def storms() -> list[str]:
    return reading.column(latest_first())


def storm_labels() -> dict[str, str]:
    """Of those that have a name, which says more than an agency's id."""
    named = reading.rows(
        """SELECT storm_id, name, year(start_time) AS year FROM cyclones
        WHERE upper(name) <> upper(storm_id) AND nature <> 'synthetic'"""
    )
    return {r["storm_id"]: f"{r['name'].title()} {r['year']} ({r['storm_id']})" for r in named}


def storm_called(name: str) -> str:
    """Its id. A name that fits several is refused."""
    with current()._store.reading() as connection:
        return stored_id(connection, name)


def recorded_storms() -> dict[str, str]:
    """The worst of the stored weather, worst first, each with its peak in words."""
    weather = reading.column(WEATHER_FINGERPRINT)  # most changes leave it as it is
    return _recorded_storms(str(current().path), weather, current()._basis())


@st.cache_resource(max_entries=4, show_spinner=False)
def _recorded_storms(folder: str, weather: list[str], basis: dict[str, Any]) -> dict[str, str]:
    from gridward.app.services.storms import storm_list  # the engine is slow to load

    return {
        storm.storm_id: f"{storm.peak_ms:.1f} m/s at station {storm.station_id}"
        for storm in storm_list(current()).storms
        if storm.kind == "weather"
    }


def substations() -> list[str]:
    return reading.column("SELECT substation_id FROM substations ORDER BY 1")


def classes_in_use() -> list[str]:
    return reading.column("SELECT DISTINCT asset_class FROM register ORDER BY 1")


def layouts() -> list[str]:
    return reading.column("SELECT DISTINCT layout_id FROM layouts ORDER BY 1")


def layouts_and_schemes() -> list[str]:
    return list(dict.fromkeys([*layouts(), *BUS_SCHEMES]))


def grids(first: str = "rts24") -> list[str]:
    """The user's own come first, then the example that is named here."""
    return reading.column(
        """SELECT grid_id FROM grids JOIN loads USING (load_id)
        ORDER BY origin = 'built-in' OR starts_with(loads.file, 'demo-'), grid_id <> ?, grid_id""",
        first,
    )


def network(grid: str) -> Network:
    return grid_data(grid).network


def branches(grid: str) -> dict[str, str]:
    """Each with its ends, and its kind unless it is an overhead line."""
    found, buses = network(grid).branches, network(grid).buses.ids
    parts = zip(found.ids, found.from_bus, found.to_bus, found.kind, strict=True)
    return {
        name: f"{name} ({buses[start]} to {buses[end]}{f', {kind}' * (kind != 'overhead')})"
        for name, start, end, kind in parts
    }


def units(grid: str) -> dict[str, str]:
    """Each with its size and its bus."""
    found, buses = network(grid).units, network(grid).buses.ids
    parts = zip(found.ids, found.max_mw, found.bus, strict=True)
    return {name: f"{name} ({mw:,g} MW at {buses[bus]})" for name, mw, bus in parts}


def grid_data(grid: str) -> GridData:
    """Remembered until the store changes, and shared between visitors: do not change it."""
    return _grid_data(reading.revision(), grid)


@st.cache_resource(max_entries=8, show_spinner=False)
def _grid_data(revision: str, grid: str) -> GridData:
    with reading_inputs(current()) as inputs:
        return read_grid(inputs, grid)


def archives() -> list[str]:
    return reading.column(
        "SELECT DISTINCT archive FROM tracks WHERE nature <> 'forecast' "
        "AND archive IS NOT NULL ORDER BY 1"
    )
