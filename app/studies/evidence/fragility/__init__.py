"""Fragility curves fitted to trials, and saved for the studies of lines and masts."""

from typing import Annotated

from annotated_types import Ge, MaxLen
from pydantic import AfterValidator, Field

from gridward.app.core.options.base import Options
from gridward.app.core.options.outages import Confidence
from gridward.app.core.options.quantities import Factor
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.evidence import FragilityFit

_Condition = Annotated[str, AfterValidator(str.lower)]


class TrialOptions(Options):
    """Fit"""

    added_dispersion: Annotated[
        list[Annotated[Factor, Ge(0)]] | None,
        "For scatter that the trials leave out, as of strength. Repeat for several.",
        MaxLen(1000),
    ] = None
    confidence: Confidence = 0.95


class Params(StudyParams, TrialOptions):
    """Fit fragility curves to imported trials, with intervals and goodness of fit."""

    condition: Annotated[_Condition, "As named in the trials."] = Field(kw_only=False)


STUDY = Study(Params, FragilityFit)
