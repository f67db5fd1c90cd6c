"""Small files as weather models write them, and what is read of them."""

import tempfile
from pathlib import Path

import numpy as np
import pytest

from gridward.engine.hazard.footprint import Places
from gridward.engine.hazard.wind_grid import GridFootprint, WindGrid
from gridward.etl.arrays import read_arrays
from gridward.etl.loading.files import parse_file
from gridward.etl.reading.options import ReadOptions
from gridward.etl.sites import Sites

xr = pytest.importorskip("xarray")
eccodes = pytest.importorskip("eccodes")

START = np.datetime64("2030-01-15T00", "ns")
HOUR = np.timedelta64(1, "h")


def dataset(*, hours=(0, 1), latitude=(53, 52, 51), longitude=(-1, 0, 1, 2), members=0, **winds):
    """Each wind is a number or an array, perhaps with its attributes."""
    axes = {"number": range(members)} if members else {}
    axes |= {
        "time": START + HOUR * np.array(hours),
        "latitude": np.array(latitude, float),
        "longitude": np.array(longitude, float),
    }
    variables = {}
    for name, wind in winds.items():
        values, about = wind if isinstance(wind, tuple) else (wind, {})
        values = np.broadcast_to(np.float32(values), [len(axis) for axis in axes.values()])
        variables[name] = (list(axes), values, {"units": "m s**-1"} | about)
    return xr.Dataset(variables, axes)


def netcdf(path, data=None, **winds):
    (dataset(**winds) if data is None else data).to_netcdf(path)
    return path


def grib(path, *messages, sample="regular_ll_sfc_grib2"):
    """Each message has its keys, and its `values` on 2 by 3 points from 52 N, 359 E."""
    grid = {
        "Ni": 3,
        "Nj": 2,
        "latitudeOfFirstGridPointInDegrees": 52,
        "latitudeOfLastGridPointInDegrees": 51,
        "longitudeOfFirstGridPointInDegrees": 359,
        "longitudeOfLastGridPointInDegrees": 1,
        "iDirectionIncrementInDegrees": 1,
        "jDirectionIncrementInDegrees": 1,
        "dataDate": 20300115,
        "dataTime": 0,
    }
    with path.open("wb") as file:
        for keys in messages:
            message = eccodes.codes_grib_new_from_samples(sample)
            for key, value in (grid | keys).items():
                if key != "values":
                    eccodes.codes_set(message, key, value)
            eccodes.codes_set_values(message, np.resize(np.array(keys["values"], float), 6))
            eccodes.codes_write(message, file)
            eccodes.codes_release(message)
    return path


class Read:
    def __init__(self, path, *, assets=(), **options):
        sites = Sites(assets=np.reshape(assets, (-1, 2)).astype(float))
        (batch,) = parse_file("wind-grids", path, ReadOptions(**options), sites=sites).batches
        self.parsed, (self.row,) = batch.parsed, batch.parsed.rows.to_pylist()
        with tempfile.TemporaryDirectory() as folder:
            batch.arrays.keep_in(Path(folder))
            arrays = read_arrays(Path(folder) / batch.arrays.name)
            self.grid = WindGrid.from_arrays({name: a.copy() for name, a in arrays.items()})
            del arrays
        self.footprint = GridFootprint(self.grid, factor=1)

    def at(self, latitude, longitude, member=0):
        return self.footprint.series(Places(latitude, longitude), member)

    def peaks(self, latitude, longitude):
        members = range(len(self.grid.members))
        return np.array([self.at(latitude, longitude, member).peak_ms[0] for member in members])

    @property
    def highest(self):
        """Its speed, latitude and longitude; its member; and its valid time."""
        grid = self.grid
        member, node, time = np.unravel_index(np.nanargmax(grid.speed_ms), grid.speed_ms.shape)
        latitude, longitude = grid.mesh.nodes[node]
        figures = grid.speed_ms[member, node, time], latitude, (longitude + 180) % 360 - 180
        return pytest.approx(figures, abs=1e-3), grid.members[member], str(grid.end_time[time])[:16]
