"""Positions for the towers that a file gives without one."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pyarrow as pa

from gridward.engine.geodesy import distance_m
from gridward.engine.wording import listed
from gridward.etl.formats.batches import with_columns
from gridward.etl.geography.ordering import filled, order_along
from gridward.etl.kinds.lines import TOWERS
from gridward.etl.loading.claims import claims_of
from gridward.etl.loading.draft import Draft, Parts
from gridward.schema.sql import Row, fetch_rows

_Line = dict[str, Row]
"""Towers by id."""


def with_positions(draft: Draft, parts: Parts) -> Parts:
    """From the coordinates, never from the order of the rows. A stored position needs none."""
    if all(
        "position" in p.rows.column_names and not p.rows["position"].null_count
        for p in parts.values()
    ):
        return parts
    given = _by_line([row for parsed in parts.values() for row in parsed.rows.to_pylist()])
    stored = _by_line(
        fetch_rows(
            draft.connection,
            """SELECT line_id, tower_id, position, latitude, longitude, retired FROM towers
            WHERE line_id IN (SELECT unnest(?))""",
            [list(given)],
        )
    )
    if draft.replaces:
        own = f"SELECT line_id, tower_id FROM ({claims_of(TOWERS, str(draft.source_id))})"
        for line_id, tower_id in draft.connection.execute(own).fetchall():
            if tower_id not in given.get(line_id, {}):  # it is about to go
                stored[line_id].pop(tower_id, None)
    found = {line_id: _positions(towers, stored[line_id]) for line_id, towers in given.items()}
    if ordered := [line_id for line_id, positions in found.items() if positions]:
        draft.notes.append(f"Towers were put in order by their coordinates on {listed(ordered)}.")
    completed = {}
    for number, parsed in parts.items():
        positions = [
            found[row["line_id"]].get(row["tower_id"], row.get("position"))
            for row in parsed.rows.to_pylist()
        ]
        rows = with_columns(parsed.rows, {"position": pa.array(positions, pa.float64())})
        completed[number] = replace(parsed, rows=rows)
    return completed


def _by_line(rows: list[Row]) -> dict[str, _Line]:
    lines: dict[str, _Line] = defaultdict(dict)
    for row in rows:
        known = {name: value for name, value in row.items() if value is not None}
        lines[row["line_id"]].setdefault(row["tower_id"], known)
    return lines


def _positions(given: _Line, stored: _Line) -> dict[str, float]:
    towers = {name: stored.get(name, {}) | given.get(name, {}) for name in {**stored, **given}}
    is_open = any(
        "position" not in row and (name not in stored or _has_moved(stored[name], towers[name]))
        for name, row in given.items()
    )
    if not is_open:
        return {}
    # A retired tower may have stood where its successor stands, so it is ordered apart.
    retired = [name for name, row in towers.items() if "retired" in row]
    names = [name for name, row in towers.items() if "retired" not in row] or retired
    places = np.array([_place(towers[name]) for name in names])
    if (order := order_along(names, places)) is None:
        return {}
    ordered = [names[index] for index in order]
    positions = filled([towers[name].get("position") for name in ordered])
    if positions is None and given.keys() >= set(names):
        positions = filled([given[name].get("position") for name in ordered])
    if positions is None:
        return {}
    found = dict(zip(ordered, positions, strict=True))
    for name in retired:
        if "position" not in towers[name] and "latitude" in towers[name]:
            nearest = np.argmin(distance_m(places, np.array(_place(towers[name]))))
            found.setdefault(name, found[names[nearest]])
    return found


def _place(row: Row) -> tuple[float, float]:
    return row.get("latitude", np.nan), row.get("longitude", np.nan)


def _has_moved(before: Row, after: Row) -> bool:
    return "latitude" in before and _place(before) != _place(after)
