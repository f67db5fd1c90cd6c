"""Keeping `tower_findings` true to the towers. Every change to them ends here.

So does a change to the angle from which the basis infers an anchor.
"""

from dataclasses import fields
from itertools import groupby

import numpy as np
import pyarrow as pa

from gridward.etl.geography.sharing import structure_ids
from gridward.schema.sql import Connection, Row, fetch_column, registered
from gridward.schema.tables.lines import Tower
from gridward.schema.views.current import standing_rows

_WITH_NEIGHBOURS = """
    SELECT *, lag(spot) OVER along AS before, lead(spot) OVER along AS after
    FROM (SELECT *, coalesce(structure_id, line_id || chr(31) || tower_id) AS spot FROM standing)
    WINDOW along AS (PARTITION BY line_id ORDER BY position, tower_id)"""

# Circuits that run side by side have the same two neighbours, so theirs is no junction.
_WITH_SHARING = f"""
    WITH linked AS ({_WITH_NEIGHBOURS}), shared AS (
        SELECT structure_id, count(DISTINCT line_id) AS lines, min(role) AS recorded_role,
            bool_or(before IS NULL OR after IS NULL)
                OR list_unique(list(before) || list(after)) > 2 AS parts_ways
        FROM linked WHERE structure_id IS NOT NULL GROUP BY structure_id HAVING lines > 1
    )
    SELECT linked.* EXCLUDE (spot, before, after), coalesce(lines, 1) AS lines_carried,
        coalesce(parts_ways, false) AS is_junction,
        CASE WHEN role IS NULL THEN recorded_role END AS role_on_other_line
    FROM linked LEFT JOIN shared USING (structure_id)"""


def update_findings(connection: Connection, load_id: int | None = None) -> None:
    """Work out anew the lines whose towers changed, or whose shared towers did.

    With the load that changed them, results on the lines that share their towers become stale too.
    """
    if load_id is not None:
        _note_sharing_lines(connection, load_id)
    from gridward.engine.line.building import ANCHOR_TURN_DEG  # the engine is slow to import

    query = "SELECT value::DOUBLE FROM basis WHERE name = 'anchor_turn_deg'"
    (turn_deg,) = fetch_column(connection, query) or [ANCHOR_TURN_DEG]
    with registered(connection, "standing", _standing(connection)):
        connection.execute(f"""
            CREATE OR REPLACE TEMP TABLE surveyed AS
            SELECT *, bit_xor(md5_number_lower(tower::VARCHAR || {turn_deg}) >> 1) OVER (
                PARTITION BY line_id)::VARCHAR AS line_checksum
            FROM ({_WITH_SHARING}) AS tower;
            DELETE FROM tower_findings WHERE NOT EXISTS (
                FROM surveyed WHERE surveyed.line_id = tower_findings.line_id
                    AND surveyed.tower_id = tower_findings.tower_id
                    AND surveyed.line_checksum = tower_findings.line_checksum)""")
    changed = connection.execute(
        """FROM surveyed ANTI JOIN tower_findings USING (line_id)
        ORDER BY line_id, position, tower_id"""
    ).to_arrow_table()
    if len(changed):
        kept = ["line_id", "tower_id", "structure_id", "lines_carried", "is_junction"]
        found = changed.select([*kept, "role_on_other_line", "line_checksum"])
        for name, values in _surveys(changed, turn_deg).items():
            found = found.append_column(name, pa.array(values))
        with registered(connection, "found", found):
            connection.execute("INSERT INTO tower_findings BY NAME FROM found")
    if load_id is not None:
        _note_sharing_lines(connection, load_id)


def _standing(connection: Connection) -> pa.Table:
    rows = connection.execute(f"""
        SELECT line_id, tower_id, position, role, bearing_deg, latitude, longitude, structure_id,
            stops_cascade
        FROM ({standing_rows(Tower)}) WHERE retired IS NULL""").to_arrow_table()
    found = structure_ids(
        rows["line_id"].to_pylist(),
        rows["tower_id"].to_pylist(),
        rows["structure_id"].to_pylist(),
        np.column_stack([rows["latitude"].to_numpy(), rows["longitude"].to_numpy()]),
    )
    others = rows.drop_columns("structure_id")
    return others.append_column("structure_id", pa.array(found, pa.string()))


def _surveys(towers: pa.Table, anchor_turn_deg: float) -> dict[str, list[object]]:
    from gridward.engine.line import building  # the engine is slow to import
    from gridward.engine.line.towers import Tower as Recorded

    def recorded(row: Row) -> Recorded:
        del row["line_id"]
        return Recorded(**row)

    names = [field.name for field in fields(Recorded) if field.name in towers.column_names]
    rows = (
        row
        for batch in towers.select(["line_id", *names]).to_batches(10_000)
        for row in batch.to_pylist()
    )
    surveys = [
        survey
        for _, line in groupby(rows, key=lambda row: row["line_id"])
        for survey in building.survey_line([recorded(row) for row in line], anchor_turn_deg)
    ]
    return {name: [getattr(s, name) for s in surveys] for name in building.Survey._fields}


def _note_sharing_lines(connection: Connection, load_id: int) -> None:
    own = """SELECT line_id FROM raw_towers WHERE load_id = $load OR row_id IN (
        SELECT row_id FROM raw_claims WHERE load_id = $load AND view_name = 'towers')"""
    connection.execute(
        f"""INSERT INTO load_subjects (load_id, view_name, subject)
        SELECT $load, 'towers', line_id FROM tower_findings WHERE structure_id IN (
            SELECT structure_id FROM tower_findings WHERE lines_carried > 1 AND line_id IN ({own}))
        EXCEPT SELECT load_id, view_name, subject FROM load_subjects""",
        {"load": load_id},
    )
