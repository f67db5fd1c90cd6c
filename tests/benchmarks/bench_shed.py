"""The least shed beside pandapower's DC OPF, which runs in an environment of its own."""

import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

from gridward.app import Workspace
from gridward.app.core.results import reading_inputs
from gridward.app.inputs.grid.networks import read_grid
from gridward.engine.grid.shed import ShedSolver
from tests.benchmarks.measure import Figure
from tests.benchmarks.peers import python_with
from tests.engine.grid.networks import built_in

PANDAPOWER = ("pandapower==3.5.6", "numba")


def outage_sets(network, count, most_out):
    """Distinct, with 1 to `most_out` branches each."""
    random, branches, found = np.random.default_rng(0), len(network.branches), {}
    while len(found) < count:
        out = random.permutation(branches) < random.integers(1, most_out + 1)
        found[out.tobytes()] = out
    return list(found.values())


def ours(network, outs):
    """The processor's seconds a solve, and the sheds. Like the peer, it is warmed up first."""
    solver = ShedSolver(network, cache=False)
    solver.shed_mw(load_factor=1.2)
    start = time.process_time()
    sheds = [solver.shed_mw(out) for out in outs]
    return (time.process_time() - start) / len(outs), np.array(sheds)


def theirs(python, network, outs):
    branches, units = network.branches, network.units
    running = units.in_service & (units.max_mw > 0)
    columns = {
        "load_mw": network.buses.load_mw,
        "from_bus": branches.from_bus,
        "to_bus": branches.to_bus,
        "reactance_pu": branches.reactance_pu * branches.tap_ratio,
        "rating_mw": branches.rating_mw,
        "unit_bus": units.bus[running],
        "max_mw": units.max_mw[running],
    }
    job = {
        "grid": {name: values.tolist() for name, values in columns.items()},
        "outs": [np.flatnonzero(out).tolist() for out in outs],
    }
    command = [python, Path(__file__).with_name("pandapower_shed.py")]
    answers = json.loads(subprocess.check_output(command, input=json.dumps(job).encode()))
    return np.array(answers, dtype=float).T


def beside_pandapower(python, name, network, *, most_out, sets, peer_sets, at_least=None):
    outs = outage_sets(network, sets, most_out)
    seconds, sheds = ours(network, outs)
    # The peer gets the first sets, and for the sake of the comparison those that shed most.
    asked = [*range(peer_sets), *np.argsort(-sheds)[: peer_sets // 2]]
    their_seconds, their_sheds = theirs(python, network, [outs[n] for n in asked])
    converged = ~np.isnan(their_sheds)
    their_mean = their_seconds[:peer_sets][converged[:peer_sets]].mean()
    yield Figure(
        f"Least shed of {name}, 1 to {most_out} branches out, no cache",
        their_mean / seconds,
        "× pandapower's solves a second",
        at_least=at_least,
        detail=f"{1 / seconds:,.0f} against {1 / their_mean:.3g}; "
        f"{np.mean(sheds > 0):.0%} of {sets:,} sets shed load",
    )
    yield Figure(
        "Its shed differs from pandapower's by",
        float(np.abs(sheds[asked] - their_sheds)[converged].max()),
        "MW",
        at_most=0.01,
        detail=f"in {converged.sum()} sets, of which {np.sum(sheds[asked][converged] > 0)} shed; "
        f"pandapower did not converge in {np.sum(~converged)} more",
    )


def imported(file):
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace.create(folder)
        workspace.import_files("grid", file)
        with reading_inputs(workspace) as inputs:
            return read_grid(inputs, file.stem).network


def figures():
    python, rts24 = python_with("pandapower", *PANDAPOWER), built_in("rts24")
    sizes = {"sets": 10_000, "peer_sets": 100}
    yield from beside_pandapower(python, "RTS-24", rts24, most_out=8, at_least=200, **sizes)
    yield from beside_pandapower(python, "RTS-24", rts24, most_out=38, **sizes)
    folder = os.environ.get("GRIDWARD_PUBLIC_DATA")
    if not folder:
        print("Skipped the 2,000-bus case: set GRIDWARD_PUBLIC_DATA to the public data files.")
        return
    texas = imported(Path(folder) / "grids" / "case_ACTIVSg2000.m")
    yield from beside_pandapower(python, "ACTIVSg2000", texas, most_out=8, sets=2000, peer_sets=8)
