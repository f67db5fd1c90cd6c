"""Storing a parsed file as one load."""

from dataclasses import dataclass

from gridward.engine.diagnostics import neutral
from gridward.etl.kinds import STORED_KINDS, grids
from gridward.etl.kinds.condition import RECORDS
from gridward.etl.kinds.register import ASSETS, SUBSTATIONS
from gridward.etl.loading import rejections
from gridward.etl.loading.condition_rows import merge_records
from gridward.etl.loading.coverage import state_coverage
from gridward.etl.loading.coverage_words import Words
from gridward.etl.loading.damage_rows import merge_damage, note_years_of_storms
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.editions import take_back, without_outdated
from gridward.etl.loading.files import ParsedFile
from gridward.etl.loading.grid_rows import (
    before_grid,
    merge_grid_part,
    merge_links,
    warn_about_grids,
)
from gridward.etl.loading.interruption_rows import merge_interruptions
from gridward.etl.loading.line_rows import merge_lines
from gridward.etl.loading.other_rows import (
    merge_disturbances,
    merge_energy,
    merge_layouts,
    merge_numbered,
    merge_winds,
    warn_of_namesakes,
)
from gridward.etl.loading.outage_rows import merge_outages
from gridward.etl.loading.preparing import prepared
from gridward.etl.loading.resettling import new_load, put_in_order
from gridward.etl.loading.rows import merge_rows
from gridward.etl.loading.sources import source_of
from gridward.etl.loading.tower_rows import merge_towers
from gridward.etl.loading.track_rows import merge_tracks
from gridward.etl.loading.undo import refuse_orphans
from gridward.etl.loading.weather_rows import merge_weather
from gridward.etl.loading.withdrawal import find_absent, withdraw_absent
from gridward.etl.places import Origin
from gridward.schema.results.loads import FileLoad, Problem
from gridward.schema.sql import Connection, fetch_rows, registered

