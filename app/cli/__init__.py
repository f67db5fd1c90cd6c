"""The command line. Commands import their use case when they run, so that `--help` is quick."""

from gridward.app.cli.program import main, program

__all__ = ["main", "program"]
