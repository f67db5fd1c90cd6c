"""A map gives a line's whole course, which takes the place of the one before."""

from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.wording import listed
from gridward.etl.kinds.lines import TOWERS
from gridward.etl.loading.claims import gather_layers
from gridward.etl.loading.draft import Draft, Parts, row_name
from gridward.etl.loading.storing import strike_out
from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import fetch_column, fetch_value, identifiers, literal, registered

_IS_BARE_CORNER = "coalesce(is_presumed AND structure_id IS NULL, false)"
_COURSE = "line_id, tower_id, latitude, longitude"


def in_place_of_earlier_courses(draft: Draft, parts: Parts) -> tuple[Parts, int, str]:
    """Removes the towers that a line's course has lost, and bare corners where towers now come.

    Also returns their number, and a condition for the rows whose course another map gave so far.
    """
    connection = draft.connection
    query = "SELECT count(is_presumed) + count(latitude) FROM raw_towers WHERE stands"
    if not fetch_value(connection, query):
        return parts, 0, "false"
    _gather_courses(draft, parts)
    outdone = _lines(
        draft,
        f"""SELECT line_id FROM offered GROUP BY line_id HAVING bool_and({_IS_BARE_CORNER})
        INTERSECT SELECT line_id FROM stored GROUP BY 1 HAVING NOT bool_or({_IS_BARE_CORNER})""",
    )
    if outdone:
        draft.notes.append(f"The stored towers stay in place of the corners of {listed(outdone)}.")
    own = f"source_id = {draft.source_id} AND NOT is_deleted"
    redrawn = _lines(
        draft,
        f"""SELECT line_id FROM (SELECT {_COURSE}, 1 AS side FROM offered
            UNION SELECT {_COURSE}, 2 FROM layers WHERE {own}
        ) GROUP BY {_COURSE} HAVING count(*) = 1""",
    )
    rivals = f"""SELECT line_id FROM layers
        WHERE source_id <> {draft.source_id} AND is_presumed IS NOT NULL
            AND line_id IN (SELECT line_id FROM offered WHERE is_whole_line)"""
    later = f"""SELECT source_id FROM sources WHERE (entry_number, sort_name) > (
        SELECT (entry_number, sort_name) FROM sources WHERE source_id = {draft.source_id})"""
    overruled = _lines(
        draft, f"{rivals} AND rank > 0 AND source_id IN ({later}) AND {draft.is_ranked}"
    )
    if overruled := [line_id for line_id in overruled if line_id in redrawn]:
        draft.warnings.append(
            f"A later map of gridward.toml gives the course of {listed(overruled)}, and that stays."
        )
    left_out = [*outdone, *overruled]
    parts = {number: _without_lines(parsed, left_out) for number, parsed in parts.items()}
    redrawn = [] if draft.first_read_in else sorted({*redrawn} - {*left_out})
    retraced = _among(sorted({*_lines(draft, rivals)} & {*redrawn}))
    removed = strike_out(
        draft,
        TOWERS,
        f"""FROM stored ANTI JOIN offered USING (line_id, tower_id)
        WHERE retired IS NULL AND {_among(redrawn)} AND (
            is_presumed IS NOT NULL AND line_id IN (SELECT line_id FROM offered WHERE is_whole_line)
            OR {_IS_BARE_CORNER} AND line_id IN (
                SELECT line_id FROM offered ANTI JOIN stored USING (line_id, tower_id)
                WHERE latitude IS NOT NULL GROUP BY line_id HAVING count(*) > 1))""",
    )
    if removed:
        detail = "'a later map of its line does not have it'"
        draft.notify(TOWERS, "removed", "FROM struck", detail=detail)
        names = fetch_column(connection, f"SELECT {row_name(TOWERS)} FROM struck ORDER BY 1")
        draft.warnings.append(
            f"Towers of an earlier map that these lines no longer have were removed: {removed:,}. "
            f"Undo this load to get back {listed(names, most=5)}."
        )
    return parts, removed, retraced


def _gather_courses(draft: Draft, parts: Parts) -> None:
    """Of the file's lines: its towers in `offered`, today's in `stored`, all claims in `layers`."""
    connection = draft.connection
    connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE offered AS
        SELECT {_COURSE}, structure_id, is_presumed, false AS is_whole_line
        FROM raw_towers LIMIT 0""")
    offered = fetch_column(connection, "DESCRIBE offered")
    for parsed in parts.values():
        with registered(draft.connection, "given", parsed.rows):
            names = identifiers(name for name in offered if name in parsed.rows.column_names)
            connection.execute(f"INSERT INTO offered BY NAME SELECT {names} FROM given")
    of_the_lines = "FROM raw_towers SEMI JOIN offered USING (line_id)"
    connection.execute(f"CREATE OR REPLACE TEMP TABLE stored AS {of_the_lines} WHERE stands")
    gather_layers(connection, TOWERS, f"({of_the_lines})", source_id=draft.source_id)


def _lines(draft: Draft, query: str) -> list[str]:
    return fetch_column(draft.connection, f"SELECT DISTINCT line_id FROM ({query}) ORDER BY 1")


def _among(line_ids: list[str]) -> str:
    return f"line_id IN ({', '.join(map(literal, line_ids))})" if line_ids else "false"


def _without_lines(parsed: Parsed, line_ids: list[str]) -> Parsed:
    is_dropped = pc.is_in(parsed.rows["line_id"], pa.array(line_ids, pa.string()))
    return replace(parsed, rows=parsed.rows.filter(pc.invert(is_dropped)))
