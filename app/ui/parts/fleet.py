"""What the fleet's pages share."""

from gridward.app.ui.parts.tables import show_section
from gridward.schema.results.fleet import FleetRisk
from gridward.schema.results.fleet_storm import FleetStorm

TOWER = ("rank", "line_id", "tower_id")
STRENGTH = ("condition", "design_wind_ms", "design_wind_source", "strength_kept")
OF_ITS_STATION = ("station_choice", "station_km")
TITLES = {
    "per_year": "Falls a year",
    "from_tower_id": "From",
    "to_tower_id": "To",
    "station_km": "Station away (km)",
    "outage_priced_by": "Outages priced by",
}


def show_skipped(result: FleetRisk | FleetStorm) -> None:
    unknown = "Their risk is unknown, not zero."
    show_section(result, "skipped", "Lines left out", unknown, linked=True)
