"""Loading a log of interruptions."""

from gridward.engine.errors import InputError
from gridward.etl.kinds.base import Kind
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.rows import merge_rows
from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import identifiers


def merge_interruptions(draft: Draft, kind: Kind, parts: Parts) -> int:
    if draft.origin == "edit" and all("record_id" in p.rows.column_names for p in parts.values()):
        return merge_rows(draft, kind, parts)
    return merge_rows(draft, kind, {n: _identified(draft, parsed) for n, parsed in parts.items()})


def _identified(draft: Draft, parsed: Parsed) -> Parsed:
    """Rows of one point and start are steps of its restoration, known by their order."""
    names = parsed.rows.column_names
    ends = ["end_time"] * ("end_time" in names)
    ends += ["start_time + to_seconds(round(duration_hours * 3600))"] * ("duration_hours" in names)
    if not ends and draft.origin != "edit":
        raise InputError(
            f"{parsed.source} does not say how long supply was off. Give it a column headed "
            '"end", or one such as "duration (minutes)".'
        )
    kept = [name for name in names if name not in ("end_time", "duration_hours")]
    content = identifiers(["end_time", *(name for name in kept if name != "row_number")])
    return draft.rewritten(
        parsed,
        f"""SELECT *, left(md5(concat_ws('|', point_id, start_time, dense_rank()
            OVER (PARTITION BY point_id, start_time ORDER BY {content}))), 16) AS record_id
        FROM (
            SELECT {identifiers(kept)},
                coalesce({", ".join([*ends, "NULL::TIMESTAMP"])}) AS end_time
            FROM given
        )""",
    )
