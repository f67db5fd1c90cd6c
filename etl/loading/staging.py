"""Putting a load's rows in `incoming`, each beside the earlier claim that it may only repeat.

That claim is the source's own, or else the top one of its peers: so a file under a new name
changes only the rows in which it differs from the files before it.
"""

import json
from collections.abc import Sequence

import pyarrow as pa

from gridward.etl.kinds.base import OTHER_COLUMNS, Kind
from gridward.etl.loading import claims
from gridward.etl.loading.claims import as_stated, fields_in, same_values, top_turn, value_of
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import has_rows, identifier, identifiers, literal, registered
from gridward.schema.views.current import standing_rows

_NOTHING_EARLIER = "NULL, NULL, NULL, false, false, false, NULL, true"


def stage(draft: Draft, kind: Kind, parts: Parts) -> None:
    begin_staging(draft, kind)
    numbered = [
        parsed.rows.append_column("part_number", pa.repeat(number, len(parsed.rows)))
        for number, parsed in parts.items()
    ]
    if kind.group and len({rows.schema for rows in numbered}) == 1:  # hundreds of files, perhaps
        numbered = [pa.concat_tables(numbered)]
    for rows, parsed in zip(numbered, parts.values(), strict=False):
        with registered(draft.connection, "read", rows):
            _stage_part(draft, kind, parsed)


