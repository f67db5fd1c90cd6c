"""Storing a parsed file as one load."""

import json
from dataclasses import asdict, dataclass

from gridward.engine.errors import InputError
from gridward.etl.kinds import KINDS, STORED_KINDS
from gridward.etl.loading.authors import author
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.editions import take_back, without_outdated
from gridward.etl.loading.files import ParsedFile
from gridward.etl.loading.grid_rows import before_grid, merge_links, warn_about_grids
from gridward.etl.loading.line_rows import merge_lines
from gridward.etl.loading.other_rows import (
    merge_disturbances,
    merge_energy,
    merge_layouts,
    merge_numbered,
)
from gridward.etl.loading.outage_rows import merge_outages
from gridward.etl.loading.preparing import prepared
from gridward.etl.loading.rows import merge_rows
from gridward.etl.loading.tower_rows import merge_towers
from gridward.etl.loading.undo import refuse_orphans, withdraw
from gridward.etl.loading.weather_rows import merge_weather
from gridward.schema.results.loads import FileLoad, Problem
from gridward.schema.sql import Connection, fetch_column, fetch_rows, fetch_value, insert_row
from gridward.schema.store import utc_now

_MERGERS = {
    "weather": merge_weather,
    "lines": merge_lines,
    "towers": merge_towers,
    "outages": merge_outages,
    "lifetimes": merge_numbered,
    "winds": merge_numbered,
    "grid-winds": merge_numbered,
    "disturbances": merge_disturbances,
    "energy": merge_energy,
    "layouts": merge_layouts,
    "grid-links": merge_links,
}
_PROBLEMS_KEPT = 200
_PROBLEMS_QUOTED = 5


@dataclass(frozen=True, kw_only=True)
class Outcome:
    summary: FileLoad
    problems: list[Problem]
    """The first few. `rejected_rows` has them all."""
    warnings: list[str]


def store_file(
    connection: Connection,
    file: ParsedFile,
    *,
    replace: bool = False,
    strict: bool = False,
    derive_assets: bool | None = None,
) -> Outcome:
    """Add the file to an open transaction. A file that is stored already leaves no trace."""
    draft = open_load(connection, file)
    draft.derive_assets = derive_assets
    draft.names_its_assets = any(batch.names_its_assets for batch in file.batches)
    replaced = _replace_earlier(draft, file, whole_source=replace)
    file = without_outdated(draft, file)
    if file.kind == "grid":
        before_grid(draft, file)
    loaded = 0
    for kind_name, (parts, is_metadata) in _record_parts(draft, file).items():
        kind = STORED_KINDS[kind_name]
        count = _MERGERS.get(kind_name, merge_rows)(draft, kind, prepared(draft, kind, parts))
        draft.record_subjects(kind.table)
        loaded += 0 if is_metadata else count
    take_back(draft, file)
    if file.kind in ("grid", "grid-links"):
        warn_about_grids(draft, file)
    read, rejected = _count(draft, file)
    problems = _problems(draft)
    _refuse_if_unfit(file, read=read, rejected=rejected, problems=problems, strict=strict)

    notes = [*file.notes, *(note for b in file.batches for note in b.parsed.notes), *draft.notes]
    warnings = [
        *file.warnings,
        *(warning for batch in file.batches for warning in batch.parsed.warnings),
        *draft.warnings,
    ]
    is_new = bool(replaced) or _is_news(draft, file)
    summary = FileLoad(
        file=file.name,
        load_id=draft.load_id if is_new else None,
        read=read,
        loaded=loaded,
        merged=read - loaded - rejected,
        rejected=rejected,
        notes=list(dict.fromkeys(notes)),
    )
    if is_new:
        close_load(draft, read=read, loaded=loaded, rejected=rejected, notes=[*notes, *warnings])
    else:
        for table in ("loads", "load_parts", "load_dependencies", "rejected_rows"):
            connection.execute(f"DELETE FROM {table} WHERE load_id = ?", [draft.load_id])
    if replaced:
        refuse_orphans(connection, "Replacing the earlier version")
    return Outcome(summary=summary, problems=problems, warnings=list(dict.fromkeys(warnings)))


def open_load(connection: Connection, file: ParsedFile) -> Draft:
    """Recorded first, so that the views show each step's rows to the next."""
    load_id = fetch_value(connection, "SELECT coalesce(max(load_id), 0) + 1 FROM loads")
    insert_row(
        connection,
        "loads",
        load_id=load_id,
        kind=file.kind,
        origin=file.origin,
        file=file.name,
        source=file.source,
        sha256=file.sha256,
        options=_options_json(file),
        loaded_at=utc_now(),
        loaded_by=author(connection),
        status="loaded",
        notes="",
        **dict.fromkeys(("rows_read", "rows_loaded", "rows_merged", "rows_rejected"), 0),
    )
    return Draft(connection=connection, load_id=load_id, source=file.source, origin=file.origin)


def close_load(draft: Draft, *, read: int, loaded: int, rejected: int, notes: list[str]) -> None:
    draft.connection.execute(
        """UPDATE loads SET rows_read = ?, rows_loaded = ?, rows_merged = ?, rows_rejected = ?,
            notes = ? WHERE load_id = ?""",
        [
            read,
            loaded,
            read - loaded - rejected,
            rejected,
            "\n".join(dict.fromkeys(notes)),
            draft.load_id,
        ],
    )


