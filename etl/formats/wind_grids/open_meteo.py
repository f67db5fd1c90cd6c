"""The JSON of Open-Meteo's forecast, ensemble and archive services, for one place or several."""

import json
import re
from collections import defaultdict
from typing import Any

import numpy as np

from gridward.engine.errors import InputError
from gridward.engine.hazard.mesh import Mesh
from gridward.etl.formats.wind_grids.fields import Field, Quantity, Reading
from gridward.etl.reading import limits
from gridward.etl.reading.encoding import encoding_of
from gridward.etl.reading.findings import Findings
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile

_KEY = re.compile(r"(wind_?(gusts|speed|direction)_(\d+)m)(?:_(?!spread|previous)(.+))?")
_QUANTITIES: dict[str, Quantity] = {
    "gusts": "gust_ms",
    "speed": "wind_speed_ms",
    "direction": "wind_direction_deg",
}


def wind_fields(file: SourceFile, options: ReadOptions) -> list[Field]:
    size_bytes = file.path.stat().st_size
    limits.refuse_above(limits.MAP_BYTES, size_bytes, source="It", what="bytes of JSON")
    encoding = encoding_of(file, options.encoding, Findings(), is_glance=False)
    try:
        document = json.loads(file.path.read_text(encoding, "replace").strip("\ufeff\x00\x1a"))
        return _fields(document if isinstance(document, list) else [document])
    except InputError:
        raise
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError):
        raise InputError(
            "It is damaged, or not as Open-Meteo gives it. Download it again."
        ) from None


def _fields(places: list[dict[str, Any]]) -> list[Field]:
    block = "hourly" if "hourly" in places[0] else "minutely_15"
    if block not in places[0]:
        raise InputError("It has no hourly wind. Ask Open-Meteo for hourly=wind_gusts_10m.")
    latitude, longitude = np.array([[p["latitude"], p["longitude"]] for p in places], float).T
    mesh = Mesh.of(latitude, longitude, "points")
    times = [_times(place, place[block]["time"]) for place in places]
    every_time = np.unique(np.concatenate(times))
    members: dict[str, list[re.Match[str]]] = defaultdict(list)
    for key in filter(None, map(_KEY.fullmatch, places[0][block])):
        members[key[1]].append(key)
    fields = []
    for keys in members.values():
        count = len(keys) * len(every_time) * len(places)
        limits.refuse_above(limits.GRID_VALUES, count, source="It", what="values")
        for key in keys:
            values = np.full((len(every_time), len(places)), np.nan)
            for number, (place, time) in enumerate(zip(places, times, strict=True)):
                series = np.array(place[block][key[0]], float).reshape(len(time))
                values[np.searchsorted(every_time, time), number] = series
            member = (key[4] or "member00").removeprefix("member")  # the control has no suffix
            fields.append(
                Field(
                    name=key[1],
                    quantity=_QUANTITIES[key[2]],
                    unit=str(places[0][f"{block}_units"].get(key[0], "")),
                    height_m=float(key[3]),
                    is_instant=True,
                    mesh=mesh,
                    readings=[Reading(member, time, time) for time in every_time],
                    read=lambda _, values=values: values,  # type: ignore[misc]
                )
            )
    return fields


def _times(place: dict[str, Any], stamps: list[Any]) -> Any:
    """Unix times are UTC, and those written out are local."""
    offset = place["utc_offset_seconds"] if stamps and isinstance(stamps[0], str) else 0
    times = np.array(stamps, "datetime64[s]") - np.timedelta64(offset, "s")
    if np.isnat(times).any():
        raise ValueError
    return times
