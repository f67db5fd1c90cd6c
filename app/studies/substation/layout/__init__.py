"""The reliability to expect from a layout."""

from typing import Annotated

from pydantic import Field

from gridward.app.core.study import Study, StudyParams
from gridward.app.studies.substation import SchemeOptions
from gridward.schema.results.substations import SubstationLayout


class Params(StudyParams, SchemeOptions):
    """The reliability to expect at each load point, and the events behind it."""

    layout: Annotated[str, "An imported layout, or a bus scheme."] = Field(kw_only=False)


STUDY = Study(Params, SubstationLayout)
