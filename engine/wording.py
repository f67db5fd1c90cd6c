"""Counts and lists as they appear in messages."""

from collections.abc import Sequence
from typing import SupportsFloat


def counted(number: SupportsFloat, noun: str) -> str:
    """
    >>> counted(1, "year"), counted(8760, "reading"), counted(2, "bus")
    ('1 year', '8,760 readings', '2 buses')
    """
    whole = round(float(number))
    return f"{whole:,} {noun if whole == 1 else _plural(noun)}"


def listed(items: Sequence[object], *, most: int = 8) -> str:
    """
    >>> listed([2, 3, 5, 7], most=2)
    '2, 3 and 2 more'
    """
    shown = ", ".join(str(item) for item in items[:most])
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def named(noun: str, names: Sequence[object], *, most: int = 5) -> str:
    """
    >>> named("line", ["A"]), named("branch", [1, 2])
    ('line A', 'branches 1, 2')
    >>> named("line", list("ABCDEFG"))
    'lines A, B, C, D, E and 2 more'
    """
    return f"{_plural(noun) if len(names) > 1 else noun} {listed(names, most=most)}"


def _plural(noun: str) -> str:
    return noun + ("es" if noun.endswith(("ch", "s")) else "s")
