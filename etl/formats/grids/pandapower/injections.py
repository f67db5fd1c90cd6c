"""pandapower's loads and generators, with their costs."""

import math

from gridward.engine.wording import named
from gridward.etl.formats.grids import conventions
from gridward.etl.formats.grids.case import Case
from gridward.etl.formats.grids.pandapower.buses import Buses
from gridward.etl.formats.grids.pandapower.tables import Net
from gridward.etl.formats.grids.records import Record
from gridward.schema.sql import Row

_NO_LIMIT_MW = 1e6  # converted cases write 1e9
_KINDS = {"pv": "solar", "solar": "solar", "wp": "wind", "wt": "wind", "wind": "wind"}


def add_loads(net: Net, case: Case, buses: Buses) -> None:
    def add(record: Record, mw: float, mvar: float) -> None:
        bus, scaling = buses.at(record), record.number("scaling", 1)
        bus["load_mw"] += mw * scaling
        bus["load_mvar"] += mvar * scaling

    for load in net.in_service("load"):
        add(load, load.number("p_mw"), load.number("q_mvar", 0))
    for table, sign in (("asymmetric_load", 1), ("asymmetric_sgen", -1)):
        for load in net.in_service(table):
            mw = sum(load.number(f"p_{phase}_mw", 0) for phase in "abc")
            mvar = sum(load.number(f"q_{phase}_mvar", 0) for phase in "abc")
            add(load, sign * mw, sign * mvar)
    for motor in net.in_service("motor"):
        mw = motor.number("pn_mech_mw") * motor.number("loading_percent", 100)
        mw /= motor.positive("efficiency_percent", 100)
        add(motor, mw, mw * math.tan(math.acos(min(motor.positive("cos_phi", 1), 1))))
    wards = [*net.in_service("ward"), *net.in_service("xward")]
    for ward in wards:
        mw = ward.number("ps_mw", 0) + ward.number("pz_mw", 0)
        add(ward, mw, ward.number("qs_mvar", 0) + ward.number("qz_mvar", 0))
    if wards:
        case.simplifications.append("Ward equivalents count as load, at nominal voltage.")
    shunts, conductance_mw = net.in_service("shunt"), []
    for shunt in shunts:
        bus = buses.at(shunt)
        voltage_pu = bus["voltage_kv"] / shunt.positive("vn_kv", bus["voltage_kv"])
        size = shunt.number("step", 1) * voltage_pu**2
        conductance_mw.append(shunt.number("p_mw", 0) * size)
        bus["load_mw"] += conductance_mw[-1]
        conventions.add_shunt(bus, -shunt.number("q_mvar", 0) * size)
    conventions.say_of_shunts(case, conductance_mw=conductance_mw)
    if net.in_service("svc") or net.in_service("ssc"):
        case.simplifications.append("Static compensators (svc, ssc) are left out.")


def add_units(net: Net, case: Case, buses: Buses) -> None:
    units, unrated = case.sheets["units"].rows, []
    solved = {result.position: result.optional("p_mw") for result in net["res_ext_grid"]}
    for table in ("ext_grid", "gen", "sgen", "storage"):
        for record in net[table]:
            bus, is_on = buses.at(record), record.flag("in_service", True)
            unit = record.row(
                unit_id=f"{table}-{record.position}",
                bus_id=bus["bus_id"],
                in_service=is_on,
                max_mvar=_mvar(record, "max_q_mvar"),
                min_mvar=_mvar(record, "min_q_mvar"),
            )
            is_slack = table == "ext_grid" or record.flag("slack", False)
            bus["is_reference"] |= is_on and is_slack
            if is_on:
                conventions.set_voltage(bus, record.optional("vm_pu"))
            if table == "storage":
                unit |= _store(record)
            else:
                is_external = table == "ext_grid"
                output_mw = solved.get(record.position) if is_external else _scaled_mw(record)
                is_fixed = table == "sgen" and not record.flag("controllable", False)
                unit |= _plant(record, output_mw, is_slack=is_slack, is_fixed=is_fixed)
                if not is_slack and (is_fixed or not record.has("max_p_mw")):
                    unrated.append(unit["unit_id"])
            units.append(unit)
    conventions.turn_consumers_into_loads(case)
    conventions.limit_unlimited_units(case)
    conventions.lower_minimums(case, units)
    if unrated:
        case.simplifications.append(
            "A generator with no max_p_mw, or a static one that is not controllable, can give at "
            f"most its present output: {named('unit', unrated)}."
        )
    _add_costs(net, case)


def _scaled_mw(record: Record) -> float:
    return record.number("p_mw", 0) * record.number("scaling", 1)


def _mvar(record: Record, name: str) -> float | None:
    return conventions.finite_mvar(record.limit(name)) if record.has(name) else None


def _plant(record: Record, output_mw: float | None, *, is_slack: bool, is_fixed: bool) -> Row:
    low_mw, high_mw = min(output_mw or 0, 0), math.inf if is_slack else output_mw or 0
    if not is_fixed:
        low_mw, high_mw = record.limit("min_p_mw", low_mw), record.limit("max_p_mw", high_mw)
    return {
        "kind": _KINDS.get(record.text("type").lower(), "dispatchable"),
        "output_mw": output_mw,
        "output_mvar": record.number("q_mvar", 0) * record.number("scaling", 1),
        "min_mw": low_mw,
        "max_mw": high_mw if high_mw < _NO_LIMIT_MW else math.inf,
    }


def _store(store: Record) -> Row:
    """pandapower counts a store's power as a load's."""
    output_mw, percent = -_scaled_mw(store), store.optional("soc_percent")
    return {
        "kind": "storage",
        "output_mw": output_mw,
        "min_mw": 0.0,
        "max_mw": abs(store.number("min_p_mw", 0) or output_mw),
        "energy_mwh": store.optional("max_e_mwh"),
        "initial_charge": None if percent is None else percent / 100,
    }


def _add_costs(net: Net, case: Case) -> None:
    units = {unit["unit_id"]: unit for unit in case.sheets["units"].rows}
    is_simplified = False
    for cost in (*net["poly_cost"], *net["pwl_cost"]):
        unit = units.get(f"{cost.text('et')}-{cost.whole('element')}")
        if unit is None or unit["kind"] == "storage" or cost.text("power_type", "p") != "p":
            continue
        if cost.has("points"):
            unit["cost_per_mwh"], is_simplified = _mean_slope(cost, unit), True
        else:
            bend = cost.number("cp2_eur_per_mw2", 0)
            slope = cost.number("cp1_eur_per_mw", 0)
            unit["cost_per_mwh"] = slope + bend * (unit["min_mw"] + unit["max_mw"])
            is_simplified |= bool(bend or cost.number("cp0_eur", 0))
    if is_simplified:
        case.simplifications.append(conventions.MEAN_SLOPE)


def _mean_slope(cost: Record, unit: Row) -> float:
    """Each of the points is a stretch of output, with its price."""
    points = cost.fields["points"]
    if not (isinstance(points, list) and points and all(isinstance(p, list) for p in points)):
        raise cost.error("points is no list of outputs and prices")
    total = width_mw = price = 0.0
    for point in points:
        fields = dict(zip(("from", "to", "price"), point, strict=False))
        stretch = Record(cost.place, cost.position, fields)
        low_mw = max(stretch.limit("from"), unit["min_mw"])
        within_mw = max(min(stretch.limit("to"), unit["max_mw"]) - low_mw, 0)
        if stretch.limit("from") <= unit["max_mw"] or point is points[0]:
            price = stretch.number("price")
        total, width_mw = total + within_mw * price, width_mw + within_mw
    return total / width_mw if width_mw else price
