"""Which SQL may run on a copy of the store, and what to say when it fails."""

import re
from itertools import pairwise

import duckdb

from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.schema.sql import Connection, fetch_column

_READ_ONLY = phrase("Queries cannot change the data. Use {command:import}, or edit in the web app.")
# PIVOT makes a temporary type. Anything lasting is refused by the read-only connection.
_READING = (duckdb.StatementType.SELECT, duckdb.StatementType.CREATE)
# These get past a locked configuration, and some then end the whole process.
_CHANGING_FUNCTIONS = re.compile(
    r"(enable|disable)_(logging|profiling)|truncate_duckdb_logs|(force_)?checkpoint"
)
# Those for files are refused when they open one. `query` is not here, as its text could call any.
_READING_TABLE_FUNCTIONS = re.compile(
    r"(duckdb|pragma|pg|icu|read|parquet)_\w+|glob|sniff_csv|range|generate_series|repeat(_row)?"
    r"|unnest|json_each|json_tree|histogram(_values)?|summary|query_table"
)
_SPACES_TO_THE_PARSER = re.compile("[\xa0\u2000-\u200f\u202f\u205f\u2060\u3000\ufeff]")


def require_runnable(connection: Connection, sql: str) -> None:
    if not connection.extract_statements(sql):
        raise InputError("The query is empty.")
    for name in _called_names(sql):
        if _CHANGING_FUNCTIONS.fullmatch(name):
            raise InputError(f"Queries only read, and {name}() changes the state of the database.")


def require_reading(connection: Connection, sql: str) -> None:
    """For a visitor's query, in which only what is known to read may run."""
    require_runnable(connection, sql)
    if any(statement.type not in _READING for statement in connection.extract_statements(sql)):
        raise InputError("Only queries that read run here: SELECT, FROM, PIVOT, DESCRIBE and SHOW.")
    table_functions = fetch_column(
        connection,
        "SELECT function_name FROM duckdb_functions() WHERE function_type LIKE 'table%'",
    )
    for name in _called_names(sql):
        if name in table_functions and not _READING_TABLE_FUNCTIONS.fullmatch(name):
            raise InputError(f"Only queries that read run here, and {name}() can do more.")


def _called_names(sql: str) -> list[str]:
    """The names before a bracket. DuckDB gives no syntax tree for a PIVOT, so this goes by tokens.

    >>> _called_names('''FROM main."Range" /* rows */ (3) WHERE 'Łódź (north)' = lower(query)''')
    ['range', 'lower']
    """
    spaced = _SPACES_TO_THE_PARSER.sub(" ", sql)
    text = re.sub(r"[^\0-\x7f]", lambda letter: f"u{ord(letter[0]):x}", spaced)  # a byte each
    starts = [start for start, _ in duckdb.tokenize(text)]
    names = (re.match(r'"?(\w+)', text[a:b]) for a, b in pairwise(starts) if text[b] == "(")
    return [name[1].lower() for name in names if name]


def explained(error: Exception) -> str:
    cause = " ".join(str(error).split("\nLINE ")[0].split())
    if "read-only mode" in cause:
        return _READ_ONLY
    if isinstance(error, duckdb.PermissionException):
        return "Queries cannot use files, extensions or the network. Export the result instead."
    if isinstance(error, duckdb.CatalogException):
        return f"{cause} SHOW TABLES lists what there is."
    return cause
