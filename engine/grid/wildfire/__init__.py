"""Running a network while a wildfire approaches one of its lines (Trakas, 2018, chapter 6)."""

from gridward.engine.grid.wildfire.fire import Fire
from gridward.engine.grid.wildfire.plans import wildfire_dispatch
from gridward.engine.grid.wildfire.schedule import WildfireSchedule
from gridward.engine.grid.wildfire.system import Terms
from gridward.engine.grid.wildfire.weather import (
    Forecast,
    Scatter,
    Scenarios,
    draw_scenarios,
    reduced_scenarios,
)

__all__ = [
    "Fire",
    "Forecast",
    "Scatter",
    "Scenarios",
    "Terms",
    "WildfireSchedule",
    "draw_scenarios",
    "reduced_scenarios",
    "wildfire_dispatch",
]
