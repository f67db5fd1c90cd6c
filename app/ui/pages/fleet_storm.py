"""What does one storm, past or forecast, do to all lines?"""

from gridward.app.core.registry import study_named
from gridward.app.export.numbers import money
from gridward.app.studies.fleet.storm import charts
from gridward.app.ui.maps.places import show_fleet_map
from gridward.app.ui.parts import fields, fleet
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.storm_choice import show_storm_study
from gridward.app.ui.parts.study import figure, show_figures
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results.fleet_storm import FleetLineChance, FleetStorm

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
    show_storm_study(study_named("fleet_storm"), _show_storm)


def _towers_lost(storm: FleetStorm) -> tuple[str, str | None, str]:
    """The median leads where the range allows for strength or wind, whose errors skew the mean."""
    mean, among = figure(storm.expected_towers_lost), f"Of {storm.towers_studied:,}"
    if storm.towers_lost_median is None:
        return "Towers expected to fall", mean, among
    median = f"{storm.towers_lost_median:,}"
    span = f"90% of outcomes from {storm.towers_lost_low:,} to {storm.towers_lost_high:,}"
    if storm.wind_error or storm.unknowns:
        return "Towers lost, median", median, f"{among}; {span}; the mean is {mean}"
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
    show_fleet_map(storm)
    _show_count(storm)
    heading("Likeliest to fall")
    level = fields.tabs("Rank", "level", list(_COLUMNS))
    titles = fleet.TITLES | {"expected_loss": f"Expected loss ({storm.currency})"}
    show_rows(storm, level.lower(), _COLUMNS[level], titles=titles, linked=True)
    fleet.show_skipped(storm)
    if storm.members:
        heading("Members", "What each would do, should it come true.")
        show_rows(storm, "members")
