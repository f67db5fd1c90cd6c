"""The lifetimes behind a life fit: imported as such, or worked out from the register."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.app.inputs.outages import read_selection
from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.reliability import Lifetimes, lifetimes
from gridward.etl.failures.lives import EndOfLife, lives
from gridward.etl.failures.selection import doubts
from gridward.schema.sql import fetch_column, fetch_value

_LIFE_ENDS = {
    "final-failure": "A life ends with a failure after which the unit is replaced or retired.",
    "first-failure": "A life ends with the unit's first failure in the window, even if repaired.",
    "retirement": "A life ends when the unit is retired or replaced, for whatever reason.",
}
_FOR_THE_REGISTER = ("start", "end", "as_of", "where", "substation", "momentary_seconds")


@dataclass(frozen=True, kw_only=True)
class LifeData:
    records: Lifetimes
    ages_in_service: Floats
    assumptions: list[str]
    warnings: list[str]


def read_lives(
    inputs: Inputs, group: str, end_of_life: EndOfLife | None, options: Mapping[str, Any]
) -> LifeData:
    inputs.use("lifetimes", group)
    rows = inputs.connection.execute(
        """SELECT entry_age_years AS entry, age_years AS time, failed AS event,
            NOT failed AS in_service
        FROM lifetimes WHERE life_group = ? ORDER BY ALL""",
        [group],
    ).to_arrow_table()
    classes = fetch_column(
        inputs.connection, "SELECT DISTINCT asset_class FROM register ORDER BY 1"
    )
    if len(rows) and not (group in classes and end_of_life):
        if end_of_life or any(name in options for name in _FOR_THE_REGISTER):
            raise InputError(
                f'"{group}" is a group of imported lifetimes, to which no window or filter applies.'
            )
        assumptions = [
            "Ages are in years. Units that had not failed are taken as still in service."
        ]
        if group in classes:
            assumptions.append(
                "These are the imported lifetimes. --end-of-life fits the register's class instead."
            )
        return _life_data(rows, assumptions, [])
    if group not in classes:
        groups = fetch_column(
            inputs.connection, "SELECT DISTINCT life_group FROM lifetimes ORDER BY 1"
        )
        way_out = "Load some with `gridward import lifetimes`."
        raise unknown("group of lifetimes or class of assets", group, groups + classes, way_out)
    return _from_register(inputs, group, end_of_life, options)


def _from_register(
    inputs: Inputs, group: str, end_of_life: EndOfLife | None, options: Mapping[str, Any]
) -> LifeData:
    if "asset_class" in options:
        raise InputError("The group is the class, so --class has no use here.")
    selection = read_selection(inputs, {**options, "asset_class": [group]})
    warnings = [doubt for doubt in doubts(selection) if "commissioning date" not in doubt]
    ending = end_of_life or "final-failure"
    rows = lives(selection, ending)
    if not len(rows):
        raise InputError(f"No asset of class {group} has a commissioning date, so none has an age.")
    if end_of_life is None and not any(rows["event"].to_pylist()):
        repaired = lives(selection, "first-failure")
        if any(repaired["event"].to_pylist()):
            rows, ending = repaired, "first-failure"
            warnings.append(
                "No failure is recorded as ending in a replacement or retirement, so this is the "
                "age at a first failure, not the length of life."
            )
    query = "SELECT count(*) FROM served WHERE commissioned IS NULL"
    if undated := fetch_value(inputs.connection, query):
        warnings.append(
            f"Assets without a commissioning date have no age, and are left out: {undated:,}."
        )
    watched = (
        f"Units are watched from {selection.window}; older ones enter at the age they then had."
    )
    return _life_data(rows, [_LIFE_ENDS[ending], watched], warnings)


def _life_data(rows: pa.Table, assumptions: list[str], warnings: list[str]) -> LifeData:
    entry, time, event, in_service = (column.to_numpy() for column in rows.columns)
    records = lifetimes(time=time, event=event, entry=entry)
    return LifeData(
        records=records,
        ages_in_service=time[in_service],
        assumptions=assumptions,
        warnings=[*warnings, *records.warnings],
    )
