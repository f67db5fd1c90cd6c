"""Whether failure rates are changing."""

from gridward.app.core.options.outages import SelectionOptions
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.failures import FailureTrend


class Params(StudyParams, SelectionOptions):
    """Whether rates are rising or falling."""


STUDY = Study(Params, FailureTrend)
