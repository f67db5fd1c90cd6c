"""Sources that have gone quiet, and files of which many rows were rejected."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from gridward.app.core.alert_settings import REJECTED_ROWS, REJECTED_SHARE
from gridward.app.export.numbers import percent
from gridward.app.services.alerts.concern import RECENT, Concern
from gridward.etl.refresh.bookkeeping import constant
from gridward.schema.sql import Connection, fetch_rows


def quiet_feeds(
    connection: Connection, settings: Mapping[str, Any], now: datetime
) -> list[Concern]:
    """A file that is written again with the same rows is no sign of life."""
    watched = [source for source in settings.get("sources", ()) if "max_age_hours" in source]
    if not watched:
        return []
    rows = fetch_rows(
        connection,
        """SELECT sources.kind, entry,
            coalesce(max(loaded_at) FILTER (rows_loaded > 0), min(loaded_at)) AS at
        FROM loads JOIN sources USING (source_id) GROUP BY ALL""",
    )
    last_news = {(row["kind"], row["entry"]): row["at"] for row in rows}
    found = {}
    for source in watched:
        kind, entry = _entry(source)
        last, most_hours = last_news.get((kind, entry)), source["max_age_hours"]
        if last and (now - last).total_seconds() <= most_hours * 3600:
            continue
        since = f"since {last:%Y-%m-%d at %H:%M} UTC" if last else "yet"
        found[kind, entry] = Concern(
            subject=f"{entry} ({kind})",
            title=f"The feed {entry} ({kind}) is quiet",
            message=f"The source {entry} ({kind}) has brought no new rows {since}. "
            f"Its stated age is at most {most_hours:g} h.",
        )
    return list(found.values())


def rejected_rows(
    connection: Connection, settings: Mapping[str, Any], now: datetime
) -> list[Concern]:
    """In the latest version of each file. Whoever imports one by hand sees its count at once."""
    limits = settings.get("alerts", {})
    entries = {_entry(source) for source in settings.get("sources", ())}
    rows = fetch_rows(
        connection,
        f"""SELECT source_id, kind, entry, place, load_id, rows_read, rows_rejected,
            rows_rejected / greatest(rows_read, rows_rejected) AS share
        FROM sources JOIN (
            SELECT * EXCLUDE (kind) FROM loads WHERE status = 'loaded'
            QUALIFY load_id = max(load_id) OVER (PARTITION BY source_id)
        ) USING (source_id)
        WHERE loaded_at > {constant(now - RECENT)}
            AND rows_rejected >= {limits.get("rejected_rows", REJECTED_ROWS)}
            AND share >= {limits.get("rejected_share", REJECTED_SHARE)}
        ORDER BY load_id""",
    )
    return [
        Concern(
            subject=f"source {row['source_id']}",  # which a file keeps when it is renamed
            title=f"Many rows of {row['place']} were rejected",
            message=f"{row['place']} ({row['kind']}, load {row['load_id']}): "
            f"{row['rows_rejected']:,} of {row['rows_read']:,} rows were rejected "
            f"({percent(row['share'])}). `gridward rejected` lists them, with the reasons.",
            figures={"share": row["share"]},
        )
        for row in rows
        if (row["kind"], row["entry"]) in entries
    ]


def _entry(source: Mapping[str, Any]) -> tuple[str, str]:
    return source["kind"], source.get("name") or source["path"]
