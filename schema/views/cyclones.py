"""One row for each stored cyclone."""

from gridward.schema.tables.tracks import TrackFix
from gridward.schema.views.base import View, column_comments

VIEWS = (
    View(
        name="cyclones",
        comment="Each storm or forecast of `tracks`, in one row.",
        query="""
            SELECT storm_id, max(name) AS name, max(agency) AS agency, max(archive) AS archive,
                max(nature) AS nature, count(DISTINCT member) AS members, count(*) AS fixes,
                min(time) AS start_time, max(time) AS end_time, max(wind_speed_ms) AS peak_ms,
                arg_max(averaging_minutes, wind_speed_ms) AS averaging_minutes
            FROM tracks GROUP BY storm_id""",
        columns=column_comments(TrackFix)
        | {
            "members": "More than one for an ensemble.",
            "fixes": "Of all members.",
            "start_time": "Of the first fix (UTC).",
            "end_time": "Of the last fix (UTC).",
            "peak_ms": "The highest wind of any member, as given.",
        },
    ),
)
