"""From readings as measured to reference wind: the 10-minute mean at 10 m."""

from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Bools, Floats
from gridward.engine.diagnostics import Diagnostic, Level, phrase
from gridward.engine.weather.record import WeatherRecord
from gridward.engine.weather.settings import HazardSettings
from gridward.engine.wording import counted

REFERENCE_HEIGHT_M = 10.0
REFERENCE_MINUTES = 10.0
LONGEST_MEAN_MINUTES = 60.0
NEGLIGIBLE_SHARE = 0.001
"""Unconverted readings as rare as this are reported, but raise no warning."""


@dataclass(frozen=True, kw_only=True, eq=False)
class ReferenceWind:
    """One value for each reading of the record; NaN where it has no usable wind."""

    speed_ms: Floats
    from_gust: Bools
    conversions: tuple[str, ...]
    """What was applied to how many readings."""
    warnings: tuple[Diagnostic, ...]


def reference_wind(record: WeatherRecord, settings: HazardSettings | None = None) -> ReferenceWind:
    """Convert each mean of up to an hour; where there is none, the gust.

    >>> record = WeatherRecord(
    ...     time=["2020-02-10T02:00"], wind_speed_ms=20, height_m=17, averaging_minutes=60
    ... )
    >>> reference_wind(record).speed_ms.round(2).tolist()
    [19.07]
    """
    settings = settings or HazardSettings()
    has_speed = ~np.isnan(record.wind_speed_ms)
    too_long = has_speed & (record.averaging_minutes > LONGEST_MEAN_MINUTES)
    from_mean = has_speed & ~too_long
    from_gust = ~from_mean & ~np.isnan(record.gust_ms)
    if settings.as_measured and from_mean.any():
        # Unconverted gusts among means would win every maximum.
        from_gust[:] = False
    speed = np.where(from_mean, record.wind_speed_ms, np.where(from_gust, record.gust_ms, np.nan))

    conversions, warnings = [], []
    if too_long.any():
        conversions.append(
            Diagnostic(
                "long_means_left_out",
                f"Left out {counted(too_long.sum(), 'mean')} over more than an hour: "
                "such a mean hides a storm's peak.",
                level=Level.NOTE,
                severity=too_long.sum(),
            )
        )
    if settings.as_measured:
        conversions.append(
            Diagnostic(
                "not_converted",
                "Speeds are as measured, with no conversion for height or averaging.",
                level=Level.NOTE,
            )
        )
        if from_gust.any():
            warnings.append(
                Diagnostic(
                    "gusts_as_measured",
                    "The speeds are gusts as measured. Fragility curves take 10-minute means, "
                    "so any risk worked out from them is far too high.",
                    level=Level.DECISIVE,
                )
            )
    else:
        for step in (_to_ten_minutes, _to_ten_metres):
            applied, doubts = step(speed, record, from_gust, settings)
            conversions += applied
            warnings += doubts
        if not conversions and not warnings:
            conversions.append(
                Diagnostic(
                    "no_conversion_needed",
                    "The readings are 10-minute means at 10 m; none needed converting.",
                    level=Level.NOTE,
                )
            )
    return ReferenceWind(
        speed_ms=speed,
        from_gust=from_gust,
        conversions=tuple(conversions),
        warnings=tuple(warnings),
    )


def reference_factor(
    *, is_gust: bool, minutes: float | None, height_m: float, settings: HazardSettings
) -> float:
    """Times a speed of one measure, the reference wind. A mean of no stated time is of 10 minutes.

    >>> reference_factor(is_gust=False, minutes=60, height_m=10, settings=HazardSettings())
    1.06
    """
    record = WeatherRecord(
        time=np.zeros(1, "datetime64[s]"),
        wind_speed_ms=np.array(np.nan if is_gust else 1.0),
        gust_ms=np.array(1.0),
        height_m=np.array(height_m),
        averaging_minutes=np.array(minutes or REFERENCE_MINUTES),
    )
    return float(reference_wind(record, settings).speed_ms[0])


def measure_in_words(*, is_gust: bool, minutes: float | None) -> str:
    if is_gust:
        return "gusts"
    return f"{minutes:g}-minute means" if minutes else "a model's winds, taken as 10-minute means,"


