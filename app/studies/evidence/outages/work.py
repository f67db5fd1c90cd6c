"""Lines' outage rates against the wind, beside the collapse rates that their curves give."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Unpack

from gridward.app.core.folder import Folder
from gridward.app.core.options import only
from gridward.app.core.options.weather import ClimateOptions
from gridward.app.core.remarks import gathered
from gridward.app.core.results import keep, reading_inputs
from gridward.app.export.numbers import significant
from gridward.app.inputs.line_outages import LineLog, read_logs
from gridward.app.inputs.lines import read_line
from gridward.app.inputs.outages import read_window
from gridward.app.inputs.stations import StationClimate, read_station, station_climate
from gridward.app.studies.evidence.outages import Params
from gridward.app.studies.evidence.outages.line_study import (
    NOT_STUDIED,
    LineStudy,
    not_studied,
    study_line,
)
from gridward.engine.checks import require_positive
from gridward.engine.errors import InputError
from gridward.engine.evidence import station_wind
from gridward.engine.evidence.bands import BAND_EDGES_MS, band_starts_ms
from gridward.engine.evidence.history import REACH_MINUTES
from gridward.engine.line import line_risk
from gridward.engine.weather import HazardSettings, WeatherRecord
from gridward.engine.wording import counted
from gridward.schema.results.evidence import LineOutages, WindOutages

_NO_STATION = (
    "It has no weather station. Pass --station, or give it a station_id with "
    "`gridward import lines`."
)
_NOT_THE_SAME = (
    "Outages and collapses are different things. Outages are trips from any cause, mostly with "
    "every tower standing; the modelled rate is of towers falling. Neither validates the other."
)


def wind_outages(
    workspace: Folder,
    lines: Sequence[str] | str | None = None,
    *,
    station: str | None = None,
    progress: Callable[[float], None] | None = None,
    **options: Unpack[Params],
) -> WindOutages:
    """Outage rates by wind band, and a wind-outage curve, for the named lines or for all."""
    chosen = workspace._options(Params, options)
    names = sorted({str(name) for name in ([lines] if isinstance(lines, str) else lines or ())})
    station = None if station is None else str(station)
    settings = HazardSettings(**only(ClimateOptions, chosen))
    band_starts_ms(chosen.get("band_ms", ()))
    require_positive("The reach of a reading", chosen.get("reach_minutes", REACH_MINUTES))
    with reading_inputs(workspace) as inputs:
        window = read_window(inputs, chosen)
        logs = read_logs(inputs, window, names, station=station, options=chosen)
        # These are read later, a station at a time, so that no lock or record is held for long.
        for station_id in {log.station_id for log in logs if log.station_id}:
            for view in ("weather", "stations", "annual_maxima", "storms"):
                inputs.use(view, station_id)
        if any(log.has_towers for log in logs):
            inputs.use("fragility")
            inputs.use("cascades")

    remarks, studies = _Remarks(), {}
    for log, study in _studies(workspace, logs, chosen, remarks):
        studies[log.line_id] = study
        if progress:
            progress(len(studies) / len(logs))
    studies = dict(sorted(studies.items()))
    rows = sorted((LineOutages(**study.figures) for study in studies.values()), key=_rank)
    if rows[0].problem:
        raise InputError(" ".join(gathered("Line", {r.line_id: [str(r.problem)] for r in rows})))
    result = WindOutages(
        verdict=_verdict(rows, settings.confidence),
        warnings=[
            *([_NOT_THE_SAME] if any(row.borrowed is not None for row in rows) else []),
            *_unmatched(rows),
            *gathered("Line", {name: study.warnings for name, study in studies.items()}),
            *gathered("Station", remarks.warnings),
            *window.warnings,
        ],
        assumptions=[*_assumptions(chosen), *gathered("Station", remarks.assumptions)],
        selection=", ".join(names) or "all lines",
        window_start=window.start,
        window_end=window.end,
        confidence=settings.confidence,
        lines=rows,
        bands=[band for row in rows for band in studies[row.line_id].bands],
        points=[point for row in rows for point in studies[row.line_id].points],
    )
    parameters = {"lines": names or None, "station": station} | chosen
    return keep(workspace, result, inputs=inputs, parameters=parameters)


@dataclass
class _Remarks:
    """By station."""

    warnings: dict[str, list[str]] = field(default_factory=dict)
    assumptions: dict[str, list[str]] = field(default_factory=dict)


class _Station:
    """One station's record, while its lines are studied."""

    def __init__(self, workspace: Folder, station_id: str, options: Mapping[str, Any]) -> None:
        self._workspace, self._options = workspace, options
        self._settings = HazardSettings(**only(ClimateOptions, options))
        with reading_inputs(workspace) as inputs:
            self._data = data = read_station(inputs, station_id)
        if not len(data.record):
            raise InputError(
                f"Station {station_id} has no readings to join outages to. Load its record with "
                "`gridward import weather`."
            )
        columns = {name: data.record[name].to_numpy() for name in data.record.column_names}
        reach_minutes = options.get("reach_minutes", REACH_MINUTES)
        try:
            self._wind = station_wind(
                WeatherRecord(**columns), self._settings, reach_minutes=reach_minutes
            )
        except InputError as error:
            raise InputError(f"Station {station_id}: {error}") from None
        self.warnings = [*filter(None, [data.station.get("caveat")]), *self._wind.warnings]
        self.assumptions = list(self._wind.conversions)
        if publisher := data.station.get("publisher"):
            self.assumptions.append(f"Weather data: {publisher}.")

    def study(self, log: LineLog) -> LineStudy:
        try:
            study = study_line(
                log,
                self._wind,
                edges_ms=self._options.get("band_ms") or BAND_EDGES_MS,
                confidence=self._settings.confidence,
            )
        except InputError as error:
            return not_studied(log, str(error))
        try:
            self._add_model(log, study)
        except InputError as error:
            study.warnings.append(f"There is no modelled collapse rate. {error}")
        return study

    @cached_property
    def _site(self) -> StationClimate:
        site = station_climate(self._data, self._options)
        said = [
            *self.warnings,
            f"Station {self._data.station_id}: {self._data.station.get('caveat')}",
        ]
        self.warnings += [f"For the modelled rate: {w}" for w in site.warnings if w not in said]
        return site

    def _add_model(self, log: LineLog, study: LineStudy) -> None:
        if not log.has_towers:
            raise InputError("Load the line's towers with `gridward import towers`.")
        site = self._site
        with reading_inputs(self._workspace) as inputs:
            data = read_line(inputs, log.line_id, self._options)
        risk = line_risk(
            data.line,
            data.fragility,
            site.climate,
            method="exact",
            model=data.model,
            gumbel_samples=site.gumbel_samples,
            confidence=self._settings.confidence,
        )
        curves = set(zip(data.line.conditions, data.line.roles, strict=True))
        remarks = data.curve_warnings([data.line])
        low, high = risk.failures_per_year_interval or (None, None)
        study.figures |= {
            "modelled_collapses_per_year": risk.failures_per_year,
            "modelled_collapses_per_year_low": low,
            "modelled_collapses_per_year_high": high,
            "borrowed": bool(curves & data.borrowed),
        }
        caveat = f"Line {log.line_id}: {log.caveat}"
        doubts = [w for w in (*data.warnings, *risk.warnings) if w != caveat]
        study.warnings += [*(f"For the modelled rate: {w}" for w in doubts), *remarks]
        most = study.figures["outages_per_year_high"]
        if (low or risk.failures_per_year) > most and not self._options.get("cause"):
            study.warnings.append(
                "The model gives more collapses than the log has outages of any kind. The curves "
                "are too weak, the station too windy, or the log incomplete."
            )


