"""Finding the towers that a record of damage means, and noting the years of imported storms."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from gridward.engine.diagnostics import Diagnostic
from gridward.engine.geodesy import distance_m
from gridward.engine.wording import listed, named
from gridward.etl.kinds.base import Kind
from gridward.etl.kinds.damage import SAME_PLACE_M
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.rows import merge_rows
from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import Row, fetch_column, fetch_rows, literal
from gridward.schema.tables.damage import WHOLE_FLEET
from gridward.schema.views.special_inputs import YEAR_OF_STORMS

_COLLAPSED = {
    *("collapsed", "collapse", "fallen", "fell", "down", "toppled", "destroyed", "failed"),
    *("yes", "y", "true", "x", "1"),
}
_STOOD = {"standing", "stood", "intact", "undamaged", "none", "no", "n", "false", "0"}
_WORKED_OUT = pa.schema(
    {"asset_id": pa.string(), "line_id": pa.string(), "tower_id": pa.string()}
    | {"towers_lost": pa.int64()}
)
_TIMES_OF_STORMS = {
    "tracks": "SELECT storm_id, time FROM raw_tracks WHERE nature = 'historical'",
    "winds": "SELECT storm_id, time FROM raw_listed_winds WHERE kind = 'winds'",
    "wind-grids": "SELECT storm_id, first_time AS time FROM raw_wind_grids",
}


def merge_damage(draft: Draft, kind: Kind, parts: Parts) -> int:
    register = _Register(draft)
    completed = {number: _completed(parsed, register) for number, parsed in parts.items()}
    loaded = merge_rows(draft, kind, completed)
    draft.notes.extend(f"{how}: {count:,}." for how, count in register.found_by.items())
    _warn_of_other_states(draft)
    _warn_of_unknown_storms(draft)
    return loaded


def note_years_of_storms(draft: Draft) -> None:
    """So that a new forecast leaves a calibration on earlier years as it is."""
    if times := _TIMES_OF_STORMS.get(draft.kind):
        draft.connection.execute(f"""
            INSERT INTO load_subjects (load_id, view_name, subject)
            SELECT DISTINCT load_id, view_name, {literal(YEAR_OF_STORMS)} || year(time)
            FROM load_subjects JOIN ({times}) ON storm_id = subject
            WHERE load_id = {draft.load_id} AND time IS NOT NULL""")


class _Register:
    """The towers, retired ones too, as they may be those that fell."""

    def __init__(self, draft: Draft) -> None:
        query = "SELECT line_id, tower_id, latitude, longitude FROM towers ORDER BY ALL"
        towers = draft.connection.execute(query).to_arrow_table()
        self._line_ids, self._tower_ids = (towers[name].to_numpy() for name in (0, 1))
        self._places = np.column_stack([towers[name].to_numpy() for name in (2, 3)])
        self._known_lines = set(self._line_ids)
        self._lines_with: dict[str, list[str]] = {}
        for line_id, tower_id in zip(self._line_ids, self._tower_ids, strict=True):
            self._lines_with.setdefault(tower_id, []).append(line_id)
        self.found_by: dict[str, int] = {}

    def tower_of(self, row: Row) -> tuple[str | None, str | None]:
        """Its line and id. What cannot be found stays as it was given, for the rules to refuse."""
        line_id, tower_id = row.get("line_id"), row.get("tower_id")
        has_line = line_id in self._known_lines
        if tower_id is None and row.get("towers_lost") is None:
            found = self._nearest(row, line_id if has_line else None)
            how = f"Towers that were found by their place, within {SAME_PLACE_M} m"
        elif tower_id is not None and not has_line:
            lines = self._lines_with.get(tower_id, [])
            found = (lines[0], tower_id) if len(lines) == 1 else None
            how = "Towers that were found by their id alone, which only one line has"
        else:
            return line_id, tower_id
        if found:
            self.found_by[how] = self.found_by.get(how, 0) + 1
        return found or (line_id, tower_id)

    def _nearest(self, row: Row, line_id: str | None) -> tuple[str, str] | None:
        place = np.array([row.get("latitude"), row.get("longitude")], float)
        near = np.flatnonzero(np.abs(self._places[:, 0] - place[0]) < 0.01)
        if line_id is not None:
            near = near[self._line_ids[near] == line_id]
        away_m = distance_m(self._places[near], place)
        if not (away_m <= SAME_PLACE_M).any():
            return None
        tower = near[np.nanargmin(away_m)]
        return self._line_ids[tower], self._tower_ids[tower]


def _completed(parsed: Parsed, register: _Register) -> Parsed:
    rows, worked_out = parsed.rows.to_pylist(), []
    has_states = any(row.get("state") for row in rows)
    for row in rows:
        (line_id, tower_id), count = register.tower_of(row), row.get("towers_lost")
        if tower_id is None:
            asset_id = f"row {row['row_number']}" if count is None else line_id or WHOLE_FLEET
        else:
            asset_id = f"{line_id}/{tower_id}"
            if count is None and (row.get("state") or not has_states):
                count = int(not has_states or row["state"].casefold() in _COLLAPSED)
        worked_out.append(
            {"asset_id": asset_id, "line_id": line_id, "tower_id": tower_id, "towers_lost": count}
        )
    table = parsed.rows.drop_columns(list({*_WORKED_OUT.names} & {*parsed.rows.column_names}))
    for column, values in zip(
        _WORKED_OUT, pa.Table.from_pylist(worked_out, _WORKED_OUT).columns, strict=True
    ):
        table = table.append_column(column, values)
    return replace(parsed, rows=table)


def _warn_of_other_states(draft: Draft) -> None:
    query = """SELECT state, count(*) AS towers FROM incoming
        WHERE towers_lost = 0 AND state IS NOT NULL GROUP BY state ORDER BY towers DESC, state"""
    rows = fetch_rows(draft.connection, query)
    if others := [row for row in rows if row["state"].casefold() not in _STOOD]:
        cause = (
            "Towers whose state is not a collapse, and which count as standing: "
            f"{sum(row['towers'] for row in others):,} "
            f"({listed([row['state'] for row in others], most=3)})."
        )
        fix = "If a word means that the tower fell, pass {codes=state:WORD=collapsed}."
        draft.warnings.append(Diagnostic("not_collapsed", cause, fix=fix))


def _warn_of_unknown_storms(draft: Draft) -> None:
    """A name with a slash is that of a period of the stored weather."""
    names = fetch_column(
        draft.connection,
        """SELECT DISTINCT storm_id FROM incoming WHERE NOT contains(storm_id, '/')
            AND storm_id NOT IN (SELECT storm_id FROM imported_storms) ORDER BY 1""",
    )
    if names:
        draft.warnings.append(
            Diagnostic(
                "damage_without_storm",
                f"The workspace has no wind for {named('storm', names)}.",
                fix="Import it under that name. Or take this load back with {command:undo}, and "
                "pass {values=storm_id=NAME} with a name from {command:storm list}.",
                subjects=names,
            )
        )
