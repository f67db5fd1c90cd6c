"""The numeric tables of a script, as rows under their columns' names."""

import math
from collections.abc import Collection

from gridward.engine.errors import InputError
from gridward.etl.formats.grids.case import Sheet
from gridward.etl.formats.grids.matpower.script import Script
from gridward.etl.reading.parsed import ROW_NUMBER


def sheet_of(script: Script, name: str, headings: Collection[str]) -> Sheet:
    """The table's first columns under these headings, and all of them as `cells`."""
    if name not in script.numbers:
        raise InputError(f"{script.source} has no table mpc.{name}.")
    table = script.numbers[name]
    if len(table) and table.shape[1] < len(headings):
        raise script.error(
            name, f"mpc.{name} has {table.shape[1]} columns, and needs at least {len(headings)}"
        )
    rows = [
        dict(zip(headings, cells, strict=False)) | {ROW_NUMBER: line, "cells": cells}
        for line, cells in zip(script.row_lines[name], table.tolist(), strict=True)
    ]
    sheet = Sheet(source=script.source, rows=rows, place="line")
    for row in rows:
        if unknown := [heading for heading in headings if math.isnan(row[heading])]:
            sheet.fault(row, f"{unknown[0]} is not a number")
    return sheet


def as_id(number: float) -> str:
    """
    >>> as_id(1000001.0), as_id(2.5)
    ('1000001', '2.5')
    """
    return str(int(number)) if number.is_integer() else str(number)
