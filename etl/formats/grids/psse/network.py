"""From the records of a RAW file to buses, branches and units."""

from collections import Counter
from collections.abc import Mapping

from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.engine.errors import InputError
from gridward.engine.wording import counted, listed, named
from gridward.etl.formats.grids import conventions
from gridward.etl.formats.grids.case import BASE_MVA, Case, Sheet
from gridward.etl.formats.grids.psse import remainder
from gridward.etl.formats.grids.psse.sections import Entry, Raw
from gridward.etl.formats.grids.psse.transformers import core_loss_mw, legs_of
from gridward.etl.formats.grids.records import Record
from gridward.etl.reading.findings import quoted
from gridward.etl.reading.units import unit_named
from gridward.schema.sql import Row

_LOAD_BUS, _SWING_BUS, _ISOLATED_BUS = 1, 3, 4
_DEFAULT_LIMIT = 9999.0
_MOST_TIE_REACTANCE_PU = 1e-4  # PSS/E's usual threshold for a line of no impedance


def case_of(raw: Raw, units: Mapping[str, str]) -> Case:
    """`units` are the user's, and may give that of the lines' lengths."""
    sheets = {
        table: Sheet(source=raw.source, rows=[], place="line")
        for table in ("buses", "branches", "units")
    }
    case = Case(
        sheets=sheets,
        notes=[f"Recognised as PSS/E RAW, revision {raw.revision}."],
        simplifications=[
            "Each branch has its first rating, read as MW, and taps and phase shifts stay as the "
            "case sets them. Lines are overhead. Areas are the weather regions."
        ],
    )
    reader = _Reader(raw, case)
    reader.add_loads()
    reader.add_lines(_km_per_length(case, raw, units))
    reader.add_shunts()
    reader.add_transformers()
    reader.add_machines()
    _tell_repeated_ids_apart(case, sheets["branches"], "branch_id")
    _tell_repeated_ids_apart(case, sheets["units"], "unit_id")
    conventions.turn_consumers_into_loads(case)
    conventions.lower_minimums(case, sheets["units"].rows)
    isolated = {bus["bus_id"] for bus in reader.buses.values() if bus["type"] == _ISOLATED_BUS}
    conventions.switch_off_buses(case, isolated)
    remainder.place_substations(case, raw)
    remainder.report(case, raw)
    conventions.say_what_lacks(case)
    return case


