"""The usual bus schemes, side by side."""

from gridward.app.core.study import Study, StudyParams
from gridward.app.studies.substation import SchemeOptions
from gridward.schema.results.substations import SubstationSchemes


class Params(StudyParams, SchemeOptions):
    """Compare the usual bus schemes round the same circuits."""


STUDY = Study(Params, SubstationSchemes)
