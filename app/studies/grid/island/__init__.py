"""Defensive islanding."""

from typing import Annotated, Literal

from annotated_types import Ge, Le

from gridward.app.core.options.base import Flag, Options, Otherwise
from gridward.app.core.options.quantities import Factor, Power, Share
from gridward.app.core.study import Study
from gridward.app.studies.grid import ById, OutlookParams, Trials, numbers_by_id
from gridward.engine import limits
from gridward.schema.results.grid_island import GridIsland


class OverloadOptions(Options):
    """Cascade and split; the defaults are stand-ins"""

    power_flow: Annotated[
        Literal["dc", "ac"], "ac also finds collapses, and takes ten times as long."
    ] = "dc"
    unit_voltage_pu: Annotated[
        float | None,
        "The voltage that all units hold under AC flow.",
        Le(1.2),
        Otherwise("the grid's set points, or 1"),
    ] = None
    reactive_limits: Annotated[
        Literal["keep", "ignore"] | None,
        "Whether units let their voltage go at min_mvar and max_mvar, under AC flow.",
        Otherwise("keep, if the grid has set points too"),
    ] = None
    collapse: Annotated[
        Literal["island", "grid"], "What is lost if an island's AC flow has no solution."
    ] = "island"
    deficit: Annotated[
        Literal["headroom", "shed"],
        "An island that lacks power draws on its units' headroom, or sheds at once.",
    ] = "headroom"
    short_term_factor: Annotated[Factor, "A branch trips above this times its rating."] = 1.2
    max_rounds: Annotated[
        int, "A longer cascade loses the whole demand.", Le(limits.MOST_CASCADE_ROUNDS)
    ] = 20
    stored_dispatch: Annotated[bool, "Start from the stored outputs, not the cheapest."] = False
    min_quality: Annotated[
        Share, "The share of fenced buses that must be vulnerable.", Otherwise("2/3")
    ] = 2 / 3
    linkage: Annotated[
        Literal["average", "single", "complete"], "By which the split clusters buses."
    ] = "average"
    min_weight_mw: Annotated[Power, "The weight of a branch that carries nothing."] = 1e-6


class ThresholdOptions(Options):
    """When to split"""

    threshold_mwh: Annotated[
        float | None,
        "Split above this index.",
        Ge(0),
        Le(10**12),
        Otherwise("split if it lowers the shed"),
    ] = None
    calibrate: Annotated[bool, "Find the threshold by simulating storms with both choices."] = False
    trials: Annotated[Trials, "The storms to simulate for that."] = 20


class Params(ThresholdOptions, OverloadOptions, OutlookParams):
    """Overload cascades, and whether and where to split the grid against them.

    Stability is not checked. To follow one cascade, give its failures a probability of 1.
    """

    dispatch: Annotated[
        ById | None,
        "Units' starting outputs.",
        Otherwise("the cheapest"),
        Flag(metavar="ID=MW,ID=MW", parse=numbers_by_id),
    ] = None


STUDY = Study(Params, GridIsland)
