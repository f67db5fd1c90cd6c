"""The studies' options. Each is declared once, as a keyword, a flag and a key of `gridward.toml`.

An option that is not given takes the value in `gridward.toml`, or else the engine's default.
"""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from typing_extensions import TypedDict  # pydantic cannot check typing's before Python 3.12

from gridward.app.grid_shed_options import GridPriceOptions

Method = Literal["exact", "monte-carlo", "catalogue"]


class WindOptions(TypedDict, total=False):
    """Wind climate"""

    as_measured: Annotated[bool, "Do not convert speeds to 10-minute means at 10 m."]
    wind_multiplier: Annotated[float, "For a climate scenario: multiplies every wind speed (1)."]
    height_exponent: Annotated[float, "Of the wind's rise with height (0.2)."]
    hourly_factor: Annotated[float, "A 10-minute mean over an hourly one (1.06)."]
    gust_factor: Annotated[float, "A gust over a 10-minute mean (1.4)."]
    assume_liquid: Annotated[bool, "Count precipitation of unknown form in frost as freezing rain."]


class ClimateOptions(WindOptions, total=False):
    """Wind climate"""

    storm_rate: Annotated[
        Literal["poisson", "annual-maximum"], "How the Gumbel law gives storms a year (poisson)."
    ]
    threshold_ms: Annotated[float, "Storms that peak below this do not count (15)."]
    minimum_coverage: Annotated[float, "The share of its readings that a year needs (0.9)."]
    year_start_month: Annotated[int, "The month in which a storm year starts (1)."]
    storm_speed_ms: Annotated[float, "Readings from this speed make up storms (10)."]
    storm_gap_hours: Annotated[float, "A longer lull ends a storm (24)."]
    confidence: Annotated[float, "The level of the intervals (0.95)."]


class FitOptions(TypedDict, total=False):
    """Fit"""

    method: Annotated[
        Literal["gumbel", "moments", "gev", "peaks"],
        "Gumbel by likelihood or by moments, GEV, or peaks over a threshold (gumbel).",
    ]
    peaks_threshold_ms: Annotated[float, "For peaks (one that three storms a year exceed)."]
    return_periods_years: Annotated[list[float], "Repeat for each period to report (2 to 500)."]
    bootstrap_samples: Annotated[int, "For the intervals (2000)."]
    seed: Annotated[int, "Of the bootstrap (0)."]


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

    seed: Annotated[int, "One seed gives one answer (0)."]
    target_error: Annotated[float, "monte-carlo runs to this relative standard error (0.003)."]
    group_error: Annotated[float, "And until the rarest size of failure is this precise."]
    catalogue_years: Annotated[int, "The length of the catalogue (1,000,000)."]


class PriceOptions(TypedDict, total=False):
    """Costs"""

    cost_per_person: Annotated[float, "Of an outage of --outage-hours (37.50 €)."]
    value_of_lost_load_per_mwh: Annotated[float, "Prices outages by the line's load instead."]
    outage_hours: Annotated[float, "How long a failure keeps the line out (216)."]
    outage_hours_per_tower: Annotated[float, "Added for each tower lost (0)."]
    suspension_rebuild_price: Annotated[float, "Of a fallen suspension tower (68,439 €)."]
    anchor_rebuild_price: Annotated[float, "Of a fallen anchor (223,378 €)."]
    currency: Annotated[str, "Of the result, and of the prices that you give (EUR)."]
    exchange_rate: Annotated[float, "Units of that currency to the euro, for prices in euros."]


class CostOptions(PriceOptions, total=False):
    """Costs"""

    years: Annotated[int, "The horizon (60)."]
    discount_rate: Annotated[float, "A fraction a year, as in 0.04 (0)."]


