"""Storing grids, and the links from their branches to the register."""

from gridward.etl.grids.links import BUSES_OF_BRANCH
from gridward.etl.kinds.base import Kind
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.rows import merge_rows


def merge_links(draft: Draft, kind: Kind, parts: Parts) -> int:
    """Each link notes the buses that its branch joins now."""
    query = f"""SELECT row_number, grid_id, branch_id, line_id, linked_buses
        FROM (SELECT row_number, grid_id, branch_id, line_id FROM given) LEFT JOIN (
            SELECT grid_id, branch_id, {BUSES_OF_BRANCH} AS linked_buses FROM grid_branches
        ) USING (grid_id, branch_id)"""
    noted = {number: draft.rewritten(parsed, query) for number, parsed in parts.items()}
    return merge_rows(draft, kind, noted)
