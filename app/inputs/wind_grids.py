"""A stored wind grid as a footprint."""

import numpy as np

from gridward.app.core.options.storms import FootprintOptions
from gridward.app.core.options.weather import ConversionOptions
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.inputs.station_data import read_station
from gridward.app.inputs.stations import hazard_settings
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.hazard.footprint import Places
from gridward.engine.hazard.wind_grid import GridFootprint, WindGrid, fitted_peaks
from gridward.engine.weather import HazardSettings
from gridward.engine.weather.conversion import measure_in_words, reference_factor, reference_wind
from gridward.etl.arrays import read_arrays
from gridward.schema import array_files
from gridward.schema.sql import Row

_SMOOTHED = Diagnostic(
    "grid_understates",
    "A weather model smooths the wind, and reanalyses above all understate a storm's peak.",
    fix="Pass {fit_to_station} to scale it to what a station measured.",
)


def read_wind_grid(
    inputs: Inputs, storm: str, options: FootprintOptions
) -> tuple[GridFootprint, Remarks]:
    row = inputs.row("wind_grids", storm_id=storm)
    path = array_files.folder_in_use(inputs.connection) / row["array_file"]
    if not array_files.is_whole(path):
        raise InputError(
            f"The winds of {storm} are missing or damaged: {path}.",
            fix="Bring them back with {command:import wind-grids} or {command:restore}.",
        )
    grid = WindGrid.from_arrays(read_arrays(path))
    settings = hazard_settings(options, ConversionOptions)
    factor, remarks = _converted(row, settings)
    if (gap_hours := grid.longest_gap_hours) > 1:
        cause = (
            f"Its readings leave gaps of up to {gap_hours:g} hours, in which the wind may have "
            "been higher. Each is taken to hold until the next."
        )
        remarks.warnings.append(Diagnostic("gaps_in_grid", cause, values={"hours": gap_hours}))
    if (window_hours := grid.longest_window_hours) > 1:
        cause = (
            f"Its readings are the highest over up to {window_hours:g} hours. A time that is given "
            "is their start, and the peak may have come in any of them."
        )
        remarks.warnings.append(Diagnostic("peak_not_timed", cause, values={"hours": window_hours}))
    if options.fit_to_station is None:
        remarks.warnings.append(_SMOOTHED)
    else:
        unfitted = GridFootprint(grid, factor=factor)
        factor *= _fitted(inputs, options.fit_to_station, unfitted, settings, remarks)
    return GridFootprint(grid, factor=factor, is_cropped=row["is_cropped"]), remarks


def _converted(row: Row, settings: HazardSettings) -> tuple[float, Remarks]:
    is_gust, minutes = row["measure"] == "gust", row["averaging_minutes"]
    factor = reference_factor(
        is_gust=is_gust, minutes=minutes, height_m=row["height_m"], settings=settings
    )
    said = (
        f"The grid gives {measure_in_words(is_gust=is_gust, minutes=minutes)} at "
        f"{row['height_m']:g} m ({row['variable']}). "
    )
    said += "They are not converted." if factor == 1 else f"They are multiplied by {factor:.4g}."
    too_high = Diagnostic(
        "gusts_as_measured",
        "The speeds are gusts as given. Fragility curves take 10-minute means, so any risk "
        "worked out from them is far too high.",
        level=Level.DECISIVE,
    )
    warnings = [too_high] * (is_gust and settings.as_measured)
    return factor, Remarks(warnings=warnings, assumptions=[said])


def _fitted(
    inputs: Inputs, name: str, grid: GridFootprint, settings: HazardSettings, remarks: Remarks
) -> float:
    data = read_station(inputs, name)
    place = [data.station.get("latitude"), data.station.get("longitude")]
    try:
        if None in place:
            raise InputError(
                "It has no coordinates.", fix="Give them with {command:import stations}."
            )
        record = data.readings()
        measured_ms, modelled_ms = fitted_peaks(
            grid,
            Places(*np.array(place)),
            time=record.time,
            speed_ms=reference_wind(record, settings).speed_ms,
        )
    except InputError as error:
        raise error.about("Station", name) from None
    factor = measured_ms / modelled_ms
    remarks.assumptions.append(
        f"All its winds are multiplied by {factor:.3f}: station {name} peaked at {measured_ms:.1f} "
        f"m/s in the grid's period, where the grid has {modelled_ms:.1f}. That rests on one peak "
        "at one place."
    )
    return factor
