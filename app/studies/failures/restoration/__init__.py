"""How long area-wide disturbances last."""

from typing import Annotated

from gridward.app.core.options.base import Otherwise
from gridward.app.core.options.outages import Confidence
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.failures import RestorationTimes


class Params(StudyParams):
    """How long area-wide disturbances last, by cause."""

    publisher: Annotated[str | None, "Use only this publisher's list.", Otherwise("all")] = None
    confidence: Confidence = 0.95


STUDY = Study(Params, RestorationTimes)
