"""A small synthetic grid, five of whose branches are the synthetic network's lines."""

from pathlib import Path

import pyarrow as pa
import pyarrow.csv

from gridward.schema.sql import Row

GRID = "synthetic-grid"

# Each bus stands at the first or the last tower of a line, and has a load in MW and a region.
_BUSES = {
    "plant": ("synthetic-harbour", 0, 0, "coast"),
    "harbour": ("synthetic-harbour", -1, 70, "coast"),
    "junction": ("synthetic-inland", -1, 30, "hills"),
    "north": ("synthetic-north", -1, 60, "hills"),
    "pass": ("synthetic-pass", -1, 25, "hills"),
    "quarry": ("synthetic-quarry", -1, 15, "coast"),
}
# Buses, the line in the register if there is one, length in km, and rating in MW.
_BRANCHES = (
    ("plant", "harbour", "synthetic-harbour", 24.5, 160),
    ("plant", "junction", "synthetic-inland", 31.3, 160),
    ("junction", "north", "synthetic-north", 19.2, 100),
    ("junction", "pass", "synthetic-pass", 19.6, 100),
    ("junction", "quarry", "synthetic-quarry", 15.1, 100),
    ("harbour", "quarry", None, 21.0, 80),
    ("plant", "north", None, 29.0, 70),
)
_UNITS = (("steam-1", "plant", 110, 55), ("steam-2", "plant", 110, 58), ("hydro", "pass", 60, 8))
_REACTANCE_PU_PER_KM = 0.0018


def write_grid(folder: Path, towers: pa.Table) -> None:
    folder.mkdir(exist_ok=True)
    for name, rows in _tables(towers.to_pylist()).items():
        pyarrow.csv.write_csv(pa.Table.from_pylist(rows), folder / f"{name}.csv")


def _tables(towers: list[Row]) -> dict[str, list[Row]]:
    buses = []
    for bus_id, (line_id, end, load_mw, region) in _BUSES.items():
        tower = [tower for tower in towers if tower["line_id"] == line_id][end]
        buses.append(
            {"bus_id": bus_id, "load_mw": load_mw, "voltage_kv": 150, "region": region}
            | {"is_reference": bus_id == "plant"}
            | {name: tower[name] for name in ("latitude", "longitude")}
        )
    numbered = list(enumerate(_BRANCHES, start=1))
    return {
        "grid": [{"name": "A synthetic 150 kV grid", "caveat": "This grid is synthetic."}],
        "buses": buses,
        "branches": [
            {"branch_id": number, "from_bus": start, "to_bus": end, "kind": "overhead"}
            | {"reactance_pu": round(km * _REACTANCE_PU_PER_KM, 4), "rating_mw": mw}
            | {"length_km": km, "failures_per_year": round(km / 50, 2), "repair_hours": 10}
            for number, (start, end, _, km, mw) in numbered
        ],
        "units": [
            {"unit_id": unit_id, "bus_id": bus_id, "max_mw": mw, "cost_per_mwh": cost}
            | {"failures_per_year": 4, "repair_hours": 40}
            for unit_id, bus_id, mw, cost in _UNITS
        ],
        "links": [
            {"branch_id": number, "line_id": line_id}
            for number, (_, _, line_id, _, _) in numbered
            if line_id
        ],
    }
