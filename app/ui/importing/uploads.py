"""Uploaded files: read from a temporary folder, and kept in the workspace only once loaded."""

import re
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import Any

from streamlit.runtime.uploaded_file_manager import UploadedFile

from gridward.app.core.folder import Folder
from gridward.app.services.data.importing import store_files
from gridward.app.ui.parts.typed import require_read
from gridward.engine.errors import InputError
from gridward.etl.geography.map_parts import sidecars_beside
from gridward.etl.grids.files import NEEDED, stem_of, table_in
from gridward.etl.loading.files import ParsedFile
from gridward.schema.results.loads import Import


class Uploads:
    def __init__(self, files: Sequence[UploadedFile]) -> None:
        self._files = {PureWindowsPath(file.name).name: file for file in files}
        if len(self._files) < len(files):
            raise InputError("Two of the files have the same name. Rename one, or remove it.")
        self.names = list(self._files)
        self.identity = [file.file_id for file in files]
        self.size_bytes = sum(file.size for file in files)

    def only(self, names: Sequence[str]) -> "Uploads":
        return Uploads([self._files[name] for name in dict.fromkeys(names)])

    @property
    def is_nameless_grid(self) -> bool:
        return len(self.names) > 1 and any(table_in(name) in NEEDED for name in self.names)

    def place(self, kind: str, options: Mapping[str, Any]) -> PurePosixPath:
        """Their folder in the workspace. There a corrected upload is a new version of the file."""
        if kind != "grid":
            return PurePosixPath("uploads", kind)
        # A folder for this grid alone, so that no file of another upload is taken for its own.
        name = options.get("values", {}).get("grid_id") or stem_of(min(self.names, key=len))
        return PurePosixPath("uploads", kind, re.sub(r"[^\w-]", "_", name)[:100] or "grid")

    @contextmanager
    def staged(self, name: str, *, within: Path | None = None) -> Iterator[list[Path]]:
        """The files, in a folder of this name that lasts until the block ends."""
        with TemporaryDirectory(prefix=".gridward-", dir=within) as scratch:
            folder = Path(scratch, name).resolve()
            folder.mkdir()
            for file_name, file in self._files.items():
                try:
                    (folder / file_name).write_bytes(file.getbuffer())
                except (OSError, ValueError) as error:
                    cause = error.strerror if isinstance(error, OSError) else error
                    raise InputError(f"Cannot save the upload {file_name}: {cause}.") from error
            yield [folder / file_name for file_name in self.names]


def load_together(
    workspace: Folder,
    parts: Sequence[tuple[Uploads, Sequence[ParsedFile], PurePosixPath]],
    **how: Any,
) -> Import:
    """Each part has its uploads, what was read of them, and their place in the workspace.

    They are written first, so a full disk stops the load, and put in place after it.
    """
    workspace._require_editor()
    require_read()
    try:
        with ExitStack() as stack:
            staged = [
                stack.enter_context(uploads.staged(place.name, within=workspace.path))
                for uploads, _, place in parts
            ]
            report = store_files(workspace, [f for _, files, _ in parts for f in files], **how)
            for paths, (_, files, place) in zip(staged, parts, strict=True):
                try:
                    _put(paths, workspace.path / place, alone=files[0].kind == "grid")
                except OSError as error:
                    report.warnings.append(f"No copy is kept in {place}: {error.strerror}.")
    except OSError as error:
        raise InputError(
            f"Cannot keep the upload in {workspace.path}: {error.strerror}."
        ) from error
    return report


def as_if_in(folder: Path, file: ParsedFile, *, staged_in: Path) -> ParsedFile:
    return replace(file, source=file.source.replace(str(staged_in), str(folder.resolve())))


def _put(paths: Sequence[Path], folder: Path, *, alone: bool) -> None:
    if alone:
        shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    # The .prj of an earlier shapefile must not pass for that of the new one.
    for stale in [other for path in paths for other in sidecars_beside(folder / path.name)]:
        stale.unlink()
    for path in paths:
        shutil.move(path, folder / path.name)
