"""How long failures last."""

from gridward.app.core.options.outages import SelectionOptions
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.failures import RepairTimes


class Params(StudyParams, SelectionOptions):
    """How long failures last: mean (MTTR), median, 90th percentile and distribution."""


STUDY = Study(Params, RepairTimes)