class _Reader:
    def __init__(self, raw: Raw, case: Case) -> None:
        self.raw, self.case = raw, case
        self.branches = case.sheets["branches"].rows
        rows = case.sheets["buses"].rows
        for record in raw.records("bus"):
            bus_type = record.code("IDE", (1, 2, 3, 4), _LOAD_BUS)
            rows.append(
                record.row(
                    bus_id=str(record.whole("I")),
                    name=record.text("NAME") or None,
                    voltage_kv=record.positive("BASKV") if record.number("BASKV", 0) else None,
                    region=str(record.whole("AREA", 1)),
                    is_reference=bus_type == _SWING_BUS,
                    type=bus_type,
                    solved_pu=record.number("VM", 1),
                    load_mw=0.0,
                    load_mvar=0.0,
                )
            )
        self.buses = {bus["bus_id"]: bus for bus in rows}

    def bus(self, record: Record, name: str = "I") -> Row:
        if any(map(str.isalpha, record.text(name))):
            raise record.error(
                f"{name} is {quoted(record.text(name))}, where a bus's number should stand. Save "
                "the case with bus numbers, not names, and check the revision in its first line"
            )
        number = str(abs(record.whole(name)))  # a minus marks the metered end
        if number not in self.buses:
            raise record.error(f"bus {number} is not among the buses")
        return self.buses[number]

    def add_loads(self) -> None:
        varying_mw = embedded_mw = 0.0
        for load in filter(_is_on, self.raw.records("load")):
            bus, is_embedded = self.bus(load), load.whole("DGENM", 0) == 1
            with_voltage_mw = load.number("IP", 0) + load.number("YP", 0)
            own_mw = load.number("DGENP", 0) * is_embedded
            bus["load_mw"] += load.number("PL", 0) + with_voltage_mw - own_mw
            # YQ is an admittance, and so negative for an inductive load.
            bus["load_mvar"] += load.number("QL", 0) + load.number("IQ", 0) - load.number("YQ", 0)
            bus["load_mvar"] -= load.number("DGENQ", 0) * is_embedded
            varying_mw, embedded_mw = varying_mw + with_voltage_mw, embedded_mw + own_mw
        motors_mw = 0.0
        for motor in filter(_is_on, self.raw.records("induction machine")):
            self.bus(motor)["load_mw"] += motor.number("PSET", 0)
            motors_mw += motor.number("PSET", 0)
        said = {
            "Loads of constant current or admittance are taken at nominal voltage": varying_mw,
            "Distributed generation is taken off its load": embedded_mw,
            "Induction machines are loads of their set power, with no reactive part": motors_mw,
        }
        self.case.simplifications += [f"{text}: {mw:,.6g} MW." for text, mw in said.items() if mw]

    def add_shunts(self) -> None:
        raw, shunts, on_lines = self.raw, [], False
        for record in (*raw.records("bus"), *filter(_is_on, raw.records("fixed shunt"))):
            shunts.append((self.bus(record), record.number("GL", 0), record.number("BL", 0)))
        for line in (each for each in raw.records("branch") if _is_on(each, "ST")):
            for end in "IJ":
                mw, mvar = (line.number(part + end, 0) * raw.base_mva for part in "GB")
                shunts.append((self.bus(line, end), mw, mvar))
                on_lines |= bool(mvar)
        switched = [each for each in raw.records("switched shunt") if _is_on(each, "STAT")]
        shunts += [(self.bus(each), 0.0, each.number("BINIT", 0)) for each in switched]
        for bus, mw, mvar in shunts:
            bus["load_mw"] += mw
            conventions.add_shunt(bus, mvar)
        conventions.say_of_shunts(self.case, conductance_mw=[mw for _, mw, _ in shunts])
        said = {
            "Switched shunts stay as the case sets them.": switched,
            "Shunts at a line's ends stay at their buses when it is out.": on_lines,
        }
        self.case.simplifications += [text for text, holds in said.items() if holds]

    def add_lines(self, km_per_length: float | None) -> None:
        to_our_base, ties = BASE_MVA / self.raw.base_mva, []
        switches = self.raw.records("switching device")
        lines = [(line, False) for line in self.raw.records("branch")]
        for line, is_switch in (*lines, *((switch, True) for switch in switches)):
            ends = [self.bus(line, end)["bus_id"] for end in "IJ"]
            circuit, reactance = line.text("CKT", "1"), line.number("X")
            resistance, charging = line.number("R", 0), line.number("B", 0)
            has_no_impedance = not resistance and abs(reactance) <= _MOST_TIE_REACTANCE_PU
            is_tie = is_switch or has_no_impedance or circuit.startswith(("@", "*"))
            branch = line.row(
                branch_id="-".join([*ends, circuit]),
                from_bus=ends[0],
                to_bus=ends[1],
                resistance_pu=resistance * to_our_base,
                reactance_pu=reactance * to_our_base,
                charging_pu=charging / to_our_base,
                rating_mw=line.number("RATE1", 0) or None,
                in_service=line.code("ST", (0, 1, 2) if is_switch else (0, 1), 1) > 0,
                kind="cable" if is_tie else "overhead",
                length_km=(km_per_length and line.number("LEN", 0) * km_per_length) or None,
            )
            self.branches.append(branch)
            ties += [branch["branch_id"]] * is_tie
        if ties:
            self.case.simplifications.append(
                "Breakers, switches and lines of no impedance count as cables, which wind does "
                f"not fail: {listed(ties)}."
            )

    def add_transformers(self) -> None:
        raw, lost_mw, stars = self.raw, 0.0, 0
        tables = {table[0].whole("I"): table for table in raw.entries["impedance correction"]}
        for entry in raw.entries["transformer"]:
            buses = [self.bus(entry[0], end) for end in "IJK"[: len(entry) - 2]]
            self._add_transformer(entry, buses, tables)
            if entry[0].whole("STAT", 1):
                lost_mw += core_loss_mw(entry, buses[0]["voltage_kv"] or 0, raw.base_mva)
            stars += len(buses) == 3
        if stars:
            self.case.simplifications.append(
                f"Each transformer of three windings ({stars:,} of them) is a bus at its star "
                "point and three branches, which fail apart."
            )
        if lost_mw:
            self.case.simplifications.append(
                f"Magnetising admittances are left out, with {lost_mw:,.4g} MW of core losses."
            )

    def _add_transformer(self, entry: Entry, buses: list[Row], tables: dict[int, Entry]) -> None:
        first, ids = entry[0], [bus["bus_id"] for bus in buses]
        name, voltages = "-".join([*ids, first.text("CKT", "1")]), [b["voltage_kv"] for b in buses]
        legs = legs_of(entry, [kv or 0 for kv in voltages], self.raw.base_mva, tables)
        ends = [(name, ids[0], ids[1])]
        if len(buses) == 3:
            ends = [(f"{name}-w{number}", bus, name) for number, bus in enumerate(ids, start=1)]
            star = {"bus_id": name, "name": first.text("NAME") or None, "is_reference": False}
            self.case.sheets["buses"].rows.append(
                buses[0] | first.row(**star, load_mw=0.0, load_mvar=0.0, shunt_mvar=None)
            )
        for (branch_id, start, end), leg in zip(ends, legs, strict=True):
            impedance = leg.impedance_pu * BASE_MVA / self.raw.base_mva
            self.branches.append(
                first.row(
                    branch_id=branch_id,
                    from_bus=start,
                    to_bus=end,
                    resistance_pu=impedance.real,
                    reactance_pu=impedance.imag,
                    tap_ratio=leg.tap_ratio,
                    phase_shift_deg=leg.phase_shift_deg or None,
                    rating_mw=leg.rating_mva or None,
                    in_service=leg.in_service,
                    kind="transformer",
                )
            )

    def add_machines(self) -> None:
        units, idle = self.case.sheets["units"].rows, []
        for machine in self.raw.records("generator"):
            bus, is_on = self.bus(machine), _is_on(machine, "STAT")
            name = f"{bus['bus_id']}-{machine.text('ID', '1')}"
            idle += [name] * (is_on and bus["type"] == _LOAD_BUS)
            if is_on:
                is_local = machine.whole("IREG", 0) in (0, machine.whole("I"))
                held_pu = machine.number("VS", 1) if is_local else bus["solved_pu"]
                conventions.set_voltage(bus, held_pu)
            units.append(
                machine.row(
                    unit_id=name,
                    bus_id=bus["bus_id"],
                    kind="wind" if machine.whole("WMOD", 0) in (1, 2, 3) else "dispatchable",
                    in_service=is_on and bus["type"] != _LOAD_BUS,
                    max_mw=machine.number("PT", _DEFAULT_LIMIT),
                    min_mw=machine.number("PB", -_DEFAULT_LIMIT),
                    output_mw=machine.number("PG", 0),
                    output_mvar=machine.number("QG", 0),
                    max_mvar=machine.number("QT", _DEFAULT_LIMIT),
                    min_mvar=machine.number("QB", -_DEFAULT_LIMIT),
                )
            )
        if idle:
            self.case.simplifications.append(
                f"Machines at load buses (type 1) are out of service, as in PSS/E: {listed(idle)}."
            )
        if renewable := [unit["unit_id"] for unit in units if unit["kind"] == "wind"]:
            self.case.simplifications.append(
                f"Renewable machines count as wind, though some may be solar: {listed(renewable)}."
            )
        running = [unit for unit in units if unit["in_service"]]
        if over := [u["unit_id"] for u in running if u["output_mw"] > max(u["max_mw"], 0) + 0.5]:
            self.case.warnings.append(
                f"The output is above the capacity, which studies keep to: {named('unit', over)}."
            )
        if huge := [unit["unit_id"] for unit in running if unit["max_mw"] >= _DEFAULT_LIMIT]:
            self.case.caveats.append(
                f"The capacity of {named('unit', huge)} is 9,999 MW or more, which in PSS/E "
                "usually means that none was given. Such a unit never runs short."
            )


