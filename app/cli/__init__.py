"""The command line. Commands import their use case when they run, so that `--help` is quick."""

from gridward.app.cli import data, failures, line, register, substation, upkeep, weather, workspace
from gridward.app.cli.program import main, program

__all__ = ["data", "failures", "register", "substation", "line", "main", "program", "upkeep", "weather", "workspace"]