def _studies(
    workspace: Folder, logs: list[LineLog], options: Mapping[str, Any], remarks: _Remarks
) -> Iterator[tuple[LineLog, LineStudy]]:
    by_station = defaultdict(list)
    for log in logs:
        if log.since >= log.until:
            yield log, not_studied(log, "It was not in service in the window of the outage log.")
        elif log.station_id is None:
            yield log, not_studied(log, _NO_STATION)
        else:
            by_station[log.station_id].append(log)
    for station_id, own in sorted(by_station.items()):
        try:
            station = _Station(workspace, station_id, options)
        except InputError as error:
            yield from [(log, not_studied(log, str(error))) for log in own]
            continue
        yield from ((log, station.study(log)) for log in own)
        remarks.warnings[station_id] = station.warnings
        remarks.assumptions[station_id] = station.assumptions


def _rank(row: LineOutages) -> tuple[bool, float, float]:
    return (
        row.finding == NOT_STUDIED,
        -(row.wind_outages_per_year or 0),
        -(row.outages_per_year or 0),
    )


def _unmatched(rows: list[LineOutages]) -> list[str]:
    studied = [row for row in rows if not row.problem]
    if not (lost := sum(row.without_reading for row in studied)):
        return []
    return [
        f"No wind reading is near {lost:,} of "
        f"{counted(lost + sum(row.outages for row in studied), 'outage')}. They are left out, and "
        "so is all time without readings. If the station fails in storms, yearly rates are too low."
    ]


