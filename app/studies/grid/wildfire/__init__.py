"""Dispatch in a wildfire."""

from typing import Annotated, Literal

from annotated_types import Ge, Gt, Le
from pydantic import Field

from gridward.app.core.options.base import FROM_BASIS, Options, Otherwise
from gridward.app.core.options.conductors import ConductorOptions, KnownConductor
from gridward.app.core.options.quantities import (
    MOST_MONEY,
    Factor,
    Hours,
    Length,
    Money,
    Names,
    PeakMs,
    Power,
    Seed,
    Share,
    SolveSeconds,
    WindMs,
)
from gridward.app.core.study import LongSolve, Study
from gridward.app.studies.grid import Grid
from gridward.engine import limits
from gridward.schema.results.grid_wildfire import GridWildfire

_USUAL_PLANS = ["planned", "unaware"]
_MarketPrice = Annotated[float, Ge(-MOST_MONEY), Le(MOST_MONEY)]
_Angle = Annotated[float, Le(360)]
_Days = Annotated[int, Le(limits.MOST_SCENARIOS)]
_Spread = Annotated[Share, "Standard deviation, as a share of the forecast."]


def _fuel_density_kg_m3(options: dict[str, int]) -> float:
    """Scattered winds slow the fire by about 30%. Lighter fuel brings it on the same evening."""
    return 40 if options.get("scenarios") == 1 else 28


class FireCaseOptions(Options):
    """Cases, which are shown side by side"""

    branch: Annotated[
        list[str] | None, "The fire nears it; each is a case.", Otherwise("the first at the supply")
    ] = None
    plan: Annotated[
        list[str],
        "planned: the least expected cost. unaware: ignores the fire until the line trips. "
        "least-shed: minds only the load. no-fire: the day without it.",
    ] = Field(default=_USUAL_PLANS)


class FireOptions(Options):
    """The fire; the defaults are stand-ins"""

    distance_m: Annotated[Length, "From the line, at the start."] = 1200
    fuel_density_kg_m3: Annotated[
        float, "Denser fuel slows the fire.", Le(10_000), Otherwise("28, or 40 for 1 scenario")
    ] = Field(default_factory=_fuel_density_kg_m3)
    flame_length_m: Annotated[Length, "Along the flame."] = 10
    flame_tilt_deg: Annotated[float, "From upright, towards the line.", Le(89)] = 20
    flame_temperature_k: Annotated[float, "In kelvin.", Le(3000)] = 1200
    flame_emissivity: Annotated[Share, "From 0 to 1."] = 0.5
    transmissivity: Annotated[Share, "Of the air, to the flame's radiation."] = 1
    heat_capacity_j_per_m_k: Annotated[
        float | None, "Of the conductor.", Le(10**9), Otherwise("the chosen one's")
    ] = None


class FireConductorOptions(ConductorOptions):
    __doc__ = ConductorOptions.__doc__

    conductor: KnownConductor = "feeder"


class FireDayOptions(Options):
    """The day; a given value stands for every step, in place of the grid's profile"""

    horizon_hours: Annotated[
        Hours | None, "The hours to plan.", Gt(0), Otherwise("24, or the rest of a shorter profile")
    ] = None
    profile_start_hour: Annotated[Hours, "The profile's hour at which the plan starts.", Ge(0)] = 0
    step_minutes: Annotated[
        float | None, "The length of a step.", Gt(0), Le(10**9), Otherwise("the profile's, or 30")
    ] = None
    load_factor: Annotated[Factor, "Multiplies the demand."] = 1
    wind_speed_ms: Annotated[PeakMs | None, "At hub height.", Otherwise("profile, or 10")] = None
    hub_height_m: Annotated[Length, "Where that wind blows."] = 60
    wind_angle_deg: Annotated[
        _Angle | None, "0 drives the fire straight at the line.", Otherwise("profile, or 0")
    ] = None
    irradiance_w_m2: Annotated[float | None, "Of sun.", Le(2000), Otherwise("profile, or 0")] = None
    temperature_c: Annotated[float | None, "Of air.", Le(60), Otherwise("profile, or 30")] = None
    price_per_mwh: Annotated[
        _MarketPrice | None, "Of upstream power, and may be negative.", Otherwise("profile, or 60")
    ] = None


class FireScenarioOptions(Options):
    """Weather scenarios"""

    scenarios: Annotated[_Days, "How many to plan for; 1 takes the forecast as it is.", Ge(1)] = 10
    samples: Annotated[_Days, "Random days from which they are chosen."] = 1000
    reduce_by: Annotated[
        Literal["fire", "weather"], "Choose them by when the line trips, or by weather alone."
    ] = "fire"
    trials: Annotated[_Days, "Fresh random days that give the expected shed; 0 for none."] = 200
    seed: Seed = 0
    wind_spread: _Spread = 0.15
    irradiance_spread: _Spread = 0.15
    demand_spread: _Spread = 0.05
    direction_concentration: Annotated[Factor, "Of the wind's direction: higher is steadier."] = 2


class FireTermsOptions(Options):
    """Prices and limits; the defaults are stand-ins"""

    value_of_lost_load_per_mwh: Annotated[
        Money, "VoLL, where a bus has none of its own.", FROM_BASIS
    ] = 1000
    retail_price_per_mwh: Annotated[Money, "Earned on the load served."] = 300
    start_cost: Annotated[Money, "Of starting a unit that has no such cost of its own."] = 0
    stop_cost: Annotated[Money, "Of stopping a unit that has no such cost of its own."] = 0
    min_charge: Annotated[Share, "Of stores, as a share of their energy."] = 0.1
    max_charge: Annotated[Share, "Of stores, as a share of their energy."] = 1
    final_charge: Annotated[Share, "That stores must hold at the end."] = 0.3
    initial_charge: Annotated[Share, "Of stores that state none."] = 0.5
    min_voltage_pu: Annotated[float, "At every bus.", Le(2)] = 0.9
    max_voltage_pu: Annotated[float, "At every bus.", Le(2)] = 1.1
    supply_bus: Annotated[
        Names | None, "Where upstream power enters, or none.", Otherwise("the reference bus")
    ] = None
    supply_voltage_pu: Annotated[float, "Held at that bus.", Le(2)] = 1
    upstream_mw: Annotated[Power, "The most to or from the upstream grid."] = 20
    upstream_mvar: Annotated[Power, "The most to or from the upstream grid."] = 20
    unit_mvar_per_mw: Annotated[Factor, "Units' reactive range, if the grid states none."] = 0.5
    cut_in_ms: Annotated[WindMs, "Wind turbines start at this speed."] = 4
    rated_wind_ms: Annotated[WindMs, "Wind turbines give their full output from this speed."] = 12
    cut_out_ms: Annotated[WindMs, "Wind turbines stop above this speed."] = 20


class FireSolveOptions(Options):
    """Solving"""

    gap: Annotated[Share, "Stop within this share of the least possible cost."] = 0.0001
    time_limit_seconds: Annotated[SolveSeconds, "For all cases; then keep the best so far."] = 300


class Params(
    LongSolve,
    FireCaseOptions,
    FireOptions,
    FireDayOptions,
    FireScenarioOptions,
    FireConductorOptions,
    FireTermsOptions,
    FireSolveOptions,
):
    """How to run units, stores and purchases while a wildfire approaches a line.

    Each plan is solved for each branch, over the same weather scenarios, and then tried on fresh
    random days, which give the expected shed and cost. A run that is cancelled, or reaches its time
    limit, gives its best schedules so far, with the gap.
    """

    grid: Grid = Field(kw_only=False)


STUDY = Study(Params, GridWildfire)
