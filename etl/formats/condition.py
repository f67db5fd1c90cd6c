"""Inspections with a row or a column for each item, and records that name no asset."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.etl.formats.batches import with_columns
from gridward.etl.kinds.base import Kind
from gridward.etl.kinds.condition import INSPECTIONS, OIL_MEASURES, OIL_TESTS, RECORDS
from gridward.etl.kinds.register import ASSETS
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import quoted
from gridward.etl.reading.headings import heading, key
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import outlines
from gridward.etl.reading.parsed import ROW_NUMBER, Parsed
from gridward.etl.reading.questions import Outline
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import MissingColumnsError, read_table
from gridward.etl.reading.units import unit_named

ROW_MARK = "{row}"
"""In an id that is set for all rows, it stands for each row's number."""

_OF_AN_ITEM = ("item", "grade", "value")
_OF_A_VISIT = tuple(column for column in INSPECTIONS.columns if column.name not in _OF_AN_ITEM)
_OF_THE_ASSET = {
    heading(name).name
    for column in ASSETS.columns
    if column.name not in ("insulation", "mechanism", "tap_changer", "mounting")  # items too
    for name in (column.name, *column.synonyms)
} | {"line", "lineid", "towerid", "region", "latitude", "longitude", "loadid", "file", "rownumber"}


def item_named(text: str) -> str:
    """
    >>> item_named(" Steel loss (mm)"), item_named("Tap-changer: DRIVE"), item_named("?")
    ('steel_loss_mm', 'tap_changer_drive', '?')
    """
    words = unicodedata.normalize("NFKC", text).lower().replace("%", " percent")
    words = words.replace("\N{GREEK SMALL LETTER MU}", "u")
    return re.sub(r"[\W_]+", "_", words).strip("_") or text


def read_records(kind: Kind, file: SourceFile, options: ReadOptions) -> list[Parsed]:
    try:
        tables = read_table(
            file, kind.columns, options, keep_other_columns=kind.keeps_other_columns
        )
    except MissingColumnsError:
        if kind is not INSPECTIONS or not (items := _item_columns(file, options)):
            raise
        tables = _read_wide(file, options, items)
    return [_identified(kind, table, options) for table in tables]


def as_judged(fits: Mapping[str, Outline]) -> dict[str, Outline]:
    """How a table of unknown kind fits each. An id and a date alone make no oil test."""
    # An inventory may well have a cost, a condition and notes, but a record has its date.
    undated = [k.name for k in RECORDS if k.name in fits and "date" in fits[k.name].lacking]
    judged = {name: fit for name, fit in fits.items() if name not in undated}
    oil, visits = judged.get(OIL_TESTS.name), judged.get(INSPECTIONS.name)
    if oil and oil.matched.keys().isdisjoint(OIL_MEASURES):
        del judged[OIL_TESTS.name]
    if visits and visits.lacking == ("item",) and _is_wide(visits):
        headers = "".join(header for each in visits.matched.values() for header in each)
        if re.search("inspect|survey", key(headers)):
            judged[INSPECTIONS.name] = replace(visits, lacking=())
    return judged


def _is_wide(outline: Outline) -> bool:
    return outline.matched.keys().isdisjoint(_OF_AN_ITEM)


def _item_columns(file: SourceFile, options: ReadOptions) -> dict[str, Column]:
    """By header, in a file that has no column of items or of grades."""
    found = outlines(file, [INSPECTIONS.columns], options)
    if not found or not _is_wide(found[0]) or any(map(options.columns.get, _OF_AN_ITEM)):
        return {}
    sheets = () if options.sheet else found[0].sheets
    for sheet in sheets if len(sheets) > 1 else ():  # towers and breakers have other items
        on_sheet = outlines(file, [_OF_A_VISIT], replace(options, sheet=sheet))
        found += [outline for outline in on_sheet if not outline.lacking]
    renamed = {key(theirs): ours for theirs, ours in options.codes.get("item", {}).items()}
    taken = {header for each in found for headers in each.matched.values() for header in headers}
    items = {}
    for header in (header for each in found for header in each.headers if header not in taken):
        if re.fullmatch(r"#\d+", header):
            raise InputError(
                f"{file.name}: the header of column {header} is blank or repeated. Give each item "
                "a header of its own."
            )
        is_item = heading(header).name not in _OF_THE_ASSET
        if name := renamed.get(key(header), header * is_item):
            unit = _unit_ending(item_named(name))
            items[header] = Column(
                name=item_named(name),
                type="number" if unit else "text",
                unit=unit,
                synonyms=(header,),
                dispensable=True,
            )
    return items


def _unit_ending(item: str) -> str | None:
    """
    >>> [_unit_ending(item) for item in ("steel_loss_mm", "leg_a", "legs")]
    ['mm', None, None]
    """
    ending = heading(item).remark
    return ending if len(ending) > 1 and ending != item and unit_named(ending) else None


def _read_wide(file: SourceFile, options: ReadOptions, items: Mapping[str, Column]) -> list[Parsed]:
    """Each item is read as a column of its own, and so by the rules of any other."""
    by_name: dict[str, Column] = {}
    for column in items.values():
        others = by_name.get(column.name, column).synonyms
        by_name[column.name] = replace(column, synonyms=(*others, *column.synonyms))
    grades = options.codes.get("grade", {})
    codes = {name: grades for name, column in by_name.items() if column.type == "text" and grades}
    for name, words in options.codes.items():
        codes |= {} if name in _OF_AN_ITEM else {name: {**codes.get(name, {}), **words}}
    columns = (*_OF_A_VISIT, *by_name.values())
    tables = read_table(file, columns, replace(options, codes=codes))
    return [_a_row_an_item(table, list(by_name.values())) for table in tables]


def _a_row_an_item(parsed: Parsed, items: Sequence[Column]) -> Parsed:
    wide = parsed.rows
    items = [item for item in items if item.name in wide.column_names]
    visits = wide.drop_columns([item.name for item in items])
    tables = [visits.slice(0, 0).append_column("item", pa.array([], pa.string()))]
    for item in items:
        cells = {"grade" if item.type == "text" else "value": wide[item.name]}
        rows = with_columns(visits, {"item": pa.repeat(item.name, len(wide)), **cells})
        tables.append(rows.filter(pc.is_valid(wide[item.name])))
    names = listed([quoted(item.name) for item in items], most=30)
    note = f"Read with a column for each item, so each filled cell counts as a row: {names}."
    return replace(
        parsed,
        rows=pa.concat_tables(tables, promote_options="default").sort_by(ROW_NUMBER),
        notes=(*parsed.notes, note),
    )


def _identified(kind: Kind, parsed: Parsed, options: ReadOptions) -> Parsed:
    name, rows = options.values.get("asset_id"), parsed.rows
    if name is None or "asset_id" in parsed.headers:
        return parsed
    if ROW_MARK in name:
        ids = [
            name.replace(ROW_MARK, str(number)).strip() for number in rows[ROW_NUMBER].to_pylist()
        ]
        return replace(parsed, rows=with_columns(rows, {"asset_id": pa.array(ids, pa.string())}))
    if len(rows) > 1 and parsed.headers.keys().isdisjoint(kind.table.key) and kind is OIL_TESTS:
        raise InputError(
            f"{parsed.source} has {len(rows):,} tests, which would all be of one asset on one day.",
            fix=phrase(
                'To give each row an asset of its own, pass {values="asset_id=$name"}.',
                name=f"{name}-{ROW_MARK}",
            ),
        )
    return parsed
