"""Listing, describing and writing out the stored grids."""

import csv
import io
from pathlib import Path

import numpy as np

from gridward.app.core.folder import Folder, PathLike
from gridward.app.core.results import reading_inputs
from gridward.app.inputs.grid.networks import GridData, read_grid
from gridward.app.inputs.grid.supply import megawatts
from gridward.engine.grid.flows import islands
from gridward.engine.grid.network import Network
from gridward.etl.grids.files import TABLES, write_folder
from gridward.etl.grids.links import checked_links
from gridward.etl.grids.order import in_order
from gridward.etl.kinds import STORED_KINDS
from gridward.schema.results.grids import (
    BranchLink,
    GridDescription,
    GridExport,
    GridList,
    GridRegion,
    GridSummary,
)
from gridward.schema.sql import Row, fetch_rows


def grid_list(workspace: Folder) -> GridList:
    """The grids, with their sizes."""

    def total(figure: str, view: str) -> str:
        return f"(SELECT coalesce({figure}, 0) FROM {view} WHERE {view}.grid_id = grids.grid_id)"

    with workspace._store.reading() as connection:
        rows = fetch_rows(
            connection,
            f"""SELECT grid_id, name, file,
                {total("count(*)", "grid_buses")} AS buses,
                {total("count(*)", "grid_branches")} AS branches,
                {total("count(*)", "grid_units")} AS units,
                {total("fsum(load_mw)", "grid_buses")} AS load_mw,
                {total("fsum(max_mw) FILTER (in_service)", "grid_units")} AS capacity_mw,
                {total("count(*)", "grid_links")} AS links,
                {total("count(*)", "grid_profiles")} AS profile_steps
            FROM grids ORDER BY grid_id""",
        )
    return GridList(
        verdict=f"The workspace has {len(rows):,} grids.",
        grids=[GridSummary(**row) for row in rows],
    )


def grid_show(workspace: Folder, grid: str) -> GridDescription:
    """A grid's size, regions and links, and how much of the data that studies need it has."""
    with reading_inputs(workspace) as inputs:
        data = read_grid(inputs, grid)
        about = inputs.row("grids", grid_id=data.grid_id)
        links = checked_links(inputs.connection, data.grid_id)
    buses, branches, units = data.network.buses, data.network.branches, data.network.units
    load_mw, capacity_mw = float(buses.load_mw.sum()), float(units.max_mw[units.in_service].sum())
    parts = len(set(islands(data.network, np.zeros(len(branches), bool))))
    if parts > 1:
        data.warn("separate_parts", f"With nothing out, the grid is in {parts:,} separate parts.")
    if load_mw > capacity_mw:
        data.warn("short_of_capacity", "Its load is above the capacity of its units in service.")
    return GridDescription(
        verdict=f"{data.grid_id} has {len(buses):,} buses and {len(branches):,} branches, with "
        f"{megawatts(capacity_mw)} of capacity for {megawatts(load_mw)} of load.",
        warnings=[*data.warnings, *inputs.warnings],
        grid_id=data.grid_id,
        name=about["name"],
        buses=len(buses),
        branches=len(branches),
        branches_in_service=branches.in_service.sum(),
        units=len(units),
        units_in_service=units.in_service.sum(),
        load_mw=load_mw,
        capacity_mw=capacity_mw,
        islands=parts,
        branches_with_rating=np.isfinite(branches.rating_mw).sum(),
        branches_with_length=np.isfinite(branches.length_km).sum(),
        branches_with_rate=np.isfinite(branches.failures_per_year + branches.repair_hours).sum(),
        units_with_rate=np.isfinite(units.failures_per_year + units.repair_hours).sum(),
        profile_hours=_profile_hours(data),
        publisher=about["publisher"],
        simplifications=data.assumptions,
        regions=_regions(data.network),
        links=[BranchLink(**link) for link in links],
    )


def grid_export(workspace: Folder, grid: str, folder: PathLike) -> GridExport:
    """Write a grid as a new folder of CSV files, to be changed and imported again."""
    with reading_inputs(workspace) as inputs:
        grid_id = read_grid(inputs, grid).grid_id
        tables = {
            table: inputs.rows(STORED_KINDS[kind].table.view_name(), grid_id=grid_id)
            for table, kind in TABLES.items()
        }
    texts = {table: _as_csv(TABLES[table], rows) for table, rows in tables.items() if rows}
    written = write_folder(Path(folder), texts)
    return GridExport(
        verdict=f"Wrote grid {grid_id} to {folder}. Imported, it takes that folder's name.",
        grid_id=grid_id,
        files=[path.name for path in written],
    )


def _as_csv(kind_name: str, rows: list[Row]) -> str:
    kind = STORED_KINDS[kind_name]
    names = [column.name for column in kind.columns if column.name != "grid_id"]
    text = io.StringIO()
    writer = csv.DictWriter(text, names, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    id_column = kind.table.key[-1]
    writer.writerows(rows if id_column == "hour" else in_order(rows, id_column))
    return text.getvalue()


def _profile_hours(data: GridData) -> float:
    steps = len(data.profile)
    return float(data.profile[-1]["hour"] * steps / (steps - 1)) if steps > 1 else steps


def _regions(network: Network) -> list[GridRegion]:
    buses, units = network.buses, network.units
    capacity_mw = np.bincount(units.bus, units.max_mw * units.in_service, len(buses))
    names = np.array([region or "(none)" for region in buses.region])
    rows = [
        {
            "region": name,
            "buses": (names == name).sum(),
            "load_mw": buses.load_mw[names == name].sum(),
            "capacity_mw": capacity_mw[names == name].sum(),
        }
        for name in set(names.tolist())
    ]
    return [GridRegion(**row) for row in in_order(rows, "region")]
