"""From the components of a PyPSA network to buses, branches and units."""

import math
import re
from collections import Counter
from collections.abc import Sequence

from gridward.engine.diagnostics import Diagnostic
from gridward.engine.wording import counted, listed, named
from gridward.etl.formats.grids import conventions
from gridward.etl.formats.grids.case import Case, Sheet
from gridward.etl.formats.grids.places import place_buses
from gridward.etl.formats.grids.pypsa.branches import line_figures, transformer_figures
from gridward.etl.formats.grids.pypsa.demand import peak_snapshot
from gridward.etl.formats.grids.pypsa.tables import Folder
from gridward.etl.formats.grids.records import Record
from gridward.etl.reading.findings import quoted
from gridward.schema.sql import Row

_SOURCES = {
    "buses": "buses.csv",
    "branches": "lines.csv or transformers.csv",
    "units": "generators.csv or storage_units.csv",
}
_OF_UNITS = ("p_set", "p", "p_max_pu", "p_min_pu", "marginal_cost")
_TIMING = ("ramp_limit_up", "ramp_limit_down", "min_up_time", "min_down_time")
_SHEDDING = re.compile(r"(?i)load([ _-]?shed(ding)?)?")


def case_of(folder: Folder, *, crs: str | None) -> Case:
    case = Case(
        sheets={table: Sheet(source=source, rows=[]) for table, source in _SOURCES.items()},
        notes=["Recognised as a PyPSA network."],
    )
    reader = _Reader(folder, case)
    reader.add_loads()
    reader.add_branches()
    reader.add_units()
    reader.add_places(crs)
    reader.report_the_rest()
    conventions.say_what_lacks(case)
    return case


