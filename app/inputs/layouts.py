"""Imported layouts, with figures from the outage log where they ask for them."""

from collections.abc import Collection, Iterable, Mapping

from gridward.app.core.options.outages import LogOptions
from gridward.app.core.results import Inputs
from gridward.app.export.numbers import significant
from gridward.app.inputs.outages import read_selection
from gridward.engine.errors import InputError
from gridward.engine.substation import Layout
from gridward.etl.failures.selection import doubts
from gridward.etl.failures.totals import totals
from gridward.etl.layouts import layout_from_rows
from gridward.schema.sql import Row


def classes_of(rows: Iterable[Row]) -> set[str]:
    return {row["asset_class"] for row in rows} - {None}


def layout_with(rows: list[Row], measured: Mapping[str, Row]) -> Layout:
    """A component with a class takes from the log the figures that its row lacks."""
    rows.sort(key=lambda row: row["row_number"] or 0)
    for row in rows:
        figures = measured.get(row["asset_class"], {})
        row |= {name: value for name, value in figures.items() if row[name] is None}
    return layout_from_rows(rows)


def class_figures(
    inputs: Inputs, classes: Collection[str], options: LogOptions
) -> tuple[dict[str, Row], list[str]]:
    """Each class's figures in the log's window, and sentences that state them."""
    if not classes:
        return {}, []
    selection = read_selection(inputs, options, ["asset_class"], asset_class=sorted(classes))
    sums = {row[selection.keys[0]]: row for row in totals(selection).to_pylist()}
    figures, notes = {}, []
    for name in sorted(classes):
        row = sums.get(name)
        if row is None or not row["repaired"]:
            raise InputError(
                f"No failure of class {name} has been repaired at a known time from "
                f"{selection.window}, so its rate and repair time cannot be measured. Give them "
                "in the layout instead."
            )
        closed, planned = row["repaired"], row["planned_closed"]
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
