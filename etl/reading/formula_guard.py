"""A spreadsheet runs a CSV cell that starts like a formula, unless an apostrophe leads it."""

import re

# Text with apostrophes of its own gets one more, so that reading takes none of them away.
_FORMULA = re.compile(r"'* *[-=+@\t\r]")
GUARDED = f"^'({_FORMULA.pattern})"
"""Matches the start of a guarded text, with what follows the guard as its group."""


def guarded(text: str) -> str:
    """
    >>> print(guarded("=1+1"), guarded("'+A1"), guarded("T-1"))
    '=1+1 ''+A1 T-1
    """
    return f"'{text}" if _FORMULA.match(text) else text
