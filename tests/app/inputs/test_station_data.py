import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from gridward.app import Workspace
from gridward.app.core.results import reading_inputs
from gridward.app.inputs import station_data

NAMES = ["A", "O'Hare $2", "Z"]


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    """A has an earlier day loaded later, a corrected reading, and alone a temperature."""
    folder = tmp_path_factory.mktemp("stations")
    workspace, random = Workspace.create(folder), np.random.default_rng(0)
    days = pd.date_range("2020-01-01", periods=48, freq="h").strftime("%Y-%m-%dT%H:%MZ")
    later = pd.MultiIndex.from_product([days[24:], NAMES], names=["time", "station_id"])
    earlier = pd.DataFrame({"time": days[:25], "station_id": "A", "temperature_c": 3.5})
    tables = later.to_frame().assign(provisional=later.codes[1] == 1), earlier
    for number, table in enumerate(tables):
        table["wind_speed_ms"] = random.uniform(0, 20, len(table)).round(1)
        table.to_csv(path := folder / f"{number}.csv", index=False)
        workspace.import_files("weather", path, strict=True)
    return workspace


@pytest.mark.parametrize("names", [[*NAMES, "none"], ["A"]])
def test_stations_read_together_are_what_plain_sql_gives(workspace, names):
    with reading_inputs(workspace) as inputs:
        found = station_data.read_stations(inputs, names[::-1])
        assert [data.station_id for data in found] == [name for name in names if name in NAMES]
        for data in found:
            query = "FROM weather WHERE station_id = ? ORDER BY time"
            plain = inputs.connection.execute(query, [data.station_id]).df()
            assert np.array_equal(data.record["time"], plain["time"])
            assert data.provisional_readings == plain["provisional"].sum()
            for column in ("wind_speed_ms", "temperature_c", "gust_ms"):
                np.testing.assert_array_equal(getattr(data.readings(), column), plain[column])
    assert all(inputs.fingerprints["weather", data.station_id] for data in found)


@pytest.mark.parametrize("seed", range(12))
def test_rows_are_split_alike_whether_their_runs_are_joined_or_sorted(seed, monkeypatch):
    monkeypatch.setattr(station_data, "_READINGS_PER_RUN", 1)
    random = np.random.default_rng(seed)
    rows = np.flatnonzero(random.random(90) < 0.8)
    parts = np.split(rows, np.sort(random.integers(0, len(rows), 5)))
    if seed % 2:  # one fills the gaps of another
        parts[:1] = parts[0][::2], parts[0][1::2]
    stored = np.concatenate([parts[place] for place in random.permutation(len(parts))])
    table = pa.table({"number": 1 + stored // 30 * 2, "time": (stored % 30).astype("M8[s]")})
    found = [part["time"].cast(pa.int64()).to_pylist() for part in station_data._split(table, 6)]
    assert found[::2] == [(rows[rows // 30 == number] % 30).tolist() for number in range(3)]
    assert found[1::2] == [[], [], []]


def test_a_batch_holds_few_readings_unless_one_station_has_more(workspace, monkeypatch):
    with reading_inputs(workspace) as inputs:
        for most, sizes in ((96, [3]), (48, [1, 2]), (10, [1, 1, 1])):
            monkeypatch.setattr(station_data, "_READINGS_AT_ONCE", most)
            assert list(map(len, station_data.batches(inputs.connection, NAMES))) == sizes
