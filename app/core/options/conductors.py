"""The options that describe a conductor's heat balance."""

from typing import Annotated, Literal

from annotated_types import Gt, Le

from gridward.app.core.options.base import Options, Otherwise
from gridward.app.core.options.quantities import Factor, Length, Share

KnownConductor = Annotated[Literal["drake", "feeder"], "28 mm ACSR, or a stand-in of 21 mm."]


class ConductorOptions(Options):
    """The conductor; figures that are left out are those of the chosen one"""

    conductor: Annotated[KnownConductor | None, Otherwise("drake, as a stand-in")] = None
    diameter_mm: Annotated[float | None, "Of one conductor.", Le(200)] = None
    max_temperature_c: Annotated[float | None, "The highest that it may reach.", Le(300)] = None
    resistance_ohm_per_km: Annotated[float | None, "Of one conductor, to AC.", Le(10_000)] = None
    resistance_at_c: Annotated[
        float | None, "Where that resistance holds.", Le(1000), Otherwise("the highest temperature")
    ] = None
    resistance_rise_per_k: Annotated[Factor | None, "As a share of that resistance."] = None
    emissivity: Annotated[Share | None, "From 0.2 when new to 0.9 when weathered."] = None
    absorptivity: Annotated[Share | None, "Of sunlight."] = None
    conductors_per_phase: Annotated[int, "In a bundle.", Le(100)] = 1
    line_height_m: Annotated[Length, "The conductor's height above the ground."] = 10
    height_exponent: Annotated[Share, "Brings the wind to that height."] = 0.143
    voltage_kv: Annotated[
        float | None, "Between phases.", Gt(0), Le(10_000), Otherwise("the stored one")
    ] = None
