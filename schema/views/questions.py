"""The questions that a workspace can answer, and what it lacks for the others."""

from typing import NamedTuple

from gridward.schema.sql import literal
from gridward.schema.views.base import View


class Need(NamedTuple):
    what: str
    kinds: tuple[str, ...]
    """The kinds of import that meet it, the usual one first. Empty for a choice in the basis."""
    is_met: str
    """In SQL. It is the least that a study asks: one may still find the data too thin."""


class Question(NamedTuple):
    text: str
    needs: tuple[str, ...]


def _any(rows: str) -> str:
    return f"EXISTS (FROM {rows})"


_WINDY = "weather WHERE coalesce(wind_speed_ms, gust_ms) IS NOT NULL"
WIND_YEARS = f"""SELECT station_id, year(max(time)) - year(min(time)) + 1 AS years
    FROM {_WINDY} GROUP BY ALL"""
_CLIMATES = """FROM (
        SELECT station_id, 'infinity'::DOUBLE AS years FROM stations WHERE gumbel_loc_ms IS NOT NULL
        UNION ALL SELECT station_id, count(*) FROM annual_maxima GROUP BY ALL
        UNION ALL FROM wind_years
    ) WHERE years >= 5"""
_STANDING = "towers WHERE retired IS NULL"
_NEAREST = """stations JOIN climates USING (station_id) WHERE latitude IS NOT NULL AND years >=
    coalesce((SELECT value::DOUBLE FROM basis WHERE name = 'station_years'), 10)"""
_AT_STATIONS = f"""{_any("lines SEMI JOIN climates USING (station_id)")}
    OR ({_any(_NEAREST)} AND {_any("towers WHERE latitude IS NOT NULL")})"""
_ARCHIVE = _any("tracks WHERE nature <> 'forecast' AND archive IS NOT NULL")
_TAKES_CYCLONES = _any("basis WHERE name = 'cyclones' AND value = 'true'")
_DATED = " OR ".join(
    _any(f"{view} WHERE commissioned IS NOT NULL") for view in ("assets", "lines", "towers")
)

NEEDS = {
    "towers": Need("a list or map of towers", ("towers",), _any(_STANDING)),
    "wind": Need(
        "a wind map, cyclone tracks or a station's record of ten years",
        ("wind-maps", "tracks", "weather", "annual-maxima"),
        f"{_any('climates')} OR {_ARCHIVE}",
    ),
    "cyclones": Need(
        "cyclones switched on in the basis",
        (),
        f"{_TAKES_CYCLONES} OR NOT {_ARCHIVE} OR {_AT_STATIONS}",
    ),
    "line_stations": Need(
        "a list of lines that names each one's weather station",
        ("lines",),
        f"NOT {_any('climates')} OR NOT {_any('towers')} OR {_ARCHIVE} OR {_AT_STATIONS}",
    ),
    "climate": Need(
        "five years or more of wind at a station", ("weather", "annual-maxima"), _any("climates")
    ),
    "storm": Need(
        "a storm or a forecast",
        ("tracks", "wind-grids", "winds"),
        f"{_any('imported_storms')} OR {_any('wind_years')}",
    ),
    "damage": Need("a list of the towers that a storm felled", ("damage",), _any("damage")),
    "past_storm": Need(
        "that storm's wind",
        ("tracks", "wind-grids", "winds"),
        f"{_any('damage')} OR {_any('imported_storms')}",
    ),
    "damage_winds": Need(
        "the damage and its storm's wind under one name",
        ("damage", "tracks", "wind-grids", "winds"),
        f"NOT {_any('damage ANTI JOIN imported_storms USING (storm_id)')}",
    ),
    "ages": Need(
        "an inventory with commissioning dates",
        ("assets",),
        f"{_DATED} OR {_any('inspections')} OR {_any('oil_tests')}",
    ),
    "equipment": Need(
        "an inventory of equipment in substations",
        ("assets",),
        _any("assets WHERE substation_id IS NOT NULL"),
    ),
    "outages": Need("an outage log", ("outages",), _any("outage_records")),
    "weather": Need("readings of the weather", ("weather",), _any("wind_years")),
    "interruptions": Need(
        "a log of interruptions at delivery points", ("interruptions",), _any("interruptions")
    ),
    "grid": Need(
        "a network case of your own",
        ("grid",),
        _any("grids JOIN loads USING (load_id) WHERE origin <> 'built-in'"),
    ),
    "links": Need("a list of which branch is which line", ("grid-links",), _any("grid_links")),
}

_YEARLY = ("towers", "wind", "cyclones", "line_stations")
QUESTIONS = {
    "fleet_risk": Question("Which lines are most at risk from storms?", _YEARLY),
    "plan": Question("Which towers should a budget strengthen?", _YEARLY),
    "fleet_storm": Question("How many towers would a given storm fell?", ("towers", "storm")),
    "fleet_calibrate": Question(
        "How strong have the towers proved?", ("towers", "damage", "past_storm", "damage_winds")
    ),
    "hazard_fit": Question("How strong does the wind get?", ("climate",)),
    "health": Question("Which assets are in the worst health?", ("ages",)),
    "capital_plan": Question("What should be renewed, and in which year?", ("ages",)),
    "spares": Question("How many spares should be held?", ("equipment",)),
    "rates": Question("How often does each class of asset fail?", ("outages",)),
    "worst_assets": Question("Which assets fail more than their class?", ("outages",)),
    "performance": Question("How did each year compare with those before?", ("outages",)),
    "weather_rates": Question("How much more fails in bad weather?", ("outages", "weather")),
    "substation_indices": Question("Which substations are out most?", ("equipment", "outages")),
    "indices": Question("How often, and how long, is supply lost?", ("interruptions",)),
    "grid_adequacy": Question("How much load will the grid lose in a year?", ("grid",)),
    "grid_storm": Question(
        "What load is lost when a storm fells our towers?", ("towers", "storm", "grid", "links")
    ),
}
"""By the study that answers each, in the order of the work."""

_NEEDS = ", ".join(f"({literal(name)}, {need.is_met})" for name, need in NEEDS.items())
_QUESTIONS = ", ".join(
    f"({number}, {literal(study)}, {literal(text)}, [{', '.join(map(literal, needs))}])"
    for number, (study, (text, needs)) in enumerate(QUESTIONS.items(), start=1)
)


def questions_query(wind_years: str) -> str:
    """`wind_years` gives the rows of `WIND_YEARS`, which reads all the weather."""
    return f"""
        WITH wind_years AS MATERIALIZED ({wind_years}), climates AS MATERIALIZED ({_CLIMATES}),
        unmet AS (
            SELECT coalesce(list(need), []) AS unmet
            FROM (VALUES {_NEEDS}) AS needs (need, is_met) WHERE NOT is_met
        )
        SELECT position, study, question,
            [need FOR need IN needs IF list_contains(unmet, need)] AS lacks,
            len(lacks) = 0 AS is_answerable
        FROM (VALUES {_QUESTIONS}) AS asked (position, study, question, needs), unmet
        ORDER BY position"""


VIEWS = (
    View(
        name="questions",
        comment="The main questions, and what the workspace lacks to answer each.",
        query=questions_query(WIND_YEARS),
        columns={
            "position": "Its place in the order of the work.",
            "study": "The study that answers it; see `results`.",
            "question": "In plain words.",
            "lacks": f"What it still needs, among: {', '.join(NEEDS)}.",
            "is_answerable": "True if it lacks nothing. Its study may yet find the data too thin.",
        },
    ),
)
