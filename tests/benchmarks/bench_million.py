"""`fleet risk` on a million synthetic towers and 200 stations, against a tenth of both.

Every option is the default. Compilation and the import of the data are left out.
"""

import sys
import tempfile
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet

from gridward.app import Workspace
from tests.benchmarks import many_stations
from tests.benchmarks.bench_fleet import LINES_PER_STATION, command, towers
from tests.benchmarks.measure import Figure, usage_of

STATIONS = 20, 200


def build(folder, stations):
    workspace, lines = Workspace.create(folder), range(stations * LINES_PER_STATION)
    places = [
        {"station_id": f"S{number:03}", "latitude": north, "longitude": east}
        for number, (north, east) in enumerate(map(many_stations.place_of, range(stations)))
    ]
    served = [{"line_id": f"L{line:03}", "people_served": 20_000} for line in lines]
    tables = {
        "stations": [pa.Table.from_pylist(places)],
        "weather": many_stations.weather(stations),
        "lines": [pa.Table.from_pylist(served)],
        "towers": (towers(line, many_stations.place_of) for line in lines),
    }
    for kind, parts in tables.items():
        pyarrow.parquet.write_table(pa.concat_tables(parts), path := folder / f"{kind}.parquet")
        workspace.import_files(kind, path, strict=True)
        path.unlink()


def figures():
    with tempfile.TemporaryDirectory() as scratch:
        small, large = Path(scratch, "small"), Path(scratch, "large")
        for folder, stations in zip((small, large), STATIONS, strict=True):
            usage_of([sys.executable, "-m", __name__, folder, stations])
        usage_of(command(small, "--line", "L000", "--line", "L025", "--simulated-years", 100))
        short, long = usage_of(command(small)), usage_of(command(large))
    yield Figure("a million towers on 200 stations", long.gigabytes, "GB", at_most=4)
    for name, kind in (("its time", "seconds"), ("its processor time", "processor_seconds")):
        more, less = getattr(long, kind), getattr(short, kind)
        detail = f"{more:.1f} s against {less:.1f} s"
        yield Figure(f"  {name} over that of a tenth", more / less, "×", at_most=12, detail=detail)


if __name__ == "__main__":
    build(Path(sys.argv[1]), int(sys.argv[2]))
