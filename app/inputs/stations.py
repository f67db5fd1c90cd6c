"""A station's data in the store, turned into the engine's hazard and climate."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.weather import (
    Climate,
    Gumbel,
    Hazard,
    HazardSettings,
    PrecipitationForm,
    Storms,
    WeatherRecord,
    hazard_from_maxima,
    hazard_from_record,
)
from gridward.engine.weather.storms import storms_from_all_sides
from gridward.schema.sql import Row, fetch_column, fetch_value, literal

_SPEEDS = ("wind_speed_ms", "gust_ms", "gumbel_loc_ms", "gumbel_scale_ms")
_FORM_NUMBER = "CASE precipitation_form {} ELSE 0 END::TINYINT".format(
    " ".join(f"WHEN {literal(form.name.lower())} THEN {form.value}" for form in PrecipitationForm)
)
RECORD_COLUMNS = f"""time, wind_speed_ms, wind_direction_deg, gust_ms, height_m, averaging_minutes,
    temperature_c, precipitation_mm, ice_mm, {_FORM_NUMBER} AS precipitation_form"""


@dataclass(frozen=True, kw_only=True)
class StationData:
    station_id: str
    station: Row
    record: pa.Table
    provisional_readings: int
    maxima: list[Row]
    storms: list[Row]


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
    warnings: list[str]

    @property
    def gumbel_samples(self) -> Floats | None:
        if self.hazard is None:
            return None
        fit = self.hazard.gumbel_fit
        return np.column_stack([fit.loc_samples_ms, fit.scale_samples_ms])


def read_station(inputs: Inputs, station_id: str) -> StationData:
    inputs.use("weather", station_id)
    record = inputs.connection.execute(
        f"SELECT {RECORD_COLUMNS} FROM weather WHERE station_id = ? ORDER BY time",
        [station_id],
    ).to_arrow_table()
    data = StationData(
        station_id=station_id,
        station=inputs.row("stations", station_id=station_id),
        record=record,
        provisional_readings=fetch_value(
            inputs.connection,
            "SELECT count(*) FROM weather WHERE station_id = ? AND provisional",
            [station_id],
        ),
        maxima=inputs.rows("annual_maxima", station_id=station_id),
        storms=inputs.rows("storms", station_id=station_id),
    )
    if len(record) or data.maxima or data.station.get("gumbel_loc_ms"):
        return data
    known = fetch_column(
        inputs.connection, "SELECT station_id FROM station_records WHERE has_wind ORDER BY 1"
    )
    way_out = "Load its record with `gridward import weather`."
    raise unknown("wind record for station", station_id, known, way_out)


def station_climate(data: StationData, options: Mapping[str, Any]) -> StationClimate:
    """A stated distribution comes before a record, and a record before yearly maxima alone."""
    station, options = data.station, dict(options)
    if station.get("storm_rate"):
        options.setdefault("storm_rate", station["storm_rate"])
    multiplier = options.pop("wind_multiplier", 1.0)
    settings = HazardSettings(**options)
    if scenario := scenario_warnings(multiplier):
        data = _multiplied(data, multiplier)
        settings = replace(settings, storm_speed_ms=settings.storm_speed_ms * multiplier)
    try:
        found = _stated(data, settings) if station.get("gumbel_loc_ms") else _fitted(data, settings)
        if data.storms:
            found = replace(
                found,
                climate=replace(found.climate, storms=_storms(data.storms)),
                record_years=None,
                record_storms=None,
                assumptions=[*found.assumptions, "Storms are those listed for the station."],
            )
    except InputError as error:
        raise InputError(f"Station {data.station_id}: {error}") from None
    found.warnings[:0] = scenario
    if station.get("publisher"):
        found.assumptions.append(f"Weather data: {station['publisher']}.")
    if station.get("caveat"):
        found.warnings.insert(0, f"Station {data.station_id}: {station['caveat']}")
    return found


def scenario_warnings(wind_multiplier: float) -> list[str]:
    if not 0.1 <= wind_multiplier <= 3:
        raise InputError(
            f"The wind multiplier is {wind_multiplier:g}. Give a factor from 0.1 to 3, as in 1.05 "
            "for 5% more wind."
        )
    if wind_multiplier == 1:
        return []
    return [f"This is a scenario: every wind speed is multiplied by {wind_multiplier:g}."]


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
        warnings.append("The station states its Gumbel distribution, so its record is not used.")
    if not data.storms:
        warnings.append(
            "No storms are listed for the station, so they are taken as free of ice, and as "
            "coming from every direction alike. See `gridward template storms`."
        )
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
    record, notes = data.record, []
    has_wind = any(record[name].null_count < len(record) for name in ("wind_speed_ms", "gust_ms"))
    if has_wind or not data.maxima:
        columns = {name: record[name].to_numpy() for name in record.column_names}
        hazard = hazard_from_record(WeatherRecord(**columns), settings)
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
