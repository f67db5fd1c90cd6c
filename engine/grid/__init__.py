"""A grid's network, flows and least shed. Each study of it is a package below this one."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gridward.engine.grid.flows import dc_flows, islands
    from gridward.engine.grid.fragility import BranchFragility, FailureChances, failure_chances
    from gridward.engine.grid.network import Network
    from gridward.engine.grid.shed import Dispatch, ShedSolver

__all__ = [
    "BranchFragility",
    "Dispatch",
    "FailureChances",
    "Network",
    "ShedSolver",
    "dc_flows",
    "failure_chances",
    "islands",
]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that reading a network does not wait for the solvers.
    if name in __all__:
        for module in ("network", "flows", "fragility", "shed"):
            if name in (found := vars(import_module(f"{__name__}.{module}"))):
                return found[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
