"""Saving an answer in the format that the file's extension names."""

from collections.abc import Callable
from pathlib import Path

import pyarrow.parquet

from gridward.app.export import maps
from gridward.app.export.geography import Geography
from gridward.app.export.tables import Answer, main_table, named_table
from gridward.app.export.text_formats import distinct_names, write_csv, write_json
from gridward.engine.errors import InputError
from gridward.schema.atomic import replacing

SUFFIXES = (".csv", ".json", ".parquet", ".xlsx", *maps.SUFFIXES)


def check_target(path: Path) -> None:
    """Called before a study, so that a long run does not end in a wrong file name."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"Cannot tell a format from {path.name}. End it in {', '.join(SUFFIXES)}.")
    check_folder(path)


def check_folder(path: Path) -> None:
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")


def save(
    answer: Answer,
    path: Path,
    *,
    table: str | None = None,
    geography: Callable[[], Geography] = Geography,
) -> list[str]:
    """Returns warnings. Only a map asks for the geography."""
    check_target(path)
    suffix = path.suffix.lower()
    try:
        with replacing(path) as partial:
            if suffix in maps.SUFFIXES:
                return maps.write_map(answer, partial, suffix, geography(), table=table)
            _write(answer if table is None else named_table(answer, table), partial, suffix)
            return []
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error


def _write(answer: Answer, path: Path, suffix: str) -> None:
    if suffix == ".xlsx":
        from gridward.app.export.workbook import write_workbook

        write_workbook(answer, path)
    elif suffix == ".parquet":
        table = main_table(answer)
        pyarrow.parquet.write_table(table.rename_columns(distinct_names(table)), path)
    else:
        with path.open("w", encoding="utf-8", newline="") as stream:
            (write_json if suffix == ".json" else write_csv)(answer, stream)
