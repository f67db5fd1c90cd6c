"""A small synthetic network with coordinates, two stations and a forecast."""

import math

import numpy as np
import pyarrow as pa

from gridward.app.demo.condition import tower_inspections
from gridward.schema.sql import Row

FORECAST = "synthetic-gale"

_KM_PER_DEG = 111.2
_SPAN_KM = 0.4
_ORIGIN = 38.2, 23.05  # with every tower on land
# Places are kilometres east and north of the origin.
_STATIONS = {"synthetic-coast": ((2, -4), 16.5, 2.1), "synthetic-hills": ((36, 20), 14.5, 1.9)}
_CORRIDOR: list[tuple[float, float]] = [(0, 0), (4, 1), (7, 3.5), (11, 4)]
# The older and the newer towers' design winds, as 10-minute means. The coast's 50-year is 24.7.
OLDER_MS, NEWER_MS = 24, 27
# Each line's corners, the design wind of its suspension towers, and the people that it serves.
_LINES: dict[str, tuple[list[tuple[float, float]], int, int | None]] = {
    "synthetic-harbour": ([*_CORRIDOR, (14, 1), (18, 0), (21, -3)], OLDER_MS, 60_000),
    "synthetic-inland": (
        [*_CORRIDOR, (13, 8), (17, 10), (20, 14), (25, 15)],
        OLDER_MS,
        25_000,
    ),
    "synthetic-north": ([(25, 15), (24, 19), (20, 22), (15, 23), (11, 26)], NEWER_MS, 90_000),
    "synthetic-pass": ([(25, 15), (29, 17), (32, 21), (37, 22), (40, 26)], OLDER_MS, 40_000),
    "synthetic-quarry": ([(25, 15), (29, 12), (34, 11), (38, 8)], NEWER_MS, None),
}
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
_SUMMIT = 33, 20


def network_tables() -> dict[str, pa.Table]:
    """By import kind, in loading order."""
    stations = [
        {
            "station_id": station_id,
            **degrees(*place),
            "gumbel_loc_ms": loc_ms,
            "gumbel_scale_ms": scale_ms,
            "caveat": "This climate is synthetic.",
        }
        for station_id, (place, loc_ms, scale_ms) in _STATIONS.items()
    ]
    storms = [
        {"station_id": station_id, "storm_id": str(direction_deg), "weight": weight}
        | {"wind_speed_ms": 20, "wind_direction_deg": direction_deg}
        for station_id in _STATIONS
        for direction_deg, weight in ((200, 2), (250, 4), (300, 2), (20, 1))
    ]
    lines = [
        {
            "line_id": line_id,
            "voltage_kv": 150,
            "commissioned": "2024-01-01",  # after the synthetic outage log, which leaves them out
            "people_served": people,
            "caveat": "This line is synthetic.",
        }
        for line_id, (_, _, people) in _LINES.items()
    ]
    winds = [
        {"storm_id": FORECAST, "station_id": station_id, "time": f"2024-02-10T{hour:02}:00Z"}
        | {
            "wind_speed_ms": round(peak_ms - abs(hour - 12), 1),
            "wind_direction_deg": 200 + 5 * hour,
        }
        for station_id, peak_ms in zip(_STATIONS, (26.0, 22.0), strict=True)
        for hour in range(0, 24, 3)
    ]
    towers = [tower for line_id in _LINES for tower in _towers(line_id)]
    tables: dict[str, list[Row]] = {
        "stations": stations,
        "storms": storms,
        "lines": lines,
        "towers": towers,
        "winds": winds,
        "inspections": tower_inspections(towers, worn_design_ms=OLDER_MS),
    }
    return {kind: pa.Table.from_pylist(rows) for kind, rows in tables.items()}


def _towers(line_id: str) -> list[Row]:
    corners, design_ms, _ = _LINES[line_id]
    places: list[tuple[list[float], bool]] = [(list(corners[0]), True)]
    for corner in corners[1:]:
        spans = round(math.dist(places[-1][0], corner) / _SPAN_KM)
        run = np.linspace(places[-1][0], corner, spans + 1)[1:].tolist()
        places += [(place, span == spans) for span, place in enumerate(run, start=1)]
    return [
        {
            "line_id": line_id,
            "tower_id": f"T{position}",
            "structure_id": f"E{place[0]:.2f}N{place[1]:.2f}",
            "position": position,
            "role": "anchor" if is_anchor else "suspension",
            "design_wind_ms": NEWER_MS if is_anchor else design_ms,
            **degrees(*place),
            "site_factor": round(1 + 0.15 * math.exp(-((math.dist(place, _SUMMIT) / 5) ** 2)), 2),
        }
        for position, (place, is_anchor) in enumerate(places, start=1)
    ]


def scattered(share: float, turn: int) -> dict[str, float]:
    """A place among the lines, `share` of the way out. Successive turns spread evenly."""
    angle, reach = turn * _GOLDEN_ANGLE, math.sqrt(share)
    return degrees(21 + 18 * reach * math.cos(angle), 14 + 11 * reach * math.sin(angle))


def degrees(east_km: float, north_km: float) -> dict[str, float]:
    """The coordinates of a place."""
    east_deg = east_km / _KM_PER_DEG / math.cos(math.radians(_ORIGIN[0]))
    return {
        "latitude": round(_ORIGIN[0] + north_km / _KM_PER_DEG, 6),
        "longitude": round(_ORIGIN[1] + east_deg, 6),
    }
