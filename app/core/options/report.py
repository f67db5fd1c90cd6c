"""The options of a report."""

from typing import Annotated

from annotated_types import Ge, Le
from typing_extensions import TypedDict

from gridward.app.core.options.quantities import Factor, Money, People
from gridward.app.core.options.supply import PeakLoad, Served, YearlyEnergy

Year = Annotated[int, Ge(1900), Le(2200)]


class SubjectOptions(TypedDict, total=False):
    """Subject (the fleet)"""

    line: Annotated[str, "Report on this line."]
    substation: Annotated[str, "Report on this substation."]
    year: Annotated[Year, "Report only on what happened in this calendar year."]


class StormOptions(TypedDict, total=False):
    """Of the fleet or a line"""

    station: Annotated[str, "Whose wind to take (each line's own, or else the nearest)."]
    budget: Annotated[Money, "Plan this budget for the whole fleet (that of the basis)."]


class LineOptions(TypedDict, total=False):
    """Of a line"""

    people: Annotated[People, "Who lose supply, in the comparison of strategies (as on record)."]


class SubstationOptions(TypedDict, total=False):
    """Of a substation"""

    layout: Annotated[str, "Its layout or bus scheme (the layout with its id, or its scheme)."]


class LogOptions(TypedDict, total=False):
    """Outage log"""

    start: Annotated[str, "The window's first day (where the log begins)."]
    end: Annotated[str, "The day after its last (where the log ends)."]
    as_of: Annotated[str, "When the data end. Open outages count up to it."]
    timezone: Annotated[str, "Of those three, and of days and years (UTC)."]
    dispersion: Annotated[Factor, "Widens the failure rates' intervals if failures cluster (1)."]
    exclude: Annotated[list[str], "Days to leave out, as in Ice storm=1999-01-20..1999-01-22."]


class SupplyOptions(TypedDict, total=False):
    """Of the fleet's supply (the basis's)"""

    customers: Annotated[Served, "Customers served, for indices per customer."]
    delivery_points: Annotated[Served, "All delivery points, for indices per point."]
    energy_delivered_mwh: Annotated[YearlyEnergy, "In a year, for AIT."]
    system_peak_mw: Annotated[PeakLoad, "The peak load, for system minutes."]


class ReportOptions(
    SubjectOptions, StormOptions, LineOptions, SubstationOptions, LogOptions, SupplyOptions
):
    pass
