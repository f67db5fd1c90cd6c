"""The import kinds for winds that weather models and wind maps give."""

from dataclasses import replace

from gridward.etl.kinds.base import Kind
from gridward.etl.kinds.synonyms import PLACE
from gridward.etl.kinds.weather import WEATHER
from gridward.etl.reading.columns import Column
from gridward.schema.tables.wind_grids import StoredWindGrid, WindMapSite

FASTEST_MS = 150

POSITION = tuple(
    Column(
        name=name,
        type="number",
        help="WGS 84.",
        required=True,
        synonyms=PLACE[name],
        minimum=least,
        maximum=most,
    )
    for name, least, most in (("latitude", -90, 90), ("longitude", -180, 360))
)
MEASURE = (
    Column(name="measure", type="text", help="What the speed is.", codes=("gust", "mean")),
    Column(
        name="averaging_minutes",
        type="number",
        help="Over how long the speed is a mean.",
        synonyms=("averaging time",),
        minimum=0.01,
    ),
    Column(
        name="height_m",
        type="number",
        help="Of the wind, above the ground.",
        minimum=0.5,
        maximum=500,
    ),
)


def _speed(name: str, help: str, synonyms: tuple[str, ...], *, least: float = 0) -> Column:
    return Column(
        name=name, type="number", help=help, synonyms=synonyms, minimum=least, maximum=FASTEST_MS
    )


WIND_GRIDS = Kind(
    name="wind-grids",
    table=StoredWindGrid,
    made=StoredWindGrid.data_columns()[1:],
    more_columns=(
        *POSITION,
        Column(
            name="time",
            type="time",
            help="For which the wind holds.",
            synonyms=(*WEATHER.synonyms["time"], "valid time"),
        ),
        Column(
            name="member",
            type="text",
            help="Of an ensemble.",
            synonyms=("ensemble member", "realization"),
        ),
        Column(
            name="weight", type="number", help="Of the member, relative to the others.", minimum=0
        ),
        _speed("gust_ms", "The gust.", WEATHER.synonyms["gust_ms"]),
        _speed("wind_speed_ms", "The mean wind.", WEATHER.synonyms["wind_speed_ms"]),
        _speed("u_ms", "The wind towards the east.", ("u10", "eastward wind"), least=-FASTEST_MS),
        _speed("v_ms", "The wind towards the north.", ("v10", "northward wind"), least=-FASTEST_MS),
        Column(
            name="wind_direction_deg",
            type="number",
            help="From where it blows, clockwise from north.",
            synonyms=WEATHER.synonyms["wind_direction_deg"],
            minimum=0,
            maximum=360,
        ),
        *MEASURE,
    ),
    from_stem="storm_id",
    group=("storm_id",),
)

WIND_MAPS = Kind(
    name="wind-maps",
    table=WindMapSite,
    synonyms={
        "map_id": ("map",),
        "return_period_years": ("return period", "mri", "mean recurrence interval"),
        "variation": ("coefficient of variation", "cov", "cv"),
    },
    made=(
        *("site_id", "station_id", "latitude", "longitude", "speed_as_given_ms"),
        *("measure", "averaging_minutes", "height_m", "reference_factor"),
    ),
    more_columns=(
        Column(name="site_id", type="text", synonyms=("zone", "wind zone", "site", "name", "id")),
        *(replace(column, required=False) for column in POSITION),
        _speed("gust_ms", "The gust.", ("wind gust", "gust speed"), least=5),
        _speed(
            "wind_speed_ms", "The mean wind.", ("wind", "speed", "basic wind speed", "vb"), least=5
        ),
        MEASURE[0],
        replace(MEASURE[1], maximum=60),
        MEASURE[2],
        Column(
            name="gust_factor",
            type="number",
            help="A gust is divided by it, in place of 1.4.",
            minimum=1,
            maximum=3,
        ),
    ),
    from_stem="map_id",
)
