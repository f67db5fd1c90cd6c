"""From a station's record, or its yearly maxima, to its hazard and climate."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.weather import checks
from gridward.engine.weather.annual_maxima import AnnualMaxima, WindSeries, annual_maxima
from gridward.engine.weather.climate import Climate, Gumbel, Storms
from gridward.engine.weather.conversion import reference_wind
from gridward.engine.weather.extremes import (
    FEWEST_YEARS,
    ExtremeFit,
    PlottingPositions,
    ReturnLevel,
    fit_maxima,
    fit_peaks,
    plotting_positions,
)
from gridward.engine.weather.ice import Ice, estimate_ice
from gridward.engine.weather.record import WeatherRecord
from gridward.engine.weather.rose import WindRose, wind_rose
from gridward.engine.weather.settings import HazardSettings
from gridward.engine.weather.storms import (
    RecordedStorms,
    find_storms,
    run_starts,
    storms_from_all_sides,
)
from gridward.engine.wording import counted, listed


@dataclass(frozen=True, kw_only=True, eq=False)
class Hazard:
    """All that is known of a station's wind and ice."""

    climate: Climate
    maxima: AnnualMaxima
    fit: ExtremeFit
    """By the method chosen."""
    gumbel_fit: ExtremeFit
    """Behind the climate: `fit` itself if that is a Gumbel distribution, else one by likelihood."""
    return_levels: tuple[ReturnLevel, ...]
    recorded_storms: RecordedStorms | None
    rose: WindRose | None
    ice: Ice | None
    """None if only the maxima were given."""
    wind: WindSeries | None = None
    """The reference wind of every reading that has one."""
    wind_ice_mm: Floats | None = None
    """At those readings."""
    conversions: tuple[str, ...]
    """What was applied to how many readings."""
    notes: tuple[str, ...]
    """What else was done: years and readings left out."""
    warnings: tuple[Diagnostic, ...]

    @property
    def years_used(self) -> int:
        return int(self.maxima.used.sum())

    @property
    def plotting_positions(self) -> PlottingPositions:
        used = self.maxima.used
        return plotting_positions(self.maxima.year[used], self.maxima.speed_ms[used])


def hazard_from_record(record: WeatherRecord, settings: HazardSettings | None = None) -> Hazard:
    """Convert the wind, fit its extremes, and find the storms, the wind rose and the ice."""
    settings = settings or HazardSettings()
    reference = reference_wind(record, settings)
    has_wind = ~np.isnan(reference.speed_ms)
    rows = slice(None) if has_wind.all() else has_wind
    if not has_wind.any():
        raise InputError(
            "The record has no usable wind. It needs gusts, or mean speeds over an hour or less."
        )
    time, speed, from_gust = record.time[rows], reference.speed_ms[rows], reference.from_gust[rows]
    maxima, duration_minutes, year_index = annual_maxima(
        time,
        speed,
        min_coverage=settings.min_coverage,
        year_start_month=settings.year_start_month,
    )
    notes = _years_left_out(maxima, settings)
    wind = WindSeries(
        time=time,
        speed_ms=speed,
        direction_deg=record.wind_direction_deg[rows],
        from_gust=from_gust,
        duration_minutes=duration_minutes,
        year_index=year_index,
    )
    gumbel_fit = _gumbel_fit(maxima, settings)
    fit = _peaks_fit(wind, maxima, settings) if settings.method == "peaks" else None
    fit = fit or _chosen_fit(maxima, gumbel_fit, settings)
    ice = estimate_ice(record, reference.speed_ms, assume_liquid=settings.assume_liquid)
    ice_mm = ice.thickness_mm[rows]
    recorded, storms, storm_notes, storm_warnings = find_storms(
        wind,
        ice_mm,
        speed_ms=settings.storm_speed_ms,
        gap_hours=settings.storm_gap_hours,
    )
    measured_ms = np.where(reference.from_gust, record.gust_ms, record.wind_speed_ms)[rows]
    return Hazard(
        climate=_climate(gumbel_fit, storms, settings),
        maxima=maxima,
        fit=fit,
        gumbel_fit=gumbel_fit,
        return_levels=_return_levels(fit, settings),
        recorded_storms=recorded,
        rose=wind_rose(wind, sectors=settings.rose_sectors),
        ice=ice,
        wind=wind,
        wind_ice_mm=ice_mm,
        conversions=reference.conversions,
        notes=(*notes, *storm_notes, *_fit_notes(fit, gumbel_fit)),
        warnings=(
            *_fit_warnings(maxima, fit, settings),
            *checks.anemometer_warnings(time, measured_ms),
            *checks.sampling_warnings(wind, maxima),
            *reference.warnings,
            *storm_warnings,
            *ice.warnings,
        ),
    )


