"""Signs that a record, or the fit to it, should not be trusted."""

from functools import lru_cache

import numpy as np

from gridward.engine.arrays import Floats, Ints, Times
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.weather.annual_maxima import AnnualMaxima, WindSeries
from gridward.engine.weather.estimators import gumbel_by_likelihood
from gridward.engine.weather.extremes import ExtremeFit
from gridward.engine.weather.record import DAY, HOUR, seconds_of
from gridward.engine.wording import counted, listed

SHORT_RECORD_YEARS = 10
FALSE_ALARM_CHANCE = 0.01
DEAD_DAYS = 5
STUCK_DAYS = 2
LIGHT_AIR_MS = 2.5
"""Light air can read the same for days, above all in whole m/s or knots."""
FEWEST_STUCK_READINGS = 10


def anemometer_warnings(time: Times, measured_ms: Floats) -> list[Diagnostic]:
    """Spells in which the speed, as measured, never changed."""
    seconds = seconds_of(time)
    repeats = (measured_ms[1:] == measured_ms[:-1]) & (np.diff(seconds) <= DAY)
    first, last = np.flatnonzero(np.diff(repeats, prepend=False, append=False)).reshape(-1, 2).T
    days, value = (seconds[last] - seconds[first]) / DAY, measured_ms[first]
    suspect = (last - first + 1 >= FEWEST_STUCK_READINGS) & (
        days >= np.where(value < LIGHT_AIR_MS, DEAD_DAYS, STUCK_DAYS)
    )
    warnings = []
    for fault, spells in (("dead", suspect & (value == 0)), ("stuck", suspect & (value > 0))):
        if spells.any():
            worst = np.argmax(days * spells)
            others = f", the longest of {spells.sum()} such spells" if spells.sum() > 1 else ""
            warnings.append(
                Diagnostic(
                    f"{fault}_anemometer",
                    f"The anemometer may have been {fault}: it read {value[worst]:g} m/s for "
                    f"{counted(days[worst], 'day')} from "
                    f"{time[first[worst]].astype('datetime64[D]')}{others}. Those readings still "
                    "count; if they are wrong, remove them.",
                    severity=days[worst],
                    values={"days": days[worst]},
                )
            )
    return warnings


def sampling_warnings(wind: WindSeries, maxima: AnnualMaxima) -> list[Diagnostic]:
    """Years in use whose readings are too far apart, or too weak, to have caught the peak."""
    warnings = []
    starts = np.searchsorted(wind.year_index, np.arange(len(maxima.year)))
    readings = np.diff(starts, append=len(wind.year_index))
    of_means = np.add.reduceat(wind.from_gust, starts, dtype=np.int64) < readings / 2
    sparse = maxima.used & of_means & (maxima.step_minutes * 60 > HOUR)
    if sparse.any():
        warnings.append(
            Diagnostic(
                "sparse_readings",
                f"In {counted(sparse.sum(), 'year')} the wind was read only every "
                f"{maxima.step_minutes[sparse].max() / 60:g} hours. Peaks between readings were "
                "missed, so the fit is too low.",
                level=Level.DECISIVE,
                severity=sparse.sum() / maxima.used.sum(),
            )
        )
    if len(set(of_means[maxima.used])) == 2:
        warnings.append(
            Diagnostic(
                "maxima_partly_gusts",
                f"The maxima come from gusts in {counted(np.sum(maxima.used & ~of_means), 'year')} "
                "and from mean speeds in the rest, so the fit depends on the gust factor.",
                severity=np.sum(maxima.used & ~of_means),
            )
        )
    mean_ms = np.add.reduceat(wind.speed_ms, starts) / readings
    compared = maxima.used & of_means
    if compared.any() and (weak := compared & (mean_ms < np.median(mean_ms[compared]) / 2)).any():
        warnings.append(
            Diagnostic(
                "weak_years",
                f"The mean wind of {listed([str(year) for year in maxima.year[weak]])} is under "
                "half that of a usual year. Check for a failing anemometer or a change of unit.",
                severity=weak.sum(),
            )
        )
    return warnings