def _to_ten_minutes(
    speed: Floats, record: WeatherRecord, from_gust: Bools, settings: HazardSettings
) -> tuple[list[Diagnostic], list[Diagnostic]]:
    """Converts `speed` in place; returns what was applied and what could not be."""
    applied: list[Diagnostic] = []
    doubts: list[Diagnostic] = []
    from_mean = ~np.isnan(speed) & ~from_gust
    minutes = record.averaging_minutes
    for period in np.unique(minutes[from_mean & (minutes > REFERENCE_MINUTES)]):
        chosen = from_mean & (minutes == period)
        share_of_hour = np.log(period / REFERENCE_MINUTES) / np.log(60 / REFERENCE_MINUTES)
        factor = 1 + (settings.hourly_factor - 1) * share_of_hour
        speed[chosen] *= factor
        noun = "hourly mean" if period == 60 else f"{period:g}-minute mean"
        applied.append(
            Diagnostic(
                f"means_of_{period:.0f}_minutes_converted",
                f"Multiplied {counted(chosen.sum(), noun)} by {factor:.4g}.",
                level=Level.NOTE,
                severity=chosen.sum(),
            )
        )
    if from_gust.any():
        speed[from_gust] /= settings.gust_factor
        applied.append(
            Diagnostic(
                "gusts_converted",
                f"Divided {counted(from_gust.sum(), 'gust')} by {settings.gust_factor:g}, "
                "for want of a mean speed.",
                level=Level.NOTE,
                severity=from_gust.sum(),
            )
        )
    if shorter := np.sum(from_mean & (minutes < REFERENCE_MINUTES)):
        applied.append(
            Diagnostic(
                "short_means_taken",
                f"Took {counted(shorter, 'mean')} over less than 10 minutes as 10-minute means, "
                "which errs on the high side.",
                level=Level.NOTE,
                severity=shorter,
            )
        )
    if unknown := np.count_nonzero(from_mean & np.isnan(minutes)):
        (applied if unknown < NEGLIGIBLE_SHARE * from_mean.sum() else doubts).append(
            Diagnostic(
                "unknown_averaging",
                f"The averaging time is unknown for {_part(unknown, speed)}, taken as 10-minute "
                f"means. If they are hourly means, they are {1 - 1 / settings.hourly_factor:.0%} "
                "too low.",
                severity=unknown / from_mean.sum(),
            )
        )
    return applied, doubts


def _to_ten_metres(
    speed: Floats, record: WeatherRecord, from_gust: Bools, settings: HazardSettings
) -> tuple[list[Diagnostic], list[Diagnostic]]:
    """Converts `speed` in place; returns what was applied and what could not be."""
    applied: list[Diagnostic] = []
    doubts: list[Diagnostic] = []
    has_wind, has_height = ~np.isnan(speed), ~np.isnan(record.height_m)
    elsewhere = has_wind & has_height & (record.height_m != REFERENCE_HEIGHT_M)
    if elsewhere.any():
        heights = record.height_m[elsewhere]
        moves = np.flatnonzero(np.diff(heights, prepend=0))  # few, and a power is slow
        factors = (REFERENCE_HEIGHT_M / heights[moves]) ** settings.height_exponent
        speed[elsewhere] *= factors.repeat(np.diff(moves, append=len(heights)))
        span = " to ".join(f"{height:g}" for height in sorted({heights.min(), heights.max()}))
        applied.append(
            Diagnostic(
                "heights_converted",
                f"Brought {counted(len(heights), 'reading')} from a height of {span} m to 10 m, "
                f"with the exponent {settings.height_exponent:g}.",
                level=Level.NOTE,
                severity=np.abs(heights - REFERENCE_HEIGHT_M).max(),
            )
        )
    if unknown := np.count_nonzero(has_wind & ~has_height):
        (applied if unknown < NEGLIGIBLE_SHARE * has_wind.sum() else doubts).append(
            Diagnostic(
                "unknown_height",
                f"The anemometer's height is unknown for {_part(unknown, speed)}, taken as "
                "measured at 10 m.",
                fix=_error_at_usual_height(record.height_m[has_wind & has_height], settings),
                severity=unknown / has_wind.sum(),
            )
        )
    return applied, doubts


def _error_at_usual_height(known_heights_m: Floats, settings: HazardSettings) -> str:
    usual_m = np.median(known_heights_m) if len(known_heights_m) else REFERENCE_HEIGHT_M
    error = (usual_m / REFERENCE_HEIGHT_M) ** settings.height_exponent - 1
    if abs(error) < 0.005:
        return ""
    return phrase(
        "If they are from $height m, the station's usual height, they are $error: import them "
        "again with {values=height_m=$height}.",
        height=f"{usual_m:g}",
        error=f"{abs(error):.0%} too {'high' if error > 0 else 'low'}",
    )


def _part(number: int | np.intp, speed: Floats) -> str:
    total = np.count_nonzero(~np.isnan(speed))
    return f"{'all' if number == total else f'{number:,} of'} {counted(total, 'wind reading')}"
