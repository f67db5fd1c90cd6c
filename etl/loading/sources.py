"""Finding the source that a file is a version of, whatever it is called and wherever it lies."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any

from gridward.etl.formats.outages.editions import Edition
from gridward.etl.kinds import KINDS
from gridward.etl.loading.claims import claims_of, live_claims
from gridward.etl.loading.files import ParsedFile
from gridward.etl.places import Entry, place_of, sort_name_of
from gridward.schema.sql import (
    Connection,
    Row,
    fetch_column,
    fetch_rows,
    fetch_value,
    identifiers,
    insert_row,
)


@dataclass(frozen=True, kw_only=True)
class Origin:
    """How a file came to be loaded."""

    folder: Path = Path()
    """The workspace."""
    name: str | None = None
    """What the user calls its source."""
    entry: Entry | None = None


@dataclass(frozen=True)
class Found:
    source_id: int | None = None
    is_ranked: bool = False
    notes: list[str] = field(default_factory=list)


class SupersededError(Exception):
    """A later version of the file lies beside it, and is stored. The message names that one."""


def source_of(connection: Connection, file: ParsedFile, origin: Origin, *, replace: bool) -> Found:
    """Records a new source, or where a known one now is."""
    if file.origin != "file":
        return Found()
    place, part = place_of(file.source, origin.folder), part_of(file.kind, file.options_json)
    known = [source for source in sources_of(connection, file.kind) if source["part"] == part]
    same = same_source(known, origin, path=file.source, sha256=file.sha256)
    lineage = [same] if same else []
    if replace and not origin.name:
        others = [source for source in known if source is not same and not source["name"]]
        lineage += _earlier_names(connection, file, origin, others, is_new=not same)
    if replace and origin.entry:
        _refuse_if_superseded([*lineage, *_once_in(connection, file, known)], origin, place)
    if not lineage:
        number = fetch_value(connection, "SELECT coalesce(max(source_id), 0) + 1 FROM sources")
        row = {"source_id": number, "kind": file.kind, "place": place, "part": part}
        insert_row(connection, "sources", **row, is_edition=False)
    source, *others = lineage or [row | dict.fromkeys(("name", "entry", "sort_name"))]
    for other in others:
        ids = [source["source_id"], other["source_id"]]
        connection.execute("UPDATE loads SET source_id = ? WHERE source_id = ?", ids)
        connection.execute("DELETE FROM sources WHERE source_id = ?", ids[1:])
    is_a_copy = not (origin.entry or origin.name or replace or _has_gone(source, origin))
    changes = {
        "name": origin.name or source["name"],
        "place": source["place"] if is_a_copy else place,
        "is_edition": any(isinstance(batch, Edition) for batch in file.batches),
    }
    if origin.entry:
        changes |= {
            "entry": origin.entry.name,
            "entry_number": origin.entry.number,
            "sort_name": source["sort_name"] or sort_name_of(place),
        }
    connection.execute(
        f"UPDATE sources SET {', '.join(f'{name} = ?' for name in changes)} WHERE source_id = ?",
        [*changes.values(), source["source_id"]],
    )
    _forget_old_names(connection, file.kind, lineage, origin)
    before = [each["place"] for each in lineage if each["place"] not in (place, file.source)]
    return Found(
        source["source_id"],
        is_ranked=bool(origin.entry or source["entry"]) and not changes["is_edition"],
        notes=[f"Taken as a version of {name}." for name in before],
    )


def is_undone_and_renamed(connection: Connection, file: ParsedFile, origin: Origin) -> bool:
    """A scheduled file whose load was undone stays so under a new name, which is noted."""
    undone = fetch_rows(
        connection,
        """FROM sources SEMI JOIN (
            SELECT source_id FROM loads GROUP BY source_id
            HAVING arg_max((sha256, options, status), load_id) = (?, ?, 'undone')
        ) USING (source_id) WHERE kind = ? AND entry IS NOT NULL""",
        [file.sha256, file.options_json, file.kind],
    )
    if renamed := [source for source in undone if _has_gone(source, origin)][:1]:
        connection.execute(
            "UPDATE sources SET place = ? WHERE source_id = ?",
            [place_of(file.source, origin.folder), renamed[0]["source_id"]],
        )
        _forget_old_names(connection, file.kind, renamed, origin)
    return bool(renamed)


def _forget_old_names(connection: Connection, kind: str, moved: list[Row], origin: Origin) -> None:
    """Or a refresh would not notice that a file has got its old name back."""
    for source in moved:
        if source["entry"] and _has_gone(source, origin):
            query = "DELETE FROM source_files WHERE kind = ? AND path = ?"
            connection.execute(query, [kind, source["place"]])


def sources_of(connection: Connection, kind: str) -> list[Row]:
    """With the checksum and the options of each one's latest version. The newest comes first."""
    return fetch_rows(
        connection,
        """FROM sources LEFT JOIN (
            SELECT source_id, max(load_id) AS load_id, arg_max(sha256, load_id) AS sha256,
                arg_max(options, load_id) AS options
            FROM loads WHERE status = 'loaded' GROUP BY source_id
        ) USING (source_id) WHERE kind = ? ORDER BY load_id DESC NULLS LAST""",
        [kind],
    )


