"""The files in a folder that hold data, as against hidden, unfinished and system files."""

import os
import stat
from pathlib import Path

_UNFINISHED = (".part", ".partial", ".filepart", ".crdownload", ".download", ".tmp", ".temp", "~")
_NOT_DATA = ("thumbs.db", "desktop.ini", "gridward.toml")
_DATABASES = (".duckdb", ".duckdb.wal")


def data_files_in(folder: Path) -> list[Path]:
    return sorted(filter(is_data, folder.iterdir()))


def is_data(path: Path) -> bool:
    name = path.name.lower()
    if name.startswith((".", "~$")) or name.endswith(_UNFINISHED + _DATABASES) or name in _NOT_DATA:
        return False
    if not path.is_file() or path.with_name(f"{path.name}.part").exists():  # Firefox's placeholder
        return False
    return os.name != "nt" or not _is_hidden_on_windows(path)


def _is_hidden_on_windows(path: Path) -> bool:
    return bool(getattr(path.stat(), "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN)
