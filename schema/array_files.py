"""Arrays too large for the database: files named by their SHA-256, in a folder beside it.

A file never changes. It is written before the row that names it, and removed only after it.
"""

import hashlib
import re
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from gridward.schema.atomic import replacing
from gridward.schema.sql import Connection, fetch_column, fetch_value

SUFFIX = ".arrow"
_NAME = re.compile(r"[0-9a-f]{64}\.arrow")


def folder_of(database: Path) -> Path:
    """Of the store, or of a backup."""
    return database.with_name(f"{database.name}.arrays")


def folder_in_use(connection: Connection) -> Path:
    query = "SELECT path FROM duckdb_databases() WHERE database_name = current_database()"
    return folder_of(Path(fetch_value(connection, query)))


def files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("*") if _NAME.fullmatch(path.name))


def is_whole(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return path.name == hashlib.file_digest(file, "sha256").hexdigest() + SUFFIX
    return False


def lacking(connection: Connection, *folders: Path) -> list[str]:
    """The storms whose file is needed, now or after an undo, and is whole in no folder."""
    needed = connection.execute(
        """SELECT DISTINCT array_file, storm_id FROM raw_wind_grids JOIN loads USING (load_id)
        WHERE stands OR status <> 'undone'"""
    ).fetchall()
    return sorted({storm for name, storm in needed if not any(is_whole(f / name) for f in folders)})


def unused(connection: Connection, folder: Path) -> list[Path]:
    named = fetch_column(connection, "SELECT DISTINCT array_file FROM raw_wind_grids")
    return [path for path in files_in(folder) if path.name not in named]


def copy_all(source: Path, target: Path, *, sharing: Iterable[Path] = ()) -> None:
    """Between folders. A whole file in one of those `sharing` is linked, and takes no room."""
    others = list(sharing)
    for path in files_in(source):
        if is_whole(copy := target / path.name) or (copy.exists() and not is_whole(path)):
            continue
        target.mkdir(exist_ok=True)
        if not any(_linked(other / path.name, copy) for other in others):
            with replacing(copy) as partial:
                shutil.copyfile(path, partial)


def _linked(original: Path, link: Path) -> bool:
    with suppress(OSError):  # not every file system has links
        if is_whole(original):
            link.hardlink_to(original)
    return link.exists() and is_whole(link)
