"""A line in the climate of one station."""

from typing import Any

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.inputs.distance import warn_if_far
from gridward.app.inputs.lines import LineData
from gridward.app.inputs.stations import NAME_A_STATION, StationClimate, StationData, read_station
from gridward.app.studies.line import AtStation
from gridward.engine.errors import InputError
from gridward.engine.line import Sampling


def read_weather(inputs: Inputs, data: LineData, params: AtStation) -> StationData:
    if not (station_id := params.station or data.recorded.get("station_id")):
        cause = f"Line {params.line} has no weather station."
        raise InputError(cause, fix=NAME_A_STATION, code="no_station")
    warn_if_far(inputs, params.line, station_id, params.far_km)
    return read_station(inputs, station_id)


def engine_settings(
    data: LineData, site: StationClimate, params: AtStation, run: Run
) -> dict[str, Any]:
    sampling = Sampling(
        years=params.simulated_years,
        **params.model_dump(include={"seed", "target_error", "group_error"}),
    )
    how = {"threads": run.threads, "progress": run.progress, "confidence": params.confidence}
    return {"model": data.model, "sampling": sampling, **site.evidence, **how}


def assumptions(data: LineData, site: StationClimate) -> list[str]:
    climate, gumbel = site.climate, site.climate.annual_maximum
    wind = (
        f"The yearly maximum wind is Gumbel with location {gumbel.loc_ms:.2f} and scale "
        f"{gumbel.scale_ms:.2f} m/s. Storms count from a peak of {climate.threshold_ms:g} m/s, "
        f"at the {climate.storm_rate} rate."
    )
    return [wind, *site.assumptions, data.rules, *data.assumptions]
