"""Where a source's file lies, and where it comes in `gridward.toml`."""

import os
import re
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import NamedTuple


class Entry(NamedTuple):
    """A `[[sources]]` block."""

    name: str
    """Its name, or else its path."""
    number: int


@dataclass(frozen=True, kw_only=True)
class Origin:
    """How a file came to be loaded."""

    folder: Path = Path()
    """The workspace."""
    name: str | None = None
    """What the user calls its source."""
    entry: Entry | None = None

    def has_lost(self, place: str) -> bool:
        return not (self.folder / place.partition(" + ")[0]).exists()


def differ_only_in_digits(one: str, other: str, *, anywhere: bool = False) -> bool:
    """
    >>> differ_only_in_digits("2025/register_2025-12-31.csv", "2026/Register (2).xlsx")
    True
    >>> differ_only_in_digits("erp/assets.csv", "gis/assets.csv")
    False
    """

    def letters(place: str) -> str:
        path = PurePath(place)
        return re.sub(r"[\d\W_]+", "", f"{'' if anywhere else path.parent}{path.stem}".casefold())

    return letters(one) == letters(other)


def place_of(paths: str, folder: Path) -> str:
    """Relative to the workspace where it can be, so that the workspace can be moved."""
    inside = f"{folder.resolve()}{os.sep}"
    return " + ".join(Path(path.removeprefix(inside)).as_posix() for path in paths.split(" + "))


def sort_name_of(place: str) -> str:
    """
    >>> sorted(["week-10.csv", "week-9.csv"], key=sort_name_of)
    ['week-9.csv', 'week-10.csv']
    """
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), place)
