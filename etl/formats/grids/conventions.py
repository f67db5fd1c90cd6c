"""What becomes of the parts that other programs' cases have, and our tables do not."""

import math
from collections.abc import Collection, Sequence

from gridward.engine.wording import listed, named
from gridward.etl.formats.grids.case import Case
from gridward.schema.sql import Row

NO_COSTS = "The case gives no costs, so all energy costs nothing."
MEAN_SLOPE = (
    "Each unit costs the mean slope of its curve, from its least output to its greatest, and "
    "nothing at no load."
)

_UNLIMITED_MVAR = 9999.0
_UNLIMITED_TIMES_LOAD = 10
_SETPOINTS_PU = 0.5, 1.5


def finite_mvar(mvar: float) -> float:
    return mvar if math.isfinite(mvar) else math.copysign(_UNLIMITED_MVAR, mvar)


def star_of(pairs: Sequence[complex]) -> list[complex]:
    """Three windings' own impedances, from those measured between 1-2, 2-3 and 3-1.

    >>> star_of([3, 6, 5])
    [1.0, 2.0, 4.0]
    """
    return [sum(pairs) / 2 - opposite for opposite in (pairs[1], pairs[2], pairs[0])]


def turn_consumers_into_loads(case: Case) -> None:
    """For units whose limits may be negative. They may also have an `output_mvar`."""
    buses = {bus["bus_id"]: bus for bus in case.sheets["buses"].rows}
    loads, pumps = [], []
    for unit in case.sheets["units"].rows:
        if unit["max_mw"] <= 0 and unit["min_mw"] < 0:
            if unit["in_service"] and (bus := buses.get(unit["bus_id"])):
                bus["load_mw"] -= unit["output_mw"] or 0
                bus["load_mvar"] -= unit.get("output_mvar", 0)
            unit |= {"in_service": False, "output_mw": 0.0}
            loads.append(unit["unit_id"])
        elif unit["min_mw"] < 0:
            pumps.append(unit["unit_id"])
        unit |= {"max_mw": max(unit["max_mw"], 0), "min_mw": max(unit["min_mw"], 0)}
    if loads:
        case.simplifications.append(
            "Generators that only consume are fixed loads, at what the case dispatches: "
            f"{listed(loads)}."
        )
    if pumps:
        case.simplifications.append(f"Units that could also consume do not: {listed(pumps)}.")


def limit_unlimited_units(case: Case) -> None:
    """Studies share a deficit by capacity, which must therefore be a number."""
    units = [unit for unit in case.sheets["units"].rows if unit["max_mw"] == math.inf]
    if not units:
        return
    load_mw = sum(max(bus["load_mw"], 0) for bus in case.sheets["buses"].rows)
    capacity_mw = _UNLIMITED_TIMES_LOAD * load_mw
    for unit in units:
        unit["max_mw"] = max(capacity_mw, unit["min_mw"], unit["output_mw"] or 0)
    case.caveats.append(
        f"The case sets no limit to {named('unit', [unit['unit_id'] for unit in units])}. As a "
        f"stand-in, each can give {_UNLIMITED_TIMES_LOAD} times the grid's load."
    )


def lower_minimums(case: Case, units: Sequence[Row]) -> None:
    above = [unit for unit in units if (unit.get("min_mw") or 0) > unit["max_mw"] >= 0]
    for unit in above:
        unit["min_mw"] = unit["max_mw"]
    if above:
        case.simplifications.append(
            "A least output above the capacity is lowered to it: "
            f"{named('unit', [unit['unit_id'] for unit in above])}."
        )


def switch_off_buses(case: Case, isolated: Collection[str]) -> None:
    """Their load would otherwise count as lost in every state."""
    buses = [bus for bus in case.sheets["buses"].rows if bus["bus_id"] in isolated]
    if not buses:
        return
    case.simplifications.append(
        f"Buses that the case marks as isolated ({listed([bus['bus_id'] for bus in buses])}) are "
        f"out of service, with their branches, their units and "
        f"{sum(bus['load_mw'] for bus in buses):,.4g} MW of load."
    )
    for bus in buses:
        bus |= {"load_mw": 0.0, "load_mvar": 0.0, "shunt_mvar": None}
    for row in (*case.sheets["branches"].rows, *case.sheets["units"].rows):
        if any(row.get(end) in isolated for end in ("bus_id", "from_bus", "to_bus")):
            row["in_service"] = False


def add_shunt(bus: Row, mvar: float | None) -> None:
    """A capacitor's is positive."""
    if mvar:
        bus["shunt_mvar"] = bus.get("shunt_mvar", 0.0) + mvar


def set_voltage(bus: Row, voltage_pu: float | None) -> None:
    """The first that is given stands. Cases write 0 and the like for none."""
    if voltage_pu and _SETPOINTS_PU[0] <= voltage_pu <= _SETPOINTS_PU[1]:
        bus.setdefault("voltage_setpoint_pu", voltage_pu)


def say_of_shunts(case: Case, *, conductance_mw: Sequence[float]) -> None:
    if any(conductance_mw):
        case.simplifications.append(
            f"Shunt conductance counts as load, at nominal voltage: {sum(conductance_mw):,.4g} MW."
        )


def leave_out(case: Case, what: str, names: Sequence[str]) -> None:
    """For what carries power in the case, so that our flows differ from its own."""
    if names:
        case.caveats.append(f"{what} are left out, and carry nothing: {listed(names)}.")


def say_what_lacks(case: Case) -> None:
    buses, branches, units = (case.sheets[table].rows for table in ("buses", "branches", "units"))
    if unpriced := [unit["unit_id"] for unit in units if unit.get("cost_per_mwh") is None]:
        case.simplifications.append(
            NO_COSTS
            if len(unpriced) == len(units)
            else f"The case gives no cost for {named('unit', unpriced)}: that energy is free."
        )
    lacking = ["lengths"] * all(branch.get("length_km") is None for branch in branches)
    lacking += ["coordinates"] * all(bus.get("latitude") is None for bus in buses)
    case.notes.append(
        f"The grid has no {', '.join([*lacking, 'failure rates'])} or repair times. To add them, "
        "export it and edit its tables."
    )
