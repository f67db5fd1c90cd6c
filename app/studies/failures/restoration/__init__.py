"""How long area-wide disturbances last."""

from typing import Annotated

from gridward.app.core.options.base import Otherwise
from gridward.app.core.options.quantities import Fraction
from gridward.app.core.study import Study, StudyParams
from gridward.engine import limits as limits
from gridward.schema.results.failures import RestorationTimes


class Params(StudyParams):
    """How long area-wide disturbances last, by cause."""

    publisher: Annotated[str | None, "Use only this publisher's list.", Otherwise("all")] = None
    confidence: Annotated[Fraction, "The level of the intervals."] = 0.95


STUDY = Study(Params, RestorationTimes)
