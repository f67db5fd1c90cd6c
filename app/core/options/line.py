"""The options of a line's studies."""

from typing import Annotated, Literal

from annotated_types import Le
from typing_extensions import TypedDict

from gridward.app.core.options.costs import CostOptions, PriceOptions
from gridward.app.core.options.grid_shed import GridPriceOptions
from gridward.app.core.options.quantities import Fraction, Share
from gridward.app.core.options.seed import Seed
from gridward.app.core.options.weather import ClimateOptions
from gridward.engine import limits

Method = Literal["exact", "monte-carlo", "catalogue"]


class CascadeOptions(TypedDict, total=False):
    """How towers fail"""

    cascade: Annotated[
        Literal["sections", "simplified", "neighbours"],
        "The rule by which towers pull others down (sections).",
    ]
    unbalanced_strength: Annotated[
        Share, "The share of its strength that such an anchor keeps (0.7)."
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
    target_error: Annotated[Fraction, "monte-carlo runs to this relative standard error (0.003)."]
    group_error: Annotated[Fraction, "And until the rarest size of failure is this precise."]
    simulated_years: Annotated[
        int, "The length of the catalogue (1,000,000).", Le(limits.MOST_LINE_YEARS)
    ]


class LineRiskOptions(ClimateOptions, FailureOptions, SamplingOptions, PriceOptions):
    pass


class LineCompareOptions(LineRiskOptions, CostOptions, GridPriceOptions):
    pass
