"""What the fleet's results have in common."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gridward.app.inputs.consequences import Consequence
from gridward.app.inputs.fleet import PlacedLine
from gridward.app.inputs.lines import design_columns
from gridward.app.studies.rows import AnyRecord, rows_of
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import neutral
from gridward.engine.fleet.structures import Structures
from gridward.engine.wording import named
from gridward.schema.results.fleet import SkippedLine
from gridward.schema.sql import Row


def scope_of(lines: Sequence[str] | None) -> str:
    return named("line", lines) if lines else "all lines"


def line_row(placed: PlacedLine, consequence: Consequence, warnings: Sequence[str]) -> Row:
    return {
        "line_id": placed.line_id,
        "towers": len(placed.line),
        "station_id": placed.station.station_id or None,
        "station_choice": placed.station.choice,
        "station_km": placed.station.distance_km,
        "outage_priced_by": consequence.priced_by,
        "outage_load_mw": consequence.costs.load_mw,
        "joint_load_mw": consequence.joint_load_mw,
        "warnings": list(map(neutral, warnings)),
    }


def ranked(rows: list[Row], *by: str) -> list[Row]:
    rows = sorted(rows, key=lambda row: [-(row[name] or 0) for name in by])
    return [row | {"rank": rank} for rank, row in enumerate(rows, start=1)]


def tower_rows(
    kind: type[AnyRecord], lines: Sequence[PlacedLine], structures: Structures, **figures: Floats
) -> list[AnyRecord]:
    """One for each structure, ranked by the first of the figures, which are by structure."""
    order = np.argsort(-next(iter(figures.values())), kind="stable")
    latitude, longitude = np.vstack([each.coordinates for each in lines]).T
    texts = {
        "line_id": [each.line_id for each in lines for _ in each.line.tower_ids],
        "tower_id": [name for each in lines for name in each.line.tower_ids],
        "structure_id": [name for each in lines for name in each.structure_ids],
        "role": [role for each in lines for role in each.line.roles],
        "condition": [name for each in lines for name in each.line.conditions],
    }
    # As objects, so that rows share their equal texts.
    by_row = {name: np.array(values, object) for name, values in texts.items()}
    by_row |= {"latitude": latitude, "longitude": longitude}
    by_row |= design_columns(each.line for each in lines)
    by_structure = {"lines_carried": np.bincount(structures.of_row), **figures}
    rows = structures.leading_row[order]
    in_order: dict[str, Any] = {name: values[rows] for name, values in by_row.items()}
    in_order |= {name: values[order] for name, values in by_structure.items()}
    return rows_of(kind, rank=np.arange(len(order)) + 1, **in_order)


def skipped_rows(skipped: Mapping[str, str]) -> list[SkippedLine]:
    return [SkippedLine(line_id=name, reason=skipped[name]) for name in sorted(skipped)]


def shared_count(structures: Structures) -> int:
    return int(np.count_nonzero(np.bincount(structures.of_row) > 1))
