"""Failure rates in normal, adverse and major weather."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from gridward.app.core.options.base import fields_given
from gridward.app.core.options.weather import ConversionOptions
from gridward.app.core.remarks import Remarks, gathered
from gridward.app.core.results import Inputs, reading_inputs
from gridward.app.core.study import Run
from gridward.app.inputs import asset_weather
from gridward.app.inputs.station_data import read_station
from gridward.app.inputs.stations import hazard_settings
from gridward.app.studies.estimates import rate_columns, with_interval
from gridward.app.studies.failures.groups import GroupedLog
from gridward.app.studies.failures.weather import Params, wording
from gridward.app.studies.failures.weather.tally import Tally
from gridward.engine.arrays import Bools
from gridward.engine.errors import InputError
from gridward.engine.evidence.weather_classes import UNKNOWN, WEATHERS, WeatherLimits, dispersion
from gridward.engine.hazard.wind_grid import GridFootprint
from gridward.engine.reliability import Estimate, failure_rates
from gridward.engine.reliability.estimate import known
from gridward.engine.weather import HazardSettings
from gridward.schema.results.indices import OutageWeather, WeatherRate, WeatherRates
from gridward.schema.sql import fetch_column
from gridward.schema.views.failures import SECONDS_PER_YEAR

MOST_LISTED = 10_000
_NEGLIGIBLE = 1e-4
_CLASS_NUMBER = "list_position($classes, asset_class) - 1 AS class_number"


@dataclass(frozen=True, kw_only=True)
class Data:
    log: GroupedLog
    classes: list[str]
    served: pa.Table
    outages: pa.Table
    sites: list[asset_weather.Site]
    grids: dict[str, GridFootprint]
    settings: HazardSettings


def read(inputs: Inputs, params: Params) -> Data:
    log, connection = GroupedLog(inputs, params, ["asset_class"]), inputs.connection
    window = log.selection.window
    sites = asset_weather.read_sites(inputs, window, station=params.station, far_km=params.far_km)
    classes = fetch_column(connection, "SELECT DISTINCT asset_class FROM served ORDER BY 1")
    served = f"""SELECT site, {_CLASS_NUMBER}, epoch(since) AS since, epoch(until) AS until
        FROM served JOIN asset_sites USING (asset_id) ORDER BY ALL"""
    outages = f"""SELECT site, epoch(start_time) AS seconds, asset_id, {_CLASS_NUMBER}, start_time,
            cause, is_sustained
        FROM ({log.selection.events("served")}) JOIN asset_sites USING (asset_id)
        WHERE kind = 'forced' AND begins_here ORDER BY ALL"""
    is_liquid = bool(inputs.follow(["assume_liquid"])["assume_liquid"])
    return Data(
        log=log,
        classes=classes,
        served=connection.execute(served, {"classes": classes}).to_arrow_table(),
        outages=connection.execute(outages, {"classes": classes}).to_arrow_table(),
        sites=sites,
        grids=asset_weather.read_grids(inputs, window, params),
        settings=hazard_settings(params, ConversionOptions, assume_liquid=is_liquid),
    )


def compute(data: Data, params: Params, run: Run) -> WeatherRates:
    tally = Tally(data.served, data.outages, WeatherLimits(**fields_given(WeatherLimits, params)))
    remarks = _add_weather(tally, data, params, run)
    if not tally.sources:
        raise InputError(
            f"No stored weather gives the wind at these assets from {data.log.selection.window}.",
            fix="Load some with {command:import weather}. A line needs a {column:station_id} or "
            "towers with coordinates, and equipment a substation with coordinates; or pass "
            "{station} for all.",
            code="no_weather",
        )
    by_class = [list(_rates(tally, data, n, params.confidence)) for n in range(len(data.classes))]
    by_class.sort(key=lambda rows: (len(rows) == 1, -sum(row.failures for row in rows[:UNKNOWN])))
    rates = [row for rows in by_class for row in rows]
    share = min(float(tally.seconds.sum() / tally.in_service_seconds.sum()), 1.0)
    grids = [name for name in data.grids if name in tally.sources]
    cut = [f"Only the {MOST_LISTED:,} outages in the worst weather are listed."]
    return WeatherRates(
        verdict=wording.verdict(by_class[0]),
        known_time_share=share,
        rates=rates,
        outages=_listed(tally, data.outages),
        **data.log.described(
            [*wording.doubts(rates, share, tally.seconds_with, grids), *remarks.warnings],
            *wording.assumptions(params, sorted(tally.sources)),
            *dict.fromkeys(remarks.assumptions),
            *cut * (len(data.outages) > MOST_LISTED),
        ),
    )


def _add_weather(tally: Tally, data: Data, params: Params, run: Run) -> Remarks:
    """One station at a time, as a record is large."""
    remarks, groups = Remarks(), asset_weather.by_station(data.sites)
    warnings: dict[str, Sequence[str]] = {}
    reach = params.reach_minutes
    for done, (name, sites) in enumerate(groups.items(), start=1):
        spells = None
        if name:
            with reading_inputs(run.workspace) as inputs:
                station = read_station(inputs, name)
            try:
                spells, own = asset_weather.station_spells(station, data.settings, reach)
            except InputError as error:
                warnings[name] = ["Left out. " + error.diagnostic]
            else:
                tally.add(name, spells, list(sites))
                warnings[name] = own.warnings
                remarks.assumptions.extend(own.assumptions)
        for grid, more, site in asset_weather.grid_spells(data.grids, sites, spells, reach):
            tally.add(grid, more, [site])
        if run.progress:
            run.progress(done / len(groups))
    if stand_in := next((site.station_id for site in data.sites if site.is_stand_in), None):
        remarks.warnings.append(wording.stands_in(stand_in))
    remarks.warnings.extend(gathered("Station", warnings))
    return remarks


def _rates(tally: Tally, data: Data, number: int, confidence: float) -> Iterator[WeatherRate]:
    """A class with no known weather has only its row of unknown weather."""
    is_own = data.outages["class_number"].to_numpy() == number
    is_sustained = data.outages["is_sustained"].to_numpy()
    seconds = tally.seconds[number].sum(axis=1)
    known_seconds = seconds.sum()
    years = np.append(seconds, np.round(tally.in_service_seconds[number] - known_seconds))
    years = years.clip(0) / SECONDS_PER_YEAR
    known_failures = np.count_nonzero(is_own & is_sustained & (tally.weather != UNKNOWN))

    def rate_of(among: Bools, weather: int) -> tuple[int, Estimate]:
        weeks = np.bincount(tally.week[among & (tally.weather == weather)], minlength=tally.weeks)
        exposure = np.ones(tally.weeks) if weather == UNKNOWN else tally.seconds[number, weather]
        rates = failure_rates(
            failures=weeks.sum(),
            exposure_years=years[weather],
            confidence=confidence,
            dispersion=dispersion(weeks.astype(float), exposure),
        )
        return int(weeks.sum()), rates[0]

    normal = rate_of(is_own & is_sustained, 0)[1].value
    for weather, name in enumerate(WEATHERS):
        is_known = weather != UNKNOWN
        failures, rate = rate_of(is_own & is_sustained, weather)
        momentary, brief = rate_of(is_own & ~is_sustained, weather)
        is_unknown_shown = failures or momentary or years[UNKNOWN] > _NEGLIGIBLE * years.sum()
        if not (known_seconds if is_known else is_unknown_shown):
            continue
        yield WeatherRate(
            asset_class=data.classes[number],
            weather=name,
            exposure_years=years[weather],
            time_share=seconds[weather] / known_seconds if is_known else None,
            failures=failures,
            failure_share=failures / known_failures if is_known and known_failures else None,
            **rate_columns(rate),
            times_normal=rate.value / normal if normal and rate.value is not None else None,
            momentary=momentary,
            **with_interval(brief, "momentary_per_year"),
        )


def _listed(tally: Tally, outages: pa.Table) -> list[OutageWeather]:
    severity = np.where(tally.weather == UNKNOWN, -1, tally.weather)
    rows = np.lexsort((-np.nan_to_num(tally.measures["wind_ms"]), -severity))[:MOST_LISTED]
    columns = outages.select(["asset_id", "start_time", "cause", "is_sustained"]).take(rows)
    sources = [*tally.sources, None]
    return [
        OutageWeather(
            **outage | {name: known(values[row]) for name, values in tally.measures.items()},
            weather=WEATHERS[tally.weather[row]],
            source=sources[tally.source[row]],
        )
        for row, outage in zip(rows, columns.to_pylist(), strict=True)
    ]
