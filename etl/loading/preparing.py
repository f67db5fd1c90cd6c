"""From a file's columns and words to the table's."""

import re
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.wording import listed
from gridward.etl.kinds.base import OTHER_COLUMNS, Kind
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.reading.parsed import Parsed
from gridward.etl.reading.table import OTHER_PREFIX
from gridward.schema.sql import fetch_column, literal

_WORDS_NAMED = 8


def prepared(draft: Draft, kind: Kind, parts: Parts) -> Parts:
    spellings: dict[str, dict[str, str]] = {}
    ready = {}
    for number, parsed in parts.items():
        names = {theirs: ours for ours, theirs in kind.file_names.items()}
        rows = parsed.rows.rename_columns([names.get(n, n) for n in parsed.rows.column_names])
        for name in rows.column_names:
            code_list = kind.table.code_lists.get(name)
            if code_list and rows[name].null_count < len(rows):
                if name not in spellings:
                    spellings[name] = _known_spellings(draft, kind, name, code_list)
                rows = _respelled(draft, rows, name, spellings[name])
        for name, value in kind.implied.items():
            if name not in rows.column_names and draft.origin != "edit":
                rows = rows.append_column(name, pa.repeat(value, len(rows)))
        rows = rows.drop_columns(_mere_copies(draft, kind, parsed))
        ready[number] = _with_other_columns(draft, replace(parsed, rows=rows))
    return ready


def folded(word: str) -> str:
    """
    >>> folded("Tree  Blown") == folded("tree_blown"), folded("A-1") == folded("A1")
    (True, False)
    """
    return re.sub(r"[\s_-]+(?=[^\W\d])", " ", word.casefold())


def _known_spellings(draft: Draft, kind: Kind, column: str, code_list: str) -> dict[str, str]:
    """A code stands for itself and its label. Other words keep the spelling that came first."""
    listed = (
        "SELECT asset_class, label FROM asset_classes"
        if code_list == "asset_class"
        else f"SELECT code, label FROM codes WHERE code_list = {literal(code_list)}"
    )
    codes = draft.connection.execute(listed).fetchall()
    used = fetch_column(
        draft.connection,
        f"SELECT DISTINCT {column} FROM {kind.table.view_name()} WHERE {column} IS NOT NULL",
    )
    return (
        {folded(word): word for word in sorted(used, reverse=True)}
        | {folded(label): code for code, label in codes if label}
        | {folded(code): code for code, _ in codes}
    )


def _respelled(draft: Draft, rows: pa.Table, name: str, spellings: dict[str, str]) -> pa.Table:
    """One spelling for each word, so that "Lightning" and "lightning" are counted together."""
    given = pc.unique(rows[name]).drop_null()
    words, known = given.to_pylist(), len(spellings)
    ours = pa.array([spellings.setdefault(folded(word), word) for word in words], pa.string())
    if new := list(spellings.values())[known:]:
        draft.notes.append(f"New words in {name}: {listed(new, most=_WORDS_NAMED)}.")
    respelled = ours.take(pc.index_in(rows[name], given))
    return rows.set_column(rows.column_names.index(name), name, respelled)


def _mere_copies(draft: Draft, kind: Kind, parsed: Parsed) -> list[str]:
    """Further columns that the table has whole and by that name, and that the store never kept."""
    rows = parsed.rows
    twice = [
        name
        for name in kind.once_further
        if {name, OTHER_PREFIX + name} <= {*rows.column_names}
        and rows[name].null_count == rows[OTHER_PREFIX + name].null_count
    ]
    if not twice:
        return []
    query = f"SELECT DISTINCT unnest(try(json_keys({OTHER_COLUMNS}))) FROM {kind.table.view_name()}"
    stored = fetch_column(draft.connection, query)
    return [OTHER_PREFIX + header for header in twice if header not in stored]


def _with_other_columns(draft: Draft, parsed: Parsed) -> Parsed:
    names = parsed.rows.column_names
    others = {name: f"other_{n}" for n, name in enumerate(names) if name.startswith(OTHER_PREFIX)}
    if not others:
        return parsed
    headers = [name.removeprefix(OTHER_PREFIX).replace("\0", "") for name in others]
    read = {header for name, header in parsed.headers.items() if name in names}
    if unread := [header for header in headers if header not in read]:
        draft.notes.append(f"Kept in {OTHER_COLUMNS}: {', '.join(unread)}.")
    # Renamed first, because SQL would take headers that differ only in case for one.
    rows = parsed.rows.rename_columns([others.get(name, name) for name in names])
    pairs = ", ".join(
        f"{literal(header)}, {alias}"
        for header, alias in zip(headers, others.values(), strict=True)
    )
    return draft.rewritten(
        replace(parsed, rows=rows, other_headers=tuple(headers)),
        f"""SELECT * EXCLUDE ({", ".join(others.values())}),
            nullif(json_merge_patch('{{}}', json_object({pairs}))::VARCHAR, '{{}}')
                AS {OTHER_COLUMNS}
        FROM given""",
    )
