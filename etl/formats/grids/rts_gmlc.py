"""The source tables of RTS-GMLC: bus.csv, branch.csv, gen.csv and dc_branch.csv."""

import math
from collections.abc import Mapping, Sequence

from gridward.engine.errors import InputError
from gridward.engine.units import HOURS_PER_YEAR
from gridward.engine.wording import listed
from gridward.etl.formats.grids import conventions
from gridward.etl.formats.grids.case import Case, Sheet
from gridward.etl.grids.files import stem_of
from gridward.etl.reading.columns import Column
from gridward.etl.reading.headings import key
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import headers
from gridward.etl.reading.parsed import ROW_NUMBER
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import read_table
from gridward.schema.sql import Row

_MARKS = {"uid", "contrating", "permoutrate"}
_KM_PER_MILE = 1.609344
_UNIT_KINDS = dict.fromkeys(("PV", "RTPV", "CSP"), "solar") | {"WIND": "wind", "STORAGE": "storage"}
_CURVE_POINTS = 5
_TEXTS = {
    "UID",
    "GEN UID",
    "Bus ID",
    "Bus Name",
    "Bus Type",
    "Area",
    "From Bus",
    "To Bus",
    "Unit Type",
}
_MAY_BE_BLANK = ("Output_pct", "HR_", "VOM", "Bus Name", "lat", "lng")
_SHUNT, _SETPOINT = _MAY_BE_ABSENT = "MVAR Shunt B", "V Setpoint p.u."

_BUS = {
    "bus_id": "Bus ID",
    "name": "Bus Name",
    "voltage_kv": "BaseKV",
    "load_mw": "MW Load",
    "load_mvar": "MVAR Load",
    "region": "Area",
    "latitude": "lat",
    "longitude": "lng",
}
_ENDS = {"branch_id": "UID", "from_bus": "From Bus", "to_bus": "To Bus"}
_BRANCH = _ENDS | {
    "resistance_pu": "R",
    "reactance_pu": "X",
    "charging_pu": "B",
    "rating_mw": "Cont Rating",
    "tap_ratio": "Tr Ratio",
    "failures_per_year": "Perm OutRate",
    "momentary_per_year": "Tran OutRate",
    "repair_hours": "Duration",
}
_UNIT = {
    "unit_id": "GEN UID",
    "bus_id": "Bus ID",
    "output_mw": "MW Inj",
    "max_mw": "PMax MW",
    "min_mw": "PMin MW",
    "max_mvar": "QMax MVAR",
    "min_mvar": "QMin MVAR",
    "min_down_hours": "Min Down Time Hr",
    "min_up_hours": "Min Up Time Hr",
    "stop_cost": "Non Fuel Shutdown Cost $",
}
_OF_UNITS = (
    *("Unit Type", "Ramp Rate MW/Min", "MTTF Hr", "MTTR Hr", "Storage Roundtrip Efficiency"),
    *("Fuel Price $/MMBTU", "Start Heat Cold MBTU", "Non Fuel Start Cost $", "VOM", "HR_avg_0"),
    *(f"Output_pct_{point}" for point in range(_CURVE_POINTS)),
    *(f"HR_incr_{point}" for point in range(1, _CURVE_POINTS)),
)


def recognises(files: Sequence[SourceFile]) -> bool:
    branches = _by_stem(files).get("branch")
    return branches is not None and any(
        set(map(key, row)) >= _MARKS for row in headers(branches, ReadOptions())
    )