def _options_json(file: ParsedFile) -> str:
    given = {name: value for name, value in asdict(file.options).items() if value or value is False}
    return json.dumps(given, sort_keys=True, ensure_ascii=False)


def _replace_earlier(draft: Draft, file: ParsedFile, *, whole_source: bool) -> list[int]:
    """Withdraw the file's earlier versions if asked, and always an earlier reading of its bytes.

    The same bytes under another time zone are a correction, and would otherwise stand twice.
    Another sheet, or another id given with --set, is other data.
    """

    def identity(options_json: str) -> object:
        options = json.loads(options_json)
        values = options.get("values", {})
        kind = KINDS[file.kind]
        ids = [kind.file_names.get(name, name) for name in (*kind.table.key, "asset_id")]
        return options.get("sheet"), [values.get(name) for name in ids]

    options = _options_json(file)
    related = [
        load
        for load in fetch_rows(
            draft.connection,
            """SELECT load_id, sha256, source, options FROM loads
            WHERE status = 'loaded' AND origin = 'file' AND kind = ? AND (sha256 = ? OR source = ?)
                AND load_id < ? ORDER BY load_id""",
            [file.kind, file.sha256, file.source, draft.load_id],
        )
        if identity(load["options"]) == identity(options)
    ]
    replaced = [
        load["load_id"]
        for load in related
        if (load["options"] != options if load["sha256"] == file.sha256 else whole_source)
    ]
    if replaced:
        # Readings of the same bytes may lean on what is withdrawn, and are read again now anyway.
        again = [load["load_id"] for load in related if load["sha256"] == file.sha256]
        replaced = sorted({*replaced, *again})
        withdraw(draft.connection, replaced, replaced_by=draft.load_id)
        draft.notes.append(f"Replaces load {', '.join(map(str, replaced))}.")
    return replaced


def _record_parts(draft: Draft, file: ParsedFile) -> dict[str, tuple[Parts, bool]]:
    """Store each part's name and unreadable rows. Returns the parts by kind, in loading order."""
    by_kind: dict[str, tuple[Parts, bool]] = {}
    order = list(STORED_KINDS)
    for number, batch in sorted(enumerate(file.batches), key=lambda b: order.index(b[1].kind)):
        parsed = batch.parsed
        draft.record_part(number, parsed)
        if len(parsed.rejected):
            with draft.registered("unreadable", parsed.rejected):
                draft.connection.execute(
                    """INSERT INTO rejected_rows BY NAME
                    SELECT ? AS load_id, ? AS file, * FROM unreadable""",
                    [draft.load_id, parsed.source],
                )
        if len(parsed.rows):
            by_kind.setdefault(batch.kind, ({}, batch.is_metadata))[0][number] = parsed
    return by_kind


def _count(draft: Draft, file: ParsedFile) -> tuple[int, int]:
    """Rows read and rows rejected, leaving out what only came along."""
    counted = [batch.parsed for batch in file.batches if not batch.is_metadata]
    unreadable = sum(len(parsed.rejected["row_number"].unique()) for parsed in counted)
    rejected = fetch_value(
        draft.connection,
        """SELECT count(DISTINCT (file, row_number)) FROM rejected_rows
        WHERE load_id = ? AND list_contains(?, file)""",
        [draft.load_id, [parsed.source for parsed in counted]],
    )
    readable = sum(len(b.parsed.rows) + b.merged_rows for b in file.batches if not b.is_metadata)
    return readable + unreadable, max(rejected, unreadable)


def _problems(draft: Draft) -> list[Problem]:
    rows = fetch_rows(
        draft.connection,
        f"""SELECT file, row_number, column_name, value, reason FROM rejected_rows
        WHERE load_id = ? ORDER BY ALL LIMIT {_PROBLEMS_KEPT}""",
        [draft.load_id],
    )
    return [Problem(**row) for row in rows]


def _refuse_if_unfit(
    file: ParsedFile, *, read: int, rejected: int, problems: list[Problem], strict: bool
) -> None:
    if not read:
        raise InputError(f"{file.name} has no data rows.")
    folded = sum(batch.merged_rows for batch in file.batches)
    if (not rejected or rejected + folded < read) and not (strict and problems):
        return
    quoted = " ".join(str(problem) for problem in problems[:_PROBLEMS_QUOTED])
    if file.origin == "edit":
        raise InputError(" ".join(problem.complaint for problem in problems))
    raise InputError(f"{file.name}: {rejected:,} of {read:,} rows cannot be used. {quoted}")


def _is_news(draft: Draft, file: ParsedFile) -> bool:
    """Whether the load changed rows, or at least is a version of the file not seen last."""
    query = "SELECT 1 FROM load_subjects WHERE load_id = ? LIMIT 1"
    if fetch_column(draft.connection, query, [draft.load_id]):
        return True
    return file.origin != "edit" and not fetch_column(
        draft.connection,
        """SELECT 1 FROM loads WHERE status = 'loaded' AND kind = ? AND load_id < ?
        QUALIFY sha256 = ? AND load_id = max(load_id) OVER (PARTITION BY source, options)""",
        [file.kind, draft.load_id, file.sha256],
    )
