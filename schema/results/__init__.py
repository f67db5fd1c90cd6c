"""What each study answers."""

from gridward.schema.results import failures, hazard, life, line, substations
from gridward.schema.results.base import Result

RESULT_TYPES: tuple[type[Result], ...] = (
    hazard.HazardFit,
    line.LineEvent,
    line.LineRisk,
    line.LineCompare,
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
