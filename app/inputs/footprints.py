"""Any stored storm by its name."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from gridward.app.core.options.storms import FootprintOptions
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.core.storm_names import stored_id
from gridward.app.core.validation import unknown
from gridward.app.inputs.cyclones import read_cyclone
from gridward.app.inputs.recorded_storms import period_named
from gridward.app.inputs.storms import read_listed, read_period, replayed
from gridward.app.inputs.wind_grids import read_wind_grid
from gridward.app.inputs.wind_sources import source_of_storm
from gridward.engine.diagnostics import Level, phrase
from gridward.engine.hazard.footprint import Footprint
from gridward.schema.sql import Connection, Row, fetch_column, fetch_rows


class Source(NamedTuple):
    kind: str
    """As `import` names it."""
    view: str
    """It has a `storm_id`, which is its table's subject, and a part in `imported_storms`."""
    read: Callable[[Inputs, str, FootprintOptions], tuple[Footprint, Remarks]]
    """Runs under the store's lock. The studies apply the wind multiplier, so it does not."""


SOURCES: list[Source] = [
    Source("winds", "listed_winds", partial(read_listed, "winds")),
    Source("grid-winds", "listed_winds", partial(read_listed, "grid-winds")),
    Source("tracks", "tracks", read_cyclone),
    Source("wind-grids", "wind_grids", read_wind_grid),
]
_NAMES = "SELECT DISTINCT name FROM tracks WHERE name IS NOT NULL ORDER BY 1"


def list_storms(connection: Connection) -> list[Row]:
    """The `storm_id`, `kind` and number of `members` of every stored storm, by name."""
    query = "SELECT storm_id, kind, members FROM imported_storms WHERE NOT is_set_aside"
    return fetch_rows(connection, f"{query} ORDER BY ALL")


def latest_first() -> str:
    """A query for the names of all storms: the last import first, and its latest cyclone."""
    return """SELECT storm_id FROM imported_storms
        LEFT JOIN (SELECT storm_id, min(time) AS began FROM tracks GROUP BY 1) USING (storm_id)
        GROUP BY 1 ORDER BY max(load_id) DESC, max(began) DESC, 1"""


def read_footprint(
    inputs: Inputs, storm: str, options: FootprintOptions
) -> tuple[Footprint, Remarks]:
    """A name stands for one storm: the one that was imported last, of whichever kind."""
    if period := period_named(storm):
        return replayed(read_period(inputs, *period), options)
    storm = stored_id(inputs.connection, storm)
    for source in SOURCES:  # all, so that a later storm of this name makes the result stale
        inputs.use(source.view, storm)
    query = "SELECT kind FROM imported_storms WHERE storm_id = ? ORDER BY load_id DESC"
    if not (kinds := fetch_column(inputs.connection, query, [storm])):
        way_out = phrase(
            "Load it with {command:import winds}, {command:import tracks} or "
            "{command:import wind-grids}."
        )
        known = fetch_column(inputs.connection, latest_first())
        names = fetch_column(inputs.connection, _NAMES)
        raise unknown("storm", storm, [*known, *map(str.title, names)], way_out)
    source = next(source for source in SOURCES if source.kind == kinds[0])
    footprint, said = source.read(inputs, storm, options)
    inputs.wind_sources.add(source_of_storm(inputs.connection, storm, source.kind))
    if options.fit_to_station and source.kind != "wind-grids":
        cause = f"Storm {storm} is no wind grid, so it was not fitted to a station."
        said.warn("nothing_to_fit", cause)
    if earlier := " and ".join(kinds[1:]):
        said.warn(
            "storm_replaced",
            f"Storm {storm} is the one imported last, as {source.kind}. The one of that name that "
            f"was imported as {earlier} is set aside.",
            fix="To study that one, import it under another name.",
            level=Level.DECISIVE,
        )
    return footprint, said