class _Reader:
    def __init__(self, folder: Folder, case: Case) -> None:
        self.folder, self.case = folder, case
        records = list(folder.records("buses"))
        self.names = {bus.text("name") for bus in records}
        self.alternating = [bus for bus in records if _is_alternating(bus)]
        rows = case.sheets["buses"].rows
        rows += [
            bus.row(
                bus_id=bus.text("name"),
                voltage_kv=bus.positive("v_nom") if bus.has("v_nom") else None,
                region=bus.text("country") or None,
                is_reference=False,
                load_mw=0.0,
                load_mvar=0.0,
            )
            for bus in self.alternating
        ]
        for row, bus in zip(rows, self.alternating, strict=True):
            conventions.set_voltage(row, bus.optional("v_mag_pu_set"))
        self.buses = {bus["bus_id"]: bus for bus in rows}
        self.snapshot = peak_snapshot(folder, case, self._active("loads"))
        self.expanded: list[str] = []
        self.undecided: list[str] = []

    def _on_grid(self, table: str, varying: Sequence[str] = (), end: str = "bus") -> list[Record]:
        records = self.folder.components(
            table, snapshot=self.snapshot if varying else 0, varying=varying
        )
        for record in records:
            if record.text(end) not in self.names:
                raise record.error(f"{end} {quoted(record.text(end))} is not among the buses")
        return [record for record in records if record.text(end) in self.buses]

    def _active(self, table: str, varying: Sequence[str] = ()) -> list[Record]:
        return [each for each in self._on_grid(table, varying) if each.flag("active", True)]

    def _sizes(self, records: Sequence[Record], name: str) -> list[float]:
        """Where the network was optimised, what it was to build stands."""
        is_solved = any(record.limit(f"{name}_opt", 0) for record in records)
        sizes = []
        for record in records:
            is_open = record.flag(f"{name}_extendable", False)
            sizes.append(record.limit(f"{name}_opt" if is_open and is_solved else name, 0))
            self.undecided += [record.text("name")] * (is_open and not is_solved)
            self.expanded += [record.text("name")] * (sizes[-1] != record.limit(name, 0))
        return sizes

    def add_loads(self) -> None:
        for load in self._active("loads", ("p_set", "q_set")):
            bus, sign = self.buses[load.text("bus")], -load.number("sign", -1)
            bus["load_mw"] += sign * load.number("p_set", 0)
            bus["load_mvar"] += sign * load.number("q_set", 0)
        shunts, conductance_mw = self._active("shunt_impedances"), []
        for shunt in shunts:
            bus = self.buses[shunt.text("bus")]
            siemens = -shunt.number("sign", -1) * shunt.number("g", 0)
            conductance_mw.append(siemens * (bus["voltage_kv"] or 1) ** 2)
            bus["load_mw"] += conductance_mw[-1]
            conventions.add_shunt(bus, shunt.number("b", 0) * (bus["voltage_kv"] or 1) ** 2)
        conventions.say_of_shunts(self.case, conductance_mw=conductance_mw)

    def add_branches(self) -> None:
        types = {each.text("name"): each for each in self.folder.records("line_types")}
        rows, bundled = self.case.sheets["branches"].rows, []
        for table in ("lines", "transformers"):
            records = self._on_grid(table, ("s_max_pu", "phase_shift"), end="bus0")
            for record, size_mva in zip(records, self._sizes(records, "s_nom"), strict=True):
                voltage_kv = self.buses[record.text("bus0")]["voltage_kv"] or 1
                rating_mw = size_mva * record.limit("s_max_pu", 1)
                circuits = record.number("num_parallel", 1) if record.has("type") else 1
                row = record.row(
                    branch_id=record.text("name"),
                    table=table,
                    from_bus=record.text("bus0"),
                    to_bus=record.text("bus1"),
                    rating_mw=rating_mw if 0 < abs(rating_mw) < math.inf else None,
                    in_service=record.flag("active", True) and circuits > 0,
                )
                if table == "lines":
                    rows.append(row | line_figures(record, voltage_kv, types))
                else:
                    rows.append(row | transformer_figures(record))
                bundled += [row] * (record.number("num_parallel", 1) > 1)
        _tell_tables_apart(rows, "branch_id")
        self.case.simplifications.append(
            "Ratings are s_nom times s_max_pu, read as MW. Lines are overhead unless they are "
            "marked as underground, and their lengths are in km."
        )
        if unrated := [row["branch_id"] for row in rows if row["rating_mw"] is None]:
            self.case.simplifications.append(
                f"Branches with a rating of 0 or infinity have no limit: {listed(unrated)}."
            )
        if bundled:
            self.case.caveats.append(
                "Parallel circuits fail as one where the network gives them as one: "
                f"{named('branch', [row['branch_id'] for row in bundled])}."
            )

    def add_units(self) -> None:
        case, units, shedding, slacks = self.case, self.case.sheets["units"].rows, [], []
        for table in ("generators", "storage_units"):
            records = self._on_grid(table, _OF_UNITS)
            for record, size_mw in zip(records, self._sizes(records, "p_nom"), strict=True):
                if _SHEDDING.fullmatch(record.text("carrier")):
                    shedding.append(record.text("name"))
                    continue
                units.append(_unit(record, size_mw, table))
                if record.text("control") == "Slack" and units[-1]["in_service"]:
                    slacks.append(units[-1])
        _tell_tables_apart(units, "unit_id")
        for unit in slacks or [each for each in units if each["in_service"]][:1]:
            self.buses[unit["bus_id"]]["is_reference"] = True
        conventions.turn_consumers_into_loads(case)
        conventions.limit_unlimited_units(case)
        conventions.lower_minimums(case, units)
        for unit in (each for each in units if each["bend"]):
            added = unit["bend"] * (unit["min_mw"] + unit["max_mw"])
            unit["cost_per_mwh"] = (unit["cost_per_mwh"] or 0) + added
        case.simplifications += [conventions.MEAN_SLOPE] * any(unit["bend"] for unit in units)
        if any(unit["has_timing"] for unit in units):
            case.simplifications.append("Ramp limits and least times up and down are not read.")
        if shedding:
            case.simplifications.append(
                f"Generators that stand for shed load are left out: {listed(shedding)}."
            )
        if "generators-p_max_pu" in self.folder:
            case.caveats.append(
                "Wind, sun and other varying output is what one snapshot makes available, and "
                "does not follow its series."
            )

    def add_places(self, crs: str | None) -> None:
        about = next(self.folder.records("network"), Record("network.csv, row", 2, {}))
        points = {
            bus.text("name"): point
            for bus in self.alternating
            if any(point := (bus.number("x", 0), bus.number("y", 0)))
        }
        system = crs or f"EPSG:{about.whole('srid', about.whole('_srid', 4326))}"
        are_degrees = all(abs(x) <= 180 and abs(y) <= 90 for x, y in points.values())
        if crs or are_degrees or system != "EPSG:4326":
            place_buses(self.case, points, system)
            self.case.notes += [f"The buses' x and y are taken as {system}."] * bool(points)
        else:
            self.case.warnings.append(
                Diagnostic(
                    "coordinates_not_read",
                    "The buses' x and y are not read, as they are not degrees.",
                    fix="Name their system, as in {crs=EPSG:32634}.",
                )
            )

    def report_the_rest(self) -> None:
        case = self.case
        for table, what in (("links", "Links"), ("processes", "Processes"), ("stores", "Stores")):
            active = (each for each in self.folder.records(table) if each.flag("active", True))
            conventions.leave_out(case, what, [each.text("name") for each in active])
        if others := sorted(self.names - self.buses.keys()):
            loads = sum(load.text("bus") in others for load in self.folder.records("loads"))
            case.caveats.append(
                f"Buses that are not AC are left out, with {counted(loads, 'load')} and all else "
                f"at them: {listed(others)}."
            )
        if self.undecided:
            case.caveats.append(
                "The network was not optimised, so what is extendable has its starting size, "
                f"which may be 0: {listed(self.undecided)}."
            )
        if self.expanded:
            case.simplifications.append(
                f"These have the size that the optimisation gave them: {listed(self.expanded)}."
            )


