"""Reading a file into checked rows. It needs no store, so it happens outside the lock."""

import codecs
import hashlib
import json
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Self

import pyarrow as pa

from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.engine.errors import InputError
from gridward.etl.formats import grids, outages, towers, tracks, wind_grids
from gridward.etl.formats.base import Batch
from gridward.etl.formats.condition import read_records
from gridward.etl.formats.tracks.tables import read_tracks
from gridward.etl.geography import map_parts
from gridward.etl.grids.files import files_of_grid, grids_among, is_case, stem_of
from gridward.etl.kinds import KINDS, kind_named
from gridward.etl.kinds.base import Kind
from gridward.etl.kinds.condition import RECORDS
from gridward.etl.listing import data_files_in
from gridward.etl.loading.known_formats import published_format, readable
from gridward.etl.reading import gusts
from gridward.etl.reading.archives import unpacked
from gridward.etl.reading.checks import checked
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.parsed import Parsed
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import MissingColumnsError, read_table
from gridward.etl.sites import Sites

_FILES_NAMED = 5


@dataclass(frozen=True, kw_only=True)
class ParsedFile:
    """All that one load will store."""

    kind: str
    name: str
    source: str
    """The full path; of several files, all, with " + " between."""
    sha256: str
    batches: Sequence[Batch]
    options: ReadOptions = field(default_factory=ReadOptions)
    origin: str = "file"
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def options_json(self) -> str:
        options = asdict(self.options).items()
        given = {name: value for name, value in options if value or value is False}
        return json.dumps(given, sort_keys=True, ensure_ascii=False)

    @property
    def code_page(self) -> str | None:
        """What the user gave or the reader assumed, if that is one for all, and not Unicode."""
        doubts = (doubt for batch in self.batches for doubt in batch.parsed.doubts)
        names = {doubt.assumed for doubt in doubts if doubt.option == "encoding"}
        if self.options.encoding:
            with suppress(LookupError):  # a workbook has no use for it, and does not check it
                names = {codecs.lookup(self.options.encoding).name}
        return next((name for name in names if len(names) == 1 and "utf" not in name), None)

    def keep_arrays(self, folder: Path) -> None:
        """Once nothing can refuse the load, and before it is committed."""
        for batch in self.batches:
            if batch.arrays:
                batch.arrays.keep_in(folder)

    def renamed(self, name: str) -> Self:
        """For a file whose path means nothing, such as a temporary one."""
        batches = [
            replace(batch, parsed=replace(batch.parsed, source=name)) for batch in self.batches
        ]
        return replace(self, name=name, source=name, batches=batches)


def in_groups(kind_name: str, paths: Sequence[Path]) -> list[list[Path]]:
    """Files that make one load: a grid's, maps of towers and of their lines, or ATCF decks."""
    if kind_name == "grid":
        return grids_among(paths)
    if kind_name == "tracks":
        return _decks_together(paths)
    if kind_name != "towers" or len(paths) < 2:
        return [[path] for path in paths]
    maps = set()
    for path in paths:
        with suppress(InputError), unpacked(map_parts.files_of_map(path)[0]) as members:
            maps |= {path} if towers.MAPS.recognises(members) else set()
    others = [
        [path]
        for path in paths
        if not any(path == m or map_parts.is_sidecar(path.name, m.name) for m in maps)
    ]
    return [sorted(maps, key=lambda path: path.name), *others] if maps else others


def _decks_together(paths: Sequence[Path]) -> list[list[Path]]:
    """An archive of best tracks comes as a file for each storm. A folder stands for its files."""
    decks: list[Path] = []
    others: list[Path] = []
    for path in paths:
        inside = data_files_in(path) if path.is_dir() else []
        for each in inside or [path]:
            is_deck = False
            with suppress(InputError), unpacked(each) as members:
                is_deck = tracks.ATCF.recognises(members)
            (decks if is_deck else others).append(each)
    return [*[decks] * bool(decks), *([path] for path in others)]


def parse_file(
    kind_name: str,
    path: Path,
    options: ReadOptions,
    *,
    along_with: Sequence[Path] = (),
    sites: Sites | None = None,
    last_code_page: str | None = None,
) -> ParsedFile:
    kind, named = kind_named(kind_name), [path, *along_with]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    try:
        paths = [each for one in named for each in _files_for(kind, one)]
        if kind.name == "grid":  # tables that are named one by one make the grid of their folder
            named = [path.parent if along_with and not is_case(path) else path]
        before = list(map(_size_and_time, paths))
        with ThreadPoolExecutor(1) as pool, ExitStack() as stack:
            members = [
                replace(member, encoding=options.encoding, last_code_page=last_code_page)
                for each in paths
                for member in stack.enter_context(unpacked(each))
            ]
            members, unread = readable(_name_of(named[0]), members)
            checksum = pool.submit(_sha256, paths)
            if kind.name == "grid":
                stem = _name_of(named[0]) if named[0].is_dir() else stem_of(path.name)
                batches = grids.read_grid_files(members, options, default_id=stem)
            elif wind_grids.is_read_at_sites(kind.name, members) and not _are_tracks(members):
                batches = wind_grids.read_at_sites(kind.name, members, options, path.name, sites)
            else:
                batches, notes, warnings = _read(kind, members, options)
        if kind.name == "outages":
            batches = [outages.with_unknown_ends(batch, options.timezone) for batch in batches]
        if list(map(_size_and_time, paths)) != before:
            raise InputError(f"{path} changed while it was being read. Import it once it is whole.")
        sha256 = checksum.result()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from error
    if kind.name == "grid":  # so that the same bytes under another name count as another grid
        grid_id = batches[0].parsed.rows["grid_id"][0].as_py()
        options = replace(options, values={**options.values, "grid_id": grid_id})
    return ParsedFile(
        kind=kind.name,
        name=name_of_load(named),
        source=" + ".join(str(each.resolve()) for each in named),
        sha256=sha256,
        batches=batches,
        options=options,
        notes=notes,
        warnings=(*unread, *warnings),
    )