def maxima_warnings(year: Ints, maxima_ms: Floats) -> list[Diagnostic]:
    """A short record, an outlier or a step, in maxima given in order of year."""
    warnings = []
    if len(year) < SHORT_RECORD_YEARS:
        warnings.append(
            Diagnostic(
                "short_record",
                f"The fit rests on only {len(year)} years. With fewer than {SHORT_RECORD_YEARS}, "
                "rare winds are poorly known: go by the intervals.",
                severity=-len(year),
                values={"years": len(year)},
            )
        )
    return warnings + _outliers(year, maxima_ms) + _step_change(year, maxima_ms)


def fit_warnings(fit: ExtremeFit, shortest_period_years: float) -> list[Diagnostic]:
    warnings = []
    if abs(fit.shape) > 0.5:
        warnings.append(
            Diagnostic(
                "implausible_shape",
                f"The fitted shape, {fit.shape:.2f}, is implausible for wind: the record is too "
                "short or uneven to show one. Prefer the Gumbel fit.",
                level=Level.DECISIVE,
                severity=abs(fit.shape),
                values={"shape": fit.shape},
            )
        )
    if fit.peaks and fit.peaks.per_year < -np.log1p(-1 / shortest_period_years):
        warnings.append(
            Diagnostic(
                "return_level_below_threshold",
                f"The {shortest_period_years:g}-year wind lies below the threshold of "
                f"{fit.peaks.threshold_ms:g} m/s, where the fit has no data. Lower the threshold.",
                severity=-fit.peaks.per_year,
            )
        )
    return warnings


def _outliers(year: Ints, maxima_ms: Floats) -> list[Diagnostic]:
    """Each end against a fit to the other years, beside the same in simulated Gumbel records."""
    order = np.argsort(maxima_ms, kind="stable")
    records, warnings = maxima_ms[order][None], []
    for end, side in ((-1, "above"), (0, "below")):
        if np.ptp(np.delete(records, end)) == 0:
            continue
        distance, loc, scale = _distance_of_end(records, end)
        if np.mean(_usual_distances(len(year), end) >= distance[0]) < FALSE_ALARM_CHANCE / 2:
            fifty_year = -np.log(-np.log(0.98))
            all_loc, all_scale = gumbel_by_likelihood(records)
            warnings.append(
                Diagnostic(
                    f"maximum_far_{side}",
                    f"The maximum of {year[order[end]]}, {records[0, end]:.1f} m/s, lies far "
                    f"{side} the other years. Without it the Gumbel 50-year wind would be "
                    f"{loc[0] + scale[0] * fifty_year:.1f} m/s, not "
                    f"{all_loc[0] + all_scale[0] * fifty_year:.1f}. Check that year's readings.",
                    severity=distance[0],
                    values={"year": year[order[end]], "speed_ms": records[0, end]},
                )
            )
    return warnings


def _distance_of_end(records: Floats, end: int) -> tuple[Floats, Floats, Floats]:
    """In scales of the fit to the rest of each sorted row; with that fit's location and scale."""
    loc, scale = gumbel_by_likelihood(np.delete(records, end, axis=1))
    return np.abs(records[:, end] - loc) / scale, loc, scale


@lru_cache(maxsize=256)
def _usual_distances(years: int, end: int) -> Floats:
    simulated = np.sort(np.random.default_rng(0).gumbel(size=(1000, years)))
    return _distance_of_end(simulated, end)[0]


def _step_change(year: Ints, maxima_ms: Floats) -> list[Diagnostic]:
    """Pettitt's rank test."""
    count = len(year)
    in_order = np.sort(maxima_ms)
    below = np.searchsorted(in_order, maxima_ms)
    above = count - np.searchsorted(in_order, maxima_ms, side="right")
    imbalance = np.abs(np.cumsum(below - above))[:-1]
    chance = 2 * np.exp(-6 * float(imbalance.max()) ** 2 / (count**3 + count**2))
    if chance >= FALSE_ALARM_CHANCE:
        return []
    split = imbalance.argmax() + 1
    return [
        Diagnostic(
            "step_in_maxima",
            f"The yearly maxima change level around {year[split]}: they average "
            f"{maxima_ms[:split].mean():.1f} m/s before and {maxima_ms[split:].mean():.1f} m/s "
            "from then on. A moved, replaced or sheltered anemometer can do that; the fit mixes "
            "the two.",
            severity=-chance,
            values={"year": year[split]},
        )
    ]
