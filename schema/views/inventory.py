"""Overviews of the stations and lines in the store."""

from gridward.schema.tables.lines import Line
from gridward.schema.tables.weather import Station
from gridward.schema.views.base import View, column_comments

VIEWS = (
    View(
        name="station_records",
        comment="Each station with the extent of its record.",
        query="""
            SELECT station_id, name, latitude, longitude, publisher, caveat,
                coalesce(readings, 0) AS readings, first_reading, last_reading, max_wind_speed_ms,
                coalesce(max_wind_speed_ms, max_gust_ms, gumbel_loc_ms) IS NOT NULL
                    OR yearly_maxima IS NOT NULL AS has_wind
            FROM stations FULL JOIN (
                SELECT station_id, count(*) AS readings, min(time) AS first_reading,
                    max(time) AS last_reading, max(wind_speed_ms) AS max_wind_speed_ms,
                    max(gust_ms) AS max_gust_ms
                FROM weather GROUP BY station_id
            ) USING (station_id) FULL JOIN (
                SELECT station_id, count(*) AS yearly_maxima FROM annual_maxima GROUP BY station_id
            ) USING (station_id)""",
        columns=column_comments(Station)
        | {
            "readings": "Rows in `weather`.",
            "first_reading": "The earliest of them (UTC).",
            "last_reading": "The latest of them (UTC).",
            "max_wind_speed_ms": "The highest mean wind, as measured.",
            "has_wind": "True if it has wind readings, yearly maxima or a stated distribution.",
        },
    ),
    View(
        name="line_inventory",
        comment="Each line known from `lines` or `towers`, with its towers in service.",
        query="""
            SELECT line_id, name, voltage_kv, coalesce(length_km, spans_km) AS length_km,
                station_id, people_served, load_mw, caveat,
                coalesce(towers, 0) AS towers, coalesce(anchors, 0) AS anchors
            FROM lines FULL JOIN (
                SELECT line_id, count(*) AS towers, count(*) FILTER (role = 'anchor') AS anchors,
                    CASE WHEN count(span_m) = count(*) - 1 THEN sum(span_m) / 1000 END AS spans_km
                FROM tower_findings GROUP BY line_id
            ) USING (line_id)""",
        columns=column_comments(Line)
        | {
            "towers": "Towers that are not retired.",
            "anchors": "Those recorded or inferred to be anchors.",
            "length_km": "As recorded, or else the sum of its spans.",
        },
    ),
)
