"""Where a crew finds each asset: its coordinates, and a tower's section."""

import pandas as pd

from gridward.app.core.results import Inputs

# As in the budget's plan, an anchor goes with the section that it begins, the last with the last.
_SITES = """
    WITH counted AS (
        SELECT line_id, tower_id, role, latitude, longitude, is_presumed,
            count_if(role = 'anchor') OVER (PARTITION BY line_id ORDER BY number) AS anchors_so_far,
            count_if(role = 'anchor') OVER (PARTITION BY line_id) AS anchors
        FROM tower_details
    ), anchors AS (
        SELECT line_id, anchors_so_far::INTEGER AS section, tower_id AS from_tower_id,
            lead(tower_id) OVER (PARTITION BY line_id ORDER BY anchors_so_far) AS to_tower_id
        FROM counted WHERE role = 'anchor' QUALIFY to_tower_id IS NOT NULL
    )
    SELECT counted.line_id || '/' || tower_id AS asset_id, section, from_tower_id, to_tower_id,
        is_presumed, latitude, longitude
    FROM counted LEFT JOIN anchors ON anchors.line_id = counted.line_id
        AND section = CASE WHEN role = 'anchor' THEN least(anchors_so_far, anchors - 1)
            ELSE anchors_so_far END
    UNION ALL BY NAME
    SELECT asset_id, latitude, longitude FROM assets JOIN substations USING (substation_id)
    ORDER BY is_presumed NULLS LAST"""


def read_sites(inputs: Inputs) -> pd.DataFrame:
    """By asset. Equipment stands at its substation."""
    for view in ("towers", "assets", "substations"):
        inputs.use(view)
    sites: pd.DataFrame = inputs.connection.execute(_SITES).df()
    return sites.drop_duplicates("asset_id").set_index("asset_id")
