"""A bad value in a column that its row can do without. The row is kept, and the value reported."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.arrays import Bools, Ints
from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.engine.wording import listed
from gridward.etl.reading.cells import as_bools
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import quoted, rows_named
from gridward.etl.reading.parsed import ROW_NUMBER, Parsed

LEFT_OUT = "values_left_out"
"""The code of the warning, on which a strict import refuses the file."""
_LEFT_AS_EVER = "values_not_read"


def is_spared(column: Column, rows: Ints, values: Mapping[str, pa.Array]) -> Bools:
    """For each of the rows at these positions, whether it can do without the column."""
    spared = np.full(len(rows), column.dispensable)
    for name in column.dispensable_beside:
        if name in values:
            spared |= as_bools(pc.is_valid(values[name]))[rows]
    return spared


def blanked(values: pa.Array, rows: Ints) -> pa.Array:
    is_bad = np.zeros(len(values), bool)
    is_bad[rows] = True
    return pc.if_else(is_bad, None, values)


def reporting(parsed: Parsed, left_out: pa.Table, columns: Sequence[Column]) -> Parsed:
    """With the entries, which are like those of rejected rows, and a warning for each column."""
    warnings = [
        _warning(column, entries, parsed.headers.get(column.name, column.name))
        for column in columns
        if len(entries := left_out.filter(pc.field("column_name") == column.name))
    ]
    return replace(
        parsed,
        left_out=pa.concat_tables([parsed.left_out, left_out]),
        warnings=(*parsed.warnings, *warnings),
    )


def _warning(column: Column, entries: pa.Table, header: str) -> Diagnostic:
    values = [quoted(text, longest=24) for text in pc.unique(entries["value"])[:50].to_pylist()]
    reasons = "; ".join(pc.unique(entries["reason"]).to_pylist())
    rows = rows_named(entries[ROW_NUMBER].to_pylist())
    example = entries["value"][0].as_py()
    if column.codes or column.type == "flag":
        fix = phrase("Say what a word means with {codes=$name:THEIRS=OURS}.", name=column.name)
    elif example.isprintable() and len(example) <= 24 and '"' not in example:
        fix = phrase(
            'If $shown means no value, pass {missing="$text"}.', shown=values[0], text=example
        )
    else:
        fix = phrase("")
    return Diagnostic(
        _LEFT_AS_EVER if column.never_refuses else LEFT_OUT,
        f"Column {quoted(header)}: {listed(values, most=5)} cannot be used in {rows} ({reasons}). "
        "Such a value is left out.",
        fix=fix,
        subjects=[column.name],
        values={"values": len(entries)},
    )
