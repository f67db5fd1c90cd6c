"""Storing grids, and the links from their branches to the register."""

from gridward.engine.wording import listed
from gridward.etl.grids.links import BUSES_OF_BRANCH, link_faults
from gridward.etl.kinds import grids
from gridward.etl.kinds.base import Kind
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.files import ParsedFile
from gridward.etl.loading.rows import merge_rows
from gridward.schema.sql import Row, fetch_column, fetch_rows, fetch_value, identifiers


def merge_links(draft: Draft, kind: Kind, parts: Parts) -> int:
    """Each link notes the buses that its branch joins now."""
    query = f"""SELECT row_number, grid_id, branch_id, line_id, linked_buses
        FROM (SELECT row_number, grid_id, branch_id, line_id FROM given) LEFT JOIN (
            SELECT grid_id, branch_id, {BUSES_OF_BRANCH} AS linked_buses FROM grid_branches
        ) USING (grid_id, branch_id)"""
    noted = {number: draft.rewritten(parsed, query) for number, parsed in parts.items()}
    for parsed in noted.values() if draft.origin != "edit" else ():
        with draft.registered("given", parsed.rows):
            moved = fetch_column(
                draft.connection,
                """SELECT branch_id FROM given JOIN grid_links USING (grid_id, branch_id, line_id)
                WHERE given.linked_buses <> grid_links.linked_buses ORDER BY given.row_number""",
            )
        if moved:
            draft.warnings.append(
                "The file links these branches to the same lines as before, though they now "
                f"join other buses: {listed(moved)}."
            )
    return merge_rows(draft, kind, noted)


def before_grid(draft: Draft, file: ParsedFile) -> None:
    """Remove what came with the grid's earlier version, and does not come with this one."""
    given = {batch.kind: batch.parsed.rows for batch in file.batches}
    grid_id = given["grid"]["grid_id"][0].as_py()
    came_with_grid = _last_change(draft, grid_id, grids.PROFILES).get("kind") == "grid"
    if came_with_grid and not given.get(grids.PROFILES.name):
        _remove(draft, grids.PROFILES, "grid_id = ?", grid_id)
    if grids.LINKS.name in given:
        linked = given[grids.LINKS.name]["branch_id"].to_pylist()
        dropped = """grid_id = ? AND NOT list_contains(?::VARCHAR[], branch_id)
            AND load_id IN (SELECT load_id FROM loads WHERE kind = 'grid')"""
        _remove(draft, grids.LINKS, dropped, grid_id, linked)


def warn_about_grids(draft: Draft, file: ParsedFile) -> None:
    """Once the rows of a grid, or of links, are stored."""
    named = {name for batch in file.batches for name in batch.parsed.rows["grid_id"].to_pylist()}
    changed = "SELECT 1 FROM load_subjects WHERE load_id = ?"
    for grid_id in sorted(named):
        draft.warnings += link_faults(draft.connection, grid_id)[1]
        if file.kind == "grid" and fetch_column(draft.connection, changed, [draft.load_id]):
            source = _last_change(draft, grid_id, grids.GRID, *grids.PARTS).get("source")
            if source not in (None, file.source):
                draft.warnings.append(
                    f"It replaces {grid_id}, which came from {source}. To keep both, undo this "
                    "load and give the grid another id, as with --set grid_id=NAME."
                )


def _last_change(draft: Draft, grid_id: str, *kinds: Kind) -> Row:
    """The latest earlier load that changed such rows of the grid, or an empty one."""
    loads = fetch_rows(
        draft.connection,
        """SELECT kind, source FROM loads JOIN load_subjects USING (load_id)
        WHERE status = 'loaded' AND subject = ? AND list_contains(?, view_name) AND load_id < ?
        ORDER BY load_id DESC LIMIT 1""",
        [grid_id, [kind.table.view_name() for kind in kinds], draft.load_id],
    )
    return next(iter(loads), {})


def _remove(draft: Draft, kind: Kind, condition: str, *parameters: object) -> None:
    columns = identifiers(kind.table.data_columns())
    removed = fetch_value(
        draft.connection,
        f"""INSERT INTO {kind.table.table_name()} (load_id, part_number, is_deleted, {columns})
        SELECT {draft.load_id}, 0, true, {columns} FROM {kind.table.view_name()}
        WHERE {condition}""",
        parameters,
    )
    if removed:
        draft.record_subjects(kind.table)
        draft.notes.append(
            f"Rows of {kind.name} that came with the grid's earlier version were removed: "
            f"{removed:,}."
        )
