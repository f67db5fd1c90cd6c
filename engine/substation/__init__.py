"""Substations: their energy, their outage record and the reliability of their layout."""

from gridward.engine.substation.adequacy import Adequacy, generation_adequacy
from gridward.engine.substation.components import COMPONENT_KINDS, CommonMode, Component, Figures
from gridward.engine.substation.diagram import Diagram, Symbol, Wire, single_line_diagram
from gridward.engine.substation.energy import (
    CalendarMonthEnergy,
    MonthlyEnergy,
    YearEnergy,
    energy_by_calendar_month,
    energy_by_year,
    fill_year,
)
from gridward.engine.substation.events import EVENT_CATEGORIES, Event
from gridward.engine.substation.history import HistoricalIndices, historical_indices
from gridward.engine.substation.layout import Layout, LayoutProblem, layout_problems
from gridward.engine.substation.overlap import AdverseWeather
from gridward.engine.substation.predictive import Indices, LayoutIndices, LoadPoint, evaluate_layout
from gridward.engine.substation.schemes import BUS_SCHEMES, ILLUSTRATIVE_FIGURES, bus_scheme_layout

__all__ = [
    "BUS_SCHEMES",
    "COMPONENT_KINDS",
    "EVENT_CATEGORIES",
    "ILLUSTRATIVE_FIGURES",
    "Adequacy",
    "AdverseWeather",
    "CalendarMonthEnergy",
    "CommonMode",
    "Component",
    "Diagram",
    "Event",
    "Figures",
    "HistoricalIndices",
    "Indices",
    "Layout",
    "LayoutIndices",
    "LayoutProblem",
    "LoadPoint",
    "MonthlyEnergy",
    "Symbol",
    "Wire",
    "YearEnergy",
    "bus_scheme_layout",
    "energy_by_calendar_month",
    "energy_by_year",
    "evaluate_layout",
    "fill_year",
    "generation_adequacy",
    "historical_indices",
    "layout_problems",
    "single_line_diagram",
]
