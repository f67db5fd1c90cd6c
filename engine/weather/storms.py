"""The storms of a record: runs of strong wind, with their direction and ice."""

from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Floats, Ints, Times
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.weather.annual_maxima import WindSeries
from gridward.engine.weather.climate import Storms
from gridward.engine.weather.conversion import REFERENCE_MINUTES
from gridward.engine.weather.record import HOUR, seconds_of
from gridward.engine.wording import counted

MINUTES_PER_YEAR = 365.25 * 24 * 60
FEW_STORMS = 20
_DIRECTIONS = 25
"""Odd, so that no two are opposite: a line cannot tell those apart."""
_STORMS_IN_EVERY_DIRECTION = 100


@dataclass(frozen=True, kw_only=True, eq=False)
class RecordedStorms:
    """Every storm of the record in order of time, whether or not it has a direction."""

    start: Times
    end: Times
    peak_time: Times
    peak_ms: Floats
    direction_deg: Floats
    """At the peak; NaN if unknown."""
    ice_mm: Floats
    """The greatest thickness during the storm."""
    per_year: float
    """Times a storm's weight in the climate, this is its yearly rate in a back-test."""

    def __len__(self) -> int:
        return len(self.peak_ms)


def run_starts(time: Times, *, gap_hours: float) -> Ints:
    """Where each run of readings that are at most `gap_hours` apart begins."""
    return np.flatnonzero(np.diff(seconds_of(time), prepend=-np.inf) > gap_hours * HOUR)


def storms_from_all_sides(*, peak_ms: float) -> Storms:
    """The stand-in where no storm is known: one dry reading, from any direction alike."""
    directions = np.linspace(0, 360, 3 * _DIRECTIONS, endpoint=False)
    return Storms.from_readings(speed_ms=peak_ms, direction_deg=directions)


def find_storms(
    wind: WindSeries, ice_mm: Floats, *, speed_ms: float, gap_hours: float
) -> tuple[RecordedStorms | None, Storms, list[Diagnostic], list[Diagnostic]]:
    """The storms for listing, those for the climate, notes and warnings."""
    strong = np.flatnonzero(wind.speed_ms >= speed_ms)
    if len(strong) == 0:
        warning = Diagnostic(
            "no_storm_on_record",
            f"The wind never reaches {speed_ms:g} m/s, so the record has no storm. "
            "Storms are taken as dry, and as coming from every direction alike.",
        )
        return None, storms_from_all_sides(peak_ms=speed_ms), [], [warning]

    time, speed, ice = wind.time[strong], wind.speed_ms[strong], ice_mm[strong]
    direction = wind.direction_deg[strong]
    # A gust tells of the worst ten minutes, however long the interval that it tops.
    duration = wind.duration_minutes[strong]
    duration = np.where(wind.from_gust[strong], np.minimum(duration, REFERENCE_MINUTES), duration)
    starts = run_starts(time, gap_hours=gap_hours)
    sizes = np.diff(starts, append=len(strong))
    storm_id = np.repeat(np.arange(len(starts)), sizes)
    at_peak = np.flatnonzero(speed == np.maximum.reduceat(speed, starts)[storm_id])
    peaks = at_peak[np.searchsorted(at_peak, starts)]
    recorded = RecordedStorms(
        start=time[starts],
        end=time[starts + sizes - 1],
        peak_time=time[peaks],
        peak_ms=speed[peaks],
        direction_deg=direction[peaks],
        ice_mm=np.maximum.reduceat(ice, starts),
        per_year=float(len(starts) / wind.duration_minutes.sum() * MINUTES_PER_YEAR),
    )

    notes, warnings = [], []
    if np.isnan(direction).all():
        source, direction, weight = _spread_over_directions(recorded)
        copy_id = np.repeat(np.arange(len(source)), sizes[source])
        first_reading = np.cumsum(sizes[source]) - sizes[source]
        kept = np.arange(len(copy_id)) + (starts[source] - first_reading)[copy_id]
        storm_id, direction = copy_id, direction[copy_id]
        warnings.append(
            Diagnostic(
                "no_storm_directions",
                "The record gives no wind direction in any storm, so every direction is taken as "
                "equally likely.",
            )
        )
    else:
        kept = np.flatnonzero(~np.isnan(direction))
        storm_id, direction, weight = storm_id[kept], direction[kept], None
        remaining = len(np.unique(storm_id))
        if len(kept) < len(strong):
            notes.append(
                Diagnostic(
                    "storm_readings_left_out",
                    f"Left out {counted(len(strong) - len(kept), 'storm reading')} without a "
                    f"direction, which leaves {remaining:,} of {counted(len(starts), 'storm')}.",
                    level=Level.NOTE,
                    severity=1 - len(kept) / len(strong),
                )
            )
        if remaining < FEW_STORMS:
            warnings.append(
                Diagnostic(
                    "few_storms",
                    f"Storm directions and ice rest on only {counted(remaining, 'storm')}.",
                    severity=-remaining,
                    values={"storms": remaining},
                )
            )
    storms = Storms.from_readings(
        storm_id=storm_id,
        speed_ms=speed[kept],
        direction_deg=direction,
        ice_mm=ice[kept],
        duration_minutes=duration[kept],
        weight=weight,
    )
    return recorded, storms, notes, warnings


def _spread_over_directions(recorded: RecordedStorms) -> tuple[Ints, Floats, Floats]:
    """Copies of the storms: which storm each is, its direction and its weight.

    The strongest and the iciest storms, which can matter one by one, come from every direction.
    The many others take the directions in turn, so the climate stays near the record's size.
    """
    by_peak = np.argsort(-recorded.peak_ms, kind="stable")
    by_ice = by_peak[np.argsort(-recorded.ice_mm[by_peak], kind="stable")]
    everywhere = np.zeros(len(recorded), dtype=bool)
    everywhere[by_peak[:_STORMS_IN_EVERY_DIRECTION]] = True
    everywhere[by_ice[:_STORMS_IN_EVERY_DIRECTION]] = True
    others = by_ice[~everywhere[by_ice]]
    # Whole turns only, or some directions would get one storm more than the rest.
    odd_ones, in_turn = np.split(others, [len(others) % _DIRECTIONS])
    everywhere[odd_ones] = True
    copied = np.repeat(np.flatnonzero(everywhere), _DIRECTIONS)
    source = np.concatenate([copied, in_turn])
    weight = np.concatenate([np.full(len(copied), 1 / _DIRECTIONS), np.ones(len(in_turn))])
    # A stride of 7 keeps storms of like strength from sharing a side.
    turn = np.arange(len(source), dtype=float) * 7 % _DIRECTIONS
    return source, turn * (360 / _DIRECTIONS), weight
