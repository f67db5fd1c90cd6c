"""The lifetimes behind a life fit: imported as such, or worked out from the register."""

from typing import NamedTuple

import pyarrow as pa

from gridward.app.core.options.outages import LogOptions
from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.app.inputs.outages import read_selection
from gridward.app.inputs.replacements import with_replacements
from gridward.app.studies.failures.life import Params
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level, phrase
from gridward.engine.errors import InputError
from gridward.engine.reliability import Lifetimes, lifetimes
from gridward.etl.failures.lives import lives
from gridward.etl.failures.selection import doubts
from gridward.schema.sql import fetch_column, fetch_value

_LIFE_ENDS = {
    "final-failure": "A life ends with a failure after which the unit is replaced or retired.",
    "first-failure": "A life ends with the unit's first failure in the window, even if repaired.",
    "retirement": "A life ends when the unit is retired or replaced, for whatever reason.",
}
_NO_WINDOW = Diagnostic(
    "window_unused", "The outage log's window does not apply to imported lifetimes."
)
_NOT_THE_REGISTER = Diagnostic(
    "lifetimes_before_register",
    "These are the imported lifetimes.",
    fix="{end_of_life} fits the register's class instead.",
)
_FIRST_FAILURES = Diagnostic(
    "age_at_first_failure",
    "No failure is recorded as ending in a replacement or retirement, so this is the age at a "
    "first failure, not the length of life.",
    level=Level.DECISIVE,
)


class LifeData(NamedTuple):
    records: Lifetimes
    ages_in_service: Floats
    assumptions: list[str]
    warnings: list[Diagnostic]


def read_lives(inputs: Inputs, params: Params) -> LifeData:
    group, connection = params.group, inputs.connection
    inputs.use("lifetimes", group)
    rows = connection.execute(
        """SELECT entry_age_years AS entry, age_years AS time, failed AS event,
            NOT failed AS in_service
        FROM lifetimes WHERE life_group = ? ORDER BY ALL""",
        [group],
    ).to_arrow_table()
    classes = fetch_column(connection, "SELECT DISTINCT asset_class FROM register ORDER BY 1")
    if group in classes and (params.end_of_life or not len(rows)):
        return _from_register(inputs, params)
    if not len(rows):
        groups = fetch_column(connection, "SELECT DISTINCT life_group FROM lifetimes ORDER BY 1")
        way_out = "Load some with {command:import lifetimes}."
        raise unknown("group of lifetimes or class of assets", group, groups + classes, way_out)
    if params.end_of_life or params.where or params.substation:
        raise InputError(f'"{group}" is a group of imported lifetimes, to which no filter applies.')
    ages = "Ages are in years. Units that had not failed are taken as still in service."
    # The window may be that of the basis, so it is no fault.
    warnings = [_NO_WINDOW] if params.changed(LogOptions) else []
    return _life_data(rows, [ages, *[_NOT_THE_REGISTER] * (group in classes)], warnings)


def _from_register(inputs: Inputs, params: Params) -> LifeData:
    if params.asset_class:
        raise InputError(phrase("The group is the class, so {asset_class} has no use here."))
    selection = read_selection(inputs, params, ["asset_class"], asset_class=[params.group])
    warnings = [doubt for doubt in doubts(selection) if doubt.code != "assets_undated"]
    selection = with_replacements(inputs, selection)
    ending = params.end_of_life or "final-failure"
    if not len(rows := lives(selection, ending)):
        raise InputError(
            f"No asset of class {params.group} has a commissioning date, so none has an age."
        )
    if params.end_of_life is None and not any(rows["event"].to_pylist()):
        repaired = lives(selection, "first-failure")
        if any(repaired["event"].to_pylist()):
            rows, ending = repaired, "first-failure"
            warnings.append(_FIRST_FAILURES)
    query = "SELECT count(DISTINCT asset_id) FROM served WHERE commissioned IS NULL"
    if count := fetch_value(inputs.connection, query):
        left_out = f"Assets without a commissioning date have no age, and are left out: {count:,}."
        warnings.append(Diagnostic("undated_left_out", left_out, values={"assets": count}))
    watched = (
        f"Units are watched from {selection.window}; older ones enter at the age they then had."
    )
    if len(selection.window.periods) > 1:
        watched += " A unit enters, and is counted, once for each stretch that a log covers."
    return _life_data(rows, [_LIFE_ENDS[ending], watched], warnings)


def _life_data(rows: pa.Table, assumptions: list[str], warnings: list[Diagnostic]) -> LifeData:
    entry, time, event, in_service = (column.to_numpy() for column in rows.columns)
    records = lifetimes(time=time, event=event, entry=entry)
    return LifeData(records, time[in_service], assumptions, warnings)
