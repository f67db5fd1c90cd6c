"""What the workspace calls its asset classes and other codes, on pages and in reports."""

import re
from collections.abc import Iterable, Mapping
from functools import partial

from gridward.app.export.names import spoken
from gridward.engine.diagnostics import Diagnostic
from gridward.schema.sql import Row

LISTED_CODES = """SELECT code, CASE WHEN count(DISTINCT label) = 1 THEN min(label) END AS label
    FROM (
        SELECT code, label FROM codes UNION SELECT asset_class, label FROM asset_classes
        UNION SELECT pool, NULL FROM asset_classes WHERE pool IS NOT NULL
    ) GROUP BY code"""
_CODE = re.compile(r"(?<![^\s(])[a-z]+(?:_[a-z]+)+(?=[.,:;)]?(?: |$))|^[a-z]+(?=[,:] )")


def labels_of(listed_codes: Iterable[Row]) -> dict[str, str]:
    """A code with no label, or with several, is spelt out."""
    return {row["code"]: row["label"] or spoken(row["code"]).capitalize() for row in listed_codes}


def has_codes(message: str) -> bool:
    return bool(_CODE.search(message))


def labelled(message: str, labels: Mapping[str, str]) -> Diagnostic:
    """A sentence that names codes as the tables beside it do. Ids that hold a code stay.

    >>> labelled("bus_a: S1-bus_a is a bus_a.", {"bus_a": "Main bus"})
    'Main bus: S1-bus_a is a main bus.'
    >>> labelled("line, bus_a: Too few.", {"line": "Line", "bus_a": "Main bus"})
    'Line, main bus: Too few.'
    """

    def label(found: re.Match[str]) -> str:
        text = labels.get(found[0], found[0])
        is_plain_word = text[1:2].islower()
        return text[0].lower() + text[1:] if found.start() and is_plain_word else text

    return Diagnostic.of(message).edited(partial(_CODE.sub, label))
