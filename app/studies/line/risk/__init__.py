"""A line's yearly risk in a station's climate."""

from typing import Annotated, Literal

from gridward.app.core.options.corrosion import YearsAheadOptions
from gridward.app.core.options.costs import PriceOptions
from gridward.app.core.study import OnCluster, Study
from gridward.app.studies.line import AtStation, Strategy
from gridward.schema.results.line import LineRisk


class Params(OnCluster, AtStation, YearsAheadOptions, PriceOptions):
    """How often the line fails, and how many towers go with it."""

    strategy: Strategy = None
    method: Annotated[
        Literal["exact", "monte-carlo", "catalogue"],
        "exact has no sampling error; the others add the size of failures.",
    ] = "monte-carlo"


STUDY = Study(Params, LineRisk)
