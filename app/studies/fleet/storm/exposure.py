"""Reading a storm, and finding where in it each line takes its wind."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from gridward.app.core.instants import instant
from gridward.app.core.options.grid_wind import StormReachOptions
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.inputs import fleet, storms
from gridward.app.inputs.footprints import read_footprint
from gridward.app.inputs.grid.networks import GridData, read_grid
from gridward.app.inputs.grid.siting import GridSiting
from gridward.app.inputs.recorded_storms import period_named
from gridward.app.inputs.siting import SitedLine, Siting
from gridward.app.studies.fleet.storm import OneStorm
from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.engine.hazard.footprint import Footprint
from gridward.engine.wording import named


class StoredStorm(NamedTuple):
    name: str
    storm: Callable[[], tuple[Footprint, Remarks]]
    """Converts the readings, which needs no lock."""
    grids: list[GridData]
    """Those through whose links a wind by region, bus or branch may reach the lines."""


def read_storm(inputs: Inputs, params: OneStorm, grid: str | None) -> StoredStorm:
    name, grids = params.storm, []
    storm: Callable[[], tuple[Footprint, Remarks]]
    span = period_named(name)
    if name is None and params.start is not None and params.end is not None:
        span = (
            instant(params.start, phrase("{start}"), params.timezone),
            instant(params.end, phrase("{end}"), params.timezone),
        )
    elif name is None or (params.start, params.end) != (None, None):
        raise InputError(
            fix="Either name a storm that was imported, as by {command:import winds}, or give both "
            "{start} and {end} for one in the stored weather."
        )
    if span:
        period = storms.read_period(inputs, *span)
        name, storm = period.name, partial(storms.replayed, period, params)
    else:
        assert name is not None
        footprint, said = read_footprint(inputs, name, params)
        storm = lambda: (footprint, said)  # noqa: E731
        if isinstance(footprint, storms.ListedStorm):
            said.warnings.extend(
                storms.direction_warnings(np.isnan(footprint.listing.direction_deg).sum())
            )
            if footprint.parts_of_grid:
                linked = sorted({row["grid_id"] for row in inputs.rows("grid_links")})
                grids = [read_grid(inputs, each) for each in ([grid] if grid else linked)]
    return StoredStorm(name, storm, grids)


def sites_by_links(
    grids: Sequence[GridData], siting: Siting, said: Remarks
) -> dict[str, list[int]]:
    """For each linked line, the sites along its branches in the first grid that has any."""
    found: dict[str, list[int]] = {}
    for grid in grids:
        on_grid, own = GridSiting(grid, siting, StormReachOptions()), dict[str, list[int]]()
        for branch, branch_id in enumerate(grid.network.branches.ids):
            line_id = grid.links.get(branch_id)
            if line_id and line_id not in found and len(places := on_grid.branch(branch)):
                own.setdefault(line_id, []).extend(places.site.tolist())
        if own:
            lines = named("line", sorted(own))
            said.assume(
                f"The wind on {lines} is that of the linked branches of grid {grid.grid_id}."
            )
        found |= own
    return found


def sited_line(
    placed: fleet.PlacedLine, siting: Siting, by_links: Mapping[str, list[int]], given: str | None
) -> SitedLine:
    line, own = placed.line, placed.recorded.get("station_id")
    if found := siting.line(line, placed.coordinates, own=own, given=given):
        return found
    parts = siting.listed.parts_of_grid if siting.listed else {}
    everywhere = [site for name, site in parts.items() if name == storms.Site()]
    if sites := by_links.get(line.line_id, everywhere):
        return SitedLine(line=line, places=siting.in_all(sites, len(line)))
    if parts:
        cause = "The wind is given for parts of a grid, and for no branch that is linked to it."
        raise InputError(cause, fix="Link it with {command:import grid-links}.")
    if not siting.listed or siting.listed.has_points:
        raise InputError("Its towers have no coordinates, by which this storm gives its wind.")
    cause = "No wind is given for its towers, its station or one known to be near."
    raise InputError(cause, fix="Pass {station}." * bool(siting.stations))
