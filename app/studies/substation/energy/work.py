"""A substation's energy and peaks."""

from dataclasses import asdict
from datetime import time
from typing import NamedTuple

from gridward.app.core.folder import Folder
from gridward.app.core.remarks import by_group
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.core.validation import parsed, unknown
from gridward.app.export.numbers import percent, significant
from gridward.app.studies.substation.energy import Params
from gridward.engine import substation as engine
from gridward.engine.diagnostics import Diagnostic, caveat
from gridward.engine.errors import InputError
from gridward.engine.substation import MonthlyEnergy
from gridward.etl.kinds.substations import ENERGY
from gridward.etl.loading.edits import find_rows, write_rows
from gridward.schema.results.loads import Change
from gridward.schema.results.substations import EnergyMonth, EnergyYear, SubstationEnergy
from gridward.schema.sql import Row, fetch_column


class Metered(NamedTuple):
    months: dict[str, list[MonthlyEnergy]]
    """By substation."""
    caveats: list[Diagnostic]


def read_metered(inputs: Inputs, substation: str | None) -> Metered:
    """Of one substation, which must exist, or of all."""
    subject = {"substation_id": substation} if substation else {}
    rows = inputs.rows("substations", **subject)
    if substation and not rows:
        known = fetch_column(inputs.connection, "SELECT substation_id FROM substations ORDER BY 1")
        raise unknown("substation", substation, known)
    months: dict[str, list[MonthlyEnergy]] = {}
    for row in inputs.rows("energy", **subject):
        months.setdefault(row["substation_id"], []).append(_month(row))
    said = {row["substation_id"]: [caveat(row["caveat"])] if row["caveat"] else [] for row in rows}
    return Metered(months, by_group(said))


def read(inputs: Inputs, params: Params) -> Metered:
    return read_metered(inputs, params.substation)


def compute(data: Metered, params: Params, run: Run) -> SubstationEnergy:
    year, month = params.year, params.month
    years, months, warnings = [], [], {}
    for name, rows in data.months.items():
        by_year = [each for each in engine.energy_by_year(rows) if year in (None, each.year)]
        by_month = [
            each for each in engine.energy_by_calendar_month(rows) if month in (None, each.month)
        ]
        warnings[name] = [warning for each in by_year for warning in each.warnings]
        warnings[name] += [warning for each in by_month if month for warning in each.warnings]
        years += [
            EnergyYear(
                substation_id=name,
                year=each.year,
                months=len(each.months),
                estimated_months=sum(row.estimated for row in each.months),
                energy_mwh=each.energy_mwh,
                peak_month_energy_mwh=each.peak.energy_mwh if each.peak else None,
                load_factor=each.load_factor,
                **_peak(each.peak),
            )
            for each in by_year
        ]
        months += [EnergyMonth(substation_id=name, **vars(m), **_peak(m.peak)) for m in by_month]
    if not (years and months):
        raise InputError(
            "No monthly energy matches.", fix="Load some with {command:import energy}."
        )
    latest = max(years, key=lambda row: (row.year, row.energy_mwh))
    verdict = (
        f"In {latest.year}, {latest.substation_id} delivered {significant(latest.energy_mwh, 4)} "
        f"MWh{f' in {latest.months} months' * (latest.months < 12)}"
        f"{', the most of any' * (len(data.months) > 1)}"
    )
    if latest.peak_mw and latest.load_factor:
        verdict += (
            f", with a peak of {latest.peak_mw:.4g} MW and a load factor of "
            f"{percent(latest.load_factor)}"
        )
    return SubstationEnergy(
        verdict=f"{verdict}.",
        warnings=[*data.caveats, *by_group(warnings)],
        selection=params.substation or "all",
        years=years,
        months=months,
    )


def fill_energy(workspace: Folder, substation: str, *, year: int, month: int, like: str) -> Change:
    """Estimate a year's missing months from one metered month and the profile of `like`.

    `like` is a substation, or the whole system, with all twelve months of that year.
    """
    parsed(Params, {"year": year, "month": month}, "Options")
    with workspace._changing() as connection:
        own, system = (
            [
                _month(row)
                for row in find_rows(connection, ENERGY, {"substation_id": name, "year": year})
            ]
            for name in (substation, like)
        )
        metered = {row.month: row for row in own if not row.estimated}
        if month not in metered:
            raise InputError(
                f"{substation} has no metered energy for {year}-{month:02d} to scale from."
            )
        if len(system) < 12:
            raise InputError(
                f"{like} has {len(system)} of the 12 months of {year}, and a profile needs all."
            )
        rows = [
            asdict(row)
            | {"substation_id": substation, "peak_time": row.peak_time and f"{row.peak_time:%H:%M}"}
            for row in engine.fill_year(metered[month], system)
            if row.month not in metered
        ]
        load_id = write_rows(connection, ENERGY, rows, "edit") if rows else None
    return Change(
        verdict=f"Estimated {len(rows)} months of {year} for {substation}, scaled like {like}.",
        kind=ENERGY.name,
        key=[substation, str(year)],
        load_id=load_id,
    )


def _month(row: Row) -> MonthlyEnergy:
    plain = ("year", "month", "energy_mwh", "peak_mw", "peak_day", "estimated")
    return MonthlyEnergy(
        **{name: row[name] for name in plain},
        peak_time=time.fromisoformat(row["peak_time"]) if row["peak_time"] else None,
    )


def _peak(month: MonthlyEnergy | None) -> Row:
    if month is None:
        return {"peak_mw": None, "peak_at": None}
    day = f"-{month.peak_day:02d}" if month.peak_day else ""
    clock = f" {month.peak_time:%H:%M}" if month.peak_time else ""
    return {"peak_mw": month.peak_mw, "peak_at": f"{month.label}{day}{clock}"}
