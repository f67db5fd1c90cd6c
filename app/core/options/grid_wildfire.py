"""The options of the wildfire dispatch and of the line rating."""

from typing import Annotated, Literal

from annotated_types import Ge, Le, MaxLen
from typing_extensions import TypedDict

from gridward.app.core.options.quantities import (
    MOST_MONEY,
    Factor,
    Hours,
    Length,
    Money,
    PeakMs,
    Power,
    Share,
    SolveSeconds,
    WindMs,
)
from gridward.app.core.options.seed import Seed
from gridward.engine import limits

_Angle = Annotated[float, Le(360)]
_MarketPrice = Annotated[float, Ge(-MOST_MONEY), Le(MOST_MONEY)]


class ConductorOptions(TypedDict, total=False):
    """The conductor; figures that are left out are those of the chosen one"""

    conductor: Annotated[
        Literal["drake", "feeder"],
        "28 mm ACSR, or a stand-in of 21 mm (drake for ratings, feeder for fires).",
    ]
    diameter_mm: Annotated[float, "Of one conductor.", Le(200)]
    max_temperature_c: Annotated[float, "The highest that it may reach.", Le(300)]
    resistance_ohm_per_km: Annotated[float, "Of one conductor, to alternating current.", Le(10_000)]
    resistance_at_c: Annotated[
        float, "Where that resistance holds (the highest temperature).", Le(1000)
    ]
    resistance_rise_per_k: Annotated[Factor, "As a share of that resistance."]
    emissivity: Annotated[Share, "From 0.2 when new to 0.9 when weathered."]
    absorptivity: Annotated[Share, "Of sunlight."]
    conductors_per_phase: Annotated[int, "In a bundle (1).", Le(100)]
    line_height_m: Annotated[Length, "The conductor's height above the ground (10)."]
    height_exponent: Annotated[Share, "Brings the wind to that height (0.143)."]
    voltage_kv: Annotated[float, "Between phases (the stored one).", Le(10_000)]


class RatingWeatherOptions(TypedDict, total=False):
    """Weather; with a station, a given value stands for all of its readings"""

    wind_speed_ms: Annotated[float, "At the conductor, in place of a station.", Le(100)]
    temperature_c: Annotated[float, "Of the air.", Le(60)]
    wind_angle_deg: Annotated[_Angle, "Between wind and line: 90 is across (by bearing, or 0)."]
    irradiance_w_m2: Annotated[float, "Sun on the conductor (a clear sky, or 1000).", Le(1500)]


class RatingPlaceOptions(TypedDict, total=False):
    """Place and period"""

    bearing_deg: Annotated[
        list[_Angle], "The line's, from north. Of several, the worst counts.", MaxLen(3600)
    ]
    latitude: Annotated[float, "For the sun (the station's).", Le(90)]
    longitude: Annotated[float, "For the sun (the station's).", Le(180)]
    elevation_m: Annotated[float, "Above the sea (the station's, or 0).", Le(6000)]
    start: Annotated[str, "The first day, in UTC (where the record begins)."]
    end: Annotated[str, "The day after the last (where the record ends)."]


class StaticRatingOptions(TypedDict, total=False):
    """The static rating to compare with; the defaults are stand-ins"""

    static_rating_a: Annotated[float, "Yours, in amperes (from the static weather).", Le(10**9)]
    static_wind_ms: Annotated[float, "Across the line (0.61).", Le(100)]
    static_temperature_c: Annotated[float, "Of the air (40).", Le(60)]
    static_irradiance_w_m2: Annotated[float, "Sun on the conductor (1000).", Le(1500)]


class GridRatingOptions(
    RatingWeatherOptions, RatingPlaceOptions, StaticRatingOptions, ConductorOptions
):
    pass


class FireCaseOptions(TypedDict, total=False):
    """Cases, which are shown side by side"""

    branch: Annotated[
        list[str], "The line that the fire nears; each is a case (the first at the supply)."
    ]
    plan: Annotated[list[str], "planned, unaware, least-shed or no-fire (planned, unaware)."]


class FireOptions(TypedDict, total=False):
    """The fire; the defaults are stand-ins"""

    distance_m: Annotated[Length, "From the line, at the start (1200)."]
    fuel_density_kg_m3: Annotated[
        float, "Denser fuel slows the fire (28, or 40 for 1 scenario).", Le(10_000)
    ]
    flame_length_m: Annotated[Length, "Along the flame (10)."]
    flame_tilt_deg: Annotated[float, "From upright, towards the line (20).", Le(89)]
    flame_temperature_k: Annotated[float, "In kelvin (1200).", Le(3000)]
    flame_emissivity: Annotated[Share, "From 0 to 1 (0.5)."]
    transmissivity: Annotated[Share, "Of the air, to the flame's radiation (1)."]
    heat_capacity_j_per_m_k: Annotated[float, "Of the conductor (the chosen one's).", Le(10**9)]


