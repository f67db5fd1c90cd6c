"""Merging the fixes of cyclones."""

from gridward.engine.diagnostics import Diagnostic
from gridward.engine.limits import LONGEST_GAP_HOURS
from gridward.engine.wording import listed
from gridward.etl.kinds.base import Kind
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.rows import merge_rows
from gridward.schema.sql import fetch_column


def merge_tracks(draft: Draft, kind: Kind, parts: Parts) -> int:
    loaded = merge_rows(draft, kind, parts)
    storms = fetch_column(draft.connection, "SELECT DISTINCT storm_id FROM incoming ORDER BY 1")
    draft.notes.append(f"Storms: {len(storms):,} ({listed(storms, most=3)}).")
    broken = fetch_column(
        draft.connection,
        f"""SELECT DISTINCT storm_id FROM (
            SELECT storm_id FROM incoming QUALIFY time - lag(time) OVER (
                PARTITION BY storm_id, member ORDER BY time) > INTERVAL {LONGEST_GAP_HOURS} HOURS
        ) ORDER BY 1""",
    )
    if broken:
        draft.warnings.append(
            Diagnostic(
                "gap_in_track",
                f"Tracks with more than {LONGEST_GAP_HOURS} hours between two fixes are broken "
                f"there: {len(broken):,} ({listed(broken, most=5)}). Look for a swapped day and "
                "month, or two storms under one id.",
            )
        )
    return loaded
