"""Substations' indices from their outage record."""

from typing import NamedTuple

import numpy as np

from gridward.app.core.remarks import by_group
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import significant
from gridward.app.inputs.outages import read_selection
from gridward.app.studies.estimates import rate_columns
from gridward.app.studies.substation.energy.work import Metered, read_metered
from gridward.app.studies.substation.indices import Params
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.substation import historical_indices
from gridward.etl.failures.totals import substation_records
from gridward.etl.failures.window import Window
from gridward.schema.results.substations import MatchingOutage, SubstationIndices, SubstationRow
from gridward.schema.sql import Row, fetch_value


class Data(NamedTuple):
    metered: Metered
    window: Window
    records: list[Row]


def read(inputs: Inputs, params: Params) -> Data:
    name = params.substation
    metered = read_metered(inputs, name)
    query = "SELECT count(*) FROM assets WHERE substation_id = coalesce(?, substation_id)"
    if not fetch_value(inputs.connection, query, [name]):
        fix = "Give assets a {column:substation_id}."
        raise InputError(f"No asset is in {name or 'any substation'}.", fix=fix)
    selection = read_selection(inputs, params, substation_id=[name] if name else None)
    window, kinds = selection.window, ["forced", *["planned"] * params.include_planned]
    if not (records := substation_records(selection, kinds)):
        raise InputError(f"No substation had an asset in service from {window}. Widen the window.")
    if all(map(_has_no_known_end, records)):
        raise InputError(
            "The log does not say when the outages ended, so hours out and energy lost are "
            "unknown.",
            fix="{command:rates, by=substation_id} gives how often they happen.",
        )
    return Data(metered, window, records)


def _has_no_known_end(record: Row) -> bool:
    return 0 < len(record["outages"]) == _unknown_ends(record)


def _unknown_ends(record: Row) -> int:
    return sum(map(bool, record["outages"]["end_unknown"].to_pylist()))


def _of_unknown_ends(record: Row) -> list[Diagnostic]:
    if _has_no_known_end(record):
        cause = "Left out, as the log does not say when any of the outages ended."
        return [Diagnostic("no_known_end", cause, level=Level.DECISIVE)]
    count = _unknown_ends(record)
    cause = (
        f"Outages of unknown end: {count:,}. They add no hours, so hours and energy are too low."
    )
    return [Diagnostic("ends_unknown", cause, level=Level.DECISIVE, severity=count)] * bool(count)


def compute(data: Data, params: Params, run: Run) -> SubstationIndices:
    metered, window, records = data
    rows, warnings = [], {}
    for record in records:
        warnings[record["substation_id"]] = _of_unknown_ends(record)
        if _has_no_known_end(record):
            continue
        outages = record["outages"]
        found = historical_indices(
            starts=np.array(outages["start_time"].to_numpy(), "datetime64[us]"),
            ends=np.array(outages["end_time"].to_numpy(), "datetime64[us]"),
            window_start=record["edges"][0],
            window_end=record["edges"][-1],
            gaps=record["edges"][1:-1],
            as_of=record["as_of"],
            energy=metered.months.get(record["substation_id"], ()),
            mode=params.mode,
            confidence=params.confidence,
        )
        warnings[record["substation_id"]] += found.warnings
        figures = vars(found) | rate_columns(found.rate_per_year)
        rows.append(SubstationRow(substation_id=record["substation_id"], **figures))
    rows.sort(key=lambda row: -row.outage_hours_per_year)
    listed = records[0]["outages"].to_pylist() if params.substation else None
    return SubstationIndices(
        verdict=_verdict(rows),
        warnings=[*metered.caveats, *window.warnings, *by_group(warnings)],
        assumptions=[
            f"{'Forced and planned' if params.include_planned else 'Forced'} outages of at least "
            f"{params.momentary_seconds:g} s count, at the mean load of their month.",
            "The window is cut to the time in which a substation had any asset in service.",
            *window.assumptions,
        ],
        selection=params.substation or "all",
        mode=params.mode,
        window_start=window.start,
        window_end=window.end,
        confidence=params.confidence,
        substations=rows,
        outages=[_as_listed(outage) for outage in listed or []],
    )


def _as_listed(outage: Row) -> MatchingOutage:
    fields = dict(outage)
    if fields.pop("end_unknown"):
        fields["end_time"] = None
    return MatchingOutage(**fields)


def _verdict(rows: list[SubstationRow]) -> str:
    worst = rows[0]
    if not worst.outage_hours_per_year:
        return "No outage lies in the window, so the rate has only an upper bound."
    rank = f" None of the {len(rows):,} substations is out for longer." * (len(rows) > 1)
    lost = worst.energy_not_served_mwh_per_year
    return (
        f"{worst.substation_id} has {significant(worst.rate_per_year or 0)} outages and "
        f"{significant(worst.outage_hours_per_year)} "
        f"hours out a year{f', and loses at most {significant(lost)} MWh' if lost else ''}."
    ) + rank
