"""Networks for the engine's tests, made without a store."""

import csv
from functools import cache
from importlib.resources import files

from gridward.engine.grid.network import Network

_TEXT = {"bus_id", "branch_id", "unit_id", "from_bus", "to_bus", "region", "kind", "name"}


def built_in_rows(grid, table):
    """A table of a built-in grid: gb29, rts24 or ieee33."""
    text = (files("gridward.etl.builtin") / "grids" / grid / f"{table}.csv").read_text("utf-8")
    return [
        {name: _value(name, cell) for name, cell in row.items() if cell}
        for row in csv.DictReader(text.splitlines())
    ]


def _value(name, cell):
    if name in _TEXT:
        return cell
    return cell == "true" if cell in ("true", "false") else float(cell)


@cache
def built_in(grid):
    tables = ("buses", "branches", "units")
    return Network.from_rows(**{table: built_in_rows(grid, table) for table in tables})


def triangle():
    """200 MW of plant at bus 1, and loads of 60 and 90 MW at the other two corners."""
    return Network.from_rows(
        buses=[{"bus_id": 1}, {"bus_id": 2, "load_mw": 60}, {"bus_id": 3, "load_mw": 90}],
        branches=[
            {"branch_id": name, "from_bus": a, "to_bus": b, "reactance_pu": 0.1, "rating_mw": mw}
            for name, a, b, mw in (("a", 1, 2, 100), ("b", 1, 3, 100), ("c", 2, 3, 50))
        ],
        units=[{"unit_id": 1, "bus_id": 1, "max_mw": 200}],
    )
