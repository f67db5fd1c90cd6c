"""The options of the studies of the outage log and of lifetimes."""

from typing import Annotated, Literal

from annotated_types import Le
from typing_extensions import TypedDict

from gridward.app.core.options.quantities import Factor, Fraction, Money, Share
from gridward.engine import limits


class WindowOptions(TypedDict, total=False):
    """Window"""

    start: Annotated[str, "The window's first day (where the log begins)."]
    end: Annotated[str, "The day after its last (where the log ends)."]
    as_of: Annotated[str, "When the data end. Open outages count up to it."]
    timezone: Annotated[str, "Of those three (UTC)."]
    momentary_seconds: Annotated[
        float, "Shorter outages are momentary, not failures (60).", Le(86_400)
    ]
    confidence: Annotated[Fraction, "The level of the intervals (0.95)."]


class FilterOptions(TypedDict, total=False):
    """Selection"""

    asset_class: Annotated[list[str], "Only this class. Repeat for several."]
    substation: Annotated[list[str], "Only this substation's assets."]
    where: Annotated[list[str], "As in insulation=oil|sf6, cause!=unknown or voltage_kv>=150."]


class GroupOptions(TypedDict, total=False):
    """Selection"""

    by: Annotated[list[str], "A column of the register or the log, year, or all (asset_class)."]


class RateOptions(TypedDict, total=False):
    """Rates"""

    degrees_of_freedom: Annotated[
        Literal["2n+2", "2n"], "Of the upper bound; 2n suits a test stopped at a failure (2n+2)."
    ]
    dispersion: Annotated[Factor, "Widens the intervals where failures come in clusters (1)."]
    subtract_downtime: Annotated[bool, "Leave the time out of service out of the exposure."]
    time_share: Annotated[Share, "The share of the time that the selected weather lasts (1)."]


class AssetOptions(WindowOptions, FilterOptions):
    pass


class SelectionOptions(AssetOptions, GroupOptions):
    pass


class RatesOptions(SelectionOptions, RateOptions):
    pass


class LifeDistributionOptions(TypedDict, total=False):
    """Life"""

    law: Annotated[
        Literal["weibull", "lognormal", "exponential", "normal"],
        "The life distribution behind the forecast and the replacement age (weibull).",
    ]
    shape: Annotated[float, "A Weibull shape that is known from elsewhere.", Le(100)]
    end_of_life: Annotated[
        Literal["final-failure", "first-failure", "retirement"],
        "What ends a life in the register (a failure with replacement or retirement).",
    ]
    forecast_years: Annotated[int, "How far to forecast (10).", Le(limits.MOST_FORECAST_YEARS)]
    planned_cost: Annotated[Money, "Of a planned replacement."]
    failure_cost: Annotated[Money, "Of a failure, the new unit included."]
    discount_rate: Annotated[Fraction, "A fraction a year, as in 0.04 (0)."]


class LifeOptions(LifeDistributionOptions, WindowOptions, FilterOptions):
    pass
