"""Writing an answer to a file, which for a map takes the store's coordinates."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow as pa

from gridward.app.core.folder import Folder, PathLike
from gridward.app.core.registry import STUDIES
from gridward.app.export import files
from gridward.app.export.geography import Geography, read_geography
from gridward.engine.errors import InputError
from gridward.schema.atomic import replacing
from gridward.schema.results.base import Report, Result

if TYPE_CHECKING:
    import pandas as pd


def export(
    workspace: Folder,
    answer: "Report | pd.DataFrame",
    path: PathLike,
    *,
    table: str | None = None,
) -> Report:
    """Write a result, or the rows of a query, as `--output` does.

    The path ends in .csv, .json, .parquet, .xlsx, .geojson or .gpkg. `table` names the one table of
    a result to write. On a map, rows lie where the workspace now has their lines and towers.
    A storm's briefing also takes .html, and is then one page to print.
    """
    if isinstance(answer, Result) and is_page(answer.study, Path(path), table):
        write_page(answer, Path(path))
        return Report(verdict=f"Wrote {path}.")
    rows = answer if isinstance(answer, Report | pa.Table) else _as_table(answer)
    warnings = files.save(rows, Path(path), table=table, geography=lambda: geography_of(workspace))
    return Report(verdict=f"Wrote {path}.", warnings=warnings)


def is_page(study: str | None, path: Path, table: str | None) -> bool:
    """Whether this file is to be the study's page. Ask before the run, to refuse a wrong one."""
    if not (study and STUDIES[study].page) or path.suffix.lower() in files.SUFFIXES:
        return False
    if path.suffix.lower() != ".html":
        raise InputError(
            f"Cannot tell a format from {path.name}. End it in .html for the page, which a browser "
            f"prints or saves as PDF, or in {', '.join(files.SUFFIXES)} for the figures."
        )
    if table is not None:
        raise InputError("A page is no table.", fix="Leave out {table}, or name a .csv file.")
    files.check_folder(path)
    return True


def write_page(result: Result, path: Path) -> None:
    page = import_module(f"gridward.app.report.{STUDIES[result.study].page}").page_of(result)
    try:
        with replacing(path) as partial:
            partial.write_text(page, "utf-8")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error


def geography_of(workspace: Folder) -> Geography:
    with workspace._store.reading() as connection:
        return read_geography(connection)


def _as_table(frame: "pd.DataFrame") -> pa.Table:
    """An index with a name, as after a `groupby`, is a column too."""
    return pa.Table.from_pandas(frame, preserve_index=any(frame.index.names))
