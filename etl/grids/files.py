"""Which files make up one grid. A refresh asks every time, so nothing heavy is imported."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from gridward.engine.errors import InputError
from gridward.etl.listing import data_files_in

TABLES = {
    "grid": "grid",
    "buses": "grid-buses",
    "branches": "grid-branches",
    "units": "grid-units",
    "links": "grid-links",
    "profiles": "grid-profiles",
}
"""The files of a grid's folder, and the kind of row in each."""
RATES_PREFIX = "r_"
LOADS = "system_loads"

_OTHER_NAMES = {
    "bus": "buses",
    "nodes": "buses",
    "branch": "branches",
    "lines": "branches",
    "gen": "units",
    "gens": "units",
    "generators": "units",
    "profile": "profiles",
}


def stem_of(name: str) -> str:
    """
    >>> stem_of("case9.m.gz"), stem_of("north.tar.gz"), stem_of("winter 2.1.csv")
    ('case9', 'north', 'winter 2.1')
    """
    return Path(re.sub(r"(?i)\.(gz|gzip|bz2|xz)$", "", name)).stem


def table_in(name: str) -> str | None:
    """Which table a file or a sheet holds, by its name.

    >>> table_in("Buses.xlsx"), table_in("gen.csv"), table_in("notes.txt")
    ('buses', 'units', None)
    """
    stem = stem_of(name).strip().lower()
    return stem if stem in TABLES else _OTHER_NAMES.get(stem)


def is_case_name(name: str) -> bool:
    return re.search(r"(?i)\.m(\.(gz|gzip|bz2|xz))?$", name) is not None


def files_of_grid(path: Path) -> list[Path]:
    """A folder's files, or a file with the rates and loads that lie beside it."""
    if path.is_dir():
        return data_files_in(path)
    beside: dict[str, Path] = {}
    with suppress(OSError):  # one may be allowed to read a file, and not to list its folder
        beside = {other.name.lower(): other for other in data_files_in(path.parent)}
    if rates := beside.get(RATES_PREFIX + path.name.lower()):
        return [path, rates, *(other for name, other in beside.items() if stem_of(name) == LOADS)]
    return [path]


def grids_among(paths: Iterable[Path]) -> list[list[Path]]:
    """The paths by grid. Tables that lie in one folder belong together, and a case stands alone."""
    grids: list[list[Path]] = []
    loose: dict[Path, list[Path]] = defaultdict(list)
    for path in dict.fromkeys(paths):
        if path.is_dir():
            grids += [[case] for case in _cases_in(path)] or [[path]]
        elif _is_table(path) or stem_of(path.name).lower() in ("dc_branch", "notice"):
            loose[path.parent].append(path)
        else:
            grids.append([path])
    companions = {
        other for (first,) in grids if first.is_file() for other in files_of_grid(first)[1:]
    }
    return [grid for grid in grids if grid[0] not in companions] + list(map(sorted, loose.values()))


def write_folder(folder: Path, texts: Mapping[str, str]) -> list[Path]:
    """Never over a file that is there."""
    paths = [folder / f"{table}.csv" for table in texts]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise InputError(f"{folder} has files in it already. Name a new folder.")
        for path, text in zip(paths, texts.values(), strict=True):
            path.write_text(text, "utf-8")
    except OSError as error:
        raise InputError(f"Cannot write {folder}: {error.strerror}.") from error
    return paths


def _is_table(path: Path) -> bool:
    # A lone "grid.zip" or "grid.m" is a whole grid.
    if table_in(path.name) == "grid":
        return any(path.parent.glob("[Bb]us*.*")) and path.suffix.lower() in (".csv", ".xlsx")
    return table_in(path.name) is not None and not is_case_name(path.name)


def _cases_in(folder: Path) -> Sequence[Path]:
    """None where the folder has tables of its own."""
    with suppress(OSError):
        files = data_files_in(folder)
        if not any(map(_is_table, files)):
            return [file for file in files if is_case_name(file.name)]
    return []
