"""The lines as they stood when a storm came."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from gridward.app.core.options.towers import CascadeOptions
from gridward.app.core.results import Inputs
from gridward.app.inputs.ageing import year_of
from gridward.app.inputs.fleet import FleetData, PlacedLine, placed_lines, read_fleet
from gridward.engine.arrays import Bools
from gridward.engine.strength.corrosion import History
from gridward.schema.sql import fetch_rows, identifiers


class PastFleet:
    """A tower without dates has always stood. It takes its line's where it has none itself."""

    def __init__(
        self, inputs: Inputs, options: CascadeOptions, lines: Sequence[str] | None = None
    ) -> None:
        self.data: FleetData = read_fleet(inputs, options, lines, chooses=False, is_past=True)
        self.skipped: dict[str, str] = {}
        """The lines that could not be built for some storm, with the reason."""
        self._recorded = {
            row["line_id"]: row for row in fetch_rows(inputs.connection, "FROM lines")
        }
        towers = inputs.connection.execute(
            f"""SELECT {identifiers(self.data.towers.column_names, "towers")},
                towers.position AS place, towers.commissioned IS NOT NULL AS has_own_date,
                coalesce(towers.commissioned, lines.commissioned, '0001-01-01') AS stands_from,
                coalesce(least(towers.retired, lines.retired), '9999-01-01') AS stands_until
            FROM towers LEFT JOIN lines USING (line_id)
            ORDER BY line_id, place, stands_until, tower_id"""
        ).to_arrow_table()
        self.towers = towers.select(self.data.towers.column_names)
        self._from, self._until, self._position, self._has_own_date, line_ids, self._tower_ids = (
            towers[name].to_numpy()
            for name in (
                "stands_from", "stands_until", "place", "has_own_date", "line_id", "tower_id",
            )
        )  # fmt: skip
        starts = np.flatnonzero(np.append(True, line_ids[1:] != line_ids[:-1])).tolist()
        ends = [*starts[1:], len(line_ids)]
        self._rows = {line_ids[a]: slice(a, b) for a, b in zip(starts, ends, strict=True)}
        self._rows = {name: rows for name, rows in self._rows.items() if not lines or name in lines}
        self._built: dict[tuple[str, bytes], PlacedLine | None] = {}
        self._histories: dict[PlacedLine, History | None] = {}
        self._last_aged: dict[PlacedLine, PlacedLine] = {}

    @property
    def has_dates(self) -> bool:
        return bool((self._from > np.datetime64("0001-01-01")).any())

    def at(
        self, time: datetime | None, fallen: Collection[tuple[str, str]] = ()
    ) -> list[PlacedLine]:
        """With no time, those in service. A line that stood the same is the same object.

        `fallen` has lines and towers. One that was rebuilt under its old id stood then, whatever
        its date.
        """
        day = np.datetime64(time.date() if time else "9998-01-01")
        is_built = self._from <= day
        for line_id, tower_id in fallen:
            rows = self._rows.get(line_id, slice(0))
            is_built[rows] |= (self._tower_ids[rows] == tower_id) & self._has_own_date[rows]
        stood = is_built & (self._until >= day)
        lines = (self._line(line_id, stood[rows]) for line_id, rows in self._rows.items())
        return [self._on_eve(line, time) if time else line for line in lines if line]

    def _on_eve(self, placed: PlacedLine, time: datetime) -> PlacedLine:
        """A work or an inspection of the storm's own day may well have come after it."""
        if not (history := self._histories.get(placed)):
            return placed
        steel = history.steel_in(year_of(time - timedelta(days=1)))
        last = self._last_aged.get(placed)
        if not (last and np.array_equal(last.line.strength_kept, steel.strength_kept)):
            last = self._last_aged[placed] = replace(placed, line=placed.line.with_steel(steel))
        return last

    def _line(self, line_id: str, stood: Bools) -> PlacedLine | None:
        if (key := (line_id, stood.tobytes())) not in self._built:
            rows = self._rows[line_id].start + np.flatnonzero(stood)
            # Of the towers that have stood in one position, the earliest that still did.
            rows = rows[np.diff(self._position[rows], prepend=-np.inf) != 0]
            recorded = {line_id: self._recorded.get(line_id, {})} if len(rows) else {}
            own = replace(self.data, recorded=recorded, towers=self.towers.take(rows))
            placed = self._built[key] = next(placed_lines(own, self.skipped), None)
            if placed and placed.line.steel:
                towers = own.towers.to_pylist()
                self._histories[placed] = own.ageing.history(placed.line, placed.recorded, towers)
        return self._built[key]
