"""A grid's yearly loss of load."""

from typing import Annotated

from annotated_types import Le
from pydantic import Field

from gridward.app.core.options.base import Options, Otherwise
from gridward.app.core.options.grid_supply import MissingRateOptions, YearOptions
from gridward.app.core.options.quantities import Fraction, Seed
from gridward.app.core.study import Study, StudyParams
from gridward.app.studies.grid import Grid
from gridward.engine import limits
from gridward.schema.results.grid_shed import GridAdequacy


class YearSamplingOptions(Options):
    """Sampling"""

    simulated_years: Annotated[
        int | None,
        "Simulate just so many.",
        Le(limits.MOST_ADEQUACY_YEARS),
        Otherwise("until the target error, or a limit"),
    ] = None
    target_error: Annotated[Fraction, "The relative standard error of the EENS to aim for."] = 0.01
    seed: Seed = 0


class Params(StudyParams, YearOptions, MissingRateOptions, YearSamplingOptions):
    """Yearly loss of load (LOLE, LOLF) and energy not served (EENS), by bus, from failure rates.

    A branch that is linked to a line takes the line's rate and repair time from the outage log.
    """

    grid: Grid = Field(kw_only=False)


STUDY = Study(Params, GridAdequacy)
