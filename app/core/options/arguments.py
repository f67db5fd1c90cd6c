"""The numbers that studies take as keywords of their own, beside their groups of options."""

from typing import Annotated

from annotated_types import Le

from gridward.app.core.options.quantities import (
    Degrees,
    Fraction,
    IceMm,
    Money,
    People,
    Power,
    WindMs,
)
from gridward.engine import limits

Threads = Annotated[int, "The answer is the same for any (all cores).", Le(limits.MOST_THREADS)]
Budget = Annotated[Money, "The most to spend, as in 2500000 or 2.5e6."]
PeopleServed = Annotated[People, "Who lose supply (the line's own)."]
LoadLostMw = Annotated[Power, "Price outages by this load. Needs a value of lost load (VoLL)."]
MastYears = Annotated[float, "The horizon of the chance of failure.", Le(limits.MOST_HORIZON_YEARS)]

EventSpeedMs = Annotated[WindMs, "The 10-minute mean at 10 m, in m/s."]
EventDirectionDeg = Annotated[Degrees, "Where it comes from, in degrees from north."]
EventIceMm = Annotated[IceMm, "Radial ice, in mm."]

Confidence = Annotated[Fraction, "The level of the intervals."]
FalseDiscoveryRate = Annotated[Fraction, "The share of the flagged assets that may be ordinary."]

Year = Annotated[int, Le(9999)]
Month = Annotated[int, Le(12)]
