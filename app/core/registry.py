"""Every study, by the name of its method. Nothing of one is imported until it is wanted."""

from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from gridward.engine.errors import InputError

if TYPE_CHECKING:
    from gridward.app.core.study import Study


class Entry(NamedTuple):
    command: str
    folder: str
    """Within `gridward.app.studies`."""
    page: str | None = None
    """Within `gridward.app.report`: the module whose `page_of` gives its result as HTML."""


STUDIES = {
    "hazard_fit": Entry("hazard fit", "weather.hazard"),
    "storm_wind": Entry("storm wind", "weather.storm_wind"),
    "storm_trips": Entry("storm trips", "fleet.trips"),
    "line_event": Entry("line event", "line.event"),
    "line_risk": Entry("line risk", "line.risk"),
    "line_compare": Entry("line compare", "line.compare"),
    "fleet_risk": Entry("fleet risk", "fleet.risk"),
    "fleet_storm": Entry("fleet storm", "fleet.storm"),
    "storm_briefing": Entry("storm briefing", "fleet.briefing", page="briefing"),
    "fleet_calibrate": Entry("fleet calibrate", "fleet.calibrate"),
    "fleet_hindcast": Entry("fleet hindcast", "fleet.hindcast"),
    "plan": Entry("plan", "plan"),
    "capital_plan": Entry("capital-plan", "capital"),
    "mast_risk": Entry("mast risk", "mast.risk"),
    "fragility_fit": Entry("curves fit", "evidence.fragility"),
    "wind_outages": Entry("curves outages", "evidence.outages"),
    "rates": Entry("rates", "failures.rates"),
    "performance": Entry("failures performance", "failures.performance"),
    "repair_times": Entry("failures repair", "failures.repairs"),
    "failure_trend": Entry("failures trend", "failures.trend"),
    "failure_causes": Entry("failures causes", "failures.causes"),
    "worst_assets": Entry("failures assets", "failures.assets"),
    "updated_rates": Entry("failures update", "failures.updated"),
    "restoration_times": Entry("failures restoration", "failures.restoration"),
    "weather_rates": Entry("failures weather", "failures.weather"),
    "indices": Entry("indices", "failures.indices"),
    "life_fit": Entry("life fit", "failures.life"),
    "health": Entry("health", "assets.health"),
    "spares": Entry("spares", "assets.spares"),
    "handbook": Entry("handbook", "failures.handbook"),
    "substation_indices": Entry("substation indices", "substation.indices"),
    "substation_energy": Entry("substation energy", "substation.energy"),
    "substation_layout": Entry("substation layout", "substation.layout"),
    "substation_schemes": Entry("substation schemes", "substation.schemes"),
    "grid_shed": Entry("grid shed", "grid.shed"),
    "grid_adequacy": Entry("grid adequacy", "grid.adequacy"),
    "grid_storm": Entry("grid storm", "grid.storm"),
    "grid_sri": Entry("grid sri", "grid.sri"),
    "grid_island": Entry("grid island", "grid.island"),
    "grid_commit": Entry("grid commit", "grid.commit"),
    "grid_wildfire": Entry("grid wildfire", "grid.wildfire"),
    "grid_rating": Entry("grid rating", "grid.rating"),
    "design_tower": Entry("design tower", "design.tower"),
    "design_span": Entry("design span", "design.span"),
    "design_clearance": Entry("design clearance", "design.clearance"),
    "design_line": Entry("design line", "design.line"),
}


def study_named(name: str) -> "Study[Any, Any]":
    if name not in STUDIES:
        raise InputError(f'"{name}" is not a study. Choose from {", ".join(sorted(STUDIES))}.')
    study: Study[Any, Any] = import_module(f"gridward.app.studies.{STUDIES[name].folder}").STUDY
    return study
