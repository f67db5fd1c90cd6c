"""Any stored storm by its name."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from gridward.app.core.options.storms import FootprintOptions
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.app.inputs.cyclones import read_cyclone
from gridward.app.inputs.storms import read_listed
from gridward.app.inputs.wind_grids import read_wind_grid
from gridward.engine.diagnostics import Level, phrase
from gridward.engine.hazard.footprint import Footprint
from gridward.schema.sql import Connection, Row, fetch_column, fetch_rows


class Source(NamedTuple):
    kind: str
    """As `import` names it."""
    view: str
    """It has a `storm_id`, which is its table's subject."""
    members: str
    """An SQL aggregate over one storm's rows: how many members it has."""
    read: Callable[[Inputs, str, FootprintOptions], tuple[Footprint, Remarks]]
    """Runs under the store's lock. The studies apply the wind multiplier, so it does not."""


_LISTED = "count(DISTINCT member) - count(DISTINCT member) FILTER (weight = 0)"
SOURCES: list[Source] = [
    Source("winds", "winds", _LISTED, partial(read_listed, "winds")),
    Source("grid-winds", "grid_winds", _LISTED, partial(read_listed, "grid_winds")),
    Source("tracks", "tracks", "count(DISTINCT member)", read_cyclone),
    Source("wind-grids", "wind_grids", "max(members)", read_wind_grid),
]


def list_storms(connection: Connection) -> list[Row]:
    """The `storm_id`, `kind` and number of `members` of every stored storm, by name."""
    return fetch_rows(
        connection,
        f"""SELECT storm_id, kind, members FROM ({_stored()})
        QUALIFY load_id = max(load_id) OVER (PARTITION BY storm_id) ORDER BY ALL""",
    )


def latest_first() -> str:
    """A query for the names of all storms."""
    return f"SELECT storm_id FROM ({_stored()}) GROUP BY 1 ORDER BY max(load_id) DESC, 1"


def read_footprint(
    inputs: Inputs, storm: str, options: FootprintOptions
) -> tuple[Footprint, Remarks]:
    """A name stands for one storm: the one that was imported last, of whichever kind."""
    for source in SOURCES:  # all, so that a later storm of this name makes the result stale
        inputs.use(source.view, storm)
    query = f"SELECT kind FROM ({_stored()}) WHERE storm_id = ? ORDER BY load_id DESC"
    if not (kinds := fetch_column(inputs.connection, query, [storm])):
        way_out = phrase("Load its winds with {command:import winds}.")
        raise unknown("storm", storm, fetch_column(inputs.connection, latest_first()), way_out)
    source = next(source for source in SOURCES if source.kind == kinds[0])
    footprint, said = source.read(inputs, storm, options)
    if earlier := " and ".join(kinds[1:]):
        said.warn(
            "storm_replaced",
            f"Storm {storm} is the one imported last, as {source.kind}. The one of that name that "
            f"was imported as {earlier} is set aside.",
            fix="To study that one, import it under another name.",
            level=Level.DECISIVE,
        )
    return footprint, said


def _stored() -> str:
    return " UNION ALL ".join(
        f"""SELECT storm_id, '{source.kind}' AS kind, greatest({source.members}, 1) AS members,
            max(load_id) AS load_id FROM {source.view} GROUP BY storm_id"""
        for source in SOURCES
    )
