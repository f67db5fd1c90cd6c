"""Stand-in storms over a few corridors of the built-in grids, which keeps both studies exact."""

from gridward.app.workspace import Workspace
from gridward.schema.results.base import Report


def risk_findings(workspace: Workspace) -> dict[str, Report]:
    return {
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
    }