def begin_staging(draft: Draft, kind: Kind) -> None:
    """The earlier claim `is_same` in what the file gives, or even `is_identical` in all."""
    draft.connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE incoming AS
        SELECT part_number, row_number, {identifiers(kind.table.data_columns())}, stated,
            row_id AS earlier_row_id, load_id AS earlier_load_id, since_load_id,
            stands AS is_own, stands AS is_same, stands AS is_identical,
            row_id AS earlier_size, stands AS is_unclaimed
        FROM {kind.table.table_name()} LIMIT 0""")


def earlier_claims(draft: Draft, kind: Kind, given: str, *, is_comparable: str = "true") -> str:
    """A query for the rows of `layers` that those of `given` are compared with."""
    own = top_turn(f"source_id = {draft.source_id or 0}")
    files = f"origin <> 'edit' AND since_load_id <= {draft.since(kind)} AND ({is_comparable})"
    if draft.origin == "edit":
        choices = [top_turn()]
    elif draft.takes_its_place(kind):
        choices = [top_turn(files)]
    elif draft.brings_along(kind):
        choices = [own, top_turn(f"{files} AND came_along"), top_turn(files)]
    else:
        choices = [own, *[top_turn(f"{files} AND rank > 0")] * draft.is_ranked, top_turn(files)]
    unit = identifiers(kind.unit)
    beside = "layers" if kind.group else f"layers JOIN {given} AS given USING ({unit})"
    size = f"count(*) FILTER (NOT is_deleted) OVER (PARTITION BY {unit})" if kind.group else "1"
    return f"""SELECT *, {size} AS size FROM layers SEMI JOIN (
        SELECT {unit}, coalesce({", ".join(choices)}) AS turn FROM {beside} GROUP BY ALL
    ) USING ({unit}, turn)"""


def comparison(draft: Draft, *, is_same: str, is_identical: str, is_unclaimed: str) -> str:
    """The columns of `incoming` that follow `stated`, from a join with `earlier`."""
    is_same = f"(NOT earlier.is_deleted AND {is_same}) IS TRUE"
    return f"""earlier.row_id, earlier.claimed_in, earlier.since_load_id, {_is_own(draft)},
        {is_same}, {is_same} AND {is_identical}, earlier.size, {is_unclaimed}"""


def _is_own(draft: Draft) -> str:
    return f"(earlier.source_id = {draft.source_id or 0}) IS TRUE"


def _stage_part(draft: Draft, kind: Kind, parsed: Parsed) -> None:
    table, fields = kind.table, _fields_of(kind, parsed)

    def read(name: str) -> str:
        value = identifier(name) if name in parsed.rows.column_names else "NULL"
        value = f"lower({value})" if name in kind.lower_case else value
        return f"{kind.or_default(name, value)} AS {identifier(name)}"

    values = ", ".join(map(read, table.data_columns()))
    given = f"(SELECT part_number, row_number, {values} FROM read)"
    among = []
    if has_rows(draft.connection, table.table_name()):
        among = claims.gather_layers(draft.connection, kind, given, source_id=draft.source_id)
    columns, joins = _unclaimed(draft, kind, fields), ""
    if among:
        key = identifiers(table.key)
        covers = "true" if kind.group else _covers(fields, among)
        earlier = earlier_claims(draft, kind, given, is_comparable=covers)
        joins = f"""LEFT JOIN ({earlier}) AS earlier USING ({key})
            LEFT JOIN ({standing_rows(table)}) AS present USING ({key})"""
        if kind.group:
            columns = _beside_a_group(draft, kind)
        elif draft.origin == "edit":
            columns = _beside_what_stands(kind, parsed)
        else:
            columns = _beside_a_claim(draft, kind, parsed, among)
    draft.connection.execute(f"""
        INSERT INTO incoming SELECT given.part_number, given.row_number, {columns}
        FROM {given} AS given {joins}""")


def _columns_of(kind: Kind, parsed: Parsed) -> list[str]:
    given = (*parsed.rows.column_names, *kind.table.key)
    return [name for name in kind.table.data_columns() if name in given]


def _fields_of(kind: Kind, parsed: Parsed) -> list[str]:
    ours = [name for name in _columns_of(kind, parsed) if name != OTHER_COLUMNS]
    return [*ours, *map(claims.other_field, parsed.other_headers)]


def _unclaimed(draft: Draft, kind: Kind, fields: Sequence[str]) -> str:
    """This and the next three give the columns of `incoming` that follow `row_number`."""
    stated = _all_fields(kind) if draft.origin == "edit" else literal(as_stated(fields))
    values = identifiers(kind.table.data_columns(), "given")
    return f"{values}, {'NULL' if kind.group else stated}, {_NOTHING_EARLIER}"


def _beside_a_group(draft: Draft, kind: Kind) -> str:
    names = kind.table.data_columns()
    compared = comparison(
        draft,
        is_same=same_values(names, "given", "earlier"),
        is_identical="true",
        is_unclaimed=_is_unclaimed(kind),
    )
    return f"{identifiers(names, 'given')}, NULL, {compared}"


def _beside_what_stands(kind: Kind, parsed: Parsed) -> str:
    """An edit claims what it changes. A row that is added by hand is claimed whole."""
    given = _columns_of(kind, parsed)
    values = ", ".join(
        kind.or_default(name, value_of(name, "given" if name in given else "present"))
        for name in kind.table.data_columns()
    )
    changed = ", ".join(
        f"CASE WHEN NOT {same_values([field], 'given', 'present')} THEN {literal(field)} END"
        for field in _fields_of(kind, parsed)
    )
    others = f"""CASE WHEN {same_values({OTHER_COLUMNS} & {*given}, "given", "present")} THEN []
        ELSE {_further_fields(kind, "given")} || {_further_fields(kind, "present")} END"""
    stated = f"""CASE WHEN present.stands IS NULL THEN {_all_fields(kind)}
        ELSE to_json(list_sort(list_distinct([{changed}] || {others}))) END"""
    same = f"(present.stands AND {same_values(given, 'given', 'present')}) IS TRUE"
    compared = f"NULL, present.load_id, NULL, true, {same}, {same}, NULL, {_is_unclaimed(kind)}"
    return f"{values}, {stated}, {compared}"


def _beside_a_claim(draft: Draft, kind: Kind, parsed: Parsed, among: Sequence[str | None]) -> str:
    fields = _fields_of(kind, parsed)
    values = [_value(draft, kind, name, parsed, among) for name in kind.table.data_columns()]
    stated = _stated_so_far(draft, kind, fields, among)
    same_blanks = same_values({*kind.blank_yields} & {*fields}, "given", "earlier")
    compared = comparison(
        draft,
        is_same=" AND ".join(_repeats(draft, kind, field, among) for field in fields),
        is_identical=f"earlier.stated = {stated} AND {same_blanks}",
        is_unclaimed=_is_unclaimed(kind),
    )
    return f"{', '.join(values)}, {stated}, {compared}"


def _is_unclaimed(kind: Kind) -> str:
    unit = identifiers(kind.unit)
    return f"({identifiers(kind.unit, 'given')}) NOT IN (SELECT {unit} FROM layers)"


def _repeats(draft: Draft, kind: Kind, field: str, among: Sequence[str | None]) -> str:
    given = value_of(field, "given")
    yields = f" OR {given} IS NULL AND NOT {_is_own(draft)}" * (field in kind.blank_yields)
    said = (
        f"CASE WHEN {claims.states(field, among, 'earlier')} THEN {value_of(field, 'earlier')} END"
    )
    return f"({given} IS NOT DISTINCT FROM {said}{yields})"


def _covers(fields: Sequence[str], among: Sequence[str | None]) -> str:
    """The condition that a claim speaks of every value that the row gives."""

    def is_silent_beyond(stated: str | None) -> str:
        beyond = sorted({*fields} - fields_in(stated))
        return " AND ".join(f"{value_of(field, 'given')} IS NULL" for field in beyond) or "true"

    cases = " ".join(f"WHEN {literal(stated)} THEN {is_silent_beyond(stated)}" for stated in among)
    return f"CASE layers.stated {cases} END"


def _carried(draft: Draft, kind: Kind, fields: frozenset[str]) -> frozenset[str]:
    """Of the fields of a source's earlier claim, those that its new version keeps unsaid."""
    return fields & {*kind.lasting} if draft.replaces else fields