_MERGERS = {
    "weather": merge_weather,
    "lines": merge_lines,
    "towers": merge_towers,
    "tracks": merge_tracks,
    "outages": merge_outages,
    "interruptions": merge_interruptions,
    "lifetimes": merge_numbered,
    "winds": merge_winds,
    "grid-winds": merge_winds,
    "damage": merge_damage,
    "disturbances": merge_disturbances,
    "energy": merge_energy,
    "layouts": merge_layouts,
    "grid-links": merge_links,
    **{kind.name: merge_records for kind in RECORDS},
} | {kind.name: merge_grid_part for kind in (grids.GRID, *grids.PARTS, grids.PROFILES)}
_ABOUT_A_LOAD = ("loads", "load_parts", "load_dependencies", "load_notices", "rejected_rows")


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
    origin: Origin | None = None,
    covers: Words | None = None,
    covers_assets: Words | None = None,
) -> Outcome:
    """Add the file to an open transaction. A file that is stored already leaves no trace.

    Raises `SupersededError` for a replacing file of which a later version is stored.
    """
    source = source_of(connection, file, origin or Origin(), replace=replace)
    if source.has_moved:
        source.warnings.extend(put_in_order(connection, [source.source_id]))
    draft = open_load(connection, file, source.source_id)
    draft.is_ranked = source.is_ranked
    draft.derive_assets = derive_assets
    draft.names_its_assets = any(batch.names_its_assets for batch in file.batches)
    # A point that a wind map has given up would go on serving as a station.
    _look_back(draft, file, replace=replace or file.kind == "wind-maps")
    file = without_outdated(draft, file)
    if file.kind == "grid":
        before_grid(draft, file)
    loaded = 0
    for kind_name, (parts, is_metadata) in _record_parts(draft, file).items():
        kind = STORED_KINDS[kind_name]
        count = _MERGERS.get(kind_name, merge_rows)(draft, kind, prepared(draft, kind, parts))
        loaded += 0 if is_metadata else count
    take_back(draft, file)
    warn_of_namesakes(draft)
    note_years_of_storms(draft)
    _drop_what_came_along(draft, file)
    if file.kind in ("grid", "grid-links"):
        warn_about_grids(draft, file)
    read, rejected = rejections.row_counts(draft, file)
    problems = rejections.first_problems(draft)
    # A band that is left out would silently widen its neighbour.
    strict = strict or file.kind == "health-lookups"
    rejections.refuse_if_unfit(file, read=read, rejected=rejected, problems=problems, strict=strict)
    rejections.note_left_out(draft, file, strict=strict)

    notes = [*source.notes, *file.notes]
    notes += [*(note for b in file.batches for note in b.parsed.notes), *draft.notes]
    warnings = [
        *source.warnings,
        *file.warnings,
        *(warning for batch in file.batches for warning in batch.parsed.warnings),
        *draft.warnings,
        *rejections.ways_to_load(file, problems),
    ]
    is_new = draft.has_claimed or not (draft.first_read_in or file.origin == "edit")
    summary = FileLoad(
        file=file.name,
        kind=file.kind,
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
        for table in _ABOUT_A_LOAD:
            connection.execute(f"DELETE FROM {table} WHERE load_id = ?", [draft.load_id])
    if draft.replaces and _has_removed(draft):
        refuse_orphans(connection, "Replacing the earlier version")
    if covers or covers_assets:
        latest = (
            "FROM loads WHERE source_id = ? AND status = 'loaded' ORDER BY load_id DESC LIMIT 1"
        )
        version = fetch_rows(connection, latest, [source.source_id])
        warnings += state_coverage(
            connection, file.kind, version, covers=covers, covers_assets=covers_assets
        ).warnings
    return Outcome(summary=summary, problems=problems, warnings=list(dict.fromkeys(warnings)))


def open_load(connection: Connection, file: ParsedFile, source_id: int | None = None) -> Draft:
    """Recorded first, so that the views show each step's rows to the next."""
    load_id = new_load(
        connection,
        kind=file.kind,
        origin=file.origin,
        file=file.name,
        source=file.source,
        source_id=source_id,
        sha256=file.sha256,
        options=file.options_json,
        code_page=file.code_page,
    )
    if zone := next(filter(None, (batch.parsed.format_timezone for batch in file.batches)), None):
        query = "UPDATE loads SET format_timezone = ? WHERE load_id = ?"
        connection.execute(query, [zone, load_id])
    return Draft(
        connection=connection,
        load_id=load_id,
        kind=file.kind,
        origin=file.origin,
        source_id=source_id,
    )


def close_load(draft: Draft, *, read: int, loaded: int, rejected: int, notes: list[str]) -> None:
    draft.connection.execute(
        """UPDATE loads SET rows_read = ?, rows_loaded = ?, rows_merged = ?, rows_rejected = ?,
            notes = ?, is_whole = ? WHERE load_id = ?""",
        [
            read,
            loaded,
            read - loaded - rejected,
            rejected,
            "\n".join(dict.fromkeys(map(neutral, notes))),
            draft.is_whole,
            draft.load_id,
        ],
    )


def _look_back(draft: Draft, file: ParsedFile, *, replace: bool) -> None:
    """Find the versions that this one replaces: all if asked, and any other reading of its bytes.

    The same bytes under another time zone are a correction, and would otherwise stand twice.
    """
    versions = fetch_rows(
        draft.connection,
        f"""SELECT load_id, sha256, options, is_whole FROM loads
        WHERE load_id IN ({draft.earlier_versions}) ORDER BY load_id DESC""",
    )
    draft.has_earlier_versions = bool(versions)
    for version in versions:
        if (version["sha256"], version["options"]) != (file.sha256, file.options_json):
            break
        draft.first_read_in = version["load_id"]
    misread = [v for v in versions if v["sha256"] == file.sha256 and not draft.first_read_in]
    misread = [version for version in misread if version["options"] != file.options_json]
    is_all_misread = bool(misread) and misread[0] is versions[0] and misread[0]["is_whole"]
    draft.replaces = [v["load_id"] for v in (versions if replace or is_all_misread else misread)]
    if draft.replaces:
        draft.depend_on(f"SELECT {draft.replaces[0]}")
    if draft.replaces and not draft.first_read_in:
        draft.notes.append(f"Replaces load {draft.replaces[0]}.")
    if not misread:  # or the first reading's rows would be kept for those that this one rejects
        for batch in file.batches:
            draft.rejected.setdefault(batch.kind, []).append(batch.parsed)


def _has_removed(draft: Draft) -> bool:
    query = "FROM load_notices WHERE load_id = ? AND notice = 'removed' LIMIT 1"
    return bool(fetch_rows(draft.connection, query, [draft.load_id]))


def _drop_what_came_along(draft: Draft, file: ParsedFile) -> None:
    """Assets and substations that were added for the sake of rows which are now gone."""
    given = {batch.kind for batch in file.batches}
    for kind in (ASSETS, SUBSTATIONS) if draft.replaces and _has_removed(draft) else ():
        if kind.name not in given:
            find_absent(draft, kind, f"(FROM {kind.table.table_name()} LIMIT 0)")
            withdraw_absent(draft, kind)


def _record_parts(draft: Draft, file: ParsedFile) -> dict[str, tuple[Parts, bool]]:
    """Store each part's name and unreadable rows. Returns the parts by kind, in loading order."""
    by_kind: dict[str, tuple[Parts, bool]] = {}
    order = list(STORED_KINDS)
    for number, batch in sorted(enumerate(file.batches), key=lambda b: order.index(b[1].kind)):
        parsed = batch.parsed
        draft.record_part(number, parsed)
        if len(parsed.rejected):
            with registered(draft.connection, "unreadable", parsed.rejected):
                draft.connection.execute(
                    """INSERT INTO rejected_rows BY NAME
                    SELECT ? AS load_id, ? AS file, * FROM unreadable""",
                    [draft.load_id, parsed.source],
                )
        if len(parsed.rows):
            by_kind.setdefault(batch.kind, ({}, batch.is_metadata))[0][number] = parsed
    return by_kind
