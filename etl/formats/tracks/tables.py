"""Tracks in a plain table, which must say over how long its winds are averaged."""

import re
from dataclasses import replace
from pathlib import Path

import pyarrow as pa

from gridward.engine.diagnostics import joined, phrase
from gridward.etl.formats.batches import with_columns
from gridward.etl.formats.tracks.fixes import filled_out, require_wind
from gridward.etl.kinds.tracks import AVERAGING_MINUTES, TRACKS
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import outlines
from gridward.etl.reading.parsed import Parsed
from gridward.etl.reading.questions import Question, UnsettledError
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import MissingColumnsError, read_table

_AVERAGING = "averaging_minutes"
_MINUTES = re.compile(r"(?i)(?<!\d)(\d+)[\W_]?min")
_COLUMNS = [
    replace(column, required=True, may_be_blank=True) if column.name == "wind_speed_ms" else column
    for column in TRACKS.columns
]


def read_tracks(file: SourceFile, options: ReadOptions) -> list[Parsed]:
    """All that the table leaves open is asked at once."""
    try:
        tables = read_table(file, _COLUMNS, options)
    except MissingColumnsError:
        raise
    except UnsettledError as error:
        matched = [outline.matched for outline in outlines(file, [_COLUMNS], options)]
        is_told = _AVERAGING in options.values or any(
            _AVERAGING in each or _MINUTES.search("".join(each.get("wind_speed_ms", ())))
            for each in matched
        )
        if is_told:
            raise
        also = _unsaid(file.name)
        message = joined([error.diagnostic, also.diagnostic], "\n")
        raise UnsettledError(message, [*error.questions, *also.questions]) from None
    return [_finished(table, file) for table in tables]


def _finished(parsed: Parsed, file: SourceFile) -> Parsed:
    rows, notes = filled_out(parsed.rows), parsed.notes
    require_wind(replace(parsed, rows=rows), "Name its column with {columns=wind_speed_ms=HEADER}.")
    if _AVERAGING not in parsed.rows.column_names:
        if not (stated := _MINUTES.search(parsed.headers.get("wind_speed_ms", ""))):
            raise _unsaid(parsed.source)
        rows = with_columns(rows, {_AVERAGING: pa.repeat(float(stated[1]), len(rows))})
        notes = (*notes, f"Winds are {stated[1]}-minute means, as their header says.")
    rows = with_columns(rows, {"archive": rows["archive"].fill_null(Path(file.name).stem)})
    return replace(parsed, rows=rows, notes=notes)


def _unsaid(source: str) -> UnsettledError:
    cause = (
        f"{source} does not say over how many minutes its winds are averaged: 1 for JTWC and NHC, "
        "3 for IMD, and 10 for most others."
    )
    choices = tuple(map(str, AVERAGING_MINUTES))
    return UnsettledError(
        cause + phrase(" Use {values=averaging_minutes=MINUTES}."),
        [Question(option="values", column=_AVERAGING, cause=cause, choices=choices)],
    )
