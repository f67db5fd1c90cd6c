"""A synthetic fleet of short lines, each beside a weather station of its own."""

import sys
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet

from gridward.app import Workspace
from gridward.engine.weather import Gumbel, synthetic_record

TOWERS_PER_LINE, YEARS = 10, 10
_REGIONS = 10


def place_of(station):
    return np.array([45.0 + 0.5 * (station // 20), 0.7 * (station % 20)])


def law_of(station):
    return Gumbel(loc_ms=16 + 2 * (station * 0.618 % 1), scale_ms=2.1)


def weather(stations):
    """Hourly. A region's stations meet the same storms, each with a strength of its own."""
    regions = [synthetic_record(years=YEARS, seed=seed) for seed in range(_REGIONS)]
    for station in range(stations):
        record, random = regions[station % _REGIONS], np.random.default_rng(station)
        days = np.repeat(random.normal(0, 0.06, len(record) // 24), 24)
        speed_ms = record.wind_speed_ms * law_of(station).loc_ms / 17 * np.exp(days)
        yield pa.table(
            {
                "station_id": pa.repeat(f"S{station:03}", len(record)),
                "time": pa.array(record.time, pa.timestamp("s", "UTC")),
                "wind_speed_ms": speed_ms.round(1),
                "wind_direction_deg": (record.wind_direction_deg + 10 * (station % 7)) % 360,
                "height_m": np.array(record.height_m),
                "averaging_minutes": np.array(record.averaging_minutes),
            }
        )


def towers(line):
    heading, position = 2.4 * line, np.arange(TOWERS_PER_LINE)
    places = place_of(line) + 0.003 * np.outer(position, [np.cos(heading), 1.5 * np.sin(heading)])
    return pa.table(
        {
            "line_id": [f"L{line:03}"] * TOWERS_PER_LINE,
            "tower_id": [f"T{number}" for number in position],
            "position": position,
            "condition": ["corroded" if line % 5 == 0 else "s355"] * TOWERS_PER_LINE,
            "latitude": places[:, 0],
            "longitude": places[:, 1],
        }
    )


def build(folder, stations, *, has_records):
    """Without records, each station states its distribution."""
    workspace, rows = Workspace.create(folder), []
    for number in range(stations):
        (latitude, longitude), law = place_of(number), law_of(number)
        stated = {"gumbel_loc_ms": law.loc_ms, "gumbel_scale_ms": law.scale_ms}
        row = {"station_id": f"S{number:03}", "latitude": latitude, "longitude": longitude}
        rows.append(row if has_records else row | stated)
    lines = [{"line_id": f"L{line:03}", "people_served": 20_000} for line in range(stations)]
    tables = {
        "stations": [pa.Table.from_pylist(rows)],
        **({"weather": weather(stations)} if has_records else {}),
        "lines": [pa.Table.from_pylist(lines)],
        "towers": map(towers, range(stations)),
    }
    for kind, parts in tables.items():
        pyarrow.parquet.write_table(pa.concat_tables(parts), path := folder / f"{kind}.parquet")
        workspace.import_files(kind, path, strict=True)
        path.unlink()


if __name__ == "__main__":
    build(Path(sys.argv[1]), int(sys.argv[2]), has_records=sys.argv[3] == "records")
