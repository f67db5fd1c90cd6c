"""The works that were done on each asset, wherever they are on record."""

from gridward.app.inputs.ageing import OF_TOWERS

_ON_ALL_TOWERS = """asset_id IN (SELECT line_id FROM towers)
    AND (action = 'paint' OR part IN ('steelwork', 'paint', 'foundation'))"""

# A line's or a cable's outage is ended by replacing a piece of it, which renews no more.
WORKS_DONE = f"""
    SELECT asset_id, date, action, part FROM works WHERE NOT ({_ON_ALL_TOWERS})
    UNION ALL
    SELECT line_id || '/' || tower_id, date, action, part
    FROM ({OF_TOWERS.format(records=f"FROM works WHERE {_ON_ALL_TOWERS}")})
    UNION ALL
    SELECT asset_id, end_time::DATE::TIMESTAMP, 'replace', 'whole' FROM outage_records AS outage
    WHERE restoration_action = 'replacement' AND end_time IS NOT NULL
        AND asset_id NOT IN (SELECT asset_id FROM register WHERE family = 'line')
        AND NOT EXISTS (
            FROM works WHERE works.asset_id = outage.asset_id AND action = 'replace'
                AND date BETWEEN start_time::DATE AND end_time + INTERVAL 30 DAY)"""
"""A query for asset_id, date, action and part, with the replacements that only the log has."""
