"""Lifetimes from the register: ages when records began, and at failure or last sight."""

from typing import Literal

import pyarrow as pa

from gridward.etl.failures.selection import Selection
from gridward.schema.views.failures import SECONDS_PER_YEAR

EndOfLife = Literal["final-failure", "first-failure", "retirement"]

# An outage that is still open, or that the retirement follows this closely, was the asset's last.
_RETIRED_BY_IT = "retired <= coalesce(end_time + INTERVAL 30 DAY, 'infinity') AND retired <= as_of"


def lives(selection: Selection, end_of_life: EndOfLife) -> pa.Table:
    """Rows of entry, time, event and in_service, for the assets with a commissioning date.

    A replacement starts a new life under the same asset id, even if it came before the window.
    A life has a row for each stretch in which a log covers it.
    """
    failure = {
        "final-failure": f"is_replacement OR {_RETIRED_BY_IT}",
        "first-failure": "true",
        "retirement": "false",
    }[end_of_life]
    sustained = (
        "kind = 'forced' AND (end_unknown OR coalesce(epoch(end_time - start_time) >= "
        f"{selection.momentary_seconds}, true))"
    )
    left_service = "gone <= until" if end_of_life == "retirement" else "false"
    return selection.connection.execute(f"""
        WITH births AS (
            SELECT asset_id, commissioned AS born, NULL::TIMESTAMP AS removed, retired
            FROM chosen_assets WHERE commissioned IS NOT NULL
            UNION ALL
            SELECT asset_id, coalesce(end_time, 'infinity'), start_time, retired
            FROM chosen_outages JOIN chosen_assets USING (asset_id)
            WHERE is_replacement AND commissioned <= start_time
        ), units AS (
            SELECT asset_id, born, retired, least(retired, lead(removed) OVER (
                PARTITION BY asset_id ORDER BY removed NULLS FIRST)) AS gone
            FROM births
        ), watched AS (
            SELECT units.*, window_end, served.as_of, greatest(born, served.since) AS since,
                least(gone, served.until) AS until, served.until AS log_end
            FROM units JOIN served USING (asset_id)
            WHERE least(gone, served.until) > greatest(born, served.since)
        ), ended AS (
            SELECT watched.asset_id, born, min(start_time) AS failed_at
            FROM watched JOIN chosen_outages AS outage ON outage.asset_id = watched.asset_id
                AND start_time >= since AND start_time <= until AND start_time < log_end
            WHERE {sustained} AND ({failure}) GROUP BY ALL
        ), stretches AS (
            SELECT *, until = max(until) OVER (PARTITION BY asset_id, born) AS is_last
            FROM watched LEFT JOIN ended USING (asset_id, born)
            WHERE since <= coalesce(failed_at, since)
        )
        SELECT epoch(since - born) / {SECONDS_PER_YEAR} AS entry,
            epoch(least(failed_at, until) - born) / {SECONDS_PER_YEAR} AS time,
            is_last AND (failed_at IS NOT NULL OR ({left_service}) IS TRUE) AS event,
            is_last AND NOT event AND coalesce(gone > window_end, true) AS in_service
        FROM stretches ORDER BY ALL""").to_arrow_table()
