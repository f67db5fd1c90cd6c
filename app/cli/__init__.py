"""The command line. Commands import their use case when they run, so that `--help` is quick."""

# Importing a module adds its commands.
from gridward.app.cli import (  # noqa: F401
    alerts,
    basis,
    capital_plans,
    coverage,
    data,
    design,
    grid,
    jobs,
    register,
    report,
    saving,
    storms,
    upkeep,
    users,
    workspace,
)
from gridward.app.cli.program import main, program

__all__ = ["main", "program"]
