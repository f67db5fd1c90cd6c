"""The studies that the demo runs, by what they are an example of."""

from pathlib import Path

from gridward.app.demo import coast, evidence, fleet, grid, lines, network
from gridward.app.studies.design.examples import EXAMPLES
from gridward.app.workspace import Workspace
from gridward.schema.results.base import Report

Findings = dict[str, Report]


def of_lines(workspace: Workspace) -> Findings:
    return {
        "Synthetic record": workspace.hazard_fit(lines.SYNTHETIC_STATION),
        "Synthetic line": workspace.line_risk(lines.LONG_LINE),
        "Its strategies": workspace.line_compare(lines.LONG_LINE),
        "All example lines": workspace.fleet_risk(),
    }


def of_assets(workspace: Workspace) -> Findings:
    return {
        "Synthetic fleet": workspace.rates(start=fleet.START, end=fleet.END),
        "Its frequent failers": workspace.worst_assets(start=fleet.START, end=fleet.END),
        "Its health": workspace.health(),
        "Its transformers": workspace.life_fit(
            fleet.AGEING_CLASS, start=fleet.START, end=fleet.END
        ),
        "Its wind trips": workspace.wind_outages(
            [evidence.TRIPPING_LINE],
            station=lines.SYNTHETIC_STATION,
            start=fleet.START,
            end=fleet.END,
        ),
    }


def of_spending(workspace: Workspace) -> Findings:
    return {
        "Its spares": workspace.spares(),
        "A budget of 1 M€": workspace.plan(budget=1_000_000),
        "Capital for all assets": workspace.capital_plan(
            budget=[3_000_000], plan_years=5, as_of="2026-01-01", name="Example", gap=0.01
        ),
    }


def of_designs(workspace: Workspace) -> Findings:
    return {
        "Synthetic trials": workspace.fragility_fit(
            evidence.CONDITION, added_dispersion=evidence.ADDED_DISPERSIONS
        ),
        "Published mast sites": workspace.mast_risk(),
        "Made-up tower design": workspace.design_tower(EXAMPLES["tower"]),
        "Made-up line design": workspace.design_line(description=EXAMPLES["line"]),
    }


def of_grids(workspace: Workspace) -> Findings:
    return {
        "Test grid's shed": workspace.grid_shed("rts24", out=["21", "22", "23"]),
        "Synthetic grid's year": workspace.grid_adequacy(grid.GRID, simulated_years=300),
        # Stand-in storms over a few corridors keep these studies exact and quick.
        "Storm over the synthetic grid": workspace.grid_storm(
            grid.GRID,
            peak_ms=29,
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


def of_forecasts(workspace: Workspace) -> Findings:
    return {
        "Synthetic forecast": workspace.fleet_storm(network.FORECAST),
    }


def of_coast(workspace: Workspace, files: dict[str, Path]) -> Findings:
    for kind, file in files.items():
        workspace.import_files(kind, file, strict=True)
    workspace.set_basis(design_wind=coast.DESIGN_WIND, cyclones=True, discount_rate=0.04)
    calibration = workspace.fleet_calibrate(
        complete_from=str(coast.FIRST_YEAR), complete_to=str(coast.LAST_YEAR)
    )
    worst = max(calibration.storms, key=lambda storm: storm.towers_lost)
    return {
        "Synthetic cyclone coast": calibration,
        "Its worst cyclone": workspace.fleet_hindcast(worst.storm_id, leave_out=True),
        "Its yearly risk": workspace.fleet_risk(),
        "Its budget of 2 M€": workspace.plan(budget=2_000_000),
    }
