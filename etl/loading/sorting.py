"""Sorting files of mixed kinds into the parts that are read as one, in loading order."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from itertools import islice
from pathlib import Path, PurePosixPath

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.etl.formats.grids import pypsa
from gridward.etl.geography import map_parts
from gridward.etl.grids.files import files_of_grid, is_pypsa_name, stem_of, table_in, twins_among
from gridward.etl.kinds import KINDS, kind_named
from gridward.etl.listing import data_files_in
from gridward.etl.loading.files import ParsedFile
from gridward.etl.loading.recognition import recognised
from gridward.etl.reading import limits
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.sites import Sites

LEFT_OUT = "none"
"""In place of a kind, for a file that is not to be read."""

_PROSE = re.compile(r"(?i)(readme|licen[cs]e|notice|copying)(\.txt)?|.+\.(md|rst)")
_KINDS_OF_ASSETS = ("towers", "masts", "substations", "grid-buses")


@dataclass(frozen=True, kw_only=True)
class Item:
    """A file with those that belong to it, or one sheet of a workbook."""

    name: str
    """Its path from the folder that was named, and for a sheet `#` and the sheet's name."""
    paths: tuple[Path, ...]
    kinds: tuple[str, ...] = ()
    publisher: str = ""
    sheet: str | None = None
    refusal: str = ""
    twin_of: str = ""
    """The MATPOWER case of the same name, for whose sake it is left out."""

    @property
    def kind(self) -> str | None:
        return self.kinds[0] if len(self.kinds) == 1 else None

    def is_called(self, pattern: str) -> bool:
        names = (self.name, PurePosixPath(self.name).name, self.paths[0].name)
        return any(name == pattern or fnmatchcase(name, pattern) for name in names)


def items_in(paths: Sequence[Path]) -> list[Item]:
    """A folder stands for its files, and for those of the folders in it."""
    names: dict[Path, str] = {}
    try:
        for path in paths:
            for file in islice(_files_under(path), limits.MEMBERS + 1):
                name = path.name if file == path else file.relative_to(path).as_posix()
                names.setdefault(file.absolute(), name)
            limits.refuse_above(limits.MEMBERS, len(names), source=str(path), what="files")
    except OSError as error:
        raise InputError(f"Cannot read {error.filename}: {error.strerror}.") from error
    by_folder: dict[Path, dict[Path, str]] = defaultdict(dict)
    for file, name in names.items():
        by_folder[file.parent][file] = name
    return [item for neighbours in by_folder.values() for item in _items_of(neighbours)]


def as_told(items: Sequence[Item], kinds: Mapping[str, str]) -> list[Item]:
    """`kinds` has names or patterns. Of several that fit an item, the last holds."""
    items = list(items)
    for pattern, kind in kinds.items():
        if kind != LEFT_OUT:
            kind_named(kind)
        places = [place for place, item in enumerate(items) if item.name == pattern] or [
            place for place, item in enumerate(items) if item.is_called(pattern)
        ]
        if not places:
            raise InputError(phrase("{kinds}: no file is called $pattern.", pattern=pattern))
        for place in places:
            items[place] = replace(items[place], kinds=(kind,), refusal="", twin_of="")
    return items


def in_parts(items: Sequence[Item]) -> list[list[Item]]:
    """Those of known kind, each after what it refers to. A publisher's files stay together."""
    parts = defaultdict(list)
    for place, item in enumerate(items):
        if item.kind in KINDS:
            parts[item.kind, item.publisher or place].append(item)
    order = list(KINDS)
    return sorted(parts.values(), key=lambda part: order.index(part[0].kinds[0]))


def sites_with(sites: Sites, files: Sequence[ParsedFile]) -> Sites:
    """As they will be once these files are stored."""

    def places(stored: Floats, kinds: Sequence[str]) -> Floats:
        tables = [b.parsed.rows for file in files for b in file.batches if b.kind in kinds]
        coming = [
            np.column_stack([rows["latitude"].to_numpy(), rows["longitude"].to_numpy()])
            for rows in tables
            if {"latitude", "longitude"} <= set(rows.column_names)
        ]
        both = np.concatenate([stored, *coming]).astype(float)
        return np.unique(both[np.isfinite(both).all(axis=1)], axis=0)

    return Sites(
        assets=places(sites.assets, _KINDS_OF_ASSETS), stations=places(sites.stations, ["stations"])
    )


def _files_under(path: Path) -> Iterator[Path]:
    if not path.is_dir() or map_parts.is_geodatabase(path):
        yield path
        return
    yield from (file for file in data_files_in(path) if ".duckdb." not in file.name)
    # A workspace's own folders hold copies of what it has.
    own = ("backups", "uploads") if (path / "store.duckdb").exists() else ()
    for inner in sorted(path.iterdir()):
        is_hidden = inner.name.startswith((".", "__MACOSX")) or ".duckdb." in inner.name
        if inner.is_dir() and not (is_hidden or inner.is_symlink() or inner.name in own):
            yield from _files_under(inner)


def _items_of(names: Mapping[Path, str]) -> list[Item]:
    """Of the files of one folder."""
    files = map_parts.without_sidecars(list(names))
    sidecars = sorted(names.keys() - set(files))
    belonging = {file: [other for other in sidecars if _is_beside(other, file)] for file in files}
    belonging |= {file: files_of_grid(file)[1:] for file in files if ".m" in file.suffixes}
    tables = _tables_of_a_grid(files)
    twins = twins_among(files)
    taken = {*tables, *twins, *(other for others in belonging.values() for other in others)}
    items = [
        item
        for file in files
        if file not in taken
        for item in _recognised(names[file], file, belonging.get(file, []))
    ]
    items += [
        Item(name=names[file], paths=(file,), kinds=(LEFT_OUT,), twin_of=f"{stem_of(file.name)}.m")
        for file in twins
    ]
    if not tables:
        return items
    # What is nothing by itself may be one of the grid's further tables.
    further = [item for item in items if not (item.kinds or item.refusal or item.sheet)]
    paths = (*tables, *(item.paths[0] for item in further))
    grid = Item(name=names[tables[0]], paths=paths, kinds=("grid",))
    return [grid, *(item for item in items if item not in further)]


def _is_beside(other: Path, file: Path) -> bool:
    return file.suffix.lower() in (".shp", ".gpkg") and map_parts.is_sidecar(other.name, file.name)


def _tables_of_a_grid(files: Sequence[Path]) -> list[Path]:
    of_pypsa = [file for file in files if is_pypsa_name(file.name)]
    with suppress(OSError):  # a file that cannot be opened is refused by itself
        if pypsa.recognises([SourceFile(file.name, file) for file in of_pypsa]):
            return of_pypsa
    tables = [file for file in files if table_in(file.name) and ".m" not in file.suffixes]
    if any(stem_of(file.name).lower().startswith("branch") for file in tables):
        tables = [file for file in tables if stem_of(file.name).lower() != "lines"]
    return tables if len(tables) > 1 and recognised(tables).kinds == ("grid",) else []


def _recognised(name: str, file: Path, belonging: Sequence[Path]) -> list[Item]:
    item = Item(name=name, paths=(file, *belonging))
    if _PROSE.fullmatch(file.name):
        return [replace(item, kinds=(LEFT_OUT,))]
    found = recognised(map_parts.files_of_map(file))
    return [
        replace(item, name=f"{name}#{sheet}", sheet=sheet, kinds=kinds)
        for sheet, kinds in found.sheets.items()
    ] or [replace(item, kinds=found.kinds, publisher=found.publisher, refusal=found.refusal)]
