"""The options of the indices of supply, and the limits that class the weather."""

from typing import Annotated

from annotated_types import Ge, Gt, Le

from gridward.app.core.options.base import Options, Otherwise
from gridward.app.core.options.quantities import IceMm, Power, WindMs

Served = Annotated[int, Ge(1), Le(10**10)]
YearlyEnergy = Annotated[float, Ge(0.001), Le(10**12)]
PeakLoad = Annotated[Power, Ge(0.001)]
_Temperature = Annotated[float, Ge(-100), Le(100)]


class SupplyOptions(Options):
    """What is supplied"""

    section = "outages"
    alternatives = ("customers", "delivery_points")

    customers: Annotated[
        Served | None, "Customers served, for indices per customer.", Otherwise("per point")
    ] = None
    delivery_points: Annotated[
        Served | None, "All delivery points, for indices per point.", Otherwise("those interrupted")
    ] = None
    energy_delivered_mwh: Annotated[
        YearlyEnergy | None,
        "In a year, for AIT.",
        Otherwise("no AIT"),
    ] = None
    system_peak_mw: Annotated[
        PeakLoad | None,
        "The peak load, for system minutes.",
        Otherwise("no system minutes"),
    ] = None
    count_planned: Annotated[bool, "Count planned interruptions too."] = False


class WeatherClassOptions(Options):
    """Kinds of weather"""

    section = "outages"

    adverse_wind_ms: Annotated[WindMs, "From this 10-minute mean, weather is adverse.", Gt(0)] = 14
    major_wind_ms: Annotated[WindMs, "From this one it is major.", Gt(0)] = 21
    adverse_ice_mm: Annotated[IceMm, "From this radial ice it is adverse.", Gt(0)] = 1
    major_ice_mm: Annotated[IceMm, "From this ice it is major.", Gt(0)] = 10
    adverse_cold_c: Annotated[_Temperature, "At or below this it is adverse."] = -20
    adverse_heat_c: Annotated[_Temperature, "At or above this it is adverse."] = 35