def hazard_from_maxima(
    *, year: ArrayLike, speed_ms: ArrayLike, settings: HazardSettings | None = None
) -> Hazard:
    """The hazard of a station known only by one maximum a year, taken as reference wind."""
    settings = settings or HazardSettings()
    years, speeds = np.asarray(year, dtype=np.int64), np.asarray(speed_ms, dtype=float)
    if years.ndim != 1 or years.shape != speeds.shape or len(np.unique(years)) < len(years):
        raise InputError("Give one maximum for each year, and each year once.")
    order, unknown = np.argsort(years), np.full(len(years), np.nan)
    maxima = AnnualMaxima(
        year=years[order],
        speed_ms=speeds[order],
        time=np.full(len(years), np.datetime64("NaT", "s")),
        coverage=unknown,
        step_minutes=unknown,
        used=np.ones(len(years), dtype=bool),
    )
    gumbel_fit = _gumbel_fit(maxima, settings)
    fit = _chosen_fit(maxima, gumbel_fit, settings)
    return Hazard(
        climate=_climate(gumbel_fit, storms_from_all_sides(peak_ms=gumbel_fit.loc_ms), settings),
        maxima=maxima,
        fit=fit,
        gumbel_fit=gumbel_fit,
        return_levels=_return_levels(fit, settings),
        recorded_storms=None,
        rose=None,
        ice=None,
        conversions=("The yearly maxima are used as given, with no conversion.",),
        notes=_fit_notes(fit, gumbel_fit),
        warnings=(
            *_fit_warnings(maxima, fit, settings),
            Diagnostic(
                "maxima_taken_as_means",
                "The maxima are taken as 10-minute means at 10 m. If they are gusts or fastest "
                "miles, any risk worked out from them is far too high.",
            ),
            Diagnostic(
                "maxima_without_storms",
                "Yearly maxima tell nothing of storms, so these are taken as free of ice, and as "
                "coming from every direction alike.",
            ),
        ),
    )


def _years_left_out(maxima: AnnualMaxima, settings: HazardSettings) -> list[Diagnostic]:
    """Refuses a record with too few complete years."""
    rule = f"{settings.min_coverage * 100:g}% of the expected readings"
    # Rounded down, so that a year just short of the rule never seems to meet it.
    years = [f"{year} ({int(share * 100 + 1e-9)}%)" for year, share in maxima.left_out.items()]
    notes = [
        Diagnostic(
            "years_left_out",
            f"Left out {counted(len(years), 'year')} with under {rule}: {listed(years)}.",
            level=Level.NOTE,
            severity=len(years),
        )
    ]
    if maxima.used.sum() < FEWEST_YEARS:
        raise InputError(
            f"A fit needs {FEWEST_YEARS} years with at least {rule}, and the record has "
            f"{maxima.used.sum()}. {notes[0] + ' ' if years else ''}"
            "Import more years, or use a station with a longer record."
        )
    return notes if years else []


def _gumbel_fit(maxima: AnnualMaxima, settings: HazardSettings) -> ExtremeFit:
    return fit_maxima(
        maxima.speed_ms[maxima.used],
        method="moments" if settings.method == "moments" else "gumbel",
        samples=settings.bootstrap_samples,
        seed=settings.seed,
    )


def _chosen_fit(maxima: AnnualMaxima, gumbel: ExtremeFit, settings: HazardSettings) -> ExtremeFit:
    if settings.method == gumbel.method:
        return gumbel
    return fit_maxima(
        maxima.speed_ms[maxima.used],
        method=settings.method,
        samples=settings.bootstrap_samples,
        seed=settings.seed,
    )


def _peaks_fit(wind: WindSeries, maxima: AnnualMaxima, settings: HazardSettings) -> ExtremeFit:
    counts = maxima.used[wind.year_index]
    time, speed = wind.time[counts], wind.speed_ms[counts]
    threshold = settings.peaks_threshold_ms or _usual_threshold(speed, maxima)
    above = speed > threshold
    starts = run_starts(time[above], gap_hours=settings.storm_gap_hours)
    return fit_peaks(
        np.maximum.reduceat(speed[above], starts),
        threshold_ms=threshold,
        years=float(maxima.coverage[maxima.used].sum()),
        samples=settings.bootstrap_samples,
        seed=settings.seed,
    )


def _usual_threshold(speed_ms: Floats, maxima: AnnualMaxima) -> float:
    """What 19 yearly maxima in 20 exceed, and so about three storms a year.

    It is set midway between two recorded speeds, or rounded readings would bias the excesses.
    """
    level = np.quantile(maxima.speed_ms[maxima.used], 0.05)
    below = speed_ms[speed_ms < level].max(initial=0.0)
    return float((below + speed_ms[speed_ms >= level].min()) / 2)


def _climate(fit: ExtremeFit, storms: Storms, settings: HazardSettings) -> Climate:
    return Climate(
        annual_maximum=Gumbel(loc_ms=fit.loc_ms, scale_ms=fit.scale_ms),
        storms=storms,
        storm_rate=settings.storm_rate,
        threshold_ms=settings.threshold_ms,
    )


def _return_levels(fit: ExtremeFit, settings: HazardSettings) -> tuple[ReturnLevel, ...]:
    periods = settings.return_periods_years
    return fit.return_levels(periods, confidence=settings.confidence) if len(periods) else ()


def _fit_notes(fit: ExtremeFit, gumbel_fit: ExtremeFit) -> tuple[str, ...]:
    if fit is gumbel_fit:
        return ()
    return (
        Diagnostic(
            "line_risk_uses_gumbel",
            "The chosen distribution gives the return levels only; line risk uses the Gumbel fit.",
            level=Level.NOTE,
        ),
    )


def _fit_warnings(
    maxima: AnnualMaxima, fit: ExtremeFit, settings: HazardSettings
) -> list[Diagnostic]:
    warnings = checks.maxima_warnings(maxima.year[maxima.used], maxima.speed_ms[maxima.used])
    if thin := np.sum(maxima.used & (maxima.coverage < HazardSettings.min_coverage)):
        warnings.append(
            Diagnostic(
                "part_years_fitted",
                f"The fit includes {counted(thin, 'year')} with under "
                f"{HazardSettings.min_coverage:.0%} of the expected readings. A part year's low "
                "maximum widens the distribution, and can raise the 50-year wind by nearly half.",
                level=Level.DECISIVE,
                severity=thin,
                values={"years": thin},
            )
        )
    return warnings + checks.fit_warnings(fit, min(settings.return_periods_years, default=50))
