"""The rates and hourly loads that CompositeSystems.jl keeps beside a case, as for the RBTS."""

import re
from itertools import pairwise

import numpy as np

from gridward.engine.errors import InputError
from gridward.engine.units import HOURS_PER_YEAR
from gridward.engine.wording import listed
from gridward.etl.formats.grids.case import Case, Sheet, refuse_faults
from gridward.etl.formats.grids.matpower.script import Script, read_script
from gridward.etl.formats.grids.matpower.tables import as_id, sheet_of
from gridward.etl.reading.columns import Column
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import headers
from gridward.etl.reading.parsed import ROW_NUMBER
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import read_table

_OF_UNITS = ("GEN_BUS", "PMAX", "states", "failures", "repairs", "deratings", "reratings", "share")
_OF_BRANCHES = ("F_BUS", "T_BUS", "failures", "repairs", "common_mode")
_SHARE_TOLERANCE = 0.001


def add_rates(case: Case, source: str, text: str) -> None:
    """Rows are matched by their order, so each must name the same buses as the case's."""
    # Some such files give repair times where others give repair rates, and only a comment tells.
    if found := re.search(r"(?i)\bmttr\b", text):
        raise InputError(
            f"{source}, line {text.count(chr(10), 0, found.start()) + 1}: it speaks of repair "
            "times, and only failures and repairs per year are understood in such a file."
        )
    script = read_script(source, text)
    units = _matched(script, "gen", _OF_UNITS, case.sheets["units"])
    branches = _matched(script, "branch", _OF_BRANCHES, case.sheets["branches"])
    for unit in units.rows:
        if unit["states"] != 2:
            units.fault(unit, f"the unit has {unit['states']:g} states; only up and down are known")
    refuse_faults(
        units, branches, *[_with_load_costs(case, script)] if "load" in script.lines else []
    )
    if any(branch["common_mode"] for branch in branches.rows):
        case.caveats.append(f"The common-mode outages in {source} are left out.")
    case.notes.append(f"Failure and repair rates, and any costs of lost load, are from {source}.")


def _matched(script: Script, name: str, headings: tuple[str, ...], parts: Sheet) -> Sheet:
    rates = sheet_of(script, name, headings)
    if len(rates.rows) != len(parts.rows):
        raise script.error(
            name, f"mpc.{name} has {len(rates.rows):,} rows, and the case's has {len(parts.rows):,}"
        )
    for rate, part in zip(rates.rows, parts.rows, strict=True):
        failures, repairs = rate["failures"], rate["repairs"]
        if any(rate[heading] != part[heading] for heading in headings[:2]):
            rates.fault(rate, f"it does not match line {part[ROW_NUMBER]} of {parts.source}")
        elif not (0 <= failures <= 10_000 and (repairs > 0.1 or repairs == failures == 0)):
            rates.fault(rate, "failures and repairs per year must be positive, and plausible")
        else:
            part["failures_per_year"] = failures
            part["repair_hours"] = HOURS_PER_YEAR / repairs if repairs else None
    return rates


def _with_load_costs(case: Case, script: Script) -> Sheet:
    buses = {bus["bus_id"]: bus for bus in case.sheets["buses"].rows}
    costs = sheet_of(script, "load", ("bus", "cost"))
    for row in costs.rows:
        if (bus := buses.pop(as_id(row["bus"]), None)) and 0 <= row["cost"] < np.inf:
            bus["value_of_lost_load_per_mwh"] = row["cost"]
        else:
            costs.fault(row, "it needs a bus of the case that no other row names, and a cost")
    return costs


def add_loads(case: Case, file: SourceFile, options: ReadOptions) -> None:
    """One row an hour, and one column of MW for each bus that has a load."""
    peaks = {bus["bus_id"]: bus["load_mw"] for bus in case.sheets["buses"].rows}
    named = [cell for cell in next(iter(headers(file, options)), [])[1:] if cell]
    loaded = [bus for bus, load_mw in peaks.items() if load_mw > 0]
    if not named or set(named) - set(peaks) or set(loaded) - set(named):
        raise InputError(
            f"{file.name}, row 1: after the time it needs a column for each bus with a load, "
            f"headed {listed(loaded)}. It has {listed(named) or 'none'}."
        )
    columns = [Column(name="time", type="text", required=True)] + [
        Column(name=f"bus {bus}", type="number", required=True, minimum=0) for bus in named
    ]
    mapped = {column.name: f"#{place}" for place, column in enumerate(columns, start=1)}
    parsed, *_ = read_table(file, columns, ReadOptions(encoding=options.encoding, columns=mapped))
    sheet = Sheet.of(parsed)
    refuse_faults(sheet)
    _check_hourly(sheet)
    loads = np.column_stack([parsed.rows[column.name].to_numpy() for column in columns[1:]])
    totals = loads.sum(axis=1)
    for hour, (row, total) in enumerate(zip(sheet.rows, totals.tolist(), strict=True)):
        row |= {"hour": hour, "demand_mw": total}
    case.sheets["profiles"] = sheet
    case.notes.append(f"The hourly demand is the sum of the loads in {file.name}, in row order.")
    shares = np.array([peaks[bus] for bus in named]) / (sum(peaks.values()) or 1)
    gap_mw = np.abs(loads - np.outer(totals, shares)).max(initial=0)
    if gap_mw > _SHARE_TOLERANCE * totals.max(initial=0):
        case.caveats.append(
            "Each hour's demand is shared between the buses as in the case, which differs from "
            f"{file.name} by up to {gap_mw:,.3g} MW at one bus."
        )


def _check_hourly(sheet: Sheet) -> None:
    """By the clock alone: such files date midnight as the end of a day, or as its start."""
    for row in sheet.rows:
        clock = re.search(r"([0-9]{1,2}):([0-9]{2})", row["time"])
        row["minute"] = 60 * int(clock[1]) + int(clock[2]) if clock else np.nan
    for before, row in pairwise(sheet.rows):
        if (row["minute"] - before["minute"]) % (12 * 60) != 60:
            sheet.fault(row, "its time is not one hour after that of the row before")
