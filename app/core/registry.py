"""Every study that stores a result, by name. A module is imported only when its study is wanted."""

from collections.abc import Callable
from importlib import import_module

from gridward.engine.errors import InputError
from gridward.schema.results.base import Result

_MODULES = {
    "hazard_fit": "weather.hazard.work",
    "line_event": "line.event.work",
    "line_risk": "line.risk.work",
    "line_compare": "line.compare.work",
    "fleet_risk": "fleet.risk.work",
    "fleet_storm": "fleet.storm.work",
    "fragility_fit": "evidence.fragility.work",
    "wind_outages": "evidence.outages.work",
    "grid_shed": "grid.shed.work",
    "grid_adequacy": "grid.adequacy.work",
    "grid_storm": "grid.storm.work",
    "grid_sri": "grid.sri.work",
    "grid_island": "grid.island.work",
    "grid_commit": "grid.commit.work",
    "grid_wildfire": "grid.wildfire.work",
    "grid_rating": "grid.rating.work",
    "design_tower": "design.tower.work",
    "design_line": "design.line.work",
    "design_span": "design.span.work",
    "design_clearance": "design.clearance.work",
    "mast_risk": "mast.risk.work",
    "plan": "plan.work",
    "rates": "failures.rates.work",
    "repair_times": "failures.repairs.work",
    "restoration_times": "failures.repairs.work",
    "failure_trend": "failures.trend.work",
    "failure_causes": "failures.causes.work",
    "worst_assets": "failures.assets.work",
    "updated_rates": "failures.assets.work",
    "life_fit": "failures.life.work",
    "handbook": "failures.handbook.work",
    "substation_indices": "substation.indices.work",
    "substation_energy": "substation.energy.work",
    "substation_layout": "substation.layout.work",
    "substation_schemes": "substation.layout.work",
}
"""Within `gridward.app.studies`. Each has a function of the study's name."""

STUDY_NAMES = tuple(sorted(_MODULES))


def study_named(name: str) -> Callable[..., Result]:
    """The study's function, which takes a workspace and then its keywords."""
    if name not in _MODULES:
        raise InputError(f'"{name}" is not a study. Choose from {", ".join(STUDY_NAMES)}.')
    study: Callable[..., Result] = vars(import_module(f"gridward.app.studies.{_MODULES[name]}"))[
        name
    ]
    return study
