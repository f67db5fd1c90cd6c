"""Each asset against its class."""

from typing import Annotated

from gridward.app.core.options.outages import AssetOptions
from gridward.app.core.options.quantities import Fraction
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.failures import WorstAssets


class Params(StudyParams, AssetOptions):
    """The assets that fail significantly more than their class."""

    false_discovery_rate: Annotated[
        Fraction, "The share of the flagged assets that may be ordinary."
    ] = 0.05


STUDY = Study(Params, WorstAssets)
