"""How often, and for how long, independent outages coincide."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

from gridward.engine.reliability import checks
from gridward.engine.substation.components import Component
from gridward.engine.units import HOURS_PER_YEAR


@dataclass(frozen=True, kw_only=True)
class AdverseWeather:
    """The two-state weather model, which makes the failures of exposed components coincide."""

    share_of_time: float
    spell_hours: float | None = None
    """The mean length of a bad spell. Unless given, spells outlast repairs, which is cautious."""

    def __post_init__(self) -> None:
        checks.fraction("share_of_time", self.share_of_time)
        if self.spell_hours is not None:
            checks.positive(spell_hours=self.spell_hours)


@dataclass(frozen=True, kw_only=True)
class Outage:
    """One way for a component to be out."""

    label: str
    per_year: float
    hours: float
    adverse_weather_share: float | None = None


def failures(part: Component, *, temporary: bool, active: bool = False) -> list[Outage]:
    """A component's failures until repaired or, if `active`, its faults until isolated."""
    figures = part.figures
    switching = figures.switching_hours or 0.0
    lasting = (figures.failures_per_year, figures.repair_hours)
    ways = {part.id: (figures.active_per_year, switching) if active else lasting}
    if temporary:
        hours = min(switching, figures.temporary_hours) if active else figures.temporary_hours
        ways[f"{part.id} (temporary)"] = (figures.temporary_failures_per_year, hours)
    share = figures.adverse_weather_share
    return [
        Outage(label=label, per_year=rate, hours=hours, adverse_weather_share=share)
        for label, (rate, hours) in ways.items()
        if rate > 0
    ]


def shared_hours(*durations: float) -> float:
    """The mean time until the first of several outages ends."""
    return 1 / sum(1 / hours for hours in durations) if all(durations) else 0.0


def during_maintenance(outage: Outage, maintained: Component) -> tuple[float, float]:
    """Rate a year and mean hours. Maintenance never starts during a failure, so order matters."""
    figures = maintained.figures
    share_of_time = figures.maintenance_per_year * figures.maintenance_hours / HOURS_PER_YEAR
    return outage.per_year * share_of_time, shared_hours(outage.hours, figures.maintenance_hours)


def together(outages: Sequence[Outage], weather: AdverseWeather | None) -> tuple[float, float]:
    """Rate a year and mean hours of all these being out at once, begun in any order."""
    rate = sum(_rate_in_order(order, weather) for order in permutations(outages))
    return rate, shared_hours(*(outage.hours for outage in outages))


def _rate_in_order(order: Sequence[Outage], weather: AdverseWeather | None) -> float:
    """Follows the rate, and the part of it that falls in bad weather, from failure to failure."""
    bad_time = weather.share_of_time if weather else 0.5
    total, in_bad = 1.0, bad_time
    for position, outage in enumerate(order):
        if position:
            wait = shared_hours(*(earlier.hours for earlier in order[:position]))
            memory = wait
            if weather and weather.spell_hours:
                memory = shared_hours(wait, weather.spell_hours * (1 - bad_time))
            excess = (in_bad - total * bad_time) * memory / HOURS_PER_YEAR
            total *= wait / HOURS_PER_YEAR
            in_bad = total * bad_time + excess
        share = outage.adverse_weather_share
        if share is None or weather is None:
            share = bad_time
        in_fair = (total - in_bad) * outage.per_year * (1 - share) / (1 - bad_time)
        in_bad *= outage.per_year * share / bad_time
        total = in_fair + in_bad
    return total
