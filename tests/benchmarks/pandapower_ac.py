"""Run by pandapower's own Python: reads a grid as MATPOWER's tables, and solves its AC flow."""

import json
import logging
import sys
import warnings

import numpy as np
import pandapower as pp
from pandapower.converter.pypower import from_ppc

_ENDS = {"line": "from", "impedance": "from", "trafo": "hv"}


def solved(tables, *, limits):
    """Each bus's voltage, and the power that enters each branch at its first bus."""
    case = {name: np.array(rows, float) for name, rows in tables.items()}
    net = from_ppc({"version": "2", "baseMVA": 100.0, **case})
    pp.runpp(net, enforce_q_lims=limits, trafo_model="pi", tolerance_mva=1e-9, numba=False)
    flows = []
    for element, kind in net._from_ppc_lookups["branch"].itertuples(index=False):
        row = net[f"res_{kind}"].loc[int(element)]
        flows.append([row[f"p_{_ENDS[kind]}_mw"], row[f"q_{_ENDS[kind]}_mvar"]])
    return {"voltages": net.res_bus[["vm_pu", "va_degree"]].to_numpy().tolist(), "flows": flows}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    logging.disable()
    print(json.dumps(solved(**json.load(sys.stdin))))
