"""Whether a replacing file carries on a source under another name, going by its rows."""

import json
import re
from pathlib import PurePath

from gridward.engine.wording import listed
from gridward.etl.kinds import KINDS
from gridward.etl.loading.claims import claims_of, live_claims
from gridward.etl.loading.files import ParsedFile
from gridward.etl.places import Origin, differ_only_in_digits, place_of
from gridward.etl.reading.table import OTHER_PREFIX
from gridward.schema.sql import Connection, Row, fetch_value, identifiers, registered

_TIMES = ("time", "start_time")


def predecessors(
    connection: Connection,
    file: ParsedFile,
    origin: Origin,
    known: list[Row],
    warnings: list[str],
    *,
    is_new: bool,
) -> list[Row]:
    """A mistake here would remove rows, so whatever could be a part of a whole is left alone."""
    place = place_of(file.source, origin.folder)
    candidates = {s["source_id"]: s for s in known if _may_precede(s, place, origin, is_new=is_new)}
    given, shared = _shared_rows(connection, file, list(candidates)) if candidates else (0, {})
    kind, found = KINDS[file.kind], []
    for source_id, count in shared.items():
        source = candidates[source_id]
        theirs = f"""SELECT DISTINCT {identifiers(kind.identity or kind.unit)}
            FROM ({claims_of(kind, str(source_id))}) WHERE NOT is_deleted"""
        # Elsewhere, or under the next number, a short file may be only a list of corrections.
        may_shrink = origin.entry is not None and source["entry"] == origin.entry.name
        may_shrink &= origin.has_lost(source["place"]) or _has_a_year(place)
        size = fetch_value(connection, f"SELECT count(*) FROM ({theirs})")
        if 2 * count < (min if may_shrink else max)(size, given):
            continue
        if lacking := sorted({*json.loads(source["columns"] or "{}")} - {*columns_of(file)}):
            doubt = f"lacks its {listed([name.removeprefix(OTHER_PREFIX) for name in lacking])}"
        elif _is_a_later_period(connection, kind.identity or kind.unit, theirs):
            doubt = "covers a later period"
        else:
            found.append(source)
            continue
        if is_new:
            warnings.append(
                f"The file shares its rows with {source['place']}, but {doubt}, so it does not "
                "replace that one. If they are versions, give their source a name."
            )
    return found


def columns_of(file: ParsedFile) -> dict[str, str]:
    """Each with its header."""
    return {
        name: batch.parsed.headers.get(name, "")
        for batch in file.batches
        for name in batch.parsed.rows.column_names
        if batch.kind == file.kind and name != "row_number"
    }


def _may_precede(source: Row, place: str, origin: Origin, *, is_new: bool) -> bool:
    if origin.has_lost(source["place"]):
        is_described = is_new and source["columns"] is not None  # not so in an upgraded store
        return is_described or differ_only_in_digits(source["place"], place, anywhere=True)
    if origin.entry and source["entry"]:
        is_same_entry = source["entry"] == origin.entry.name
        return is_same_entry and differ_only_in_digits(source["place"], place)
    # What was first imported by hand may come on a schedule from then on, in another folder.
    return differ_only_in_digits(source["place"], place, anywhere=origin.entry is not None)


def _has_a_year(place: str) -> bool:
    return bool(re.search(r"\d{4}", PurePath(place).name))


def _is_a_later_period(connection: Connection, key: tuple[str, ...], theirs: str) -> bool:
    """Exports of the last days overlap, and the older ones are history rather than versions."""
    return any(
        fetch_value(
            connection,
            f"""SELECT new.first > old.first AND new.last > old.last
            FROM (SELECT min({time}) AS first, max({time}) AS last FROM offered) AS new,
                (SELECT min({time}) AS first, max({time}) AS last FROM ({theirs})) AS old""",
        )
        for time in {*key} & {*_TIMES}
    )


def _shared_rows(
    connection: Connection, file: ParsedFile, source_ids: list[int]
) -> tuple[int, dict[int, int]]:
    """How many rows the file has, and how many of them each of the sources claims.

    Leaves its rows' ids in `offered`.
    """
    kind = KINDS[file.kind]
    names = [name for name in kind.identity or kind.unit if name not in kind.implied]
    key, raw = identifiers(names), kind.table.table_name()
    connection.execute(f"CREATE OR REPLACE TEMP TABLE offered AS SELECT {key} FROM {raw} LIMIT 0")
    for rows in (batch.parsed.rows for batch in file.batches if batch.kind == kind.name):
        spelt = [kind.file_names.get(name, name) for name in names]
        if set(spelt) <= set(rows.column_names):
            with registered(connection, "given", rows):
                connection.execute(
                    f"INSERT INTO offered SELECT DISTINCT {identifiers(spelt)} FROM given"
                )
    shared = connection.execute(
        f"""WITH versions AS MATERIALIZED (
            SELECT row_id, load_id, since_load_id, {key} FROM {raw} SEMI JOIN offered USING ({key}))
        SELECT source_id, count(DISTINCT ({key}))
        FROM versions JOIN ({live_claims(kind, "versions")}) USING (row_id)
        WHERE list_contains(?, source_id) GROUP BY source_id ORDER BY source_id""",
        [source_ids],
    ).fetchall()
    return fetch_value(connection, "SELECT count(*) FROM offered"), dict(shared)
