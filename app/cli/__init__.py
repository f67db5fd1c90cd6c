"""The command line. Commands import their use case when they run, so that `--help` is quick."""

from gridward.app.cli import (
    curves,
    data,
    failures,
    fleet,
    grid,
    grid_risk,
    jobs,
    line,
    mast,
    plan,
    register,
    substation,
    towers,
    upkeep,
    weather,
    workspace,
)
from gridward.app.cli.program import main, program

__all__ = [
    "curves",
    "data",
    "failures",
    "fleet",
    "grid",
    "grid_risk",
    "jobs",
    "line",
    "main",
    "mast",
    "plan",
    "program",
    "register",
    "substation",
    "towers",
    "upkeep",
    "weather",
    "workspace",
]