class FireDayOptions(TypedDict, total=False):
    """The day; a given value stands for every step, in place of the grid's profile"""

    horizon_hours: Annotated[Hours, "The hours to plan (24, or the rest of a shorter profile)."]
    profile_start_hour: Annotated[Hours, "The profile's hour at which the plan starts (0)."]
    step_minutes: Annotated[float, "The length of a step (the profile's, or 30).", Le(10**9)]
    load_factor: Annotated[Factor, "Multiplies the demand (1)."]
    wind_speed_ms: Annotated[PeakMs, "At hub height (the profile's, or 10)."]
    hub_height_m: Annotated[Length, "Where that wind blows (60)."]
    wind_angle_deg: Annotated[_Angle, "0 drives the fire straight at the line (profile, or 0)."]
    irradiance_w_m2: Annotated[float, "Sunlight (the profile's, or 0).", Le(2000)]
    temperature_c: Annotated[float, "Of the air (the profile's, or 30).", Le(60)]
    price_per_mwh: Annotated[
        _MarketPrice, "Of power from or to upstream, which may be negative (the profile's, or 60)."
    ]


class FireScenarioOptions(TypedDict, total=False):
    """Weather scenarios"""

    scenarios: Annotated[
        int, "How many to plan for; 1 takes the forecast as it is (10).", Le(limits.MOST_SCENARIOS)
    ]
    samples: Annotated[
        int, "Random days from which they are chosen (1000).", Le(limits.MOST_SCENARIOS)
    ]
    reduce_by: Annotated[
        Literal["fire", "weather"],
        "Choose them by when the line trips, or by weather alone (fire).",
    ]
    trials: Annotated[
        int,
        "Fresh random days that give the expected shed; 0 for none (200).",
        Le(limits.MOST_SCENARIOS),
    ]
    seed: Seed
    wind_spread: Annotated[Share, "Standard deviation, as a share of the forecast (0.15)."]
    irradiance_spread: Annotated[Share, "Standard deviation, as a share of the forecast (0.15)."]
    demand_spread: Annotated[Share, "Standard deviation, as a share of the forecast (0.05)."]
    direction_concentration: Annotated[Factor, "Of the wind's direction: higher is steadier (2)."]


class FireTermsOptions(TypedDict, total=False):
    """Prices and limits; the defaults are stand-ins"""

    value_of_lost_load_per_mwh: Annotated[Money, "VoLL, where a bus has none of its own (1000)."]
    retail_price_per_mwh: Annotated[Money, "Earned on the load served (300)."]
    start_cost: Annotated[Money, "Of starting a unit that has no such cost of its own (0)."]
    stop_cost: Annotated[Money, "Of stopping a unit that has no such cost of its own (0)."]
    min_charge: Annotated[Share, "Of stores, as a share of their energy (0.1)."]
    max_charge: Annotated[Share, "Of stores, as a share of their energy (1)."]
    final_charge: Annotated[Share, "That stores must hold at the end (0.3)."]
    initial_charge: Annotated[Share, "Of stores that state none (0.5)."]
    min_voltage_pu: Annotated[float, "At every bus (0.9).", Le(2)]
    max_voltage_pu: Annotated[float, "At every bus (1.1).", Le(2)]
    supply_bus: Annotated[list[str], "Where upstream power enters, or none (the reference bus)."]
    supply_voltage_pu: Annotated[float, "Held at that bus (1).", Le(2)]
    upstream_mw: Annotated[Power, "The most to or from the upstream grid (20)."]
    upstream_mvar: Annotated[Power, "The most to or from the upstream grid (20)."]
    unit_mvar_per_mw: Annotated[Factor, "Units' reactive range, if the grid states none (0.5)."]
    cut_in_ms: Annotated[WindMs, "Wind turbines start at this speed (4)."]
    rated_wind_ms: Annotated[WindMs, "Wind turbines give their full output from this speed (12)."]
    cut_out_ms: Annotated[WindMs, "Wind turbines stop above this speed (20)."]


class FireSolveOptions(TypedDict, total=False):
    """Solving"""

    gap: Annotated[Share, "Stop within this share of the least possible cost (0.0001)."]
    time_limit_seconds: Annotated[SolveSeconds, "For all cases; then keep the best so far (300)."]


class GridWildfireOptions(
    FireCaseOptions,
    FireOptions,
    FireDayOptions,
    FireScenarioOptions,
    ConductorOptions,
    FireTermsOptions,
    FireSolveOptions,
):
    pass
