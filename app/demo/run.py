"""Writing the example files, importing them, and running the studies."""

from pathlib import Path

import pyarrow.csv

from gridward.app.core.folder import PathLike, is_workspace, resolved_path
from gridward.app.demo import evidence, fleet, grid, lines, masts, network, studies
from gridward.app.demo.beside import coast_beside
from gridward.app.demo.headlines import headlines, of_reference, verdicts
from gridward.app.workspace import Workspace
from gridward.engine.errors import InputError
from gridward.schema.results.demo import BesidePublished, Demo
from gridward.schema.results.line import LineCompare
from gridward.schema.results.users import User
from gridward.schema.sql import fetch_value
from gridward.schema.views.coverage import LOGS

_PREFIX = "demo-"
COAST_FOLDER = "cyclone-coast"


def run_demo(path: PathLike | None, user: User | None = None) -> Demo:
    with coast_beside() as coast:
        is_new = not is_workspace(resolved_path(path))
        workspace, folder = _for_examples(path, user)
        # A basis and a calibration hold for a whole fleet, so the coast needs its own workspace.
        coast_path = workspace.path / COAST_FOLDER
        if is_new := is_new and not coast_path.exists():  # an empty store takes seconds to make
            coast_path.mkdir(exist_ok=True)
            workspace._store.copy_to(coast_path / workspace._store.path.name, verify=False)
        coast.fill(*_for_examples(coast_path, user), is_new=is_new)
        with workspace._store.held():
            _load(workspace, folder)
            reference, findings = _studied(workspace)
        workspace._publish()
        coast_verdicts, coast_headlines = coast.findings()
    return Demo(
        verdict=f"On the reference line, under a stand-in climate, {reference.verdict}",
        warnings=reference.warnings,
        workspace=str(workspace.path),
        coast_workspace=str(coast_path),
        best=reference.best,
        published_best=min(lines.PUBLISHED, key=lambda name: lines.PUBLISHED[name][1]),
        strategies=[
            BesidePublished(
                name=strategy.name,
                failures_per_year=strategy.failures_per_year,
                published_failures_per_year=lines.PUBLISHED[strategy.name][0],
                total_cost=strategy.total_cost,
                published_total_cost=lines.PUBLISHED[strategy.name][1],
            )
            for strategy in reference.strategies
            if strategy.name in lines.PUBLISHED
        ],
        other_examples=[*verdicts(findings), *coast_verdicts],
        main_findings=[of_reference(reference), *headlines(findings), *coast_headlines],
    )


def _for_examples(path: PathLike | None, user: User | None) -> tuple[Workspace, Path]:
    """A workspace, and the folder for its files."""
    workspace = Workspace.create(path)
    workspace._user = user
    workspace._require_editor()
    workspace._publishes_each_change = False
    _refuse_if_in_use(workspace)
    folder = workspace.path / "examples"
    folder.mkdir(exist_ok=True)
    return workspace, folder


def _load(workspace: Workspace, folder: Path) -> None:
    tables = lines.line_tables() | fleet.fleet_tables() | masts.mast_tables()
    parts = {
        "": tables,
        "wind-": evidence.evidence_tables(tables["weather"], tables["assets"]),
        "network-": network.network_tables(),
    }
    for part, by_kind in parts.items():
        for kind, table in by_kind.items():
            file = folder / f"{_PREFIX}{part}{kind}.csv"
            pyarrow.csv.write_csv(table, file)
            covers = fleet.LOGGED_YEARS if kind in LOGS else None
            workspace.import_files(kind, file, strict=True, covers=covers)
    grid.write_grid(folder / f"{_PREFIX}grid", parts["network-"]["towers"])
    workspace.import_files("grid", folder / f"{_PREFIX}grid", values={"grid_id": grid.GRID})
    workspace.set_basis(history_station=lines.SYNTHETIC_STATION)


def _studied(workspace: Workspace) -> tuple[LineCompare, studies.Findings]:
    """First what needs no kernel, and then the rest in the order that it is compiled ahead."""
    workspace.rates()
    workspace.worst_assets()
    assets, designs = studies.of_assets(workspace), studies.of_designs(workspace)
    workspace.line_risk(lines.REFERENCE_LINE)
    reference = workspace.line_compare(lines.REFERENCE_LINE)
    of_lines, forecasts = studies.of_lines(workspace), studies.of_forecasts(workspace)
    spending, grids = studies.of_spending(workspace), studies.of_grids(workspace)
    return reference, of_lines | forecasts | assets | spending | designs | grids


def _refuse_if_in_use(workspace: Workspace) -> None:
    """Made-up rows must never mix with real ones."""
    with workspace._store.reading() as connection:
        own_file = fetch_value(
            connection,
            """SELECT file FROM loads
            WHERE status = 'loaded' AND origin = 'file' AND NOT starts_with(file, ?)""",
            [_PREFIX],
        )
    if own_file:
        raise InputError(
            f"{workspace.path} holds data of your own, such as {own_file}. Put the examples "
            "elsewhere: gridward --workspace demo-2 demo."
        )
