"""The model tables of WISTL, Geoscience Australia's tool for wind on transmission lines."""

from dataclasses import replace

from gridward.engine.errors import InputError
from gridward.etl.formats.base import Batch
from gridward.etl.formats.batches import file_by_file
from gridward.etl.formats.tables import folded, values_of
from gridward.etl.kinds.lines import CASCADES
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import listed
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import read_table

_CLASSES = ("design_level", "height_lower")
"""WISTL keeps a table for each value of these, where we keep one for each role."""


def _has_headers(file: SourceFile, *names: bytes) -> bool:
    first_line = file.head(1024).replace(b"\x00", b"").split(b"\n")[0].lower()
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
            raise InputError(
                f"{file.name} has a table for each {name}: {listed(known) or 'none'}. A role has "
                f"one table here, so choose it with --set {name}=VALUE."
            )
        if chosen:
            is_other = [each not in (chosen, None) for each in classes]
            batch = folded(batch, is_other, note=f"Rows of another {name}, counted as merged")
    return [batch]


def _fragility(file: SourceFile, _: ReadOptions) -> list[Batch]:
    raise InputError(
        f"{file.name} gives WISTL's curves, whose medians are ratios of a gust at the tower to its "
        "design speed. Ours are 10-minute winds at 10 m, and the file does not hold what converts "
        "one into the other. For each role, take a collapse row: its param2 is the dispersion, and "
        "median_ms is its param1 times the 10-minute wind at 10 m that loads your towers as their "
        "design gust does. `gridward template fragility` shows the columns."
    )


WISTL_CASCADES = file_by_file(
    "WISTL's cascade table",
    recognises=lambda file: _has_headers(file, b"no_collapse", b"probability"),
    read=_cascades,
    kinds=("cascades",),
    takes=(*_CLASSES, "role", "stand_in", "codes", "columns", "decimal", "encoding", "separator"),
)

WISTL_FRAGILITY = file_by_file(
    "WISTL's fragility table",
    recognises=lambda file: _has_headers(file, b"limit_states", b"param1"),
    read=_fragility,
    kinds=("fragility",),
)
