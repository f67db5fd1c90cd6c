"""The example lines and their weather."""

import numpy as np
import pyarrow as pa

from gridward.app.demo.network import NEWER_MS, OLDER_MS, degrees
from gridward.engine.weather import Gumbel, PrecipitationForm, synthetic_record
from gridward.schema.sql import Row

REFERENCE_LINE, LONG_LINE = "reference", "synthetic-ridge"
STAND_IN_STATION, SYNTHETIC_STATION = "stand-in", "synthetic"

PUBLISHED = {
    "do-nothing": (0.0091, 928_000),
    "frp-anchors": (0.0091, 996_000),
    "replace-s355": (0.0028, 1_240_000),
    "replace-s460": (0.0044, 1_310_000),
    "replace-suspension": (0.0028, 581_000),
}
"""Failures a year, and euros over 60 years for 36,525 people (Gerontati, NTUA, 2021)."""

# Each section of the long line: its bearing, suspension towers, their design wind, and site factor.
_SECTIONS = (
    (20, 6, OLDER_MS, 0.95),
    (45, 9, OLDER_MS, 1.0),
    (70, 4, NEWER_MS, 1.0),
    (130, 7, OLDER_MS, 1.1),
    (160, 5, NEWER_MS, 1.05),
    (110, 10, OLDER_MS, 1.0),
)
_LONG_KM = 16.5
_START_KM = 1, 14  # east and north of the synthetic network's origin


def line_tables() -> dict[str, pa.Table]:
    """By import kind, in loading order."""
    stations = [
        {
            "station_id": STAND_IN_STATION,
            "name": "Stand-in for the published climate",
            "gumbel_loc_ms": 11.249,
            "gumbel_scale_ms": 2.534,
            "storm_rate": "annual-maximum",
            "caveat": "This climate is a stand-in, fitted to the published failure rates. "
            "Its likeness to them is a calibration, not a validation.",
        },
        {
            "station_id": SYNTHETIC_STATION,
            "name": "Synthetic 30-year record",
            "caveat": "This record is synthetic.",
        },
    ]
    storms = {
        "station_id": [STAND_IN_STATION] * 2,
        "storm_id": ["dry", "icy"],
        "wind_speed_ms": [20.0, 20.0],
        "wind_direction_deg": [135.0, 90.0],
        "ice_mm": [0.0, 18.0],
        "weight": [0.9814, 0.0186],
    }
    lines = {
        "line_id": [REFERENCE_LINE, LONG_LINE],
        "name": ["The published seven-tower line", "A synthetic line over a ridge"],
        "voltage_kv": [400, 400],
        "station_id": [STAND_IN_STATION, SYNTHETIC_STATION],
        "length_km": [2.1, _LONG_KM],
        "commissioned": ["2024-01-01"] * 2,  # after the synthetic outage log, which leaves them out
        "people_served": [36_525, 120_000],
        "caveat": [None, "This line is synthetic."],
    }
    return {
        "stations": pa.Table.from_pylist(stations),
        "storms": pa.table(storms),
        "weather": _record(),
        "lines": pa.table(lines),
        "towers": pa.Table.from_pylist(_towers()),
    }


def _record() -> pa.Table:
    record = synthetic_record(years=30, seed=1, annual_maximum=Gumbel(loc_ms=15.5, scale_ms=2.0))
    forms = np.array([form.name.lower() if form else "" for form in PrecipitationForm])
    measured = (
        "wind_speed_ms",
        "wind_direction_deg",
        "gust_ms",
        "temperature_c",
        "precipitation_mm",
        "height_m",
        "averaging_minutes",
    )
    return pa.table(
        {
            "station_id": pa.repeat(SYNTHETIC_STATION, len(record)),
            "time": np.datetime_as_string(record.time, timezone="UTC"),
            **{name: np.array(getattr(record, name)) for name in measured},
            "precipitation_form": forms[record.precipitation_form],
        }
    )


def _towers() -> list[dict[str, object]]:
    """Only the published line has the published curves, which are too weak for other climates."""
    reference: list[tuple[bool, int | None, int, float]] = [
        (letter == "A", None, 90, 1.0) for letter in "ASSASSA"
    ]
    long_line: list[tuple[bool, int | None, int, float]] = []
    for bearing, count, design_ms, site_factor in _SECTIONS:
        long_line.append((True, OLDER_MS, bearing, site_factor))
        long_line += [(False, design_ms, bearing, site_factor)] * count
    long_line.append((True, OLDER_MS, *long_line[-1][2:]))
    nowhere: list[Row] = [{"latitude": None, "longitude": None}] * len(reference)
    places: dict[str, list[Row]] = {
        REFERENCE_LINE: nowhere,
        LONG_LINE: _course([tower[2] for tower in long_line]),
    }
    return [
        {
            "line_id": line_id,
            "tower_id": f"T{position}",
            "position": position,
            "role": "anchor" if is_anchor else "suspension",
            "condition": None if design_ms else "corroded",
            "design_wind_ms": design_ms,
            "bearing_deg": bearing,
            "site_factor": site_factor,
            **places[line_id][position - 1],
        }
        for line_id, towers in ((REFERENCE_LINE, reference), (LONG_LINE, long_line))
        for position, (is_anchor, design_ms, bearing, site_factor) in enumerate(towers, start=1)
    ]


def _course(bearings_deg: list[int]) -> list[Row]:
    """Equal spans, each along the bearing of the tower before it."""
    angles = np.radians(bearings_deg[:-1])
    spans_km = _LONG_KM / len(angles) * np.column_stack([np.sin(angles), np.cos(angles)])
    return [degrees(*place) for place in np.cumsum([_START_KM, *spans_km], axis=0).tolist()]
