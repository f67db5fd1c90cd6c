"""The least load that a grid must shed in one state."""

from typing import Annotated

from pydantic import Field

from gridward.app.core.options.base import Options, Otherwise
from gridward.app.core.options.grid_supply import SupplyOptions
from gridward.app.core.options.quantities import Hours
from gridward.app.core.study import Study, StudyParams
from gridward.app.studies.grid import Grid, Out
from gridward.schema.results.grid_shed import GridShed


class StateOptions(Options):
    """The state"""

    out: Annotated[Out, "The contingency: branches that are out, as in 21,22."] = None
    units_out: Annotated[Out, "Generating units that are out."] = None
    profile_hour: Annotated[
        Hours | None, "Take the demand of this hour of the profile.", Otherwise("the stored load")
    ] = None


class Params(StudyParams, StateOptions, SupplyOptions):
    """The least load shed in a contingency (N-1 or N-k), by DC optimal power flow (OPF)."""

    grid: Grid = Field(kw_only=False)


STUDY = Study(Params, GridShed)
