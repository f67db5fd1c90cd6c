"""An example workspace, built through the real importer."""

from gridward.app.demo.run import run_demo

__all__ = ["run_demo"]
