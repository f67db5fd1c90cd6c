"""Gridward's use cases. `Workspace` is the Python API; the command line and pages call the same."""

from typing import TYPE_CHECKING

from gridward.engine.errors import InputError
from gridward.schema.errors import StoreError

if TYPE_CHECKING:
    from gridward.app.workspace import Workspace

__all__ = ["InputError", "StoreError", "Workspace"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `gridward --help` does not wait for the engine.
    if name == "Workspace":
        from gridward.app.workspace import Workspace

        return Workspace
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
