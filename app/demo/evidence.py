"""Synthetic evidence, drawn from known curves: collapse trials, and lines' wind trips."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy.special import ndtr

from gridward.app.demo import fleet
from gridward.engine.arrays import Floats
from gridward.engine.evidence.outage_curve import REFERENCE_SPEED_MS
from gridward.schema.sql import Row

CONDITION = "synthetic-design"
MEDIANS_MS = {
    "suspension": {0.0: 42.0, 45.0: 36.0, 90.0: 33.0},
    "anchor": {0.0: 44.0, 45.0: 41.0, 90.0: 43.0},
}
TRIAL_DISPERSION = 0.08
ADDED_DISPERSIONS = [0.10, 0.12, 0.10]

TRIPPING_LINE = "line-04"
WIND_TRIPS_PER_HOUR, EXPONENT = 0.05, 6.0
"""At 15 m/s. The trips are momentary, so the fleet's failure rates stay as they were drawn."""
USUAL_TRIPS_PER_HOUR = {150: 0.06, 400: 0.015}
"""The same for 100 km of the other lines, by voltage. Each is a little weaker or stronger."""
_LINE_SHAPE, _STORM_SHAPE, _STORM_HOURS = 3.0, 2.0, 120

_TRIALS = 18
_SPEEDS_MS = np.arange(25, 53, 2.5)


def evidence_tables(weather: pa.Table, assets: pa.Table, seed: int = 1) -> dict[str, pa.Table]:
    """By import kind. `weather` is the hourly record whose wind trips the lines."""
    random = np.random.default_rng(seed)
    return {"trials": _trials(random), "outages": _trips(random, weather, assets)}


def _trials(random: np.random.Generator) -> pa.Table:
    return pa.Table.from_pylist(
        [
            {
                "condition": CONDITION,
                "role": role,
                "angle_deg": angle_deg,
                "wind_speed_ms": speed_ms,
                "caveat": "These trials are synthetic.",
                "trials": _TRIALS,
                "collapses": random.binomial(
                    _TRIALS, ndtr(np.log(speed_ms / median_ms) / TRIAL_DISPERSION)
                ),
            }
            for role, medians_ms in MEDIANS_MS.items()
            for angle_deg, median_ms in medians_ms.items()
            for speed_ms in _SPEEDS_MS
        ]
    )


def _trips(random: np.random.Generator, weather: pa.Table, assets: pa.Table) -> pa.Table:
    logged = weather.filter(pc.field("time") > f"{fleet.START}T01")
    hours = np.array(pc.utf8_rtrim(logged["time"], "Z").to_pylist(), dtype="datetime64[m]")
    power = (logged["wind_speed_ms"].to_numpy() / REFERENCE_SPEED_MS) ** EXPONENT

    def drawn(line_id: str, per_hour: Floats) -> list[Row]:
        start = hours.repeat(random.poisson(per_hour))
        start = np.unique(start + random.integers(-29, 30, len(start)).astype("timedelta64[m]"))
        times = np.datetime_as_string(start, unit="s", timezone="UTC")
        same = {"asset_id": line_id, "cause": "weather", "persistence": "transient"}
        return [same | {"start": time, "end": time} for time in times.tolist()]

    rows = drawn(TRIPPING_LINE, WIND_TRIPS_PER_HOUR * power)
    storms = random.gamma(_STORM_SHAPE, 1 / _STORM_SHAPE, len(hours) // _STORM_HOURS + 1)
    power = power * storms.repeat(_STORM_HOURS)[: len(hours)]
    for line in assets.filter(pc.field("asset_class") == "line").to_pylist():
        if line["asset_id"] != TRIPPING_LINE:
            rate = USUAL_TRIPS_PER_HOUR[line["voltage_kv"]] * line["length_km"] / 100
            stands = hours > np.datetime64(line["commissioned"][:10]) + 1
            own = random.gamma(_LINE_SHAPE, 1 / _LINE_SHAPE)
            rows += drawn(line["asset_id"], rate * own * power * stands)
    return pa.Table.from_pylist(rows)
