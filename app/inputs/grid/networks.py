"""A stored grid, as its studies read it."""

from dataclasses import dataclass

from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.engine.diagnostics import caveat
from gridward.engine.grid.network import Network
from gridward.etl.grids.links import link_faults
from gridward.etl.grids.order import in_order
from gridward.schema.sql import Row, fetch_column


@dataclass(frozen=True, kw_only=True)
class GridData(Remarks):
    grid_id: str
    network: Network
    """Its buses, branches and units are in the order of their ids, with 2 before 10."""
    links: dict[str, str]
    """The register's line for each linked branch. Both exist."""
    profile: list[Row]
    """Equally long steps by `hour`, from 0. A quantity is None in all of them or in none."""

    def has_profile_of(self, quantity: str) -> bool:
        return bool(self.profile) and self.profile[0][quantity] is not None


def read_grid(inputs: Inputs, grid: str) -> GridData:
    grid = inputs.spellings["grid"] = _stored_id(inputs, grid)
    about = inputs.row("grids", grid_id=grid)
    network = Network.from_rows(
        buses=in_order(inputs.rows("grid_buses", grid_id=grid), "bus_id"),
        branches=in_order(inputs.rows("grid_branches", grid_id=grid), "branch_id"),
        units=in_order(inputs.rows("grid_units", grid_id=grid), "unit_id"),
    )
    links = in_order(inputs.rows("grid_links", grid_id=grid), "branch_id")
    for link in links:
        inputs.use("lines", link["line_id"])
        inputs.use("towers", link["line_id"])
    unusable, warnings = link_faults(inputs.connection, grid) if links else (set(), [])
    if about["caveat"]:
        warnings.insert(0, caveat(about["caveat"]).about("Grid", grid))
    return GridData(
        grid_id=grid,
        network=network,
        links={
            row["branch_id"]: row["line_id"] for row in links if row["branch_id"] not in unusable
        },
        profile=inputs.rows("grid_profiles", grid_id=grid),
        warnings=warnings,
        assumptions=list(map(caveat, (about["simplifications"] or "").splitlines())),
    )


def _stored_id(inputs: Inputs, grid: str) -> str:
    """An id comes from a file's name, in which case often means nothing."""
    known: list[str] = fetch_column(inputs.connection, "SELECT grid_id FROM grids ORDER BY 1")
    alike = [grid] if grid in known else [name for name in known if name.lower() == grid.lower()]
    if len(alike) != 1:
        raise unknown("grid", grid, known)
    return alike[0]
