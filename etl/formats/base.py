"""The shape of a publisher's format."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from gridward.etl.arrays import ArrayFile
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.parsed import Parsed
from gridward.etl.reading.source_file import SourceFile


@dataclass(frozen=True, kw_only=True)
class Batch:
    """Rows bound for one import kind."""

    kind: str
    parsed: Parsed
    is_metadata: bool = False
    """Rows that come along, as a station's position does with its record. They are not counted."""
    merged_rows: int = 0
    """Further rows of the file, which the format folded into these."""
    names_its_assets: bool = False
    """An outage log that is published without an inventory, so its assets are derived from it."""
    arrays: ArrayFile | None = None
    """The file that its row names."""


@dataclass(frozen=True, kw_only=True)
class Format:
    """Both functions get every member of an archive, or the one plain file."""

    name: str
    kinds: tuple[str, ...]
    """The `gridward import` kinds that accept it."""
    recognises: Callable[[Sequence[SourceFile]], bool]
    read: Callable[[Sequence[SourceFile], ReadOptions], list[Batch]]
