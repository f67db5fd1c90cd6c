"""The wind of a return period at each tower, for lines that were built for their own site."""

import numpy as np

from gridward.app.core.options.weather import FleetClimateOptions
from gridward.app.core.remarks import gathered
from gridward.app.core.results import Inputs
from gridward.app.inputs.distance import distance_warnings
from gridward.app.inputs.station_choice import Climates, read_places
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.schema.sql import Row


class SiteWinds:
    """A line has the climate that its yearly risk takes: its station's, or one between several.

    A climate scenario and the cyclones of tracks are left out. Neither shaped a design.
    """

    def __init__(self, inputs: Inputs, options: FleetClimateOptions, given: str | None) -> None:
        """Call it under the lock. `given` is one station for all lines."""
        self._options, self._given = options.model_copy(update={"wind_multiplier": 1}), given
        places = read_places(inputs, to_choose_from=not given)
        self._climates = Climates(inputs.workspace, inputs, places, self._options)
        self._station_ids: dict[str, tuple[str, ...]] = {}
        self._farthest_km: dict[str, float | None] = {}

    def speeds_ms(self, line_id: str, line: Row, coordinates: Floats, years: float) -> Floats:
        """Before the towers' site factors."""
        try:
            return self._return_levels_ms(line_id, line.get("station_id"), coordinates, years)
        except InputError as error:
            if error.diagnostic.code != "no_station":
                raise
            raise InputError(
                f"It has no station or wind map to give the {years:g}-year wind that it was "
                "designed for. Neither cyclone tracks nor one storm can.",
                fix="Pass {design_wind}, or load the code's map with {command:import wind-maps}.",
                code="no_site_wind",
            ).about("Line", line_id) from None

    def warnings(self, line_ids: set[str]) -> list[Diagnostic]:
        """For a study that does not speak of these stations itself."""
        used = sorted(line_ids & self._station_ids.keys())
        names = sorted({name for line_id in used for name in self._station_ids[line_id]})
        km = {line_id: self._farthest_km[line_id] for line_id in used}
        said = [
            *distance_warnings(km, self._options.far_km),
            *gathered("Station", {name: self._climates.of(name).warnings for name in names}),
        ]
        # Only the yearly maxima count here, and not the directions of storms.
        return ["Of the design wind. " + each for each in said if each.code != "no_listed_storms"]

    def _return_levels_ms(
        self, line_id: str, own: str | None, coordinates: Floats, years: float
    ) -> Floats:
        climates, record_years = self._climates, self._options.station_years

        def level_ms(station_id: str) -> float:
            return float(climates.of(station_id).climate.annual_maximum.return_level_ms(years))

        station = climates.assign(coordinates, given=self._given, own=own, years=record_years)
        if station.choice != "nearest" or not (
            self._options.interpolate_stations or climates.of_map
        ):
            self._station_ids[line_id] = (station.station_id,)
            self._farthest_km[line_id] = station.farthest_km
            return np.full(len(coordinates), level_ms(station.station_id))
        located = np.flatnonzero(~np.isnan(coordinates).any(axis=1))
        names, near = climates.around(coordinates[located], record_years)
        self._station_ids[line_id] = names
        self._farthest_km[line_id] = float(near.distance_m[:, 0].max()) / 1000
        levels_ms = near.mean(np.array(list(map(level_ms, names))))
        return np.interp(np.arange(len(coordinates)), located, levels_ms)
