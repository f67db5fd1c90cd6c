"""The Severity Risk Index."""

from typing import Annotated, Literal

from annotated_types import Le
from pydantic import Field

from gridward.app.core.options.base import Options, Otherwise
from gridward.app.core.options.grid_wind import GridWindOptions
from gridward.app.core.study import Study, StudyParams
from gridward.app.studies.grid import Grid, NextHourChances, PresentOptions, ScenarioOptions
from gridward.engine import limits
from gridward.schema.results.grid_sri import GridSri


class BackTestOptions(Options):
    """Regions and back-test"""

    shed_by: Annotated[
        Literal["region", "grid"] | None,
        "Placing the shed by region takes up to ten times as long.",
        Otherwise("region, up to 500 buses"),
    ] = None
    back_test: Annotated[
        bool, "Simulate storms, and compare each index with the shed after it."
    ] = False
    trials: Annotated[int, "The storms to simulate.", Le(limits.MOST_INDEX_TRIALS)] = 10


class Params(StudyParams, PresentOptions, ScenarioOptions, BackTestOptions, GridWindOptions):
    """The Severity Risk Index: the expected shed over the contingencies of each hour ahead.

    `probability` gives some branches' chances of failing in the next hour, by id. Without it,
    the options must choose a storm.
    """

    grid: Grid = Field(kw_only=False)
    probability: NextHourChances = None


STUDY = Study(Params, GridSri)
