"""Reading what a user says that a log covers."""

import json
import math
import re
from collections.abc import Sequence
from datetime import datetime
from difflib import get_close_matches

from gridward.engine.errors import InputError
from gridward.etl.loading.preparing import folded
from gridward.etl.reading.spans import span_of
from gridward.schema.sql import Connection, fetch_column
from gridward.schema.store import utc_now
from gridward.schema.views.coverage import FILTERED

Words = str | Sequence[str]
Ends = tuple[datetime | None, datetime | None]
"""None where it is left to the guess."""

MOST_PERIODS = 200
_CONDITION = re.compile(r"(\w+)\s*(<=|>=|=|<|>)\s*(.+)", re.DOTALL)
_COLUMNS = {name: name for name in FILTERED} | {
    "class": "asset_class",
    "substation": "substation_id",
    "asset": "asset_id",
}


def items_of(words: Words | None, separator: str) -> list[str]:
    """
    >>> items_of(["1999, 2001..2003", "2010"], ","), items_of(None, ",")
    (['1999', '2001..2003', '2010'], [])
    """
    texts = [words] if isinstance(words, str) else words or ()
    return [item.strip() for text in texts for item in text.split(separator) if item.strip()]


def periods_in(texts: Sequence[str], timezone: str | None) -> list[Ends]:
    """Each takes in the whole of its last year, month or day."""
    if len(texts) > MOST_PERIODS:
        raise InputError(f"A log covers at most {MOST_PERIODS} periods. Join them, as 2015..2024.")
    return [_period(text, timezone) for text in texts]


def _period(text: str, timezone: str | None) -> Ends:
    first, last = text.split("..", 1) if ".." in text else (text, text)
    try:
        since = span_of(first, timezone)[0] if first.strip() or not last.strip() else None
        until = span_of(last, timezone)[1] if last.strip() else None
    except ValueError:
        raise InputError(
            f'"{text}" is not a period. Write 1999, 2015..2024 or 2015-03-01..2016-06-30, or '
            "2015.. for a log that goes on."
        ) from None
    if since and until and since >= until:
        raise InputError(f'The period "{text}" ends before it begins. Turn it round.')
    if since and since >= utc_now():
        raise InputError(f'The period "{text}" has not begun, so no log covers it yet.')
    return since, until


def asset_filter(connection: Connection, conditions: Sequence[str]) -> str:
    """The JSON of `stated_coverage.asset_filter`. An asset must meet all the conditions."""
    found: dict[str, object] = {}
    for text in conditions:
        if text.lower() == "all":
            continue
        parts = _CONDITION.fullmatch(text)
        name, sign, value = parts.groups() if parts else ("class", "=", text)
        if name == "voltage_kv":
            given: dict[str, object] = dict(_voltages(sign, value))
        elif name in _COLUMNS and sign == "=":
            column = _COLUMNS[name]
            given = {column: _spelt(connection, column, items_of(value, "|"))}
        else:
            raise InputError(
                f'"{text}" does not say which assets a log covers. Write all, class=line|cable, '
                "voltage_kv>=200, or the same with substation, region or asset."
            )
        if given.keys() & found.keys():
            raise InputError(f'"{text}" repeats a condition. Join its values, as in line|cable.')
        found |= given
    return json.dumps(found, sort_keys=True, ensure_ascii=False)


def _voltages(sign: str, text: str) -> dict[str, float]:
    try:
        kv = float(text.lower().removesuffix("kv"))
    except ValueError:
        kv = math.nan
    if not math.isfinite(kv):
        raise InputError(f'voltage_kv is compared with a number of kV, not "{text}".')
    kv = {">": math.nextafter(kv, math.inf), "<": math.nextafter(kv, -math.inf)}.get(sign, kv)
    return {end: kv for end, unless in (("from_kv", "<"), ("to_kv", ">")) if unless not in sign}


def _spelt(connection: Connection, column: str, values: list[str]) -> list[str]:
    """Refuses a word that no asset has: a slip would leave assets out without a sign."""
    query = f"SELECT DISTINCT {column} FROM register WHERE {column} IS NOT NULL ORDER BY 1"
    known = fetch_column(connection, query)
    exact, found = set(known), set()
    for value in values or [""]:
        same = [value] if value in exact else [w for w in known if folded(w) == folded(value)]
        if not same:
            close = get_close_matches(value, known[:10_000], n=3, cutoff=0.4) or known[:3]
            some = f" There are, for example, {', '.join(close)}." if close else ""
            raise InputError(f'No asset has the {column} "{value}".{some}')
        found.update(same)
    return sorted(found)
