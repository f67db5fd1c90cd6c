"""Generic rates, updated with the record."""

from typing import Annotated

from gridward.app.core.options.outages import AssetOptions
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.failures import UpdatedRates


class Params(StudyParams, AssetOptions):
    """Generic rates, updated with your own record by Bayes's rule."""

    eireda_levels: Annotated[bool, "Intervals of 60, 80 or 90%, by the failures seen."] = False


STUDY = Study(Params, UpdatedRates)
