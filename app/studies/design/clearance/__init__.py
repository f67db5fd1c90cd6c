"""Does the swinging conductor stay clear of the tower?"""

from typing import Annotated

from pydantic import Field

from gridward.app.core.study import Study, StudyParams
from gridward.app.studies.design import (
    DESCRIPTION_FILE,
    Description,
    DesignedLine,
    DesignOptions,
    DesignStation,
)
from gridward.engine import limits as limits
from gridward.schema.results.design_wires import DesignClearance


class Params(StudyParams, DesignOptions):
    """Is this crossarm long enough? Swing, switching surges, lightning and operating voltage.

    With a `line`, the span is its longest unless the description gives one.
    """

    description: Annotated[Description, "A TOML description.", DESCRIPTION_FILE] = Field(
        kw_only=False
    )
    line: DesignedLine = None
    station: DesignStation = None


STUDY = Study(Params, DesignClearance)
