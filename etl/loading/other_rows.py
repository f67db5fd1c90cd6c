"""The kinds that need a step of their own before or after their rows are merged."""

from dataclasses import replace
from itertools import groupby

import pyarrow as pa

from gridward.etl.kinds.base import Kind
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.rows import merge_rows
from gridward.schema.sql import Row, fetch_rows, identifiers


def merge_numbered(draft: Draft, kind: Kind, parts: Parts) -> int:
    """For rows without ids: two units with the same ages are still two."""
    numbered, first = {}, 1
    for number, parsed in parts.items():
        units = pa.array(range(first, first + len(parsed.rows)), pa.int64())
        numbered[number] = replace(parsed, rows=parsed.rows.append_column(kind.made[0], units))
        first += len(parsed.rows)
    return merge_rows(draft, kind, numbered)


def merge_disturbances(draft: Draft, kind: Kind, parts: Parts) -> int:
    identified = {}
    for number, parsed in parts.items():
        names = [name for name in parsed.rows.column_names if name != "disturbance_id"]
        content = identifiers(name for name in names if name != "row_number")
        given = "disturbance_id" if "disturbance_id" in parsed.rows.column_names else "NULL"
        identified[number] = draft.rewritten(
            parsed,
            f"""SELECT {identifiers(names)},
                coalesce({given}, left(md5(concat_ws('|', '', {content})), 16)) AS disturbance_id
            FROM given""",
        )
    return merge_rows(draft, kind, identified)


def merge_energy(draft: Draft, kind: Kind, parts: Parts) -> int:
    """Writes a peak's time of day one way, whether it came as 9:30, 09:30:00 or 9:30 PM."""
    spellings = ["%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M:%S %p", "%H.%M"]
    query = f"""SELECT * REPLACE (coalesce(
        strftime(try_strptime(peak_time, {spellings}), '%H:%M'), peak_time) AS peak_time)
        FROM given"""
    tidied = {
        number: draft.rewritten(parsed, query)
        if "peak_time" in parsed.rows.column_names
        else parsed
        for number, parsed in parts.items()
    }
    return merge_rows(draft, kind, tidied)


def merge_layouts(draft: Draft, kind: Kind, parts: Parts) -> int:
    """A layout that cannot be evaluated is refused whole, with all its faults."""
    from gridward.etl.layouts import layout_from_rows  # the engine is slow to import

    loaded = merge_rows(draft, kind, parts)
    rows = fetch_rows(draft.connection, "FROM incoming ORDER BY layout_id, part_number, row_number")
    for _, components in groupby(rows, key=lambda row: row["layout_id"]):
        # Figures that will be measured from the outage log are not known yet.
        layout_from_rows([_without_rates(row) if row["asset_class"] else row for row in components])
    return loaded


def _without_rates(component: Row) -> Row:
    return component | {name: None for name in component if name.endswith("_per_year")}
