"""A load in the making, within its transaction."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import pyarrow as pa

from gridward.etl.kinds.base import Kind
from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import (
    Connection,
    fetch_rows,
    fetch_value,
    identifier,
    insert_row,
    literal,
    registered,
)
from gridward.schema.tables.base import Imported

Parts = dict[int, Parsed]
"""Tables bound for one kind, by their part number in the load."""

_ROWS_NAMED = 5


@dataclass(kw_only=True)
class Draft:
    connection: Connection
    load_id: int
    kind: str
    origin: str
    source_id: int | None = None
    """None for an edit."""
    is_ranked: bool = False
    """Whether `gridward.toml` gives the source its place among the others."""
    has_earlier_versions: bool = False
    first_read_in: int | None = None
    """The load that had the same bytes and options, if the source has not changed since."""
    replaces: Sequence[int] = ()
    """The earlier versions whose rows go, unless this one gives them too."""
    rejected: dict[str, list[Parsed]] = field(default_factory=dict)
    """By kind, the tables whose rejected rows may stand for stored ones."""
    derive_assets: bool | None = None
    names_its_assets: bool = False
    has_claimed: bool = False
    is_whole: bool = True
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def earlier_versions(self) -> str:
        """A query for the standing loads of the same source."""
        return f"""SELECT load_id FROM loads WHERE status = 'loaded'
            AND source_id = {self.source_id or 0} AND load_id < {self.load_id}"""

    def brings_along(self, kind: Kind) -> bool:
        """Whether such rows only come with the file, as a station does with its readings."""
        return self.kind not in (kind.name, "grid")

    def takes_its_place(self, kind: Kind) -> bool:
        """Who imports a grid or a storm by hand wants that one, even if it was there before."""
        return bool(kind.group) and not self.is_ranked

    def since(self, kind: Kind) -> int:
        """The load from which changes date. A row that passes at a second try is not newer."""
        return self.load_id if self.takes_its_place(kind) else self.first_read_in or self.load_id

    def rewritten(self, parsed: Parsed, query: str) -> Parsed:
        """The rows after a query on them, in which they are called `given`."""
        with registered(self.connection, "given", parsed.rows):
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

    def further_part(self, parsed: Parsed) -> int:
        """A number for rows of a part that are to be stored with fewer columns than the rest."""
        query = "SELECT max(part_number) + 1 FROM load_parts WHERE load_id = ?"
        number: int = fetch_value(self.connection, query, [self.load_id])
        self.record_part(number, parsed)
        return number

    def depend_on(self, load_ids_query: str) -> None:
        """Leaves out what is needed through another load, or each night would list all before."""
        self.connection.execute(f"""
            INSERT INTO load_dependencies (load_id, needs_load_id)
            WITH found(needed) AS ({load_ids_query})
            SELECT {self.load_id}, needed FROM found WHERE needed <> {self.load_id} AND NOT EXISTS (
                FROM load_dependencies WHERE needs_load_id = needed
                    AND (load_id = {self.load_id} OR load_id IN (FROM found)))""")

    def record_subjects(self, table: type[Imported], rows: str) -> None:
        """Note that the rows of a query changed, which makes results that read them stale."""
        self.connection.execute(f"""
            INSERT INTO load_subjects (load_id, view_name, subject)
            SELECT DISTINCT {self.load_id}, {literal(table.view_name())}, {table.subject or "''"}
            FROM ({rows}) EXCEPT SELECT load_id, view_name, subject FROM load_subjects""")

    def note_subjects(self, table: type[Imported], subjects: Sequence[str]) -> None:
        with registered(self.connection, "subjects", pa.table({table.subject or "any": subjects})):
            self.record_subjects(table, "FROM subjects")

    def named(self, kind: Kind, rows: str) -> str:
        """How many rows a query has, with the first names; or nothing, if it has none."""
        (found,) = fetch_rows(
            self.connection,
            f"""SELECT count(*) AS count, min(name, {_ROWS_NAMED}) AS names
            FROM (SELECT {row_name(kind)} AS name FROM ({rows}))""",
        )
        more = " and more" * (found["count"] > _ROWS_NAMED)
        return f"{found['count']:,} ({', '.join(found['names'])}{more})" if found["count"] else ""

    def notify(self, kind: Kind, notice: str, rows: str, *, detail: str) -> str:
        """As `named`, and lists them all in `load_notices`. `detail` is SQL."""
        self.connection.execute(f"""
            INSERT INTO load_notices (load_id, view_name, row_name, notice, detail)
            SELECT {self.load_id}, {literal(kind.table.view_name())}, {row_name(kind)} AS row_name,
                {literal(notice)}, any_value({detail})
            FROM ({rows}) GROUP BY row_name ORDER BY row_name""")
        return self.named(kind, rows)


def row_name(kind: Kind) -> str:
    """SQL for what a person calls a row."""
    between = " " if kind.identity else "/"
    return f"concat_ws('{between}', {', '.join(map(identifier, kind.identity or kind.table.key))})"
