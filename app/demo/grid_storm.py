"""A stand-in storm over the synthetic grid, whose linked branches fail by their stored towers."""

from gridward.app.demo.grid import GRID
from gridward.app.workspace import Workspace
from gridward.schema.results.base import Report


def storm_findings(workspace: Workspace) -> dict[str, Report]:
    return {
        "Storm over the synthetic grid": workspace.grid_storm(
            GRID,
            peak_ms=21,
            trials=75,
            compare_robustness=[1.1],
            compare_crews=[1],
            ignore_measured_repairs=True,  # the example log does not cover these lines
        )
    }
