"""What GDAL leaves open of a shapefile: its text's encoding, and whether its parts are a pair."""

import re
import shutil
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any

from gridward.engine.errors import InputError
from gridward.etl.geography.gdal import damaged
from gridward.etl.reading import limits
from gridward.etl.reading.encoding import encoding_of, start_of
from gridward.etl.reading.findings import Findings
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile

UNCHANGED = "ISO-8859-1"
"""In this encoding GDAL hands over every byte as it is."""
_NO_CODE_PAGE = (b"\x00", b"\x57")  # the second means that of whichever computer wrote it
_LENGTH = slice(24, 28)
_INDEX_HEADER_BYTES, _INDEX_BYTES_A_SHAPE = 100, 8


def copy_to(
    path: Path,
    file: SourceFile,
    sidecars: Sequence[SourceFile],
    options: ReadOptions,
    findings: Findings,
) -> tuple[str | None, str | None]:
    """Returns the system, and the encoding unless GDAL knows it from the .dbf's own mark."""
    parts = {".shp": file}
    for other in sidecars:
        if parts.setdefault(PurePath(other.name).suffix.lower(), other).path != other.path:
            raise InputError(f"Two files are named {other.name}. Import them one by one.")
    for part in parts.values():
        size_bytes = part.path.stat().st_size
        limits.refuse_above(limits.MAP_BYTES, size_bytes, source=part.name, what="bytes in a map")
    if ".dbf" not in parts:
        stem = PurePath(file.name).stem
        raise InputError(f"{file.name} lacks its attributes. Put {stem}.dbf beside it.")
    shutil.copyfile(parts[".dbf"].path, path.with_suffix(".dbf"))
    shapes = bytearray(file.path.read_bytes())
    # Some programs leave the length in the header as it was when the file was begun.
    shapes[_LENGTH] = max(shapes[_LENGTH], bytearray((len(shapes) // 2).to_bytes(4)))
    path.write_bytes(shapes)
    system, code_page = (
        start_of(replace(parts[suffix], encoding=None), 1 << 16).strip() if suffix in parts else ""
        for suffix in (".prj", ".cpg")
    )
    code_page = re.sub(
        r"(?i)^(ansi |oem )?(?=\d+$)", "cp", re.sub("^8859-?", "iso8859-", code_page)
    )
    encoding = _encoding(parts[".dbf"], options.encoding or code_page, path.parent, findings)
    return system or None, encoding


def _encoding(table: SourceFile, stated: str, folder: Path, findings: Findings) -> str | None:
    content = table.path.read_bytes()
    records = content[int.from_bytes(content[8:10], "little") :]
    # Many programs write UTF-8 under whatever mark they always set.
    is_utf8 = records.decode(errors="ignore").encode() == records
    if not (stated or is_utf8) and content[29:30] not in _NO_CODE_PAGE:
        return None
    words = replace(table, path=folder / "words")
    words.path.write_bytes(b"\n".join(re.findall(rb"[^\x00-\x20]+", records)))
    return encoding_of(words, stated or None, findings)


def decoded(cell: Any, encoding: str | None) -> Any:
    if encoding and isinstance(cell, str) and not cell.isascii():
        return cell.encode(UNCHANGED, "replace").decode(encoding, "replace")
    return cell


def refuse_unless_paired(source: str, path: Path) -> None:
    """GDAL would give shapes the attributes of another file, as far as they go."""
    if not path.with_suffix(".shx").exists():  # which GDAL has made anew, if it could
        raise damaged(source, "its shapes cannot be counted")
    shapes = (path.with_suffix(".shx").stat().st_size - _INDEX_HEADER_BYTES) // _INDEX_BYTES_A_SHAPE
    records = int.from_bytes(SourceFile(source, path.with_suffix(".dbf")).head(8)[4:], "little")
    if shapes != records:
        raise damaged(f"{source} or its .dbf", f"{shapes:,} shapes for {records:,} records")
