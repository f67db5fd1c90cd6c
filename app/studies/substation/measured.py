"""A layout's failure and maintenance figures, taken from the outage log."""

from collections.abc import Collection

from gridward.app.core.results import Inputs
from gridward.app.export.numbers import significant
from gridward.app.inputs.outages import read_selection
from gridward.engine.errors import InputError
from gridward.etl.failures.selection import doubts
from gridward.etl.failures.totals import totals
from gridward.schema.sql import Row


def measured_figures(inputs: Inputs, classes: Collection[str]) -> tuple[dict[str, Row], list[str]]:
    """Each class's figures over the period of the log, and sentences that state them."""
    if not classes:
        return {}, []
    selection = read_selection(inputs, {"asset_class": sorted(classes)})
    sums = {row[selection.keys[0]]: row for row in totals(selection).to_pylist()}
    figures, notes = {}, []
    for name in sorted(classes):
        row = sums.get(name)
        if row is None or row["failures"] == row["still_open"]:
            raise InputError(
                f"No failure of class {name} has been repaired from {selection.window}, so its "
                "rate "
                "and repair time cannot be measured. Give them in the layout instead."
            )
        closed, planned = row["failures"] - row["still_open"], row["planned_closed"]
        figures[name] = measured = {
            "failures_per_year": row["failures"] / row["exposure_years"],
            "repair_hours": row["outage_hours"] / closed,
            "maintenance_per_year": row["planned"] / row["exposure_years"] if planned else 0.0,
            "maintenance_hours": row["planned_hours"] / planned if planned else 0.0,
        }
        stated = ", ".join(f"{figure} {significant(value)}" for figure, value in measured.items())
        notes.append(f"Measured for {name}, on {row['failures']:,} failures: {stated}.")
    inputs.warnings += doubts(selection)
    return figures, notes
