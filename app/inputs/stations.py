"""A station's data in the store, turned into the engine's hazard and climate."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow.compute as pc

from gridward.app.core.options.base import Options
from gridward.app.core.options.weather import ClimateOptions, ConversionOptions
from gridward.app.inputs.station_data import StationData
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level, caveat
from gridward.engine.errors import InputError
from gridward.engine.weather import (
    Climate,
    Gumbel,
    Hazard,
    HazardSettings,
    Storms,
    hazard_from_maxima,
    hazard_from_record,
)
from gridward.engine.weather.storms import storms_from_all_sides
from gridward.schema.sql import Row

_SPEEDS = ("wind_speed_ms", "gust_ms", "gumbel_loc_ms", "gumbel_scale_ms")
NAME_A_STATION = "Pass {station}, or give it a {column:station_id} with {command:import lines}."
_LISTED_STORMS = Diagnostic("listed_storms", "Storms are those listed for the station.")


@dataclass(frozen=True, kw_only=True)
class StationClimate:
    """The climate, and what a result that rests on it must say."""

    climate: Climate
    settings: HazardSettings
    hazard: Hazard | None
    """None if the station states its distribution."""
    record_years: float | None = None
    record_storms: int | None = None
    """The record's length and all its storms, for a back-test. None if the climate has others."""
    assumptions: list[str]
    warnings: list[Diagnostic]

    @property
    def gumbel_samples(self) -> Floats | None:
        if self.hazard is None:
            return None
        fit = self.hazard.gumbel_fit
        return np.column_stack([fit.loc_samples_ms, fit.scale_samples_ms])

    @property
    def evidence(self) -> dict[str, Any]:
        """What the engine takes beside the climate, for back-tests and intervals."""
        names = "record_years", "record_storms", "gumbel_samples"
        return {name: getattr(self, name) for name in names}


def hazard_settings(
    options: ConversionOptions, group: type[Options] = ClimateOptions, **more: Any
) -> HazardSettings:
    """From those options of the group that the study has."""
    names = group.model_fields.keys() - {"wind_multiplier"}
    return HazardSettings(**more | options.model_dump(include=names, exclude_none=True))


def station_climate(data: StationData, options: ConversionOptions, **fit: Any) -> StationClimate:
    """A stated distribution comes before a record, and a record before yearly maxima alone."""
    station, multiplier = data.station, getattr(options, "wind_multiplier", 1)
    own = {"storm_rate": station["storm_rate"]} if station.get("storm_rate") else {}
    settings = hazard_settings(options, **own, **fit)
    if scenario := scenario_warnings(multiplier):
        data = _multiplied(data, multiplier)
        settings = replace(settings, storm_speed_ms=settings.storm_speed_ms * multiplier)
    try:
        found = _stated(data, settings) if station.get("gumbel_loc_ms") else _fitted(data, settings)
        if data.storms:
            climate = replace(found.climate, storms=_storms(data.storms))
            found = replace(found, climate=climate, record_years=None, record_storms=None)
            found.assumptions.append(_LISTED_STORMS)
    except InputError as error:
        raise error.about("Station", data.station_id) from None
    found.warnings[:0] = scenario
    if station.get("publisher"):
        found.assumptions.append(f"Weather data: {station['publisher']}.")
    if station.get("caveat"):
        found.warnings.insert(0, caveat(station["caveat"]).about("Station", data.station_id))
    return found


def scenario_warnings(wind_multiplier: float) -> list[Diagnostic]:
    if not 0.1 <= wind_multiplier <= 3:
        raise InputError(
            f"The wind multiplier is {wind_multiplier:g}. Give a factor from 0.1 to 3, as in 1.05 "
            "for 5% more wind."
        )
    text = f"This is a scenario: every wind speed is multiplied by {wind_multiplier:g}."
    return [] if wind_multiplier == 1 else [Diagnostic("wind_scenario", text, level=Level.DECISIVE)]


def _multiplied(data: StationData, multiplier: float) -> StationData:
    def faster(row: Row) -> Row:
        return row | {name: row[name] * multiplier for name in _SPEEDS if row.get(name) is not None}

    record = data.record
    for index, name in enumerate(record.column_names):
        if name in _SPEEDS:
            record = record.set_column(index, name, pc.multiply(record[name], multiplier))
    maxima = list(map(faster, data.maxima))
    return replace(data, station=faster(data.station), record=record, maxima=maxima)


def _stated(data: StationData, settings: HazardSettings) -> StationClimate:
    gumbel = Gumbel(loc_ms=data.station["gumbel_loc_ms"], scale_ms=data.station["gumbel_scale_ms"])
    warnings = []
    if len(data.record) or data.maxima:
        unused = "The station states its Gumbel distribution, so its record is not used."
        warnings.append(Diagnostic("record_not_used", unused))
    if not data.storms:
        cause = (
            "No storms are listed for the station, so they are taken as free of ice, and as "
            "coming from every direction alike."
        )
        warnings.append(Diagnostic("no_listed_storms", cause, fix="See {command:template storms}."))
    return StationClimate(
        climate=Climate(
            annual_maximum=gumbel,
            storms=storms_from_all_sides(peak_ms=gumbel.loc_ms),
            storm_rate=settings.storm_rate,
            threshold_ms=settings.threshold_ms,
        ),
        settings=settings,
        hazard=None,
        assumptions=[
            "The Gumbel distribution is used as stated, with no conversion and no uncertainty."
        ],
        warnings=warnings,
    )


def _fitted(data: StationData, settings: HazardSettings) -> StationClimate:
    notes = []
    if data.has_wind_readings or not data.maxima:
        hazard = hazard_from_record(data.readings(), settings)
        if data.maxima:
            notes.append("The fit uses the record, not the station's imported yearly maxima.")
        if data.provisional_readings:
            notes.append(f"{data.provisional_readings:,} readings are provisional.")
    else:
        hazard = hazard_from_maxima(
            year=[row["year"] for row in data.maxima],
            speed_ms=[row["wind_speed_ms"] for row in data.maxima],
            settings=settings,
        )
    recorded = hazard.recorded_storms
    return StationClimate(
        climate=hazard.climate,
        settings=settings,
        hazard=hazard,
        record_years=len(recorded) / recorded.per_year if recorded else None,
        record_storms=len(recorded) if recorded else None,
        assumptions=[*hazard.conversions, *hazard.notes, *notes],
        warnings=list(hazard.warnings),
    )


def _storms(rows: list[Row]) -> Storms:
    weights = {row["storm_id"]: row["weight"] for row in rows}
    return Storms.from_readings(
        storm_id=[row["storm_id"] for row in rows],
        speed_ms=[row["wind_speed_ms"] for row in rows],
        direction_deg=[row["wind_direction_deg"] for row in rows],
        ice_mm=[row["ice_mm"] or 0.0 for row in rows],
        weight=[weights[storm_id] for storm_id in sorted(weights)],
    )
