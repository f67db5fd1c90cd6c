"""What causes failures, and how many come together."""

from gridward.app.core.options.outages import SelectionOptions
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.failures import FailureCauses


class Params(StudyParams, SelectionOptions):
    """What causes failures, and how many have a cause in common."""


STUDY = Study(Params, FailureCauses)
