"""Where a source's file lies, and where it comes in `gridward.toml`."""

import os
import re
from pathlib import Path
from typing import NamedTuple


class Entry(NamedTuple):
    """A `[[sources]]` block."""

    name: str
    """Its name, or else its path."""
    number: int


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
