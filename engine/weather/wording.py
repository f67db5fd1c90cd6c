"""Numbers and lists as they appear in notes and warnings."""

from collections.abc import Sequence
from typing import SupportsFloat


def counted(number: SupportsFloat, noun: str) -> str:
    """
    >>> counted(1, "year"), counted(8760, "reading")
    ('1 year', '8,760 readings')
    """
    whole = round(float(number))
    return f"{whole:,} {noun}{'' if whole == 1 else 's'}"


def listed(items: Sequence[str], *, at_most: int = 8) -> str:
    """
    >>> listed(["a", "b", "c"], at_most=2)
    'a, b and 1 more'
    """
    more = f" and {len(items) - at_most} more" if len(items) > at_most else ""
    return ", ".join(items[:at_most]) + more