def name_of_load(paths: Sequence[Path]) -> str:
    if len(paths) > _FILES_NAMED:
        return f"{paths[0].name} and {len(paths) - 1:,} more"
    return " + ".join(map(_name_of, paths))


def checksum_of(kind_name: str, paths: Sequence[Path]) -> str:
    """As `parse_file` gives it; or nothing, if that would refuse the files."""
    with suppress(InputError, OSError):
        return _sha256([each for path in paths for each in _files_for(KINDS[kind_name], path)])
    return ""


def _files_for(kind: Kind, path: Path) -> list[Path]:
    if kind.name != "grid":
        return map_parts.files_of_map(path)
    if not (paths := files_of_grid(path)):
        raise InputError(f"{path} is a folder with no files in it.")
    return paths


def _are_tracks(members: Sequence[SourceFile]) -> bool:
    return any(format_.recognises(members) for format_ in tracks.FORMATS)


def _name_of(path: Path) -> str:
    return path.resolve().name if path.name in ("", "..") else path.name


def _read(
    kind: Kind, members: Sequence[SourceFile], options: ReadOptions
) -> tuple[list[Batch], tuple[str, ...], tuple[str, ...]]:
    """The batches, with the notes and warnings about the file as a whole."""
    published = published_format(members)
    if published and kind.name in published.kinds:
        batches = [
            replace(batch, parsed=checked(batch.parsed, KINDS[batch.kind].columns))
            for batch in published.read(members, options)
        ]
        return batches, (f"Recognised as {published.name}.",), ()

    batches, left_out = [], []
    columns = towers.TABLE_COLUMNS if kind.name == "towers" else kind.columns
    for member in members:
        try:
            tables = (
                read_tracks(member, options)
                if kind.name == "tracks"
                else read_records(kind, member, options)
                if kind in RECORDS
                else read_table(
                    member, columns, options, keep_other_columns=kind.keeps_other_columns
                )
            )
        except MissingColumnsError as error:
            left_out.append(error.diagnostic)
            continue
        batches += [Batch(kind=kind.name, parsed=_named(kind, t, member)) for t in tables]
    if kind.name == "towers":
        batches = towers.finish_tables(batches, options)
    if gusts.GUST_FACTOR in kind.columns:
        batches = [replace(batch, parsed=gusts.as_means(batch.parsed)) for batch in batches]
    if kind.name == "lines":
        batches = towers.finish_lines(batches)
    if kind.name == "grid-profiles":
        batches = grids.whole_profiles(batches)
    if batches:
        return batches, (), tuple("Not read: " + reason for reason in left_out)
    cause = left_out[0] if left_out else "The archive holds no file."
    if published:
        cause = (
            f"{members[0].name} looks like {published.name}, which holds no {kind.name}. If so, "
            f"import it as {' or '.join(published.kinds)}. Otherwise: " + cause
        )
    raise InputError(cause)


def _named(kind: Kind, parsed: Parsed, file: SourceFile) -> Parsed:
    """Rows that name no group belong to one named after their file."""
    if kind.from_stem is None:
        return parsed
    name, rows, stem = (
        kind.file_names.get(kind.from_stem, kind.from_stem),
        parsed.rows,
        Path(file.name).stem,
    )
    given = rows[name] if name in rows.column_names else pa.nulls(len(rows), pa.string())
    if not given.null_count:
        return parsed
    others = rows.select([other for other in rows.column_names if other != name])
    return replace(
        parsed,
        rows=others.append_column(name, given.fill_null(stem)),
        notes=(
            *parsed.notes,
            Diagnostic(
                "named_after_file",
                f'{name} is "{stem}", after the file.',
                fix=phrase("{values=$name=NAME} changes it.", name=name),
            ),
        ),
    )


def _sha256(paths: Sequence[Path]) -> str:
    digest = hashlib.sha256()
    for path in paths:
        with path.open("rb") as file:
            hashlib.file_digest(file, lambda: digest)
    return digest.hexdigest()


def _size_and_time(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns
