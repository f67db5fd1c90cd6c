"""What a workspace's basis may hold, by its section of `gridward.toml`."""

from gridward.app.core.options.base import Options
from gridward.app.core.options.costs import BudgetOptions, ConsequenceOptions, CostOptions
from gridward.app.core.options.cyclones import CycloneClimateOptions
from gridward.app.core.options.exclusions import ExclusionOptions
from gridward.app.core.options.outages import HistoryStationOptions, LogOptions
from gridward.app.core.options.performance import PerformanceOptions
from gridward.app.core.options.strengthening import StrengtheningOptions
from gridward.app.core.options.supply import SupplyOptions, WeatherClassOptions
from gridward.app.core.options.towers import FailureOptions
from gridward.app.core.options.weather import FleetClimateOptions


class CostsSection(BudgetOptions, CostOptions, ConsequenceOptions, StrengtheningOptions):
    pass


class HazardSection(FleetClimateOptions, CycloneClimateOptions):
    pass


class OutagesSection(
    LogOptions,
    ExclusionOptions,
    PerformanceOptions,
    SupplyOptions,
    WeatherClassOptions,
    HistoryStationOptions,
):
    pass


SECTIONS: dict[str, type[Options]] = {
    "costs": CostsSection,
    "towers": FailureOptions,
    "hazard": HazardSection,
    "outages": OutagesSection,
}
