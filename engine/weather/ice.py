"""Radial ice on conductors: as measured, or else by Jones's simple model (CRREL, 1998)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.weather.record import (
    DAY,
    HOUR,
    PrecipitationForm,
    WeatherRecord,
    is_absent,
    seconds_of,
)
from gridward.engine.wording import counted

ICE_DENSITY = 0.9
"""Relative to water."""
LONGEST_AMOUNT_SECONDS = 6 * HOUR
NEARBY_SECONDS = 3 * HOUR
"""How far off a reading of wind or temperature may be, and still stand for the moment."""

IceSource = Literal["none", "measured", "modelled", "measured and modelled"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Ice:
    source: IceSource
    thickness_mm: Floats
    """At each reading of the record; 0 where nothing is known."""
    freezing_hours: float = 0.0
    """Of precipitation that the model counted."""
    hours_left_out: float = 0.0
    """Of precipitation at or below 0 °C that may have been snow."""
    greatest_if_liquid_mm: float = 0.0
    """The greatest thickness, had those hours counted."""
    warnings: tuple[Diagnostic, ...] = ()

    @property
    def greatest_mm(self) -> float:
        return float(self.thickness_mm.max())


def ice_growth_mm_per_hour(*, precipitation_mm_per_hour: ArrayLike, wind_ms: ArrayLike) -> Floats:
    """Freezing rain that falls on a conductor, and that the wind drives against it.

    >>> print(ice_growth_mm_per_hour(precipitation_mm_per_hour=2, wind_ms=5).round(4))
    1.0432
    """
    falling = np.asarray(precipitation_mm_per_hour, dtype=float)
    water_g_per_m3 = 0.067 * falling**0.846
    driven = 3.6 * np.asarray(wind_ms, dtype=float) * water_g_per_m3
    return np.asarray(np.hypot(falling, driven) / (ICE_DENSITY * np.pi))


def estimate_ice(record: WeatherRecord, wind_ms: Floats, *, assume_liquid: bool = False) -> Ice:
    """Ice through the record, given the wind at each of its readings (NaN where unknown)."""
    seconds = seconds_of(record.time)
    has_measurements = not is_absent(record.ice_mm)
    measured = _measured(record) if has_measurements else record.ice_mm
    rows, period_seconds = _precipitation_periods(record)
    lacking = _lacking(record, rows)
    if lacking and not has_measurements:
        warning = Diagnostic(
            "no_ice_estimate",
            f"The record cannot support an ice estimate: it has no measured ice, {lacking}. "
            "Storms are taken as free of ice, which understates the risk where icing occurs.",
        )
        return Ice(source="none", thickness_mm=np.zeros(len(record)), warnings=(warning,))
    known = ~np.isnan(measured)
    if lacking or known.all():
        return Ice(
            source="measured",
            thickness_mm=np.nan_to_num(measured),
            warnings=_part_known(record, wind_ms, _months(record, known)),
        )

    is_wet = record.precipitation_mm[rows] > 0
    wet, wet_seconds = rows[is_wet], period_seconds[is_wet]
    hours, amount = wet_seconds / HOUR, record.precipitation_mm[wet]
    form = _form_over_periods(record, wet, wet_seconds)
    cold = _nearest(seconds, record.temperature_c, wet) <= 0
    wind = _nearest(seconds, wind_ms, wet)
    growth = hours * ice_growth_mm_per_hour(
        precipitation_mm_per_hour=amount / hours, wind_ms=np.nan_to_num(wind)
    )
    by_code = form == PrecipitationForm.FREEZING
    certain = by_code | (cold & (form == PrecipitationForm.LIQUID))
    may_be_snow = (form == PrecipitationForm.UNKNOWN) | (form == PrecipitationForm.MIXED)
    doubtful = cold & may_be_snow

    def thickness(freezing: Bools) -> Floats:
        return np.where(known, measured, _accumulated(record, wet[freezing], growth[freezing]))

    freezing = certain | doubtful if assume_liquid else certain
    thickness_mm = thickness(freezing)
    if_liquid_mm = thickness(certain | doubtful).max() if doubtful.any() else thickness_mm.max()
    doubtful_hours = float(hours[doubtful & ~known[wet]].sum())
    warnings = []
    if doubtful_hours:
        warnings.append(_may_be_snow(doubtful_hours, if_liquid_mm, counted_in=assume_liquid))
    if windless := hours[freezing & np.isnan(wind)].sum():
        warnings.append(
            Diagnostic(
                "ice_without_wind",
                f"The wind is unknown in {_hours(windless)} of freezing rain, taken as calm, "
                "which understates the ice.",
                severity=windless,
            )
        )
    if unmeasured := _freezing_reports_without_amount(record, rows, period_seconds):
        warnings.append(
            Diagnostic(
                "ice_without_amount",
                f"No amount of precipitation goes with {counted(unmeasured, 'report')} of freezing "
                "rain or drizzle, so no ice is counted there.",
                severity=unmeasured,
            )
        )
    modelled = np.intersect1d(
        _months(record, rows), _months(record, ~np.isnan(record.temperature_c))
    )
    return Ice(
        source="measured and modelled" if has_measurements else "modelled",
        thickness_mm=thickness_mm,
        freezing_hours=float(hours[freezing].sum()),
        hours_left_out=0.0 if assume_liquid else doubtful_hours,
        greatest_if_liquid_mm=float(if_liquid_mm),
        warnings=(
            *warnings,
            *_part_known(record, wind_ms, np.union1d(modelled, _months(record, known))),
        ),
    )


def _lacking(record: WeatherRecord, precipitation_rows: Ints) -> str:
    lacking = []
    if is_absent(record.precipitation_mm):
        lacking.append("no precipitation")
    elif len(precipitation_rows) == 0:
        lacking.append("only precipitation totals over more than 6 hours")
    if is_absent(record.temperature_c):
        lacking.append("no temperature")
    return ("and " if len(lacking) == 1 else "") + " and ".join(lacking)


def _precipitation_periods(record: WeatherRecord) -> tuple[Ints, Floats]:
    """The readings of precipitation that are fine enough to use, and the seconds each covers."""
    rows = np.flatnonzero(~np.isnan(record.precipitation_mm))
    if len(rows) < 2:
        return rows, np.full(len(rows), float(HOUR))
    gaps = np.diff(seconds_of(record.time)[rows])
    # Dry hours may be left blank, so even the usual gap is no longer than the record's own step.
    usual = min(np.median(gaps), max(np.median(np.diff(seconds_of(record.time))), np.min(gaps)))
    before, after = np.append(usual, gaps), np.append(gaps, usual)
    # After a hole in the record, an amount covers an ordinary interval and not the hole.
    period = np.minimum(before, np.maximum(after, usual))
    if usual <= LONGEST_AMOUNT_SECONDS:
        period[(period > LONGEST_AMOUNT_SECONDS) & (before != after)] = usual
    fine = period <= LONGEST_AMOUNT_SECONDS
    return rows[fine], period[fine]


def _form_over_periods(record: WeatherRecord, rows: Ints, period_seconds: Floats) -> Ints:
    """Freezing if any report within the period says so; else the latest form since its start."""
    seconds, form = seconds_of(record.time), record.precipitation_form
    start = seconds[rows] - period_seconds
    latest = _latest(form != PrecipitationForm.UNKNOWN)[rows]
    stated = np.where((latest >= 0) & (seconds[latest] >= start), form[latest], 0)
    frozen = _latest(form == PrecipitationForm.FREEZING)[rows]
    return np.where((frozen >= 0) & (seconds[frozen] > start), PrecipitationForm.FREEZING, stated)


def _freezing_reports_without_amount(record: WeatherRecord, rows: Ints, periods: Floats) -> int:
    seconds = seconds_of(record.time)
    reports = seconds[record.precipitation_form == PrecipitationForm.FREEZING]
    period_starts = np.append(seconds[rows] - periods, np.inf)
    return int(np.sum(period_starts[np.searchsorted(seconds[rows], reports)] >= reports))


def _accumulated(record: WeatherRecord, rows: Ints, growth_mm: Floats) -> Floats:
    """Ice stays until a thaw, or until a day has passed without word of the temperature."""
    seconds = seconds_of(record.time)
    added = np.zeros(len(record))
    added[rows] = growth_mm
    heard = np.append(-1, _latest(~np.isnan(record.temperature_c) | (added > 0))[:-1])
    forgotten = (heard < 0) | (seconds - seconds[heard] > DAY)
    thaw = record.temperature_c > 0
    total = np.cumsum(added)
    gone = np.where(thaw, total, np.where(forgotten, np.append(0.0, total[:-1]), 0.0))
    return np.asarray(total - np.maximum.accumulate(gone))


def _measured(record: WeatherRecord) -> Floats:
    """Each measurement holds until the next is due, for a day at most, or until a thaw."""
    seconds, has_value = seconds_of(record.time), ~np.isnan(record.ice_mm)
    gaps = np.diff(seconds[has_value])
    holds_seconds = min(np.median(gaps), DAY) if len(gaps) else DAY
    latest = _latest(has_value)
    current = (latest >= 0) & (seconds - seconds[latest] < holds_seconds)
    thawed = _latest(record.temperature_c > 0) > latest
    return np.where(current, np.where(thawed, 0.0, record.ice_mm[latest]), np.nan)


def _latest(happens: Bools) -> Ints:
    """For each reading, the last one up to it at which something happens; −1 if none."""
    return np.maximum.accumulate(np.where(happens, np.arange(len(happens)), -1))


def _nearest(seconds: Ints, values: Floats, rows: Ints) -> Floats:
    known = np.flatnonzero(~np.isnan(values))
    if len(known) == 0:
        return np.full(len(rows), np.nan)
    following = np.searchsorted(known, rows)
    before, after = (
        known[np.maximum(following - 1, 0)],
        known[np.minimum(following, len(known) - 1)],
    )
    to_before, to_after = (np.abs(seconds[side] - seconds[rows]) for side in (before, after))
    nearest = values[np.where(to_before <= to_after, before, after)]
    return np.where(np.minimum(to_before, to_after) <= NEARBY_SECONDS, nearest, np.nan)


def _months(record: WeatherRecord, rows: Ints | Bools) -> Ints:
    day = seconds_of(record.time)[rows] // DAY
    days = np.append(day[:1], day[1:][day[1:] != day[:-1]]).astype("datetime64[D]")
    return np.unique(days.astype("datetime64[M]").astype(np.int64))


def _part_known(record: WeatherRecord, wind_ms: Floats, ice_months: Ints) -> tuple[Diagnostic, ...]:
    wind_months = _months(record, ~np.isnan(wind_ms))
    known = np.isin(wind_months, ice_months).sum()
    if known >= 0.9 * len(wind_months):
        return ()
    return (
        Diagnostic(
            "ice_partly_known",
            f"Ice is known in only {known:,} of the {counted(len(wind_months), 'month')} with "
            "wind. Storms in the others are taken as free of ice, which understates how often ice "
            "occurs.",
            severity=1 - known / len(wind_months),
        ),
    )


def _may_be_snow(hours: float, if_liquid_mm: float, *, counted_in: bool) -> Diagnostic:
    subject = f"{_hours(hours)} of precipitation of unknown or mixed form at or below 0 °C"
    if counted_in:
        return Diagnostic(
            "ice_may_be_snow",
            f"Counted {subject} as freezing rain. Where it was snow, the ice is overstated.",
            severity=hours,
        )
    return Diagnostic(
        "ice_left_out",
        f"Left out {subject}, since it may have been snow. As freezing rain it would bring the "
        f"greatest ice to {if_liquid_mm:.1f} mm;",
        fix="pass {assume_liquid} to count it.",
        severity=if_liquid_mm,
        values={"hours": hours, "ice_if_liquid_mm": if_liquid_mm},
    )


def _hours(hours: float) -> str:
    return counted(hours, "hour") if hours >= 1 else counted(hours * 60, "minute")
