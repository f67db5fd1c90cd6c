"""One line's outages against the wind, as the rows and warnings of a result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gridward.app.inputs.line_outages import LineLog
from gridward.app.inputs.outages import with_interval
from gridward.engine import evidence
from gridward.engine.errors import InputError
from gridward.engine.evidence import OutageCurve, OutageFit, WindBands
from gridward.engine.evidence.history import StationWind, WindHistory
from gridward.engine.evidence.outage_curve import FEWEST_OUTAGES, FEWEST_WIND_OUTAGES
from gridward.engine.reliability import Estimate, failure_rates
from gridward.engine.units import HOURS_PER_YEAR
from gridward.schema.results.evidence import OutageRate, WindBand
from gridward.schema.sql import Row

NOT_STUDIED = "not studied"

_HOURS = 1000
_CURVE_POINTS = 40
_AMPLE_COVERAGE = 0.8
_CLUSTERED = 1.5
_FEW_WIND_OUTAGES = 15
_NO_CURVE = {
    "too few outages": f"A curve needs {FEWEST_OUTAGES} outages, {FEWEST_WIND_OUTAGES} of them "
    "separate ones from the wind. Go by the upper bounds of the wind bands.",
    "no clear wind effect": "Outages do not clearly rise with the wind, so there is no curve. The "
    "upper bounds of the wind bands show how much of a rise could be hidden.",
}


@dataclass(kw_only=True)
class LineStudy:
    figures: Row
    """The fields of `LineOutages`."""
    bands: list[WindBand] = field(default_factory=list)
    points: list[OutageRate] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def not_studied(log: LineLog, problem: str) -> LineStudy:
    inside = (log.start >= np.datetime64(log.since)) & (log.start < np.datetime64(log.until))
    counts = {
        "without_reading": int(np.sum(log.selected & inside)),
        "outside_period": int(np.sum(log.selected & ~inside)),
    }
    return LineStudy(
        figures=_identity(log) | counts | {"finding": NOT_STUDIED, "problem": problem},
        warnings=[f"Not studied. {problem}"],
    )


def study_line(
    log: LineLog, wind: StationWind, *, edges_ms: Sequence[float], confidence: float
) -> LineStudy:
    history = evidence.wind_history(
        wind,
        since=np.datetime64(log.since),
        until=np.datetime64(log.until),
        outage_start=log.start,
        outage_end=log.end,
        selected=log.selected,
    )
    if not history.hours_in_service:
        raise InputError("It was out for the whole window. Give its open outage an end.")
    if not (hours := float(history.hours.sum())):
        raise InputError(
            f"Station {log.station_id} has no wind from the time in service that the log covers."
        )
    fit = evidence.fit_outage_curve(history, confidence=confidence)
    bands = evidence.wind_bands(history, fit, edges_ms=edges_ms, confidence=confidence)
    years, count = hours / HOURS_PER_YEAR, int(history.counted.sum())
    dispersion = fit.dispersion(history)
    rate = failure_rates(
        failures=count, exposure_years=years, confidence=confidence, dispersion=dispersion
    )[0]
    figures = _identity(log) | _columns("outages_per_year", rate)
    figures |= {
        "finding": fit.finding,
        "outages": count,
        "without_reading": int(history.without_reading.sum()),
        "while_out": int(history.while_out.sum()),
        "outside_period": int(history.outside_period.sum()),
        "exposure_years": years,
        "coverage": min(hours / history.hours_in_service, 1.0),
        "strongest_wind_ms": history.speed_ms[-1],
        "dispersion": dispersion,
    }
    points = []
    if fit.curve and fit.wind_outages:
        figures |= _columns("wind_outages_per_year", fit.wind_outages, times=1 / years)
        figures |= _columns("exponent", fit.curve.exponent)
        figures["calm_rate_per_1000_hours"] = _HOURS * (fit.curve.calm_per_hour.value or 0)
        figures["wind_rate_per_1000_hours"] = _HOURS * (fit.curve.wind_per_hour.value or 0)
        points = _points(log.line_id, fit.curve, history.speed_ms[-1])
    return LineStudy(
        figures=figures,
        bands=_band_rows(log.line_id, bands),
        points=points,
        warnings=[*_doubts_of_log(log, history), *_doubts_of_fit(fit, bands, dispersion)],
    )


def _identity(log: LineLog) -> Row:
    return {"line_id": log.line_id, "station_id": log.station_id, "logged": int(log.selected.sum())}


def _columns(name: str, estimate: Estimate, *, times: float = 1.0) -> Row:
    return _scaled(with_interval(estimate, name, f"{name}_low", f"{name}_high"), times)


def _scaled(figures: Mapping[str, Any], times: float) -> Row:
    return {name: value and value * times for name, value in figures.items()}


def _band_rows(line_id: str, bands: WindBands) -> list[WindBand]:
    to_ms = [*bands.from_ms[1:], None]
    names = ("rate_per_1000_hours", "rate_low", "rate_high")
    return [
        WindBand(
            line_id=line_id,
            from_ms=bands.from_ms[index],
            to_ms=to_ms[index],
            wind_speed_ms=bands.mean_ms[index],
            exposure_hours=bands.exposure_hours[index],
            outages=int(bands.outages[index]),
            fitted_outages=None if bands.fitted_outages is None else bands.fitted_outages[index],
            **_scaled(with_interval(bands.per_hour[index], *names), _HOURS),
        )
        for index in np.flatnonzero(bands.exposure_hours).tolist()
    ]


def _points(line_id: str, curve: OutageCurve, strongest_ms: float) -> list[OutageRate]:
    speeds_ms = np.linspace(0, strongest_ms, _CURVE_POINTS)
    rates = _HOURS * np.array([curve.per_hour(speeds_ms), *curve.interval_per_hour(speeds_ms)])
    return [
        OutageRate(
            line_id=line_id,
            wind_speed_ms=ms,
            rate_per_1000_hours=rate,
            rate_low=low,
            rate_high=high,
        )
        for ms, rate, low, high in zip(speeds_ms, *rates, strict=True)
    ]


def _doubts_of_log(log: LineLog, history: WindHistory) -> list[str]:
    doubts = [log.caveat] if log.caveat else []
    if (coverage := history.hours.sum() / history.hours_in_service) < _AMPLE_COVERAGE:
        doubts.append(
            f"Only {coverage:.0%} of its time in service has a wind reading. Its yearly figures "
            "are scaled up from that time, and may be far from its log's."
        )
    if not log.is_dated:
        doubts.append("With no commissioning date, service is taken from the window's start.")
    if not len(log.start):
        doubts.append(
            "The log has no outage of the line or its towers. Check that it covers the line, under "
            "the same id."
        )
    if np.any(np.isnat(log.end) & (log.start < np.datetime64(log.until))):
        doubts.append(
            "An outage is still open, so nothing after its start counts. If it was only never "
            "closed, give it its end."
        )
    starts = log.start[log.selected]
    _, at_each_time = np.unique(starts - starts.astype("datetime64[D]"), return_counts=True)
    # Two times of day, because local midnight moves in summer.
    if len(starts) >= FEWEST_OUTAGES and np.sort(at_each_time)[-2:].sum() > 0.8 * len(starts):
        doubts.append(
            "Most outages begin at the same time of day, as in a log of dates alone. Then they get "
            "the wrong wind, and its effect is far too weak."
        )
    return doubts


def _doubts_of_fit(fit: OutageFit, bands: WindBands, dispersion: float) -> list[str]:
    doubts = [] if fit.curve else [_NO_CURVE[fit.finding]]
    if dispersion > _CLUSTERED:
        doubts.append("Outages come in clusters, and the intervals are widened for it.")
    if fit.curve and fit.separate_wind_outages < _FEW_WIND_OUTAGES:
        doubts.append(
            f"The curve rests on under {_FEW_WIND_OUTAGES} separate outages from the wind. Curves "
            "that only just stand out from chance tend to overstate its effect."
        )
    if fit.curve and fit.curve.exponent.high is None:
        doubts.append("The history does not bound how steep the curve is. Go by its interval.")
    if bands.misfit.any():
        doubts.append("The curve misses some wind bands by more than chance. Go by the bands.")
    return doubts
