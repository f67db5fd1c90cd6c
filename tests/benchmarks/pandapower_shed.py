"""Run by pandapower's own Python: reads a grid and outage sets, and times their DC OPFs."""

import json
import logging
import sys
import time
import warnings

import numpy as np
import pandapower as pp
from pandapower.topology import connected_components, create_nxgraph

KV = 100.0


def built(grid):
    """Loads that can be turned down, each worth 1 a MW, and units that cost nothing."""
    net = pp.create_empty_network(sn_mva=100)
    pp.create_buses(net, len(grid["load_mw"]), KV)
    pp.create_lines_from_parameters(
        net,
        grid["from_bus"],
        grid["to_bus"],
        length_km=1,
        r_ohm_per_km=0,
        x_ohm_per_km=np.array(grid["reactance_pu"]) * KV**2 / 100,
        c_nf_per_km=0,
        max_i_ka=np.array(grid["rating_mw"]) / KV / np.sqrt(3),
        max_loading_percent=100,
    )
    free = {"min_p_mw": 0, "controllable": True}
    pp.create_gens(net, grid["unit_bus"], p_mw=0, max_p_mw=grid["max_mw"], **free)
    buses = np.flatnonzero(grid["load_mw"])
    load_mw = np.array(grid["load_mw"])[buses]
    loads = pp.create_loads(net, buses, p_mw=load_mw, max_p_mw=load_mw, **free)
    pp.create_poly_costs(net, loads, "load", cp1_eur_per_mw=-1)
    return net


def solved(net, out):
    """The processor's seconds for the solve alone, and the shed; None if it does not converge."""
    net.line["in_service"] = ~net.line.index.isin(out)
    net.gen["slack"] = False
    for island in connected_components(create_nxgraph(net)):
        net.gen.loc[net.gen.index[net.gen.bus.isin(island)][:1], "slack"] = True
    start = time.process_time()
    try:
        pp.rundcopp(net)
    except pp.OPFNotConverged:
        return time.process_time() - start, None
    return time.process_time() - start, float(net.load.max_p_mw.sum() - net.res_load.p_mw.sum())


if __name__ == "__main__":
    logging.disable()
    warnings.simplefilter("ignore")
    job = json.load(sys.stdin)
    network = built(job["grid"])
    solved(network, [])  # compiles and imports what the first solve needs
    print(json.dumps([solved(network, out) for out in job["outs"]]))
