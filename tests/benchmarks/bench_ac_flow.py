"""AC power flow beside pandapower's, which runs in an environment of its own."""

import json
import os
import subprocess
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import numpy as np

from gridward.engine.grid import ac_flow
from tests.benchmarks.bench_shed import PANDAPOWER
from tests.benchmarks.measure import Figure
from tests.benchmarks.peers import python_with
from tests.engine.grid.stored_flow import by_bus, limits_mvar, stored_flow
from tests.etl.formats.grids.reading import read

CASES = "case24_ieee_rts.m", "rts_gmlc", "case_ACTIVSg2000.m"


def tables_of(network, fixed_mvar):
    """One generator a bus, as pandapower holds only a bus's first to its reactive limits.

    One voltage level keeps it from moving a tap to the other winding. `fixed_mvar` is NaN but at
    the buses that are to give just that.
    """
    buses, branches = network.buses, network.branches
    numbers, holds = (
        np.arange(len(buses)),
        ~np.isnan(buses.voltage_setpoint_pu) & np.isnan(fixed_mvar),
    )
    least, most = limits_mvar(network)
    output_mw = by_bus(network, network.units.output_mw)
    load = buses.load_mw - output_mw * ~holds, buses.load_mvar - np.nan_to_num(fixed_mvar)

    def table(*columns):
        return np.column_stack(np.broadcast_arrays(*columns))

    kind, setpoint_pu = 1 + holds + buses.is_reference, buses.voltage_setpoint_pu
    return {
        "bus": table(numbers, kind, *load, 0, buses.shunt_mvar, 1, 1, 0, 100, 1, 2, 0).tolist(),
        "gen": table(numbers, output_mw, 0, most, least, setpoint_pu, 100, 1, 1e5, 0)[
            holds
        ].tolist(),
        "branch": table(
            *(branches.from_bus, branches.to_bus, branches.resistance_pu, branches.reactance_pu),
            *(branches.charging_pu, 100, 0, 0, branches.tap_ratio, branches.phase_shift_deg),
            *(branches.in_service, -360, 360),
        ).tolist(),
    }


def theirs(python, network, *, limits, fixed_mvar=np.nan):
    """The voltages, and the power that enters each branch."""
    job = {"tables": tables_of(network, fixed_mvar), "limits": limits}
    command = [python, Path(__file__).with_name("pandapower_ac.py")]
    answer = json.loads(subprocess.check_output(command, input=json.dumps(job).encode()))
    size, angle_deg = np.transpose(answer["voltages"])
    return size * np.exp(1j * np.radians(angle_deg)), np.array(answer["flows"]) @ [1, 1j]


def differences(name, flow, voltage_pu, from_mva):
    most_pu = float(abs(flow.voltage_pu[0] - voltage_pu).max())
    lowest = (
        f"its lowest is {abs(voltage_pu).min():.6f}, its largest flow {abs(from_mva).max():.4f}"
    )
    yield Figure(f"{name}: voltages differ by", most_pu, "per unit", at_most=1e-6, detail=lowest)
    most_mva = float(abs(flow.from_mva[0] - from_mva).max())
    yield Figure("and flows by", most_mva, "MVA", at_most=0.001)


def beside_pandapower(python, name, network):
    """pandapower never lets a bus off its limit, so the two are compared in two ways."""
    flow = stored_flow(network, limits=False)
    yield from differences(f"{name}, no limits", flow, *theirs(python, network, limits=False))
    # It also starts by holding the voltage of units that have no range.
    widened = replace(network.units, max_mvar=network.units.max_mvar + 1e-9)
    with patch.object(ac_flow, "_ROUNDS_WITH_RELEASE", 0):
        flow = stored_flow(replace(network, units=widened), limits=True)
    yield from differences("Limits, by its rule", flow, *theirs(python, network, limits=True))
    flow, (least, most) = stored_flow(network, limits=True), limits_mvar(network)
    above_pu = abs(flow.voltage_pu[0]) - network.buses.voltage_setpoint_pu
    fixed_mvar = np.select([above_pu > 1e-9, above_pu < -1e-9], [least, most], np.nan)
    told = theirs(python, network, limits=False, fixed_mvar=fixed_mvar)
    yield from differences(
        f"Told our {np.isfinite(fixed_mvar).sum()} buses at a limit", flow, *told
    )


def figures():
    if not (folder := os.environ.get("GRIDWARD_PUBLIC_DATA")):
        print("Skipped: set GRIDWARD_PUBLIC_DATA to the public data files.")
        return
    python = python_with("pandapower", *PANDAPOWER)
    for name in CASES:
        yield from beside_pandapower(python, name, read(Path(folder) / "grids" / name).network)
