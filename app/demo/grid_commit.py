"""A short stand-in storm that can cut the test grid in two, which keeps the solve quick."""

from gridward.app.workspace import Workspace
from gridward.schema.results.base import Report


def commitment_finding(workspace: Workspace) -> Report:
    return workspace.grid_commit(
        "rts24",
        peak_ms=50,
        storm_shape="bell",
        storm_hours=4,
        exposed_branches=["21", "22", "23", "24", "25", "26"],
        profile_start_hour=7,
        gap=0.01,
        trials=30,
    )
