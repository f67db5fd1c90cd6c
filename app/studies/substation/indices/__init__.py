"""Substations' indices from their outage record."""

from typing import Annotated, Literal

from pydantic import Field

from gridward.app.core.options.outages import WindowOptions
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.substations import SubstationIndices


class Params(StudyParams, WindowOptions):
    """Outages, hours out and energy not served (ENS), as if any outage lost the whole load."""

    substation: Annotated[str | None, "All, if none is named."] = Field(default=None, kw_only=False)
    mode: Annotated[Literal["sum", "union"], "union first merges outages that overlap."] = "sum"
    include_planned: Annotated[bool, "Count maintenance too."] = False


STUDY = Study(Params, SubstationIndices)
