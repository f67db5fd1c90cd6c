"""Lines that come along with their towers, and what a list of lines has said of them before."""

from gridward.etl.kinds.base import Kind
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.rows import merge_rows
from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import fetch_value

# A map often shows only part of a line, so it must not shorten the length that rates rest on.
_KEPT = {
    "length_km": "coalesce(listed.value, given.length_km)",
    "caveat": """CASE WHEN contains(given.caveat, listed.value) THEN given.caveat
        ELSE nullif(concat_ws(' ', listed.value, given.caveat), '') END""",
}


def merge_lines(draft: Draft, kind: Kind, parts: Parts) -> int:
    query = "SELECT kind FROM loads WHERE load_id = ?"
    if fetch_value(draft.connection, query, [draft.load_id]) == "towers":
        parts = {number: _with_listed_facts(draft, parsed) for number, parsed in parts.items()}
    return merge_rows(draft, kind, parts)


def _with_listed_facts(draft: Draft, parsed: Parsed) -> Parsed:
    for name in _KEPT.keys() & parsed.rows.column_names:
        # A value belongs to the load that first gave it: later ones carry it on unasked.
        parsed = draft.rewritten(
            parsed,
            f"""SELECT given.* REPLACE ({_KEPT[name]} AS {name}) FROM given LEFT JOIN (
                SELECT line_id, arg_max_null(value, load_id) AS value FROM (
                    SELECT line_id, {name} AS value, load_id, kind, arg_min(kind, load_id) OVER (
                        PARTITION BY line_id, {name}) AS first_kind
                    FROM raw_lines JOIN loads USING (load_id)
                    WHERE status = 'loaded' AND origin = 'file'
                ) WHERE kind = 'lines' AND first_kind = 'lines' GROUP BY line_id
            ) AS listed USING (line_id) ORDER BY row_number""",
        )
    return parsed