def _assumptions(options: Mapping[str, Any]) -> list[str]:
    seconds, causes = options.get("min_outage_seconds"), options.get("cause")
    length = f"that lasted at least {seconds:g} s" if seconds else "however short"
    cause = f" with the cause {' or '.join(causes)}" if causes else ""
    return [
        f"An outage is a forced outage{cause} of the line or one of its towers, {length}. Those "
        "that overlap count once.",
        "Exposure is the time in which the log ran, the line was in service and not out, and the "
        f"station had a reading within {options.get('reach_minutes', REACH_MINUTES):g} minutes. "
        "The nearest reading gives the wind.",
        "The curve is calm rate + wind rate × (speed / 15 m/s) ^ exponent. It holds for this "
        "station's wind, up to the strongest seen, and takes in whatever comes with wind, such as "
        "lightning. It describes trips, not collapses.",
        "The modelled collapse rate is that of `gridward line risk` by the exact method.",
    ]


def _verdict(rows: list[LineOutages], confidence: float) -> str:
    studied = [row for row in rows if not row.problem]
    first, level = studied[0], f"{100 * confidence:g}%"

    def figure(name: str) -> str:
        return significant(getattr(first, name), 2)

    if first.wind_outages_per_year is not None:
        finding = (
            f"On line {first.line_id}, wind brings {figure('wind_outages_per_year')} trips a year "
            f"({level} interval {figure('wind_outages_per_year_low')} to "
            f"{figure('wind_outages_per_year_high')}) by its curve. The log has "
            f"{figure('outages_per_year')} outages a year in all"
        )
    else:
        finding = (
            f"Line {first.line_id} has {first.finding} for a curve: {first.outages:,} in "
            f"{figure('exposure_years')} years"
            if first.finding == "too few outages"
            else f"Line {first.line_id} shows {first.finding} in {counted(first.outages, 'outage')}"
        ) + f". It has at most {figure('outages_per_year_high')} outages a year ({level} interval)"
    if first.modelled_collapses_per_year is not None:
        finding += (
            f". Collapses, a different thing, are modelled at "
            f"{figure('modelled_collapses_per_year')} a year"
            f"{' on borrowed curves' if first.borrowed else ''}"
        )
    if len(rows) == 1:
        return f"{finding}."
    fitted = sum(row.finding == "fitted" for row in studied)
    rest = (
        f"; {len(rows) - len(studied):,} could not be studied" if len(studied) < len(rows) else ""
    )
    return f"{finding}. Lines with a curve: {fitted:,} of {len(studied):,}{rest}."
