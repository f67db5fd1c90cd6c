"""The options of a line's studies."""

from typing import Annotated, Literal

from typing_extensions import TypedDict

from gridward.app.options.costs import CostOptions, PriceOptions
from gridward.app.options.grid_shed import GridPriceOptions
from gridward.app.options.seed import Seed
from gridward.app.options.weather import ClimateOptions

Method = Literal["exact", "monte-carlo", "catalogue"]


class CascadeOptions(TypedDict, total=False):
    """How towers fail"""

    cascade: Annotated[
        Literal["sections", "simplified", "neighbours"],
        "The rule by which towers pull others down (sections).",
    ]
    unbalanced_strength: Annotated[
        float, "The share of its strength that such an anchor keeps (0.7)."
    ]


class FailureOptions(CascadeOptions, total=False):
    """How towers fail"""

    over_storm: Annotated[
        Literal["maximum", "independent"],
        "One strength a storm, or a fresh trial every 10 minutes (maximum).",
    ]


class SamplingOptions(TypedDict, total=False):
    """Sampling"""

    seed: Seed
    target_error: Annotated[float, "monte-carlo runs to this relative standard error (0.003)."]
    group_error: Annotated[float, "And until the rarest size of failure is this precise."]
    simulated_years: Annotated[int, "The length of the catalogue (1,000,000)."]


class LineRiskOptions(ClimateOptions, FailureOptions, SamplingOptions, PriceOptions):
    pass


class LineCompareOptions(LineRiskOptions, CostOptions, GridPriceOptions):
    pass
