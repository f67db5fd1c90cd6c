"""Substations: their energy, their outage record and the reliability of their layout."""

from gridward.engine.substation.adequacy import generation_adequacy
from gridward.engine.substation.components import CommonMode, Component, Figures
from gridward.engine.substation.diagram import single_line_diagram
from gridward.engine.substation.energy import (
    MonthlyEnergy,
    energy_by_calendar_month,
    energy_by_year,
    fill_year,
)
from gridward.engine.substation.history import historical_indices
from gridward.engine.substation.layout import Layout
from gridward.engine.substation.overlap import AdverseWeather
from gridward.engine.substation.predictive import evaluate_layout
from gridward.engine.substation.schemes import BUS_SCHEMES, ILLUSTRATIVE_FIGURES, bus_scheme_layout

__all__ = [
    "BUS_SCHEMES",
    "ILLUSTRATIVE_FIGURES",
    "AdverseWeather",
    "CommonMode",
    "Component",
    "Figures",
    "Layout",
    "MonthlyEnergy",
    "bus_scheme_layout",
    "energy_by_calendar_month",
    "energy_by_year",
    "evaluate_layout",
    "fill_year",
    "generation_adequacy",
    "historical_indices",
    "single_line_diagram",
]
