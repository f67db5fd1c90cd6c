"""Loading records of condition: the register's ids for their assets, and one spelling an item."""

from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.etl.formats.batches import with_columns
from gridward.etl.formats.condition import item_named
from gridward.etl.kinds.base import Kind
from gridward.etl.kinds.condition import INSPECTIONS, OIL_TESTS, as_word
from gridward.etl.kinds.register import ASSETS
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.outage_rows import UNCLASSIFIED, lacks_register, tower_aliases
from gridward.etl.loading.preparing import prepared
from gridward.etl.loading.rows import merge_rows
from gridward.etl.reading.findings import quoted
from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import fetch_rows, literal

_UNKNOWN_WORDS = f"""
    WITH known AS (
        SELECT {as_word("item")} AS item, {as_word("word")} AS word
        FROM (SELECT item, unnest(words) AS word FROM health_grades)
    ) SELECT *, item IN (SELECT item FROM known) AS is_item_known FROM (
        SELECT item, grade, count(*) AS records FROM incoming WHERE grade IS NOT NULL GROUP BY ALL
    ) WHERE (item, {as_word("grade")}) NOT IN (SELECT item, word FROM known)
    ORDER BY records DESC, item, grade"""


def merge_records(draft: Draft, kind: Kind, parts: Parts) -> int:
    parts = {number: _respelled(draft, parsed) for number, parsed in parts.items()}
    if draft.derive_assets:
        _derive(draft, parts, "power_transformer" if kind is OIL_TESTS else UNCLASSIFIED)
    elif draft.origin != "edit" and lacks_register(draft.connection):
        raise InputError(
            f"{next(iter(parts.values())).source} names assets, and the register has none.",
            fix="Import your inventory first with {command:import assets}. If there is none, pass "
            "{derive_assets} to take them from the records.",
        )
    loaded = merge_rows(draft, kind, parts)
    if kind is INSPECTIONS:
        _warn_of_unknown_words(draft)
    return loaded


def _warn_of_unknown_words(draft: Draft) -> None:
    """They are stored all the same, since the utility's own table of grades may follow."""
    unknown = fetch_rows(draft.connection, _UNKNOWN_WORDS)
    for name in ("item", "grade"):
        if found := [row for row in unknown if row["is_item_known"] == (name == "grade")]:
            words = list(dict.fromkeys(quoted(row[name], longest=30) for row in found))
            count = sum(row["records"] for row in found)
            draft.warnings.append(
                Diagnostic(
                    f"unknown_{name}s",
                    f"Inspections whose {name} the health score does not know, so that they do "
                    f"not count in it: {count:,} ({listed(words, most=8)}).",
                    fix=phrase(
                        "Translate the words with {codes=$name:THEIRS=OURS}, or add them with "
                        "{command:import health-grades}. The view health_grades has ours.",
                        name=name,
                    ),
                    values={"records": count},
                )
            )


def _respelled(draft: Draft, parsed: Parsed) -> Parsed:
    rows = parsed.rows
    if "item" in rows.column_names:
        written = pc.unique(rows["item"])
        items = pa.array(map(item_named, written.to_pylist()), pa.string())
        rows = with_columns(rows, {"item": items.take(pc.index_in(rows["item"], written))})
    return draft.rewritten(
        replace(parsed, rows=rows),
        f"""SELECT given.* REPLACE (coalesce(full_id, asset_id) AS asset_id)
        FROM given LEFT JOIN ({tower_aliases(draft.connection)}) ON alias = asset_id""",
    )


def _derive(draft: Draft, parts: Parts, usual_class: str) -> None:
    count = 0
    for number, parsed in parts.items():
        has_class = "asset_class" in parsed.rows.column_names
        stated = "arg_max(asset_class, (date, row_number))" if has_class else "NULL"
        new = draft.rewritten(
            replace(parsed, other_headers=()),
            f"""SELECT asset_id, min(row_number) AS row_number, true AS derived,
                coalesce({stated}, {literal(usual_class)}) AS asset_class
            FROM given ANTI JOIN register USING (asset_id) GROUP BY asset_id""",
        )
        if len(new.rows):
            ready = prepared(draft, ASSETS, {number: new})
            count += merge_rows(draft, ASSETS, ready, is_addition=True)
    if count:
        draft.warnings.append(
            f"Assets derived from the records: {count:,}. They have no age until you import an "
            f"inventory, and their class is {usual_class} unless the file gives an asset_class."
        )
