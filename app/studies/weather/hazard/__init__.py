"""Fitting the hazard at a station."""

from typing import Annotated, Literal

from annotated_types import Le, MaxLen
from pydantic import Field

from gridward.app.core.options.base import Options, Otherwise
from gridward.app.core.options.quantities import Seed, WindMs
from gridward.app.core.options.weather import ClimateOptions
from gridward.app.core.study import Study, StudyParams
from gridward.engine import limits
from gridward.schema.results.hazard import HazardFit


class FitOptions(Options):
    """Fit"""

    method: Annotated[
        Literal["gumbel", "moments", "gev", "peaks"],
        "Gumbel by likelihood or by moments, GEV, or peaks over a threshold.",
    ] = "gumbel"
    peaks_threshold_ms: Annotated[
        WindMs | None, "For peaks.", Otherwise("one that three storms a year exceed")
    ] = None
    return_periods_years: Annotated[
        list[Annotated[float, Le(10**9)]],
        "Repeat for each period to report.",
        MaxLen(1000),
        Otherwise("2 to 500"),
    ] = Field(default=[2, 5, 10, 25, 50, 100, 150, 500])
    bootstrap_samples: Annotated[int, "For the intervals.", Le(limits.MOST_BOOTSTRAP_SAMPLES)] = (
        2000
    )
    seed: Seed = 0


class Params(StudyParams, FitOptions, ClimateOptions):
    """Fit the yearly maximum wind: return levels, storms, wind rose and ice."""

    station: str = Field(kw_only=False)


STUDY = Study(Params, HazardFit)
