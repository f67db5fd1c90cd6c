"""What reliability should this line have, and which towers are worth strengthening?"""

from typing import Annotated

from pydantic import Field

from gridward.app.core.options.base import Otherwise
from gridward.app.core.options.costs import CostOptions, LoadLostMw, PeopleServed
from gridward.app.core.study import Study, StudyParams
from gridward.app.studies.design import (
    DESCRIPTION_FILE,
    Description,
    DesignedLine,
    DesignOptions,
    DesignStation,
)
from gridward.engine import limits as limits
from gridward.schema.results.design import DesignLine


class Params(StudyParams, CostOptions, DesignOptions):
    """What reliability should this line have, and which towers are worth strengthening?

    Give a `line` of the register, a `description`, or both. Without design data the towers have
    their stored curves. `people` and `load_mw` default to the line's own.
    """

    description: Annotated[
        Description | None, "A TOML description.", Otherwise("the stored curves"), DESCRIPTION_FILE
    ] = Field(default=None, kw_only=False)
    line: DesignedLine = None
    station: DesignStation = None
    people: PeopleServed = None
    load_mw: LoadLostMw = None


STUDY = Study(Params, DesignLine)
