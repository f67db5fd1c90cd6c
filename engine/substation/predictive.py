"""The reliability to expect at each load point of a layout."""

from collections.abc import Iterable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from gridward.engine.diagnostics import Diagnostic, Level, phrase
from gridward.engine.substation.events import (
    EVENT_CATEGORIES,
    ContingencyModel,
    Event,
    Interruptions,
)
from gridward.engine.substation.layout import Layout
from gridward.engine.substation.network import Network, members
from gridward.engine.substation.overlap import AdverseWeather
from gridward.engine.substation.partial import Shortages
from gridward.engine.units import HOURS_PER_YEAR

_OFTEN_OUT = 0.05


@dataclass(frozen=True, kw_only=True)
class Indices:
    """The sum of a list of events, which run from the most hours a year to the fewest."""

    events: tuple[Event, ...]
    interruptions_per_year: float
    """The load point's failure rate. Its mean over customers is SAIFI."""
    outage_hours_per_year: float
    """The load point's unavailability. Its mean over customers is SAIDI."""
    mean_outage_hours: float | None
    energy_not_served_mwh_per_year: float | None
    """EENS."""

    def by_category(self) -> dict[str, "Indices"]:
        """The categories that occur, in the order of `EVENT_CATEGORIES`."""
        groups = {key: [e for e in self.events if e.category == key] for key in EVENT_CATEGORIES}
        sized = self.energy_not_served_mwh_per_year is not None
        return {key: _indices(events, sized=sized) for key, events in groups.items() if events}


@dataclass(frozen=True, kw_only=True)
class LoadPoint:
    id: str
    load_mw: float | None
    total_loss: Indices
    partial_loss: Indices | None
    """`None` unless a load curve was given."""
    planned_outage_hours_per_year: float
    """Maintenance that cannot be done with the load supplied. It is in none of the indices."""


@dataclass(frozen=True, kw_only=True)
class LayoutIndices:
    name: str
    load_points: tuple[LoadPoint, ...]
    warnings: tuple[Diagnostic, ...] = ()

    @property
    def energy_not_served_mwh_per_year(self) -> float | None:
        """Over all load points, partial loss included; `None` if a load's size is unknown."""
        if any(point.load_mw is None for point in self.load_points):
            return None
        return sum(
            indices.energy_not_served_mwh_per_year or 0.0
            for point in self.load_points
            for indices in (point.total_loss, point.partial_loss)
            if indices
        )


def evaluate_layout(
    layout: Layout,
    *,
    third_order: bool = False,
    temporary_failures: bool = True,
    weather: AdverseWeather | None = None,
    load_curve: ArrayLike | None = None,
) -> LayoutIndices:
    """Each load point's indices, with the events behind them.

    Common modes and normally open paths count whenever the layout has them. `load_curve` adds
    partial loss: equally likely load levels, such as a year's hourly readings, on any scale.
    """
    network = Network(layout.components)
    model = ContingencyModel(
        network=network,
        common_modes=layout.common_modes,
        highest_order=3 if third_order else 2,
        temporary=temporary_failures,
        weather=weather,
    )
    shortages = None if load_curve is None else Shortages(model, load_curve)
    warnings = [*layout.warnings, *_doubts(layout, weather)]
    points, needing_outages = [], []
    for load in members(network.of_kind("load")):
        part, interruptions = network.parts[load], Interruptions(model, load)
        in_series = [network.parts[i].figures for i in members(interruptions.unmaintainable())]
        planned = sum(each.maintenance_per_year * each.maintenance_hours for each in in_series)
        if planned:
            needing_outages.append(part.id)
        if shortages and shortages.short_when_intact(load):
            warnings.append(
                Diagnostic(
                    "short_when_intact",
                    f"{part.id} is short of capacity at peak with nothing out; "
                    "only what outages add to that is counted.",
                    subjects=[part.id],
                )
            )
        points.append(
            LoadPoint(
                id=part.id,
                load_mw=part.load_mw,
                total_loss=_indices(interruptions.events(), sized=part.load_mw is not None),
                partial_loss=_indices(shortages.events(load), sized=True) if shortages else None,
                planned_outage_hours_per_year=float(planned),
            )
        )
    if needing_outages:
        warnings.append(
            Diagnostic(
                "planned_hours_apart",
                "Some maintenance cannot be done without cutting off "
                f"{', '.join(needing_outages)}. Those planned hours are given apart and are not "
                "in the indices.",
                level=Level.NOTE,
                subjects=needing_outages,
            )
        )
    return LayoutIndices(name=layout.name, load_points=tuple(points), warnings=tuple(warnings))


def _indices(events: Iterable[Event], *, sized: bool) -> Indices:
    ranked = sorted(
        (event for event in events if event.per_year > 0),
        key=lambda event: (-event.hours_per_year, event.description),
    )
    rate = float(sum(event.per_year for event in ranked))
    hours = float(sum(event.hours_per_year for event in ranked))
    energy = float(sum(event.energy_mwh_per_year or 0 for event in ranked))
    return Indices(
        events=tuple(ranked),
        interruptions_per_year=rate,
        outage_hours_per_year=hours,
        mean_outage_hours=hours / rate if rate else None,
        energy_not_served_mwh_per_year=energy if sized else None,
    )


def _doubts(layout: Layout, weather: AdverseWeather | None) -> Iterable[Diagnostic]:
    figures = {part.id: part.figures for part in layout.components}
    if not any(each.failures_per_year for each in figures.values()):
        yield Diagnostic(
            "no_failure_rates",
            "No component has a failure rate, so the indices say nothing. Add their figures.",
            level=Level.DECISIVE,
        )
    if weather and all(each.adverse_weather_share is None for each in figures.values()):
        yield Diagnostic(
            "weather_changes_nothing",
            phrase(
                "No component has an {column:adverse_weather_share}, so the weather changes "
                "nothing."
            ),
        )

    def share_of_time_out(id_: str) -> float:
        each = figures[id_]
        hours, bunching = each.repair_hours, 1.0
        if weather and each.adverse_weather_share:
            bunching = max(each.adverse_weather_share / weather.share_of_time, 1)
            hours = min(hours, max(weather.spell_hours or hours, hours / bunching))
        return each.failures_per_year * bunching * hours / HOURS_PER_YEAR

    if often_out := [id_ for id_ in figures if share_of_time_out(id_) > _OFTEN_OUT]:
        yield (
            Diagnostic(
                "often_out",
                "The formulas assume rare outages, and overstate the risk from "
                f"{', '.join(often_out)} (out over {_OFTEN_OUT:.0%} of the "
                f"time{' in adverse weather' if weather else ''}).",
                subjects=often_out,
            )
        )
