"""Keeping the audit trail whole when a backup takes the store's place."""

import json
from dataclasses import dataclass

import pyarrow as pa

from gridward.schema.sql import Connection, Row, fetch_rows, registered

_SHARED_COLUMNS = ("action", "view_name", "row_key", "old_values", "new_values")
_IDENTITY = ("happened_at", "action", "view_name", "row_key")


@dataclass(frozen=True, kw_only=True)
class History:
    """What was done to a store. Keys hold times, since a restore frees load numbers for reuse."""

    acts: dict[tuple[object, ...], Row]
    """The audit trail in the columns of `store_events`, with each undo as an act of its own."""
    imports: dict[tuple[object, ...], str]
    """The names of the files loaded."""

    def changes_kept_in(self, file: str) -> int:
        """Leaves out those that an earlier restore had set aside."""
        return sum(json.loads(act["details"]).get("kept_in") == file for act in self.acts.values())

    def without(self, other: "History") -> "History":
        return History(
            acts={key: act for key, act in self.acts.items() if key not in other.acts},
            imports={key: file for key, file in self.imports.items() if key not in other.imports},
        )


def history_of(connection: Connection, *, kept_in: str | None = None) -> History:
    """It reads a store of any format. `kept_in` names the file that will hold its loads."""
    acts = []
    for entry in fetch_rows(connection, "FROM audit_trail ORDER BY loaded_at, view_name, row_key"):
        where = json.dumps({"kept_in": kept_in, "as_load": entry["load_id"]})
        act = {
            "happened_at": entry["loaded_at"],
            "done_by": entry["loaded_by"],
            "details": entry.get("details") or where,
        } | {name: entry[name] for name in _SHARED_COLUMNS}
        acts.append(act)
        if entry["undone_at"]:
            undo = {"happened_at": entry["undone_at"], "done_by": entry["undone_by"]}
            values = {"old_values": act["new_values"], "new_values": act["old_values"]}
            acts.append(act | undo | values | {"action": "undo"})
    loads = "SELECT load_id, loaded_at, file FROM loads WHERE origin = 'file' ORDER BY load_id"
    return History(
        acts={tuple(act[name] for name in _IDENTITY): act for act in acts},
        imports={row[:2]: row[2] for row in connection.execute(loads).fetchall()},
    )


def carry_over(connection: Connection, history: History) -> None:
    if history.acts:
        with registered(connection, "carried", pa.Table.from_pylist(list(history.acts.values()))):
            connection.execute("""INSERT INTO store_events BY NAME
                SELECT *, (SELECT coalesce(max(event_id), 0) FROM store_events)
                    + row_number() OVER (ORDER BY happened_at) AS event_id
                FROM carried""")
