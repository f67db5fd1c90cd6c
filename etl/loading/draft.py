"""A load in the making, within its transaction."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import pyarrow as pa

from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import Connection, insert_row, literal
from gridward.schema.tables.base import Imported

Parts = dict[int, Parsed]
"""Tables bound for one kind, by their part number in the load."""


@dataclass(kw_only=True)
class Draft:
    connection: Connection
    load_id: int
    source: str
    origin: str
    derive_assets: bool | None = None
    names_its_assets: bool = False
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def earlier_versions(self) -> str:
        """A query for the standing loads of the same file."""
        return f"""SELECT load_id FROM loads WHERE status = 'loaded'
            AND source = {literal(self.source)} AND load_id < {self.load_id}"""

    @contextmanager
    def registered(self, name: str, rows: pa.Table) -> Iterator[None]:
        """Let SQL read Arrow rows under a name."""
        self.connection.register(name, rows)
        yield
        self.connection.unregister(name)

    def rewritten(self, parsed: Parsed, query: str) -> Parsed:
        """The rows after a query on them, in which they are called `given`."""
        with self.registered("given", parsed.rows):
            return replace(parsed, rows=self.connection.execute(query).to_arrow_table())

    def record_part(self, number: int, parsed: Parsed) -> None:
        """Note the file that the rows with this part number come from."""
        insert_row(
            self.connection,
            "load_parts",
            load_id=self.load_id,
            part_number=number,
            file=parsed.source,
        )

    def depend_on(self, load_ids_query: str) -> None:
        self.connection.execute(f"""
            INSERT INTO load_dependencies (load_id, needs_load_id)
            SELECT {self.load_id}, needed FROM ({load_ids_query}) AS found(needed)
            WHERE needed <> {self.load_id}
            EXCEPT SELECT load_id, needs_load_id FROM load_dependencies""")

    def record_subjects(self, table: type[Imported]) -> None:
        """Note what this load changed in a table, which makes results that read it stale."""
        subject = table.subject or "''"
        self.connection.execute(f"""
            INSERT INTO load_subjects (load_id, view_name, subject)
            SELECT DISTINCT load_id, {literal(table.view_name())}, {subject}
            FROM {table.table_name()} WHERE load_id = {self.load_id}
            EXCEPT SELECT load_id, view_name, subject FROM load_subjects""")
