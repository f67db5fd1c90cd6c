"""One row for each stored storm."""

from gridward.schema.tables.tracks import TrackFix
from gridward.schema.views.base import View, column_comments

_LISTED = "count(DISTINCT member) - count(DISTINCT member) FILTER (weight = 0)"
_MEMBERS = {
    "winds": _LISTED,
    "grid-winds": _LISTED,
    "tracks": "count(DISTINCT member)",
    "wind-grids": "max(members)",
}
_OF_EVERY_KIND = " UNION ALL ".join(
    f"""SELECT storm_id, '{kind}' AS kind, greatest({members}, 1) AS members,
        max(load_id) AS load_id FROM {kind.replace("-", "_")} GROUP BY storm_id"""
    for kind, members in _MEMBERS.items()
)

VIEWS = (
    View(
        name="imported_storms",
        comment="The storms and forecasts of every kind, by the names that studies take.",
        query=f"""SELECT *, load_id < max(load_id) OVER (PARTITION BY storm_id) AS is_set_aside
            FROM ({_OF_EVERY_KIND})""",
        columns={
            "storm_id": "The storm's name.",
            "kind": "The kind of import that gave it.",
            "members": "More than one for an ensemble.",
            "load_id": "The import that gave it; see `loads`.",
            "is_set_aside": "True if a later storm of another kind has taken its name.",
        },
    ),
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
