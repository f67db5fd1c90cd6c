"""A line's yearly risk in a station's climate."""

from typing import Annotated, Literal

from pydantic import Field

from gridward.app.core.options.costs import PriceOptions
from gridward.app.core.options.towers import FailureOptions, SamplingOptions
from gridward.app.core.options.weather import ClimateOptions
from gridward.app.core.study import OnCluster, OnThreads, Study
from gridward.app.studies.line import LineStation, Strategy
from gridward.engine import limits as limits
from gridward.schema.results.line import LineRisk


class Params(OnCluster, OnThreads, ClimateOptions, FailureOptions, SamplingOptions, PriceOptions):
    """How often the line fails, and how many towers go with it.

    `scheduler` is the address of a Dask scheduler, over whose workers a catalogue is spread.
    """

    line: str = Field(kw_only=False)
    station: LineStation = None
    strategy: Strategy = None
    method: Annotated[
        Literal["exact", "monte-carlo", "catalogue"],
        "exact has no sampling error; the others add the size of failures.",
    ] = "monte-carlo"


STUDY = Study(Params, LineRisk)