def _stated_so_far(
    draft: Draft, kind: Kind, fields: Sequence[str], among: Sequence[str | None]
) -> str:
    cases = " ".join(
        f"WHEN {_is_own(draft)} AND earlier.stated = {literal(stated)} "
        f"THEN {literal(as_stated([*fields, *_carried(draft, kind, fields_in(stated))]))}"
        for stated in among
    )
    return f"CASE {cases} ELSE {literal(as_stated(fields))} END"


def _value(draft: Draft, kind: Kind, name: str, parsed: Parsed, among: Sequence[str | None]) -> str:
    """A column that the file lacks is filled in, so that the kind's rules see a whole row."""
    given, earlier, present = (f"{of}.{identifier(name)}" for of in ("given", "earlier", "present"))
    if name == OTHER_COLUMNS:
        blanks = literal(json.dumps(dict.fromkeys(parsed.other_headers)))
        base = f"CASE WHEN {_is_own(draft)} THEN {earlier} ELSE {present} END"
        base = "NULL::VARCHAR" if draft.replaces else base
        return f"""CASE WHEN NOT json_valid({base}) IS TRUE THEN {given} ELSE nullif(
            json_merge_patch({base}, {blanks}, coalesce({given}, '{{}}'))::VARCHAR, '{{}}') END"""
    if name in parsed.rows.column_names or name in kind.table.key:
        return given
    was_own = f"{_is_own(draft)} AND {claims.states(name, among, 'earlier')}"
    own = earlier if _carried(draft, kind, frozenset([name])) else "NULL"
    return kind.or_default(name, f"CASE WHEN {was_own} THEN {own} ELSE {present} END")


def _all_fields(kind: Kind) -> str:
    names = [literal(name) for name in kind.table.data_columns() if name != OTHER_COLUMNS]
    return f"to_json([{', '.join(names)}] || {_further_fields(kind, 'given')})"


def _further_fields(kind: Kind, relation: str) -> str:
    if not kind.keeps_other_columns:
        return "[]"
    headers = f"coalesce(try(json_keys({relation}.{OTHER_COLUMNS})), [])"
    return f"list_transform({headers}, lambda name: {literal(claims.other_field(''))} || name)"
