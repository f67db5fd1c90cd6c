"""What each study answers."""

from gridward.schema.results import (
    evidence,
    failures,
    fleet,
    grid_island,
    grid_sri,
    hazard,
    life,
    line,
    masts,
    plan,
    substations,
)
from gridward.schema.results.base import Result

RESULT_TYPES: tuple[type[Result], ...] = (
    hazard.HazardFit,
    line.LineEvent,
    line.LineRisk,
    line.LineCompare,
    fleet.FleetRisk,
    fleet.FleetStorm,
    evidence.FragilityFit,
    evidence.WindOutages,
    grid_sri.GridSri,
    grid_island.GridIsland,
    masts.MastRisk,
    plan.Plan,
    failures.Rates,
    failures.RepairTimes,
    failures.RestorationTimes,
    failures.FailureTrend,
    failures.FailureCauses,
    failures.WorstAssets,
    failures.UpdatedRates,
    life.LifeFit,
    life.Handbook,
    substations.SubstationIndices,
    substations.SubstationEnergy,
    substations.SubstationLayout,
    substations.SubstationSchemes,
)
