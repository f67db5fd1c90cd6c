"""The options that put a grid in a storm. Several of its studies share them."""

from typing import Annotated, Literal

from annotated_types import Le, MaxLen
from typing_extensions import TypedDict

from gridward.app.core.options.quantities import (
    Degrees,
    Factor,
    Hours,
    IceMm,
    Length,
    PeakMs,
    Share,
    StormHours,
    WindMs,
)
from gridward.app.core.options.weather import WindOptions


class StormChoiceOptions(TypedDict, total=False):
    """Storm: a peak wind, an imported storm, or a period of the stored weather"""

    peak_ms: Annotated[PeakMs, "The highest wind of a storm with a built-in shape."]
    storm: Annotated[str, "An imported storm or forecast: of the kind grid-winds, or winds."]
    start: Annotated[str, "Replay the stored weather from this time."]
    end: Annotated[str, "Up to this time."]
    timezone: Annotated[str, "Of those two (UTC)."]


class StormShapeOptions(TypedDict, total=False):
    """Shape of a storm with a peak wind"""

    storm_shape: Annotated[
        Literal["bell", "profile"],
        "A bell in time, or the grid's own wind profile (the profile, if there is one).",
    ]
    storm_hours: Annotated[StormHours, "How long it lasts (24, or the whole profile)."]
    peak_hour: Annotated[Hours, "Of the bell, counted from 0 (the middle)."]
    width_hours: Annotated[Hours, "The bell's standard deviation (2)."]
    region_factors: Annotated[
        dict[str, Annotated[float, Le(3)]],
        "REGION=FACTOR: its share of the peak wind.",
        MaxLen(100_000),
    ]
    direction_deg: Annotated[Degrees, "Where the wind comes from, for linked lines (the worst)."]
    ice_mm: Annotated[IceMm, "Radial ice on linked lines (0)."]


class StormReachOptions(TypedDict, total=False):
    """Where the wind blows"""

    exposed_branches: Annotated[list[str], "Only on these branches, as in 21,22,23 (all)."]
    exposed_regions: Annotated[list[str], "Only in these regions (all)."]
    station: Annotated[str, "One station for the whole grid (the nearest to each bus)."]
    region_stations: Annotated[dict[str, str], "REGION=STATION: whose wind a region takes."]
    far_km: Annotated[Length, "Warn when the nearest station is farther than this (50)."]


class BranchCurveOptions(TypedDict, total=False):
    """Hourly fragility of branches; the defaults are stand-ins"""

    conductor_curve: Annotated[
        dict[WindMs, Share],
        "WIND=PROBABILITY: a point of the conductors' curve (30=0 and 60=1).",
        MaxLen(10_000),
    ]
    tower_curve: Annotated[
        dict[WindMs, Share],
        "WIND=PROBABILITY: a point of one tower's curve (a lognormal curve).",
        MaxLen(10_000),
    ]
    tower_median_ms: Annotated[WindMs, "Of the lognormal curve (90)."]
    tower_dispersion: Annotated[Factor, "Of the lognormal curve (0.15)."]
    tower_critical_ms: Annotated[WindMs, "No tower falls in less wind (45)."]
    tower_collapse_ms: Annotated[WindMs, "Every tower falls from this wind (150)."]
    fair_weather_probability: Annotated[Share, "That a branch fails in a calm hour (0)."]
    span_m: Annotated[Length, "Between towers, where a branch has no count of them (300)."]
    default_length_km: Annotated[Length, "Of overhead branches with neither length nor towers."]
    linked_conductors: Annotated[bool, "Let linked branches fail by the conductors' curve too."]


class GridWindOptions(
    StormChoiceOptions, StormShapeOptions, StormReachOptions, BranchCurveOptions, WindOptions
):
    pass
