"""The Severity Risk Index."""

from typing import Annotated, Literal

from gridward.app.core.options.base import Options, Otherwise
from gridward.app.core.study import Study
from gridward.app.studies.grid import OutlookParams, Trials
from gridward.schema.results.grid_sri import GridSri


class BackTestOptions(Options):
    """Regions and back-test"""

    shed_by: Annotated[
        Literal["region", "grid"] | None,
        "Placing the shed by region takes up to ten times as long.",
        Otherwise("region, up to 500 buses"),
    ] = None
    back_test: Annotated[bool, "Compare each index with the shed in simulated storms."] = False
    trials: Annotated[Trials, "The storms to simulate."] = 10


class Params(BackTestOptions, OutlookParams):
    """The Severity Risk Index: the expected shed over the contingencies of each hour ahead."""


STUDY = Study(Params, GridSri)
