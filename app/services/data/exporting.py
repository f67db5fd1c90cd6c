"""Writing an answer to a file, which for a map takes the store's coordinates."""

from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow as pa

from gridward.app.core.folder import Folder, PathLike
from gridward.app.export import files
from gridward.app.export.geography import Geography, read_geography
from gridward.app.services.pages import is_page, write_page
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


def geography_of(workspace: Folder) -> Geography:
    with workspace._store.reading() as connection:
        return read_geography(connection)


def _as_table(frame: "pd.DataFrame") -> pa.Table:
    """An index with a name, as after a `groupby`, is a column too."""
    return pa.Table.from_pandas(frame, preserve_index=any(frame.index.names))
