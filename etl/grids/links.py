"""Links outlive changes to their grid and their line, so they are checked whenever used."""

from gridward.engine.diagnostics import Diagnostic
from gridward.engine.wording import listed
from gridward.etl.grids.order import in_order
from gridward.schema.sql import Connection, Row, fetch_rows

BUSES_OF_BRANCH = "least(from_bus, to_bus) || ' and ' || greatest(from_bus, to_bus)"

_FAULTS = {
    "no such branch": "Links of grid {grid} are not used, as their branches are gone: {links}.",
    "no such line": "Links of grid {grid} are not used, as their lines are unknown: {links}.",
    "other buses": "Linked branches of grid {grid} now join other buses than when they were "
    "linked: {links}. Correct each link, or save it again to confirm it.",
    "a transformer": "Transformers of grid {grid} are linked to lines, and take their failure "
    "rates and outage costs: {links}. Remove each link that is not meant.",
}
_UNUSABLE = ("no such branch", "no such line")


def checked_links(connection: Connection, grid_id: str) -> list[Row]:
    """Each link with its branch's present buses, and its `fault` if it has one."""
    rows = fetch_rows(
        connection,
        f"""SELECT branch_id, line_id, from_bus, to_bus, linked_buses, CASE
            WHEN from_bus IS NULL THEN 'no such branch'
            WHEN line_id NOT IN (SELECT line_id FROM lines UNION SELECT line_id FROM towers)
                THEN 'no such line'
            WHEN linked_buses <> {BUSES_OF_BRANCH} THEN 'other buses'
            WHEN kind = 'transformer' THEN 'a transformer' END AS fault
        FROM grid_links LEFT JOIN grid_branches USING (grid_id, branch_id) WHERE grid_id = ?""",
        [grid_id],
    )
    return in_order(rows, "branch_id")


def link_faults(connection: Connection, grid_id: str) -> tuple[set[str], list[Diagnostic]]:
    """The branches whose links cannot be used, and a warning for each kind of fault."""
    links = checked_links(connection, grid_id)
    warnings = [
        Diagnostic("faulty_links", wording.format(grid=grid_id, links=listed(faulty, most=4)))
        for fault, wording in _FAULTS.items()
        if (faulty := [_described(link) for link in links if link["fault"] == fault])
    ]
    unusable = {link["branch_id"] for link in links if link["fault"] in _UNUSABLE}
    return unusable, warnings


def _described(link: Row) -> str:
    change = ""
    if link["fault"] == "other buses":
        change = f", then {link['linked_buses']}, now {link['from_bus']} and {link['to_bus']}"
    return f"branch {link['branch_id']} (line {link['line_id']}{change})"
