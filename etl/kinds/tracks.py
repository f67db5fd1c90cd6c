"""The import kind for the tracks of cyclones."""

from gridward.etl.kinds.base import Kind, Rule
from gridward.etl.kinds.synonyms import PLACE
from gridward.etl.kinds.weather import WEATHER
from gridward.schema.tables.tracks import TrackFix

AVERAGING_MINUTES = (1, 3, 10)

_ALONG = "OVER (PARTITION BY storm_id, member ORDER BY time)"


def _km(first: str, second: str) -> str:
    """SQL for the distance between two fixes, each this one or a `lag` or `lead` of it."""
    north_a, east_a, north_b, east_b = (
        f"radians({shift}({name}) {_ALONG})" if shift else f"radians({name})"
        for shift in (first, second)
        for name in ("latitude", "longitude")
    )
    return f"""6371 * acos(least(greatest(sin({north_a}) * sin({north_b})
        + cos({north_a}) * cos({north_b}) * cos({east_a} - {east_b}), -1), 1))"""


def _is_a_leap(shift: str) -> str:
    """Faster than 120 km/h, and more than twice as far as the way that leaves this fix out."""
    hours = f"abs(epoch(time) - epoch({shift}(time) {_ALONG})) / 3600"
    return f"""{hours} IS NOT NULL
        AND {_km("", shift)} > greatest(300, 120 * {hours}, 2 * {_km("lag", "lead")})"""


TRACKS = Kind(
    name="tracks",
    table=TrackFix,
    synonyms=PLACE
    | {
        "storm_id": ("storm", "sid", "cs id", "cyclone id", "track id", "id"),
        "member": ("ensemble member",),
        "time": (*WEATHER.synonyms["time"], "iso time", "valid time"),
        "wind_speed_ms": (
            *("wind", "max wind", "maximum wind", "sustained wind", "max sustained wind"),
            *("msws", "msw", "vmax"),
            *(f"wind {minutes}min" for minutes in AVERAGING_MINUTES),
        ),
        "averaging_minutes": WEATHER.synonyms["averaging_minutes"],
        "pressure_hpa": (
            *("central pressure hpa", "central pressure", "pressure", "pressure mb"),
            *("min pressure", "mslp", "pres"),
        ),
        "radius_km": ("radius of maximum wind", "radius of max wind", "rmw", "rmax"),
        "name": ("storm name",),
    },
    codes={"nature": {"historical": ("best track", "observed"), "synthetic": (), "forecast": ()}},
    from_stem="storm_id",
    group=("storm_id",),
    rules=(
        Rule(
            column="averaging_minutes",
            broken_when=f"""wind_speed_ms IS NOT NULL
                AND coalesce(averaging_minutes, 0) NOT IN {AVERAGING_MINUTES}""",
            reason="a track's wind is a mean over 1, 3 or 10 minutes",
        ),
        Rule(
            column="latitude",
            broken_when=f"nature = 'historical' AND {_is_a_leap('lag')} AND {_is_a_leap('lead')}",
            reason="no storm goes so far and back in that time, so the position or time is wrong",
        ),
    ),
)