def same_source(known: list[Row], origin: Origin, *, path: str, sha256: str) -> Row | None:
    """By the user's name for it, else by its place, else by its bytes."""
    places = (place_of(path, origin.folder), path)
    if origin.name:
        # A name that is new can only be meant for a source that has none, and is scheduled.
        named = [source for source in known if source["name"] == origin.name]
        known = named or [s for s in known if origin.entry and not s["name"]]
        if named:
            return named[0]
    for source in known:
        if source["place"] in places:
            return source
    for source in known:
        # Two equal files of gridward.toml are two sources, as either may change on its own.
        is_free = not (origin.entry and source["entry"]) or _has_gone(source, origin)
        if source["sha256"] == sha256 and is_free:
            return source
    return None


def part_of(kind_name: str, options_json: str) -> str:
    """Another sheet, or another id given with --set, is other data."""
    options: Mapping[str, Any] = json.loads(options_json)
    kind, values = KINDS[kind_name], options.get("values", {})
    ids = [kind.file_names.get(name, name) for name in (*kind.table.key, "asset_id")]
    part = {name: values[name] for name in ids if name in values}
    part |= {"sheet": options["sheet"]} if "sheet" in options else {}
    return json.dumps(part, sort_keys=True, ensure_ascii=False)


def _earlier_names(
    connection: Connection, file: ParsedFile, origin: Origin, known: list[Row], *, is_new: bool
) -> list[Row]:
    """The sources that a replacing file carries on under another name, by the rows they share.

    Files that lie side by side under unlike names are parts of a whole, whatever they share.
    """
    name = PurePath(file.source).name
    candidates = {
        source["source_id"]: source
        for source in known
        if _undated(source["place"]) == _undated(name) or (is_new and _has_gone(source, origin))
    }
    given, shared = _shared_rows(connection, file, list(candidates)) if candidates else (0, {})
    kind, found = KINDS[file.kind], []
    for source_id, count in shared.items():
        source = candidates[source_id]
        theirs = fetch_value(
            connection,
            f"""SELECT count(DISTINCT ({identifiers(kind.identity or kind.unit)}))
            FROM ({claims_of(kind, str(source_id))}) WHERE NOT is_deleted""",
        )
        # Elsewhere, or under the next number, a short file may be only a list of corrections.
        is_successor = origin.entry is not None and source["entry"] == origin.entry.name
        is_successor &= _has_gone(source, origin) or bool(re.search(r"\d{4}", name))
        if 2 * count >= (min if is_successor else max)(theirs, given):
            found.append(source)
    return found


def _shared_rows(
    connection: Connection, file: ParsedFile, source_ids: list[int]
) -> tuple[int, dict[int, int]]:
    """How many rows the file has, and how many of them each of the sources claims."""
    kind = KINDS[file.kind]
    names = kind.identity or kind.unit
    key, raw = identifiers(names), kind.table.table_name()
    connection.execute(f"CREATE OR REPLACE TEMP TABLE offered AS SELECT {key} FROM {raw} LIMIT 0")
    for rows in (batch.parsed.rows for batch in file.batches if batch.kind == kind.name):
        spelt = [kind.file_names.get(name, name) for name in names]
        if set(spelt) <= set(rows.column_names):
            connection.register("given", rows)
            connection.execute(
                f"INSERT INTO offered SELECT DISTINCT {identifiers(spelt)} FROM given"
            )
            connection.unregister("given")
    shared = connection.execute(
        f"""WITH versions AS MATERIALIZED (
            SELECT row_id, load_id, since_load_id, {key} FROM {raw} SEMI JOIN offered USING ({key}))
        SELECT source_id, count(DISTINCT ({key}))
        FROM versions JOIN ({live_claims(kind, "versions")}) USING (row_id)
        WHERE list_contains(?, source_id) GROUP BY source_id ORDER BY source_id""",
        [source_ids],
    ).fetchall()
    return fetch_value(connection, "SELECT count(*) FROM offered"), dict(shared)


def _once_in(connection: Connection, file: ParsedFile, known: list[Row]) -> list[Row]:
    """The sources that had this very file as a version, however much they have changed since."""
    query = "SELECT source_id FROM loads WHERE kind = ? AND file = ? AND sha256 = ?"
    numbers = fetch_column(connection, query, [file.kind, file.name, file.sha256])
    return [source for source in known if source["source_id"] in numbers]


def _refuse_if_superseded(lineage: list[Row], origin: Origin, place: str) -> None:
    for source in lineage:
        is_later = sort_name_of(source["place"]) > sort_name_of(place)
        is_beside = origin.entry and source["entry"] == origin.entry.name
        if is_later and is_beside and not _has_gone(source, origin):
            raise SupersededError(source["place"])


def _has_gone(source: Row, origin: Origin) -> bool:
    return not (origin.folder / source["place"].partition(" + ")[0]).exists()


def _undated(place: str) -> str:
    """
    >>> _undated("in/register_2026-01-31.csv") == _undated("register (2).xlsx")
    True
    """
    return re.sub(r"[\d\W_]+", "", PurePath(place).stem.casefold())
