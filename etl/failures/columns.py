"""The columns by which statistics can be filtered and grouped."""

import json
import re
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.etl.kinds.base import OTHER_COLUMNS
from gridward.etl.kinds.register import ASSETS
from gridward.etl.loading.preparing import folded
from gridward.etl.reading import units
from gridward.etl.reading.columns import Column
from gridward.schema.sql import Connection, fetch_column, fetch_rows, identifier, literal
from gridward.schema.views.register import CLASSIFICATIONS

Owner = Literal["register", "outages"]

_CONDITION = re.compile(r"\s*(.+?)\s*(!=|<=|>=|=|<|>)\s*(.*?)\s*", re.DOTALL)
_AMOUNT = re.compile(r"([-+]?[\d.]+(?:e[-+]?\d+)?)\s*(.*)", re.IGNORECASE)
_SHORT_NAMES = {"class": "asset_class", "substation": "substation_id", "asset": "asset_id"}
_OF_OUTAGES = {
    "end_time": "TIMESTAMP",
    "duration_hours": "DOUBLE",
    "records": "BIGINT",
    **dict.fromkeys(("is_open", "is_momentary", "end_unknown"), "BOOLEAN"),
}


@dataclass(frozen=True)
class Attribute:
    name: str
    owner: Owner
    sql: str
    type: str


def attribute_named(connection: Connection, name: str) -> Attribute:
    """A column of the register or the log, or one of the further columns that files brought."""
    wanted = folded(_SHORT_NAMES.get(name, name))
    known: dict[str, Attribute] = {}
    sources: dict[Owner, str] = {"register": "register", "outages": "outage_records"}
    for owner, view in sources.items():
        for column in fetch_rows(connection, f"DESCRIBE {view}"):
            found = column["column_name"]
            if found != OTHER_COLUMNS and (owner == "register" or found in CLASSIFICATIONS):
                known[folded(found)] = Attribute(
                    found, owner, identifier(found), column["column_type"]
                )
    # Users' own words, such as a corrosion category of "Coastal", keep their groups.
    own = known.pop(wanted) if wanted in map(folded, ASSETS.once_further) else None
    for owner, view in {} if wanted in known else sources.items():
        query = f"SELECT DISTINCT unnest(json_keys({OTHER_COLUMNS})) FROM {view} ORDER BY 1"
        for header in fetch_column(connection, query):
            pointer = literal("/" + header.replace("~", "~0").replace("/", "~1"))
            sql = f"json_extract_string({OTHER_COLUMNS}, {pointer})"
            known.setdefault(folded(header), Attribute(header, owner, sql, "VARCHAR"))
    for found, type_ in _OF_OUTAGES.items():  # a user's own column of that name comes first
        known.setdefault(folded(found), Attribute(found, "outages", f"outages.{found}", type_))
    if own:
        return known.get(wanted, own)
    if wanted not in known:
        close = [known[key].name for key in get_close_matches(wanted, known, n=3, cutoff=0.65)]
        hint = (
            f"Did you mean {' or '.join(close)}?"
            if close
            else phrase("{command:sql 'DESCRIBE register'} lists them.")
        )
        raise InputError(f'Neither assets nor outages have a column "{name}". ' + hint)
    return known[wanted]


def is_own_column(connection: Connection, name: str) -> bool:
    """Whether files brought a column of that name, which then keeps its meaning."""
    try:
        attribute_named(connection, name)
    except InputError:
        return False
    return True


def parts_of(text: str) -> tuple[str, str, str]:
    """A filter's column, operator and value."""
    parts = _CONDITION.fullmatch(text)
    if parts is None:
        raise InputError(f'"{text}" is not a filter. Write COLUMN=VALUE, or use !=, <, <=, >, >=.')
    return parts[1], parts[2], parts[3]


def condition(connection: Connection, text: str) -> tuple[Owner, str] | None:
    """The SQL for a filter such as `voltage_kv>=150`. One without a value is no filter."""
    name, operator, value = parts_of(text)
    attribute = attribute_named(connection, name)
    if not value:
        return None
    if operator in ("=", "!="):
        return attribute.owner, any_of(
            connection, attribute, value.split("|"), negated=operator == "!="
        )
    if attribute.type == "TIMESTAMP":
        return attribute.owner, f"{attribute.sql} {operator} {_typed(connection, attribute, value)}"
    number = _number(attribute, value)
    return attribute.owner, f"TRY_CAST({attribute.sql} AS DOUBLE) {operator} {number!r}"


def any_of(
    connection: Connection, attribute: Attribute, values: list[str], *, negated: bool = False
) -> str:
    constants = ", ".join(_typed(connection, attribute, value.strip()) for value in values)
    return f"({attribute.sql} IN ({constants})) IS {'NOT ' if negated else ''}TRUE"


def _typed(connection: Connection, attribute: Attribute, value: str) -> str:
    if attribute.type == "VARCHAR":
        return ", ".join(map(literal, _spellings(connection, attribute, value)))
    if attribute.type not in ("BOOLEAN", "TIMESTAMP"):
        return repr(_number(attribute, value))
    text = f"{value}-01-01" if re.fullmatch(r"\d{4}", value) else value
    constant = f"TRY_CAST({literal(text)} AS {attribute.type})"
    if fetch_column(connection, f"SELECT {constant}") == [None]:
        wanted = "yes or no" if attribute.type == "BOOLEAN" else "a date such as 2021-03-04"
        raise InputError(f'{attribute.name} takes {wanted}, not "{value}".')
    return constant


def _spellings(connection: Connection, attribute: Attribute, value: str) -> list[str]:
    """Refuses a word that occurs nowhere: a slip would otherwise read as "no failures"."""
    view = "register" if attribute.owner == "register" else "outage_records"
    words = fetch_column(
        connection,
        f"""SELECT DISTINCT {attribute.sql} FROM {view} WHERE {attribute.sql} IS NOT NULL
        UNION SELECT code FROM codes WHERE code_list = ? ORDER BY 1""",
        [attribute.name],
    )
    if value in words:
        return [value]
    if matching := [word for word in words if folded(word) == folded(value)]:
        return matching
    close = get_close_matches(value, words[:10_000], n=5, cutoff=0.4) or words[:5]
    some = (
        f" There are, for example, {json.dumps(close, ensure_ascii=False)[1:-1]}." if close else ""
    )
    raise InputError(f'Nothing has the {attribute.name} "{value}".{some}')


def _number(attribute: Attribute, text: str) -> float:
    """In the column's unit, unless the text names another, as in 500 kVA."""
    parts = _AMOUNT.fullmatch(text)
    try:
        number = float(parts[1] if parts else "")
    except ValueError:
        raise InputError(f'{attribute.name} is compared with a number, not "{text}".') from None
    if not (parts and parts[2]):
        return number
    given, ours = (
        units.unit_named(parts[2]),
        units.unit_of(Column(name=attribute.name, type="number")),
    )
    if given is None or ours is None or given.quantity != ours.quantity:
        raise InputError(
            f'"{parts[2]}" is not a unit of {attribute.name}. Give a bare number in the unit that '
            "ends the column's name."
        )
    return float(f"{number * given.size / ours.size:.12g}")
