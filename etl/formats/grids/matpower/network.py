"""From the tables of a MATPOWER case to buses, branches and units."""

import math

from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.etl.formats.grids import conventions
from gridward.etl.formats.grids.case import BASE_MVA, Case, Sheet, refuse_faults
from gridward.etl.formats.grids.matpower import columns
from gridward.etl.formats.grids.matpower.costs import add_costs
from gridward.etl.formats.grids.matpower.script import Script
from gridward.etl.formats.grids.matpower.tables import as_id, sheet_of

_READ = {"version", "baseMVA", "bus", "gen", "branch", "gencost", "dcline", "bus_name", "genfuel"}
_DC_LINES = ("branchdc", "dcbranch")  # as add-ons to MATPOWER call them
_CHANGE_THE_NETWORK = ("storage", "switch", "if.map")
_RAMP_30 = columns.CONSTANTS["idx_gen"]["RAMP_30"] - 1


def case_of(script: Script) -> Case:
    if script.texts.get("version", ["2"]) != ["2"]:
        raise script.error("version", "only version 2 of the case format is understood")
    buses = sheet_of(script, "bus", columns.BUS)
    branches = sheet_of(script, "branch", columns.BRANCH)
    units = sheet_of(script, "gen", columns.GEN)
    refuse_faults(buses, branches, units)
    case = Case(
        sheets={"buses": buses, "branches": branches, "units": units},
        notes=["Recognised as a MATPOWER case. Branches and units count from 1."],
        simplifications=[
            "Branches with a turns ratio or a phase shift, or between two voltages, are "
            "transformers, and all others overhead lines. Areas are the weather regions."
        ],
    )
    if script.changes:
        lines = f"line{'s' * (len(script.changes) > 1)} {listed(script.changes)}"
        case.notes.append(f"Applied the arithmetic in {lines}.")
    _read_buses(case, buses, _texts_for(script, "bus_name", buses))
    _read_branches(case, branches, base_mva=_base_mva(script))
    _read_units(case, units, _texts_for(script, "genfuel", units))
    refuse_faults(buses, branches, units)
    add_costs(case, script)
    isolated = (bus for bus in buses.rows if bus["BUS_TYPE"] == columns.BUS_TYPES["NONE"])
    conventions.switch_off_buses(case, {bus["bus_id"] for bus in isolated})
    _report_the_rest(case, script)
    return case


def _base_mva(script: Script) -> float:
    if "baseMVA" not in script.lines:
        raise InputError(f"{script.source} has no mpc.baseMVA, which its impedances need.")
    base = script.numbers.get("baseMVA")
    if base is None or base.size != 1 or not 1e-6 < base.item() < 1e6:
        raise script.error("baseMVA", "mpc.baseMVA must be one positive number of MVA")
    return float(base.item())


def _texts_for(script: Script, name: str, sheet: Sheet) -> list[str]:
    texts = script.texts.get(name, [])
    if texts and len(texts) != len(sheet.rows):
        raise script.error(name, f"mpc.{name} has {len(texts):,} rows for {len(sheet.rows):,}")
    return [" ".join(text.split()) for text in texts] or [""] * len(sheet.rows)


def _read_buses(case: Case, sheet: Sheet, names: list[str]) -> None:
    for bus, name in zip(sheet.rows, names, strict=True):
        if not bus["BUS_I"].is_integer():
            sheet.fault(bus, f"the bus's number, {bus['BUS_I']:g}, is not a whole one")
        if bus["BUS_TYPE"] not in columns.BUS_TYPES.values():
            sheet.fault(bus, f"the bus's type is {bus['BUS_TYPE']:g}, not 1, 2, 3 or 4")
        bus |= {
            "bus_id": as_id(bus["BUS_I"]),
            "name": name or None,
            "load_mw": bus["PD"] + bus["GS"],
            "load_mvar": bus["QD"],
            "voltage_kv": bus["BASE_KV"] or None,
            "region": as_id(bus["BUS_AREA"]),
            "is_reference": bus["BUS_TYPE"] == columns.BUS_TYPES["REF"],
        }
        conventions.add_shunt(bus, bus["BS"])
    conventions.say_of_shunts(case, conductance_mw=[bus["GS"] for bus in sheet.rows])