def _is_alternating(bus: Record) -> bool:
    return bus.text("carrier", "AC").lower() in ("ac", "electricity")


def _unit(record: Record, size_mw: float, table: str) -> Row:
    sign, carrier = record.number("sign", 1), record.text("carrier").lower()
    is_store, is_committed = table == "storage_units", record.flag("committable", False)
    shares = (0 if is_store else record.number("p_min_pu", 0), record.number("p_max_pu", 1))
    low_mw, high_mw = (sign * share * size_mw if share and sign else 0.0 for share in shares)
    output_mw = record.optional("p" if record.has("p") else "p_set")
    unit = record.row(
        unit_id=record.text("name"),
        table=table,
        bus_id=record.text("bus"),
        kind=next((kind for kind in ("wind", "solar") if kind in carrier), "dispatchable"),
        in_service=record.flag("active", True),
        min_mw=low_mw if sign > 0 else high_mw,
        max_mw=high_mw if sign > 0 else low_mw,
        output_mw=None if output_mw is None else sign * output_mw,
        cost_per_mwh=record.optional("marginal_cost"),
        bend=record.number("marginal_cost_quadratic", 0),
        has_timing=any(record.limit(name, 0) for name in _TIMING),
    )
    if is_committed:
        unit["start_cost"] = record.optional("start_up_cost")
        unit["stop_cost"] = record.optional("shut_down_cost")
    if is_store:
        energy_mwh = size_mw * record.number("max_hours", 1)
        round_trip = record.number("efficiency_store", 1) * record.number("efficiency_dispatch", 1)
        stored_mwh = record.number("state_of_charge_initial", 0)
        charge = min(stored_mwh / energy_mwh, 1) if stored_mwh and energy_mwh else None
        unit |= {
            "kind": "storage",
            "energy_mwh": energy_mwh if math.isfinite(energy_mwh) else None,
            "efficiency": math.sqrt(round_trip) if round_trip > 0 else None,
            "initial_charge": charge,
        }
    return unit


def _tell_tables_apart(rows: Sequence[Row], id_column: str) -> None:
    """A line and a transformer may have the same name, as may a generator and a store."""
    tables = Counter(name for name, _ in {(row[id_column], row["table"]) for row in rows})
    if any(count > 1 for count in tables.values()):
        for row in rows:
            row[id_column] = f"{row['table'].removesuffix('s')}-{row[id_column]}"
