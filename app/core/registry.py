"""Every study that stores a result, by name. A module is imported only when its study is wanted."""

from collections.abc import Callable
from importlib import import_module

from gridward.engine.errors import InputError
from gridward.schema.results.base import Result

_MODULES = {
    "hazard_fit": "weather.hazard",
    "line_event": "line.event",
    "line_risk": "line.risk",
    "line_compare": "line.compare",
    "fleet_risk": "fleet.risk",
    "fleet_storm": "fleet.storm",
    "fragility_fit": "evidence.fragility",
    "wind_outages": "evidence.outages",
    "grid_shed": "grid.shed",
    "grid_adequacy": "grid.adequacy",
    "grid_storm": "grid.storm.study",
    "grid_sri": "grid.sri.study",
    "grid_island": "grid.island.study",
    "grid_commit": "grid.commit.study",
    "grid_wildfire": "grid.wildfire.study",
    "grid_rating": "grid.rating.study",
    "design_tower": "design.tower",
    "design_line": "design.line",
    "design_span": "design.span",
    "design_clearance": "design.clearance",
    "mast_risk": "mast.risk",
    "plan": "plan.budget",
    "rates": "failures.rates",
    "repair_times": "failures.repairs",
    "restoration_times": "failures.repairs",
    "failure_trend": "failures.trend",
    "failure_causes": "failures.causes",
    "worst_assets": "failures.assets",
    "updated_rates": "failures.assets",
    "life_fit": "failures.life",
    "handbook": "failures.handbook",
    "substation_indices": "substation.indices",
    "substation_energy": "substation.energy",
    "substation_layout": "substation.layouts",
    "substation_schemes": "substation.layouts",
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