def _read_branches(case: Case, sheet: Sheet, *, base_mva: float) -> None:
    voltages = {bus["BUS_I"]: bus["BASE_KV"] for bus in case.sheets["buses"].rows}
    to_our_base = BASE_MVA / base_mva
    for number, branch in enumerate(sheet.rows, start=1):
        if branch["BR_STATUS"] not in (0, 1):
            sheet.fault(branch, f"the branch's status is {branch['BR_STATUS']:g}, not 0 or 1")
        levels = {voltages.get(branch[end]) for end in ("F_BUS", "T_BUS")} - {0, None}
        is_transformer = branch["TAP"] or branch["SHIFT"] or len(levels) > 1
        branch |= {
            "branch_id": str(number),
            "from_bus": as_id(branch["F_BUS"]),
            "to_bus": as_id(branch["T_BUS"]),
            "resistance_pu": branch["BR_R"] * to_our_base,
            "reactance_pu": branch["BR_X"] * to_our_base,
            "charging_pu": branch["BR_B"] / to_our_base,
            "rating_mw": None if branch["RATE_A"] in (0, math.inf) else branch["RATE_A"],
            "tap_ratio": branch["TAP"],
            "phase_shift_deg": branch["SHIFT"] or None,
            "in_service": branch["BR_STATUS"] == 1,
            "kind": "transformer" if is_transformer else "overhead",
        }
    if base_mva != BASE_MVA:
        case.notes.append(f"Impedances are converted from a base of {base_mva:g} MVA to 100 MVA.")
    if any(0 < abs(limit) < 360 for branch in sheet.rows for limit in branch["cells"][11:13]):
        case.simplifications.append("The limits on the angles across branches are left out.")


def _read_units(case: Case, sheet: Sheet, fuels: list[str]) -> None:
    buses = {bus["bus_id"]: bus for bus in case.sheets["buses"].rows}
    for number, (unit, fuel) in enumerate(zip(sheet.rows, fuels, strict=True), start=1):
        ramp_mw_per_hour = 2 * sum(unit["cells"][_RAMP_30 : _RAMP_30 + 1])
        is_limited = 0 < ramp_mw_per_hour < math.inf
        unit |= {
            "unit_id": str(number),
            "bus_id": as_id(unit["GEN_BUS"]),
            "kind": fuel.lower() if fuel.lower() in ("wind", "solar") else "dispatchable",
            "in_service": unit["GEN_STATUS"] > 0,
            "max_mw": unit["PMAX"],
            "min_mw": unit["PMIN"],
            "output_mw": unit["PG"],
            "output_mvar": unit["QG"],
            "max_mvar": conventions.finite_mvar(unit["QMAX"]),
            "min_mvar": conventions.finite_mvar(unit["QMIN"]),
            "ramp_up_mw_per_hour": ramp_mw_per_hour if is_limited else None,
            "ramp_down_mw_per_hour": ramp_mw_per_hour if is_limited else None,
        }
        if unit["in_service"] and unit["bus_id"] in buses:
            conventions.set_voltage(buses[unit["bus_id"]], unit["VG"])
    conventions.turn_consumers_into_loads(case)
    conventions.limit_unlimited_units(case)


def _report_the_rest(case: Case, script: Script) -> None:
    if "dcline" in script.numbers:
        rows = sheet_of(script, "dcline", ("F_BUS", "T_BUS", "STATUS")).rows
        ends = [f"bus {as_id(r['F_BUS'])} to {as_id(r['T_BUS'])}" for r in rows if r["STATUS"]]
        conventions.leave_out(case, "DC lines", ends)
    unread = [name for name in script.lines if name not in _READ]
    for name in unread:
        if name in (*_DC_LINES, *_CHANGE_THE_NETWORK) and len(script.numbers.get(name, ())):
            what = "DC lines" if name in _DC_LINES else "parts"
            case.caveats.append(f"The {what} in the case's table mpc.{name} are left out.")
    if unread:
        case.notes.append(f"Not read: {listed([f'mpc.{name}' for name in unread], most=20)}.")
