"""Replacements on record in `works`, in the terms of the outage log that lives are read from."""

from gridward.app.core.results import Inputs
from gridward.etl.failures.selection import Selection


def with_replacements(inputs: Inputs, selection: Selection) -> Selection:
    """One within 30 days of a failure's end made that failure final. Any other was planned."""
    inputs.use("works")
    # Works have no time of day, and a failure on the day of a replacement is the old unit's.
    selection.connection.execute("""
        CREATE OR REPLACE TEMP TABLE replaced AS
        SELECT work.asset_id, day, max(start_time) AS failed_at,
            bool_or(is_replacement) IS TRUE AS is_logged
        FROM (
            SELECT asset_id, date::DATE + INTERVAL 1 DAY AS day
            FROM works JOIN (SELECT asset_id, commissioned FROM chosen_assets) USING (asset_id)
            WHERE action = 'replace' AND part IN ('whole', 'main_unit') AND date > commissioned
        ) AS work LEFT JOIN chosen_outages AS outage ON outage.asset_id = work.asset_id
            AND (kind = 'forced' OR is_replacement)
            AND day > start_time AND day <= coalesce(end_time + INTERVAL 31 DAY, 'infinity')
        GROUP BY ALL;

        UPDATE chosen_outages SET is_replacement = true FROM replaced
        WHERE replaced.asset_id = chosen_outages.asset_id AND start_time = failed_at
            AND NOT is_logged;

        INSERT INTO chosen_outages BY NAME
        SELECT asset_id, 'work' AS kind, day AS start_time, day AS end_time, true AS is_replacement
        FROM replaced WHERE failed_at IS NULL""")
    return selection