class WindowOptions(TypedDict, total=False):
    """Window"""

    start: Annotated[str, "The window's first day (where the log begins)."]
    end: Annotated[str, "The day after its last (where the log ends)."]
    as_of: Annotated[str, "When the data end. Open outages count up to it."]
    timezone: Annotated[str, "Of those three (UTC)."]
    momentary_seconds: Annotated[float, "Shorter outages are momentary, not failures (60)."]
    confidence: Annotated[float, "The level of the intervals (0.95)."]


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

    upper_bound: Annotated[
        Literal["2n+2", "2n"], "Degrees of freedom; 2n suits a test stopped at a failure (2n+2)."
    ]
    dispersion: Annotated[float, "Widens the intervals where failures come in clusters (1)."]
    subtract_downtime: Annotated[bool, "Leave the time out of service out of the exposure."]
    time_share: Annotated[float, "The share of the time that the selected weather lasts (1)."]


class AssetOptions(WindowOptions, FilterOptions):
    pass


class SelectionOptions(AssetOptions, GroupOptions):
    pass


class RatesOptions(SelectionOptions, RateOptions):
    pass


class LifeLawOptions(TypedDict, total=False):
    """Life"""

    law: Annotated[
        Literal["weibull", "lognormal", "exponential", "normal"],
        "Behind the forecast and the replacement age (weibull).",
    ]
    shape: Annotated[float, "A Weibull shape that is known from elsewhere."]
    end_of_life: Annotated[
        Literal["final-failure", "first-failure", "retirement"],
        "What ends a life in the register (a failure with replacement or retirement).",
    ]
    forecast_years: Annotated[int, "How far to forecast (10)."]
    planned_cost: Annotated[float, "Of a planned replacement."]
    failure_cost: Annotated[float, "Of a failure, the new unit included."]
    discount_rate: Annotated[float, "A fraction a year, as in 0.04 (0)."]


class LifeOptions(LifeLawOptions, WindowOptions, FilterOptions):
    pass


class LayoutOptions(TypedDict, total=False):
    """Events to count"""

    third_order: Annotated[bool, "Overlaps of three outages too."]
    adverse_share: Annotated[float, "The share of the time with adverse weather."]
    adverse_spell_hours: Annotated[float, "How long a spell of it lasts."]
    load_curve: Annotated[list[float], "Equally likely load levels, for partial loss. Repeat."]


class SchemeSizeOptions(TypedDict, total=False):
    """Bus scheme"""

    sources: Annotated[int, "Incoming lines (2)."]
    loads: Annotated[int, "Load points (2)."]
    load_mw: Annotated[float, "The mean load at each (10)."]
    line_capacity_mw: Annotated[float, "Of each incoming line, for partial loss."]
    measured: Annotated[dict[str, str], "KIND=CLASS: give that kind a class's measured rates."]


class SchemeOptions(SchemeSizeOptions, LayoutOptions):
    pass


class FileOptions(TypedDict, total=False):
    """What the file does not say"""

    timezone: Annotated[str, "Of times without an offset, as in Europe/Athens (UTC)."]
    day_first: Annotated[bool, "How to read dates such as 03/04/2021."]
    decimal: Annotated[Literal[".", ","], "The decimal mark."]
    encoding: Annotated[str, "As in cp1253."]
    separator: Annotated[str, "Between cells."]
    sheet: Annotated[str, "Read only this sheet of a workbook."]
    crs: Annotated[str, "The coordinate system of towers, as in EPSG:32634."]
    columns: Annotated[dict[str, str], "NAME=HEADER: our column, and the file's. A+B joins two."]
    units: Annotated[dict[str, str], "NAME=UNIT: the unit that the file uses for our column."]
    codes: Annotated[dict[str, dict[str, str]], "NAME:THEIRS=OURS: what a word in a column means."]
    values: Annotated[dict[str, str], "NAME=VALUE: a value for a column that the file lacks."]
    missing: Annotated[list[str], "A further way in which the file writes 'no value'."]


class HazardFitOptions(ClimateOptions, FitOptions):
    pass


class LineRiskOptions(ClimateOptions, FailureOptions, SamplingOptions, PriceOptions):
    pass


class LineCompareOptions(LineRiskOptions, CostOptions, GridPriceOptions):
    pass


def only(group: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that belong to one group."""
    return {name: value for name, value in options.items() if name in group.__annotations__}
