"""Is this tower strong enough?"""

from typing import Annotated

from pydantic import Field

from gridward.app.core.options.base import Otherwise
from gridward.app.core.study import Study, StudyParams
from gridward.app.studies.design import (
    DESCRIPTION_FILE,
    Description,
    DesignedLine,
    DesignOptions,
    DesignStation,
)
from gridward.engine import limits as limits
from gridward.schema.results.design import DesignTower


class Params(StudyParams, DesignOptions):
    """Is this tower strong enough? With its parts, load factors and member forces.

    `description` is a TOML file or the same as a mapping. With a `line`, the register gives the
    tower's role, wind span and site factor, and its stored curve stands in for missing design
    data. The tower is the line's weakest unless one is named.
    """

    description: Annotated[
        Description | None, "A TOML description.", Otherwise("the stored curves"), DESCRIPTION_FILE
    ] = Field(default=None, kw_only=False)
    line: DesignedLine = None
    tower: Annotated[str | None, "This tower of the line.", Otherwise("the weakest")] = None
    station: DesignStation = None


STUDY = Study(Params, DesignTower)
