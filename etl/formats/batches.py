"""What formats share in building their batches."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import fields, replace
from typing import NamedTuple

import pyarrow as pa

from gridward.etl.formats.base import Batch, Format
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.questions import Option, Question, UnsettledError
from gridward.etl.reading.source_file import SourceFile

ANEMOMETER = ("height_m", "averaging_minutes")
"""What `--set` can add to any wind record."""

_FLAGS = {
    "day_first": "day-first/--month-first",
    "columns": "column",
    "units": "unit",
    "codes": "code",
}


def file_by_file(
    name: str,
    *,
    recognises: Callable[[SourceFile], bool],
    read: Callable[[SourceFile, ReadOptions], list[Batch]],
    kinds: tuple[str, ...] = ("weather",),
    takes: Collection[str] = ANEMOMETER,
) -> Format:
    """A format whose files stand alone, so that an archive may hold any number of them.

    `takes` names the options, and the columns of `--set`, that the format has a use for.
    """

    def read_each(files: Sequence[SourceFile], options: ReadOptions) -> list[Batch]:
        batches = [batch for file in files if recognises(file) for batch in read(file, options)]
        if others := [file.name for file in files if not recognises(file)]:
            batches = with_warning(batches, f"Not read, as not {name}: {', '.join(others)}.")
        return with_unused_options(batches, options, takes)

    return Format(
        name=name, kinds=kinds, recognises=lambda files: any(map(recognises, files)), read=read_each
    )


def with_warning(batches: list[Batch], warning: str) -> list[Batch]:
    first, *rest = batches
    parsed = replace(first.parsed, warnings=(*first.parsed.warnings, warning))
    return [replace(first, parsed=parsed), *rest]


def with_unused_options(
    batches: list[Batch], options: ReadOptions, takes: Collection[str]
) -> list[Batch]:
    """An option that the format overrules must not seem to have worked."""
    defaults = ReadOptions()
    given = {
        field.name: _FLAGS.get(field.name, field.name)
        for field in fields(options)
        if field.name != "values" and getattr(options, field.name) != getattr(defaults, field.name)
    } | {name: f"set {name}" for name in options.values}
    if unused := [f"--{flag}" for name, flag in given.items() if name not in takes]:
        return with_warning(batches, f"Ignored {_joined(unused)}, which this format does not take.")
    return batches


def with_columns(rows: pa.Table, columns: Mapping[str, pa.Array]) -> pa.Table:
    return pa.table({name: rows[name] for name in rows.column_names} | dict(columns))


class Unsaid(NamedTuple):
    what: str
    option: Option
    column: str
    flag: str


WHICH_STATION = Unsaid("which station it is from", "values", "station_id", "--set station_id=NAME")


def refuse_unless_told(source: str, unsaid: Sequence[Unsaid]) -> None:
    """Names all that the file leaves open, each with the option that settles it."""
    if unsaid:
        raise UnsettledError(
            f"{source} does not say {_joined([each.what for each in unsaid])}. "
            f"Pass {_joined([each.flag for each in unsaid])}.",
            [
                Question(option=option, column=column, cause=f"{source} does not say {what}.")
                for what, option, column, _ in unsaid
            ],
        )


def _joined(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
