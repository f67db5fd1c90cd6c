"""Any stored storm by its name."""

from collections.abc import Callable
from typing import NamedTuple

from gridward.app.core.options.storms import FootprintOptions
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.app.inputs.cyclones import read_cyclone
from gridward.app.inputs.wind_grids import read_wind_grid
from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.engine.hazard.footprint import Footprint
from gridward.schema.sql import Connection, Row, fetch_rows


class Source(NamedTuple):
    kind: str
    """As `import` names it."""
    view: str
    """It has a `storm_id`, which is its table's subject."""
    members: str
    """An SQL aggregate over one storm's rows: how many members it has."""
    read: Callable[[Inputs, str, FootprintOptions], tuple[Footprint, Remarks]]
    """Runs under the store's lock. The studies apply the wind multiplier, so it does not."""


SOURCES: list[Source] = [
    Source("tracks", "tracks", "count(DISTINCT member)", read_cyclone),
    Source("wind-grids", "wind_grids", "max(members)", read_wind_grid),
]


def list_storms(connection: Connection) -> list[Row]:
    """The `storm_id`, `kind` and number of `members` of every stored storm, by name."""
    each = (
        f"SELECT storm_id, '{source.kind}' AS kind, greatest({source.members}, 1) AS members "
        f"FROM {source.view} GROUP BY storm_id"
        for source in SOURCES
    )
    return fetch_rows(connection, " UNION ALL ".join(each) + " ORDER BY ALL")


def read_footprint(
    inputs: Inputs, storm: str, options: FootprintOptions
) -> tuple[Footprint, Remarks]:
    return _source_of(inputs, storm).read(inputs, storm, options)


def _source_of(inputs: Inputs, storm: str) -> Source:
    for source in SOURCES:  # all, so that a second storm of this name makes the result stale
        inputs.use(source.view, storm)
    stored = list_storms(inputs.connection)
    kinds = [row["kind"] for row in stored if row["storm_id"] == storm]
    if not kinds:
        way_out = phrase("Load its winds with {command:import winds}.")
        raise unknown("storm", storm, [row["storm_id"] for row in stored], way_out)
    if len(kinds) > 1:
        raise InputError(
            f"The name {storm} stands for storms of the kinds {' and '.join(kinds)}.",
            fix="Take one of them back with {command:undo}, and import it under another name.",
        )
    return next(source for source in SOURCES if source.kind == kinds[0])
