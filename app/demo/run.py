"""Writing the example files, importing them, and running the studies."""

import shutil
from pathlib import Path

import pyarrow.csv

from gridward.app.core.folder import PathLike, is_workspace, resolved_path
from gridward.app.demo import coast, evidence, fleet, grid, lines, masts, network
from gridward.app.studies.design.examples import EXAMPLES
from gridward.app.workspace import Workspace
from gridward.engine.errors import InputError
from gridward.schema.results.base import Report
from gridward.schema.results.demo import BesidePublished, Demo, Finding
from gridward.schema.results.users import User
from gridward.schema.sql import fetch_value
from gridward.schema.views.coverage import LOGS

_PREFIX = "demo-"
COAST_FOLDER = "cyclone-coast"


def run_demo(path: PathLike | None, user: User | None = None) -> Demo:
    is_new = not is_workspace(resolved_path(path))
    workspace, folder = _for_examples(path, user)
    # A basis and a calibration hold for a whole fleet, so the coast needs a workspace of its own.
    coast_path = workspace.path / COAST_FOLDER
    if is_new and not coast_path.exists():  # an empty store takes seconds to make again
        coast_path.mkdir()
        shutil.copy(workspace._store.path, coast_path)
    on_the_coast = _for_examples(coast_path, user)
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
    workspace.line_risk(lines.REFERENCE_LINE)
    reference = workspace.line_compare(lines.REFERENCE_LINE)
    workspace.rates()
    workspace.worst_assets()
    findings = _findings(workspace) | _coast_findings(*on_the_coast)
    workspace._publish()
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
        other_examples=[
            Finding(example=example, finding=result.verdict) for example, result in findings.items()
        ],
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


def _coast_findings(workspace: Workspace, folder: Path) -> dict[str, Report]:
    for kind, file in coast.write_coast(folder).items():
        workspace.import_files(kind, file, strict=True)
    workspace.set_basis(
        design_wind=f"{coast.DESIGN_GUST_MS} m/s gust", cyclones=True, discount_rate=0.04
    )
    calibration = workspace.fleet_calibrate(
        complete_from=str(coast.FIRST_YEAR), complete_to=str(coast.LAST_YEAR)
    )
    worst = max(calibration.storms, key=lambda storm: storm.towers_lost)
    findings: dict[str, Report] = {
        "Synthetic cyclone coast": calibration,
        "Its worst cyclone": workspace.fleet_hindcast(worst.storm_id, leave_out=True),
        "Its yearly risk": workspace.fleet_risk(),
        "Its budget of 2 M€": workspace.plan(budget=2_000_000),
    }
    workspace._publish()
    return findings


def _findings(workspace: Workspace) -> dict[str, Report]:
    return {
        "Synthetic record": workspace.hazard_fit(lines.SYNTHETIC_STATION),
        "Synthetic line": workspace.line_risk(lines.LONG_LINE),
        "Its strategies": workspace.line_compare(lines.LONG_LINE),
        "All example lines": workspace.fleet_risk(),
        "Synthetic forecast": workspace.fleet_storm(network.FORECAST),
        "A budget of 1 M€": workspace.plan(budget=1_000_000),
        "Synthetic fleet": workspace.rates(start=fleet.START, end=fleet.END),
        "Its frequent failers": workspace.worst_assets(start=fleet.START, end=fleet.END),
        "Its health": workspace.health(),
        "Its spares": workspace.spares(),
        "Capital for all assets": workspace.capital_plan(
            budget=[3_000_000], plan_years=5, as_of="2026-01-01", name="Example", gap=0.01
        ),
        "Its transformers": workspace.life_fit(
            fleet.AGEING_CLASS, start=fleet.START, end=fleet.END
        ),
        "Its wind trips": workspace.wind_outages(
            [evidence.TRIPPING_LINE],
            station=lines.SYNTHETIC_STATION,
            start=fleet.START,
            end=fleet.END,
        ),
        "Synthetic trials": workspace.fragility_fit(
            evidence.CONDITION, added_dispersion=evidence.ADDED_DISPERSIONS
        ),
        "Published mast sites": workspace.mast_risk(),
        "Made-up tower design": workspace.design_tower(EXAMPLES["tower"]),
        "Made-up line design": workspace.design_line(description=EXAMPLES["line"]),
        "Test grid's shed": workspace.grid_shed("rts24", out=["21", "22", "23"]),
        "Synthetic grid's year": workspace.grid_adequacy(grid.GRID, simulated_years=300),
        # Stand-in storms over a few corridors keep these studies exact and quick.
        "Storm over the synthetic grid": workspace.grid_storm(
            grid.GRID,
            peak_ms=21,
            trials=75,
            compare_robustness=[1.1],
            compare_crews=[1],
            ignore_measured_repairs=True,  # the example log does not cover these lines
        ),
        "Test grid's risk index": workspace.grid_sri(
            "rts24",
            peak_ms=52,
            storm_shape="bell",
            storm_hours=8,
            exposed_branches=["21", "22", "23", "25"],
            back_test=True,
        ),
        "Test grid's islanding": workspace.grid_island(
            "gb29",
            peak_ms=50,
            storm_hours=5,
            exposed_branches=["15", "16", "21", "22"],
            calibrate=True,
            trials=32,
        ),
        "Test grid's commitment": workspace.grid_commit(
            "rts24",
            peak_ms=50,
            storm_shape="bell",
            storm_hours=4,
            exposed_branches=["21", "22", "23", "24", "25", "26"],
            profile_start_hour=7,
            gap=0.01,
            trials=30,
        ),
        "Test feeder's wildfire": workspace.grid_wildfire("ieee33", scenarios=1),
    }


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