def _is_on(record: Record, name: str = "STATUS") -> bool:
    return bool(record.code(name, (0, 1), 1))


def _km_per_length(case: Case, raw: Raw, units: Mapping[str, str]) -> float | None:
    """PSS/E leaves the unit of a line's length to its user."""
    if others := sorted(units.keys() - {"length_km"}):
        case.warnings.append(f"Not used, as only lengths take a unit here: {listed(others)}.")
    if "length_km" in units:
        unit = unit_named(units["length_km"])
        if unit is None or unit.quantity != "length":
            raise InputError(
                f"{quoted(units['length_km'])} is no unit of length.",
                fix="Pass {units=length_km=km} or {units=length_km=miles}.",
            )
        return unit.size / 1000
    if measured := sum(line.number("LEN", 0) > 0 for line in raw.records("branch")):
        case.warnings.append(
            Diagnostic(
                "lengths_without_unit",
                f"The lengths of {counted(measured, 'line')} are not read, as RAW gives them no "
                "unit.",
                fix=phrase("Pass {units=length_km=km} or {units=length_km=miles}."),
            )
        )
    return None


def _tell_repeated_ids_apart(case: Case, sheet: Sheet, id_column: str) -> None:
    """Cases that other programs converted often give parallel circuits the same id."""
    seen: Counter[str] = Counter()
    for row in sheet.rows:
        seen[name := row[id_column]] += 1
        if seen[name] > 1:
            row[id_column] = f"{name}+{seen[name] - 1}"
    if repeated := [name for name, count in seen.items() if count > 1]:
        case.warnings.append(
            f"Several records have the {id_column} {listed(repeated)}. All are kept, the later "
            "ones with +1, +2 and so on, where PSS/E would keep only one."
        )
