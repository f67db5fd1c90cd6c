"""Publishers' tables of outages and assets, as mappings for the general reader."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from typing import Any

import pyarrow as pa

from gridward.engine.errors import InputError
from gridward.etl.formats.base import Batch, Format
from gridward.etl.formats.batches import file_by_file, with_columns
from gridward.etl.kinds import KINDS
from gridward.etl.reading.columns import Column
from gridward.etl.reading.grid import Grid
from gridward.etl.reading.headings import key
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import headers
from gridward.etl.reading.parsed import Parsed
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import read_table


@dataclass(frozen=True, kw_only=True)
class PublishedTable:
    name: str
    kind: str
    marks: tuple[str, ...]
    """Headers that together tell it from any other table. Of `A|B`, either will do."""
    unless: tuple[str, ...] = ()
    """Headers which show that somebody has made a table of their own from it."""
    columns: Mapping[str, str]
    """Our column and its header, as in `--column`. `A|B` takes the first that the file has."""
    own_columns: tuple[Column, ...] = ()
    """Columns for `finish` to use up, and any that are to be read otherwise than the kind's."""
    defaults: ReadOptions = field(default_factory=ReadOptions)
    """The publisher's habits. The user's options overrule them."""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    finish: Callable[[Batch], Batch] = lambda batch: batch

    def as_format(self) -> Format:
        return file_by_file(
            self.name,
            recognises=self.recognises,
            read=self.read,
            kinds=(self.kind,),
            takes=self.takes,
        )

    def recognises(self, file: SourceFile) -> bool:
        return any(map(self.is_header, _top_rows_of(file)))

    def is_header(self, keys: frozenset[str]) -> bool:
        """Of a row's cells, as `key` gives them."""
        return keys.isdisjoint(map(key, self.unless)) and all(
            not keys.isdisjoint(map(key, mark.split("|"))) for mark in self.marks
        )

    @property
    def takes(self) -> list[str]:
        return [*(option.name for option in fields(ReadOptions)), *self._known_columns]

    @property
    def _known_columns(self) -> dict[str, Column]:
        return {column.name: column for column in (*KINDS[self.kind].columns, *self.own_columns)}

    def read(self, file: SourceFile, options: ReadOptions, part: Grid | None = None) -> list[Batch]:
        """`part` is the table, where the file holds several one under another."""
        rows = [keys_of(row.cells) for row in part.top] if part else _top_rows_of(file)
        kind, told = KINDS[self.kind], self._told(next(filter(self.is_header, rows)), options)
        named = {*told.columns, *told.values}
        columns = [column for name, column in self._known_columns.items() if name in named]

        def read(day_first: bool | None) -> list[Parsed]:
            ordered = replace(told, day_first=day_first)
            keeps = kind.keeps_other_columns
            return read_table(file, columns, ordered, keep_other_columns=keeps, part=part)

        # A spreadsheet may have turned the dates round, so what the file proves comes first.
        try:
            tables = read(options.day_first)
        except InputError:
            if options.day_first is not None or self.defaults.day_first is None:
                raise
            tables = read(self.defaults.day_first)
        tables = [replace(table, format_timezone=self.defaults.timezone) for table in tables]
        return [
            self.finish(Batch(kind=self.kind, parsed=remarked(table, self.notes, self.warnings)))
            for table in tables
        ]

    def _told(self, header: frozenset[str], options: ReadOptions) -> ReadOptions:
        defaults, mapped = self.defaults, {}
        for name, choices in self.columns.items():
            for theirs in reversed(choices.split("|")):
                if name not in options.values and set(map(key, theirs.split("+"))) <= header:
                    mapped[name] = theirs
        mapped |= options.columns
        for column in self._known_columns.values():
            if column.required and column.name not in options.values:
                mapped.setdefault(column.name, self.columns[column.name].split("|")[0])
        return replace(
            options,
            timezone=options.timezone or defaults.timezone,
            columns=mapped,
            units={n: u for n, u in defaults.units.items() if n in mapped} | dict(options.units),
            codes={
                name: {**defaults.codes.get(name, {}), **options.codes.get(name, {})}
                for name in (*defaults.codes, *options.codes)
                if name in mapped or name in options.codes
            },
            values={**defaults.values, **options.values},
            missing=(*defaults.missing, *options.missing),
        )


def keys_of(cells: Sequence[str]) -> frozenset[str]:
    return frozenset(map(key, cells))


def _top_rows_of(file: SourceFile) -> list[frozenset[str]]:
    status = file.path.stat()
    return _top_rows(file, (status.st_size, status.st_mtime_ns, file.head()))


@lru_cache(maxsize=32)
def _top_rows(file: SourceFile, _version: object) -> list[frozenset[str]]:
    """Kept, because each format asks in turn and a workbook is slow to open."""
    return [keys_of(row) for row in headers(file, ReadOptions())]


def remarked(parsed: Parsed, notes: tuple[str, ...] = (), warnings: tuple[str, ...] = ()) -> Parsed:
    return replace(parsed, notes=(*parsed.notes, *notes), warnings=(*parsed.warnings, *warnings))


def with_texts(parsed: Parsed, name: str, texts: list[str | None]) -> Parsed:
    return replace(parsed, rows=with_columns(parsed.rows, {name: pa.array(texts, pa.string())}))


def values_of(parsed: Parsed, name: str) -> list[Any]:
    """None in every row, if the file has no such column."""
    rows = parsed.rows
    return rows[name].to_pylist() if name in rows.column_names else [None] * len(rows)


def folded(batch: Batch, is_folded: list[bool], *, note: str) -> Batch:
    """Takes rows out and counts them as merged. The note gets their number."""
    if not (count := sum(is_folded)):
        return batch
    rows = batch.parsed.rows.filter(pa.array([not flag for flag in is_folded]))
    parsed = remarked(replace(batch.parsed, rows=rows), (f"{note}: {count:,}.",))
    return replace(batch, parsed=parsed, merged_rows=batch.merged_rows + count)
