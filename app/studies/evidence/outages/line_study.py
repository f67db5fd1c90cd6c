"""One line's outages against the wind, as the rows and warnings of a result."""

from dataclasses import dataclass, field

import numpy as np

from gridward.app.core.remarks import Remarks
from gridward.app.inputs.line_outages import DATES_ALONE, LineLog
from gridward.app.studies.estimates import rate_columns, with_interval
from gridward.app.studies.evidence.outages import Params
from gridward.app.studies.rows import rows_of
from gridward.engine import evidence
from gridward.engine.diagnostics import Diagnostic, Level, caveat, neutral
from gridward.engine.errors import InputError
from gridward.engine.evidence import OutageCurve, OutageFit, WindBands
from gridward.engine.evidence.history import StationWind
from gridward.engine.evidence.outage_curve import FEWEST_OUTAGES, FEWEST_WIND_OUTAGES
from gridward.engine.reliability import failure_rates
from gridward.engine.units import HOURS_PER_YEAR
from gridward.schema.results.evidence import OutageRate, WindBand
from gridward.schema.sql import Row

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


@dataclass(frozen=True, kw_only=True, eq=False)
class LineStudy(Remarks):
    figures: Row
    """The fields of `LineOutages`."""
    bands: list[WindBand] = field(default_factory=list)
    points: list[OutageRate] = field(default_factory=list)
    problem: Diagnostic | None = None


def not_studied(log: LineLog, error: InputError) -> LineStudy:
    figures = _identity(log) | {
        "finding": "not studied",
        "problem": neutral(error.diagnostic),
        "without_reading": int(np.sum(log.selected & log.inside)),
        "outside_period": int(np.sum(log.selected & ~log.inside)),
    }
    warning = Diagnostic("line_not_studied", "Not studied. " + error.diagnostic)
    return LineStudy(figures=figures, warnings=[warning], problem=error.diagnostic)


def study_line(log: LineLog, wind: StationWind, params: Params) -> LineStudy:
    confidence = params.confidence
    history = evidence.wind_history(
        wind,
        since=np.datetime64(log.since),
        until=np.datetime64(log.until),
        outage_start=log.start,
        outage_end=log.end,
        selected=log.selected,
        gaps=log.gaps,
    )
    if not history.hours_in_service:
        raise InputError("It was out for the whole window. Give its open outage an end.")
    if not (hours := float(history.hours.sum())):
        raise InputError(
            f"Station {log.station_id} has no wind from the time in service that the log covers."
        )
    fit = evidence.fit_outage_curve(history, confidence=confidence)
    bands = evidence.wind_bands(history, fit, edges_ms=params.band_ms, confidence=confidence)
    years, count = hours / HOURS_PER_YEAR, int(history.counted.sum())
    dispersion = fit.dispersion(history)
    rate = failure_rates(
        failures=count, exposure_years=years, confidence=confidence, dispersion=dispersion
    )[0]
    figures = _identity(log) | with_interval(rate, "outages_per_year")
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
        figures |= _scaled(with_interval(fit.wind_outages, "wind_outages_per_year"), 1 / years)
        figures |= with_interval(fit.curve.exponent, "exponent")
        figures["calm_rate_per_1000_hours"] = _HOURS * (fit.curve.calm_per_hour.value or 0)
        figures["wind_rate_per_1000_hours"] = _HOURS * (fit.curve.wind_per_hour.value or 0)
        points = _points(log.line_id, fit.curve, history.speed_ms[-1])
    study = LineStudy(figures=figures, bands=_band_rows(log.line_id, bands), points=points)
    _doubt_the_log(study, log)
    _doubt_the_fit(study, fit, bands)
    return study


def _identity(log: LineLog) -> Row:
    return {"line_id": log.line_id, "station_id": log.station_id, "logged": int(log.selected.sum())}


def _scaled(figures: Row, times: float) -> Row:
    return {name: value and value * times for name, value in figures.items()}


def _band_rows(line_id: str, bands: WindBands) -> list[WindBand]:
    to_ms = [*bands.from_ms[1:], None]
    return [
        WindBand(
            line_id=line_id,
            from_ms=bands.from_ms[index],
            to_ms=to_ms[index],
            wind_speed_ms=bands.mean_ms[index],
            exposure_hours=bands.exposure_hours[index],
            outages=int(bands.outages[index]),
            fitted_outages=None if bands.fitted_outages is None else bands.fitted_outages[index],
            **_scaled(rate_columns(bands.per_hour[index], "rate_per_1000_hours"), _HOURS),
        )
        for index in np.flatnonzero(bands.exposure_hours).tolist()
    ]


def _points(line_id: str, curve: OutageCurve, strongest_ms: float) -> list[OutageRate]:
    speeds_ms = np.linspace(0, strongest_ms, _CURVE_POINTS)
    rate, low, high = _HOURS * np.array(
        [curve.per_hour(speeds_ms), *curve.interval_per_hour(speeds_ms)]
    )
    rates: Row = {"rate_per_1000_hours": rate, "rate_low": low, "rate_high": high}
    return rows_of(OutageRate, line_id=line_id, wind_speed_ms=speeds_ms, **rates)


def _doubt_the_log(study: LineStudy, log: LineLog) -> None:
    if log.caveat:
        study.warnings.append(caveat(log.caveat))
    if (coverage := study.figures["coverage"]) < _AMPLE_COVERAGE:
        thin = (
            f"Only {coverage:.0%} of its time in service has a wind reading. Its yearly figures "
            "are scaled up from that time, and may be far from its log's."
        )
        study.warn("thin_wind_coverage", thin, severity=-coverage, values={"coverage": coverage})
    if not log.is_dated:
        undated = "With no commissioning date, service is taken from the window's start."
        study.warn("line_undated", undated, level=Level.NOTE)
    if not len(log.start):
        check = "Check that it covers the line, under the same id."
        study.warn("line_not_in_log", "The log has no outage of the line or its towers.", fix=check)
    if np.any(np.isnat(log.end) & (log.start < np.datetime64(log.until))):
        cause = "An outage is still open, so nothing after its start counts."
        study.warn("outage_still_open", cause, fix="If it was only never closed, give it its end.")
    if log.has_dates_alone:
        study.warnings.append(DATES_ALONE)


def _doubt_the_fit(study: LineStudy, fit: OutageFit, bands: WindBands) -> None:
    if not fit.curve:
        study.warn(fit.finding.replace(" ", "_"), _NO_CURVE[fit.finding])
    if study.figures["dispersion"] > _CLUSTERED:
        widened = "Outages come in clusters, and the intervals are widened for it."
        study.warn("widened_for_clusters", widened, level=Level.NOTE)
    if fit.curve and fit.separate_wind_outages < _FEW_WIND_OUTAGES:
        study.warn(
            "few_wind_outages",
            f"The curve rests on under {_FEW_WIND_OUTAGES} separate outages from the wind. Curves "
            "that only just stand out from chance tend to overstate its effect.",
        )
    if fit.curve and fit.curve.exponent.high is None:
        unbounded = "The history does not bound how steep the curve is. Go by its interval."
        study.warn("steepness_unbounded", unbounded)
    if bands.misfit.any():
        misfit = "The curve misses some wind bands by more than chance. Go by the bands."
        study.warn("curve_misses_bands", misfit)
