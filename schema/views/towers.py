"""Towers as recorded, and with what was worked out about them."""

from dataclasses import replace

from gridward.schema.tables.lines import Tower, TowerFinding
from gridward.schema.tables.register import SITE
from gridward.schema.views.base import View, column_comments
from gridward.schema.views.current import current_view

_RECORDED = current_view(Tower)

_TOWERS = replace(
    _RECORDED,
    query=f"""
        SELECT recorded.*
                REPLACE (coalesce(recorded.structure_id, found.structure_id) AS structure_id),
            coalesce(is_junction, false) AS is_junction, role_on_other_line
        FROM ({_RECORDED.query}) AS recorded
        LEFT JOIN tower_findings AS found USING (line_id, tower_id)""",
    columns=column_comments(TowerFinding) | dict(_RECORDED.columns),
)

_INHERITED = ("design_wind_ms", "utilisation", "design_group", "terrain_category", *SITE)
_OWN_OR_THE_LINES = ", ".join(
    f"coalesce(towers.{name}, lines.{name}) AS {name}" for name in _INHERITED
)

_DETAILS = View(
    name="tower_details",
    comment="The towers in service as studies see them: spans, bearings, and roles with reasons.",
    query=f"""
        SELECT line_id, tower_id, row_number() OVER along AS number, found.role,
            role_reason IS NOT NULL AS is_role_inferred, role_reason, condition, span_m,
            sum(span_m) OVER (along ROWS UNBOUNDED PRECEDING) / 1000 AS distance_km,
            found.bearing_deg, turn_deg, latitude, longitude, height_m, towers.structure_id,
            lines_carried, found.is_junction, coalesce(is_presumed, false) AS is_presumed,
            coalesce(stops_cascade, false) AS stops_cascade,
            {_OWN_OR_THE_LINES}
        FROM towers JOIN tower_findings AS found USING (line_id, tower_id)
        LEFT JOIN (SELECT line_id, {", ".join(_INHERITED)} FROM lines) AS lines USING (line_id)
        WINDOW along AS (PARTITION BY line_id ORDER BY position, tower_id)""",
    columns=column_comments(Tower, TowerFinding)
    | {
        "number": "Its place along the line, from 1.",
        "is_role_inferred": "True unless the role is the one on record. Record one to correct it.",
        "distance_km": "The sum of the known spans up to this tower.",
        "design_wind_ms": "On record for it or its line. Results also show those from the basis.",
        "utilisation": "On record for it or its line.",
        "design_group": "On record for it or its line.",
        "terrain_category": "On record for it or its line.",
    }
    | dict.fromkeys(SITE, "On record for it or its line."),
)

VIEWS = (_TOWERS, _DETAILS)