def read(files: Sequence[SourceFile], options: ReadOptions) -> Case:
    named = _by_stem(files)
    if lacking := [f"{stem}.csv" for stem in ("bus", "gen") if stem not in named]:
        raise InputError(
            f"{named['branch'].name} is from RTS-GMLC, and also needs {' and '.join(lacking)}. "
            "Give the whole folder, or all its files together."
        )
    buses = _sheet(named["bus"], _BUS, ("Bus Type", "MW Shunt G", _SHUNT), options)
    for bus in buses.rows:
        bus["is_reference"] = bus["Bus Type"].lower() == "ref"
        bus["load_mw"] += bus["MW Shunt G"]
        conventions.add_shunt(bus, bus[_SHUNT])
    branches = _sheet(named["branch"], _BRANCH, ("Length",), options)
    for branch in branches.rows:
        branch["length_km"] = branch["Length"] * _KM_PER_MILE
        branch["kind"] = "transformer" if branch["tap_ratio"] else "overhead"
    units = _sheet(named["gen"], _UNIT, (*_OF_UNITS, _SETPOINT), options)
    by_id = {bus["bus_id"]: bus for bus in buses.rows}
    for unit in units.rows:
        unit |= _figures_of(unit)
        # Plant with no reactive range is listed at 1, whatever its neighbours hold.
        if unit["max_mvar"] > unit["min_mvar"] and unit["bus_id"] in by_id:
            conventions.set_voltage(by_id[unit["bus_id"]], unit[_SETPOINT])
    case = Case(
        sheets={"buses": buses, "branches": branches, "units": units},
        about={"publisher": "RTS-GMLC, from DOE/NREL/Alliance."},
        notes=["Recognised as the tables of RTS-GMLC. Lengths are converted from miles."],
        simplifications=[
            "Branches with a turns ratio are transformers, and all others overhead lines.",
            "Each unit costs the mean slope of its fuel curve, and every start is a cold one.",
            "The time series of load, wind, sun and water are not read, nor what stores hold.",
        ],
    )
    if any(bus["MW Shunt G"] for bus in buses.rows):
        case.simplifications.append("Shunt conductance counts as load, at nominal voltage.")
    if "dc_branch" in named and (direct := _sheet(named["dc_branch"], _ENDS, (), options).rows):
        lines = [f"{row['branch_id']} (bus {row['from_bus']} to {row['to_bus']})" for row in direct]
        case.caveats.append(f"DC lines are left out, and carry nothing: {listed(lines)}.")
    if others := [
        named[stem].name for stem in named.keys() - {"bus", "branch", "gen", "dc_branch"}
    ]:
        case.notes.append(f"Not read: {listed(sorted(others))}.")
    return case


def _by_stem(files: Sequence[SourceFile]) -> dict[str, SourceFile]:
    named: dict[str, SourceFile] = {}
    for file in files:
        stem = stem_of(file.name).lower()
        if named.setdefault(stem, file) is not file and stem in ("bus", "branch", "gen"):
            raise InputError(f"Both {named[stem].name} and {file.name} are given. Keep one.")
    return named


def _sheet(
    file: SourceFile, ours: Mapping[str, str], others: Sequence[str], options: ReadOptions
) -> Sheet:
    """Rows with `ours` under our names, and the `others` under the publisher's."""
    wanted = {**ours, **{header: header for header in others}}
    columns = [
        Column(
            name=header,
            type="text" if header in _TEXTS else "number",
            required=header not in _MAY_BE_ABSENT,
            may_be_blank=header.startswith(_MAY_BE_BLANK),
        )
        for header in wanted.values()
    ]
    told = ReadOptions(
        encoding=options.encoding, decimal=options.decimal, separator=options.separator
    )
    parsed, *_ = read_table(file, columns, told)
    sheet = Sheet.of(parsed)
    sheet.rows = [
        {ROW_NUMBER: row[ROW_NUMBER]} | {name: row.get(header) for name, header in wanted.items()}
        for row in sheet.rows
    ]
    return sheet


def _figures_of(unit: Row) -> Row:
    kind = _UNIT_KINDS.get(unit["Unit Type"].upper(), "dispatchable")
    price, hours_up = unit["Fuel Price $/MMBTU"], unit["MTTF Hr"]
    ramp_mw_per_hour = 60 * unit["Ramp Rate MW/Min"] or None
    round_trip = max(unit["Storage Roundtrip Efficiency"], 0) / 100
    return {
        "kind": kind,
        "cost_per_mwh": price * _heat_rate(unit) / 1000 + (unit["VOM"] or 0),
        "start_cost": price * unit["Start Heat Cold MBTU"] + unit["Non Fuel Start Cost $"],
        "ramp_up_mw_per_hour": ramp_mw_per_hour,
        "ramp_down_mw_per_hour": ramp_mw_per_hour,
        "failures_per_year": HOURS_PER_YEAR / hours_up if hours_up else None,
        "repair_hours": unit["MTTR Hr"] if hours_up else None,
        "efficiency": (math.sqrt(round_trip) or None) if kind == "storage" else None,
    }


def _heat_rate(unit: Row) -> float:
    """BTU for each further kWh, on average from the least output to the greatest."""
    heat = span = 0.0
    for point in range(1, _CURVE_POINTS):
        low, high = unit[f"Output_pct_{point - 1}"], unit[f"Output_pct_{point}"]
        if None not in (low, high, rate := unit[f"HR_incr_{point}"]) and high > low:
            heat, span = heat + rate * (high - low), span + high - low
    return heat / span if span else float(unit["HR_avg_0"] or 0)
