"""The model tables of WISTL, Geoscience Australia's tool for wind on transmission lines."""

from dataclasses import replace

import pyarrow as pa

from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.etl.formats.base import Batch
from gridward.etl.formats.batches import file_by_file
from gridward.etl.formats.tables import folded, remarked, values_of
from gridward.etl.kinds.lines import CASCADES
from gridward.etl.reading.columns import Column
from gridward.etl.reading.encoding import start_of
from gridward.etl.reading.headings import key
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import headers
from gridward.etl.reading.parsed import ROW_NUMBER
from gridward.etl.reading.questions import Question, UnsettledError
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import read_table
from gridward.schema.sql import Row

_CLASSES = ("design_level", "height_lower")
"""WISTL keeps a table for each value of these, where we keep one for each role."""
_CURVE_COLUMNS = (
    Column(name="tower", type="text", required=True, codes=("suspension", "strainer", "terminal")),
    Column(name="distribution", type="text", required=True, codes=("lognorm",)),
    Column(name="limit_states", type="text", required=True),
    Column(name="param1", type="number", required=True, minimum=0.2, maximum=3),
    Column(name="param2", type="number", required=True, minimum=0.001, maximum=2),
    Column(name="devangle_lower", type="number"),
    Column(name="devangle_upper", type="number"),
    Column(name="capacity_ms", type="number", required=True, minimum=5, maximum=100),
    Column(name="condition", type="text", required=True),
    Column(name="borrowed", type="flag"),
)


def _has_headers(file: SourceFile, *names: str) -> bool:
    first_line = start_of(file, 1024).split("\n")[0].lower()
    return all(name in first_line for name in names)


def _cascades(file: SourceFile, options: ReadOptions) -> list[Batch]:
    columns = [*CASCADES.columns, *(Column(name=name, type="text") for name in _CLASSES)]
    values = {name: value for name, value in options.values.items() if name not in _CLASSES}
    parsed, *_ = read_table(file, columns, replace(options, values=values))
    batch = Batch(kind="cascades", parsed=parsed)
    for name in _CLASSES:
        classes = values_of(batch.parsed, name)
        known, chosen = sorted(set(classes) - {None}), options.values.get(name)
        if len(known) > 1 if chosen is None else chosen not in known:
            cause = f"{file.name} has a table for each {name}: {listed(known) or 'none'}."
            raise UnsettledError(
                cause
                + phrase(
                    " A role has one table here, so choose it with {values=$name=VALUE}.", name=name
                ),
                [Question(option="values", column=name, cause=cause, choices=tuple(known))],
            )
        if chosen:
            is_other = [each not in (chosen, None) for each in classes]
            batch = folded(batch, is_other, note=f"Rows of another {name}, counted as merged")
    return [batch]


def _fragility(file: SourceFile, options: ReadOptions) -> list[Batch]:
    if "capacity_ms" not in options.values:
        cause = (
            f"{file.name} gives WISTL's curves, whose medians are ratios of a gust at the tower to "
            "the tower's capacity. Ours are 10-minute winds at 10 m."
        )
        speed = "the 10-minute wind at 10 m that loads your towers as their design gust does."
        raise UnsettledError(
            cause + phrase(" Pass {values=capacity_ms=SPEED}: ") + speed,
            [Question(option="values", column="capacity_ms", cause=f"{cause} Give {speed}")],
        )
    # Two columns are headed "function": first the tower's, then the curve's.
    first_row = next(row for row in headers(file, options) if "function" in map(key, row))
    places = [f"#{n}" for n, header in enumerate(first_row, start=1) if key(header) == "function"]
    mapped = dict(zip(("tower", "distribution"), places, strict=False)) | dict(options.columns)
    values = {"condition": "wistl"} | dict(options.values)
    parsed, *_ = read_table(file, _CURVE_COLUMNS, replace(options, columns=mapped, values=values))
    is_lesser = [state != "collapse" for state in values_of(parsed, "limit_states")]
    batch = folded(
        Batch(kind="fragility", parsed=parsed),
        is_lesser,
        note="Curves of lesser damage than collapse, counted as merged",
    )
    curves = _curves(batch.parsed.rows.to_pylist())
    if not curves:
        raise InputError(f"{file.name} has no lognorm curve whose limit state is collapse.")
    warning = (
        "Each curve serves every wind direction, without ice. A role's weakest curve has the "
        "condition's own name, and the others are named after their class. Give towers one of: "
        f"{', '.join(sorted({curve['condition'] for curve in curves}))}."
    )
    parsed = remarked(replace(batch.parsed, rows=pa.Table.from_pylist(curves)), (), (warning,))
    return [replace(batch, parsed=parsed)]


def _curves(rows: list[Row]) -> list[Row]:
    curves: list[Row] = []
    for row in sorted(rows, key=lambda row: row["param1"]):
        role, name = "suspension" if row["tower"] == "suspension" else "anchor", row["condition"]
        if any(curve["role"] == role for curve in curves):
            angles = [row.get(f"devangle_{end}") for end in ("lower", "upper")]
            name = "-".join([name, row["tower"], *(f"{a:g}" for a in angles if a is not None)])
        curves.append(
            {
                ROW_NUMBER: row[ROW_NUMBER],
                "condition": name,
                "role": role,
                "median_ms": row["param1"] * row["capacity_ms"],
                "dispersion": row["param2"],
                "borrowed": row.get("borrowed") is not False,
            }
        )
    return sorted(curves, key=lambda curve: curve[ROW_NUMBER])


WISTL_CASCADES = file_by_file(
    "WISTL's cascade table",
    recognises=lambda file: _has_headers(file, "no_collapse", "probability"),
    read=_cascades,
    kinds=("cascades",),
    takes=(*_CLASSES, "role", "stand_in", "codes", "columns", "decimal", "encoding", "separator"),
)

WISTL_FRAGILITY = file_by_file(
    "WISTL's fragility table",
    recognises=lambda file: _has_headers(file, "limit_states", "param1"),
    read=_fragility,
    kinds=("fragility",),
    takes=("capacity_ms", "condition", "borrowed", "columns", "decimal", "encoding", "separator"),
)
