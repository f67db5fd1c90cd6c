"""Storing grids, and the links from their branches to the register."""

from gridward.engine.diagnostics import Diagnostic
from gridward.engine.wording import listed
from gridward.etl.grids.links import BUSES_OF_BRANCH, link_faults
from gridward.etl.kinds import grids
from gridward.etl.kinds.base import Kind
from gridward.etl.loading.claims import gather_layers, top_turn
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.files import ParsedFile
from gridward.etl.loading.rows import merge_rows
from gridward.etl.loading.storing import strike_out
from gridward.schema.sql import Row, fetch_column, fetch_rows, fetch_value, literal, registered


def merge_links(draft: Draft, kind: Kind, parts: Parts) -> int:
    """Each link notes the buses that its branch joins now."""
    query = f"""SELECT row_number, grid_id, branch_id, line_id, linked_buses
        FROM (SELECT row_number, grid_id, branch_id, line_id FROM given) LEFT JOIN (
            SELECT grid_id, branch_id, {BUSES_OF_BRANCH} AS linked_buses FROM grid_branches
        ) USING (grid_id, branch_id)"""
    noted = {number: draft.rewritten(parsed, query) for number, parsed in parts.items()}
    for parsed in noted.values() if draft.origin != "edit" else ():
        with registered(draft.connection, "given", parsed.rows):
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


def merge_grid_part(draft: Draft, kind: Kind, parts: Parts) -> int:
    """A grid that changes in one table stands in all, or two files' tables would be mixed."""
    if draft.kind != "grid":
        return merge_rows(draft, kind, parts)
    grid_id = next(iter(parts.values())).rows["grid_id"][0].as_py()
    return merge_rows(draft, kind, parts, renewed=str(_is_another_version(draft, grid_id)))


def _is_another_version(draft: Draft, grid_id: str) -> bool:
    """Whether the file is not the last that its source gave; by hand, that anyone gave."""
    checksums = fetch_column(
        draft.connection,
        f"""SELECT sha256 FROM loads WHERE status = 'loaded' AND kind = 'grid'
            AND (options ->> '$.values.grid_id') = ?
            AND (source_id = {draft.source_id} OR NOT {draft.is_ranked})
        ORDER BY load_id DESC LIMIT 2""",
        [grid_id],
    )
    return len(checksums) < 2 or checksums[0] != checksums[1]


def before_grid(draft: Draft, file: ParsedFile) -> None:
    """Remove what came with the grid's earlier version, and does not come with this one."""
    given = {batch.kind: batch.parsed.rows for batch in file.batches}
    grid_id = given["grid"]["grid_id"][0].as_py()
    if not _is_another_version(draft, grid_id):
        return
    came_with_grid = f"""grid_id = {literal(grid_id)}
        AND load_id IN (SELECT load_id FROM loads WHERE kind = 'grid')"""
    if not given.get(grids.PROFILES.name):
        _remove(draft, grids.PROFILES, came_with_grid)
    if grids.LINKS.name in given:
        linked = ", ".join(map(literal, given[grids.LINKS.name]["branch_id"].to_pylist()))
        _remove(
            draft, grids.LINKS, f"{came_with_grid} AND NOT list_contains([{linked}], branch_id)"
        )


def warn_about_grids(draft: Draft, file: ParsedFile) -> None:
    """Once the rows of a grid, or of links, are stored."""
    named = {name for batch in file.batches for name in batch.parsed.rows["grid_id"].to_pylist()}
    changed = "SELECT 1 FROM load_subjects WHERE load_id = ?"
    for grid_id in sorted(named):
        draft.warnings += link_faults(draft.connection, grid_id)[1]
        if file.kind == "grid" and fetch_column(draft.connection, changed, [draft.load_id]):
            last = _last_change(draft, grid_id, grids.GRID, *grids.PARTS)
            if last and last["source_id"] != draft.source_id and _stands(draft, grid_id):
                draft.warnings.append(
                    Diagnostic(
                        "grid_replaced",
                        f"It replaces {grid_id}, which came from {last['source']}.",
                        fix="To keep both, undo this load and give the grid another id, as with "
                        "{values=grid_id=NAME}.",
                    )
                )


def _stands(draft: Draft, grid_id: str) -> bool:
    """False if a later file of gridward.toml overrules the one that is being loaded."""
    given = f"(SELECT {literal(grid_id)} AS grid_id)"
    gather_layers(draft.connection, grids.GRID, given)
    query = f"SELECT {top_turn()} = {top_turn(f'claimed_in = {draft.load_id}')} FROM layers"
    return bool(fetch_value(draft.connection, query))


def _last_change(draft: Draft, grid_id: str, *kinds: Kind) -> Row:
    """The latest earlier load that changed such rows of the grid, or an empty one."""
    loads = fetch_rows(
        draft.connection,
        """SELECT source_id, source FROM loads JOIN load_subjects USING (load_id)
        WHERE status = 'loaded' AND subject = ? AND list_contains(?, view_name) AND load_id < ?
        ORDER BY load_id DESC LIMIT 1""",
        [grid_id, [kind.table.view_name() for kind in kinds], draft.load_id],
    )
    return next(iter(loads), {})


def _remove(draft: Draft, kind: Kind, condition: str) -> None:
    if removed := strike_out(draft, kind, f"FROM {kind.table.view_name()} WHERE {condition}"):
        draft.notes.append(
            f"Rows of {kind.name} that came with the grid's earlier version were removed: "
            f"{removed:,}."
        )
