"""Storms by the names that their publishers gave them, such as Fani."""

from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.schema.sql import Connection, fetch_column, fetch_rows

STORM_OPTIONS = ("storm", "since")
"""Those that hold the id of a storm."""


def stored_id(connection: Connection, storm: str) -> str:
    """An id, and what no storm is called, come back as they are. A year may follow a name."""
    if fetch_column(connection, "SELECT 1 FROM imported_storms WHERE storm_id = ?", [storm]):
        return storm
    called = fetch_rows(
        connection,
        """SELECT storm_id, min(time) AS began FROM tracks GROUP BY storm_id
        HAVING upper(trim(?)) IN (upper(max(name)), upper(max(agency_storm_id)),
            upper(max(name)) || ' ' || year(began)) ORDER BY began DESC, storm_id""",
        [storm],
    )
    if len(called) > 1:
        each = [f"{row['storm_id']} (from {row['began']:%Y-%m-%d})" for row in called]
        raise InputError(
            f'{len(called):,} storms are called "{storm}": {listed(each, most=8)}. '
            "Give the id of one."
        )
    return str(called[0]["storm_id"]) if called else storm
