"""Substations' indices from their outage record."""

from typing import Literal, Unpack

import numpy as np

from gridward.app.core import remarks
from gridward.app.core.folder import Folder
from gridward.app.core.options.outages import WindowOptions
from gridward.app.core.results import keep, reading_inputs
from gridward.app.export.numbers import significant
from gridward.app.inputs import outages as outage_log
from gridward.app.studies.substation.energy.work import read_caveats, read_energy
from gridward.engine import substation as engine
from gridward.engine.errors import InputError
from gridward.etl.failures.selection import select
from gridward.etl.failures.totals import substation_records
from gridward.schema.results.substations import MatchingOutage, SubstationIndices, SubstationRow
from gridward.schema.sql import fetch_value
from gridward.schema.views.register import MOMENTARY_SECONDS


def substation_indices(
    workspace: Folder,
    substation: str | None = None,
    *,
    mode: Literal["sum", "union"] = "sum",
    include_planned: bool = False,
    **options: Unpack[WindowOptions],
) -> SubstationIndices:
    """Outages, hours out and energy not served a year, as if any outage lost the whole load."""
    chosen = workspace._options(WindowOptions, options)
    confidence = chosen.get("confidence", outage_log.CONFIDENCE)
    with reading_inputs(workspace) as inputs:
        caveats = read_caveats(inputs, substation)
        energy = read_energy(inputs, substation)
        query = "SELECT count(*) FROM assets WHERE substation_id = coalesce(?, substation_id)"
        if not fetch_value(inputs.connection, query, [substation]):
            raise InputError(
                f"No asset is in {substation or 'any substation'}. Give assets a substation_id."
            )
        selection = select(
            inputs.connection,
            outage_log.read_window(inputs, chosen),
            equal={"substation_id": [substation]} if substation else {},
            momentary_seconds=chosen.get("momentary_seconds", MOMENTARY_SECONDS),
        )
        records = substation_records(
            selection, ("forced", "planned") if include_planned else ("forced",)
        )
    window = selection.window
    if not records:
        raise InputError(f"No substation had an asset in service from {window}. Widen the window.")
    rows, warnings = [], {}
    for record in records:
        outages = record["outages"] or []
        found = engine.historical_indices(
            starts=np.array([outage["start_time"] for outage in outages], "datetime64[us]"),
            ends=np.array([outage["end_time"] for outage in outages], "datetime64[us]"),
            window_start=record["since"],
            window_end=record["until"],
            as_of=window.as_of,
            energy=energy.get(record["substation_id"], ()),
            mode=mode,
            confidence=confidence,
        )
        warnings[record["substation_id"]] = found.warnings
        rows.append(
            SubstationRow(
                substation_id=record["substation_id"],
                outages=found.outages,
                years=found.years,
                **outage_log.with_interval(
                    found.rate_per_year, "rate_per_year", "rate_low", "rate_high"
                ),
                mean_outage_hours=found.mean_outage_hours,
                outage_hours_per_year=found.outage_hours_per_year,
                mean_load_lost_mw=found.mean_load_lost_mw,
                energy_not_served_mwh_per_year=found.energy_not_served_mwh_per_year,
            )
        )
    rows.sort(key=lambda row: -row.outage_hours_per_year)
    result = SubstationIndices(
        verdict=_verdict(rows),
        warnings=[*caveats, *window.warnings, *remarks.by_group(warnings)],
        assumptions=[
            f"{'Forced and planned' if include_planned else 'Forced'} outages of at least "
            f"{selection.momentary_seconds:g} s count, at the mean load of their month.",
            "The window is cut to the time in which a substation had any asset in service.",
        ],
        selection=substation or "all",
        mode=mode,
        window_start=window.start,
        window_end=window.end,
        confidence=confidence,
        substations=rows,
        outages=[MatchingOutage(**outage) for outage in records[0]["outages"] or []]
        if substation
        else [],
    )
    parameters = {
        "substation": substation,
        "mode": mode,
        "include_planned": include_planned or None,
    }
    return keep(workspace, result, inputs=inputs, parameters=parameters | chosen)


def _verdict(rows: list[SubstationRow]) -> str:
    worst = rows[0]
    if not worst.outage_hours_per_year:
        return "No outage lies in the window, so the rate has only an upper bound."
    rank = f", with the most hours out of {len(rows):,} substations," * (len(rows) > 1)
    lost = worst.energy_not_served_mwh_per_year
    return (
        f"{worst.substation_id}{rank} has "
        f"{significant(worst.rate_per_year or 0)} outages and "
        f"{significant(worst.outage_hours_per_year)} "
        f"hours out a year{f', and loses at most {significant(lost)} MWh' if lost else ''}."
    )
