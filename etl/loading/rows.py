"""Merging a file's rows into a table, by key."""

from gridward.etl.kinds.base import Kind, Rule
from gridward.etl.loading import cautions
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import (
    fetch_column,
    fetch_value,
    identifier,
    identifiers,
    literal,
)
from gridward.schema.tables.register import Substation
from gridward.schema.views.current import STANDING_LOADS, latest_versions

_FILE_ORDER = "ORDER BY part_number, row_number"


def merge_rows(draft: Draft, kind: Kind, parts: Parts) -> int:
    """Store the rows that are new or changed, and return their number."""
    _stage(draft, kind, parts)
    _drop_repeats(draft, kind)
    for rule in kind.rules:
        if draft.origin == "edit" or not rule.edits_only:
            _reject(draft, kind, rule)
    if "substation_id" in kind.table.references:
        _provide_substations(draft, kind)
    cautions.warn_of_edits(draft, kind)
    cautions.warn_of_look_alikes(draft, kind)
    draft.depend_on("SELECT unnest([repeats_load_id, completes_load_id]) FROM incoming")
    table, columns = kind.table.table_name(), identifiers(kind.table.data_columns())
    loaded: int = fetch_value(
        draft.connection,
        f"""INSERT INTO {table} (load_id, part_number, row_number, is_deleted, {columns})
        SELECT {draft.load_id}, part_number, row_number, false, {columns}
        FROM incoming WHERE repeats_load_id IS NULL""",
    )
    if kind.group:
        _delete_rest_of_groups(draft, kind)
    else:
        cautions.warn_of_absent_rows(draft, kind)
    return loaded


def _stage(draft: Draft, kind: Kind, parts: Parts) -> None:
    """Put whole rows in `incoming`, with what they repeat and what they took from the store."""
    table = kind.table
    draft.connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE incoming AS
        SELECT part_number, row_number, {identifiers(table.data_columns())},
            load_id AS repeats_load_id, load_id AS completes_load_id
        FROM {table.table_name()} LIMIT 0""")
    for part_number, parsed in parts.items():
        _stage_part(draft, kind, part_number, parsed)


def _stage_part(draft: Draft, kind: Kind, part_number: int, parsed: Parsed) -> None:
    names = kind.table.data_columns()
    in_file = [name for name in names if name in parsed.rows.column_names]
    # A column that the file lacks keeps its stored value, unless the file replaces whole groups.
    kept = [] if kind.group else [name for name in names if name not in in_file]
    stated = [name for name in names if name not in kept]

    def value(name: str) -> str:
        origin = "given" if name in in_file else "present" if name in kept else None
        expression = f"{origin}.{identifier(name)}" if origin else "NULL"
        if name in kind.lower_case:
            expression = f"lower({expression})"
        field = kind.table.model_fields[name]
        if field.is_required() or field.default is None:
            return expression
        default = literal(field.default) if isinstance(field.default, str) else field.default
        return f"coalesce({expression}, {default})"

    def same(other: str, columns: list[str], test: str) -> str:
        return " AND ".join(f"{other}.{identifier(n)} {test} {value(n)}" for n in columns)

    key = list(kind.table.key)
    keys_in = "given" if set(key) <= set(in_file) - set(kind.lower_case) else ""
    # Compared with what files last gave, so that an unchanged row never undoes an edit.
    comparable = STANDING_LOADS + ("" if draft.origin == "edit" else " AND origin <> 'edit'")
    took_any = " OR ".join(f"present.{identifier(name)} IS NOT NULL" for name in kept) or "false"
    with draft.registered("given", parsed.rows):
        draft.connection.execute(f"""
            INSERT INTO incoming
            SELECT {part_number}, given.row_number, {", ".join(map(value, names))},
                CASE WHEN {same("last_given", stated, "IS NOT DISTINCT FROM")}
                    THEN last_given.load_id END,
                CASE WHEN {took_any} OR {draft.origin == "edit"} THEN present.load_id END
            FROM given
            LEFT JOIN ({latest_versions(kind.table, keys_in=keys_in)}) AS present
                ON {same("present", key, "=")}
            LEFT JOIN ({latest_versions(kind.table, comparable, keys_in=keys_in)}) AS last_given
                ON {same("last_given", key, "=")}""")


def _drop_repeats(draft: Draft, kind: Kind) -> None:
    """Identical rows count once. Of rows that disagree, the first stands."""
    key = identifiers(kind.table.key)
    query = f"SELECT count(*) - count(DISTINCT ({key})) FROM incoming"
    if not fetch_value(draft.connection, query):
        return
    content = f"row({identifiers(kind.table.data_columns())})"
    same_key = f"OVER (PARTITION BY {key} {_FILE_ORDER})"
    conflict = Rule(
        column=kind.table.key[-1],
        broken_when=f"{content} IS DISTINCT FROM first({content}) {same_key}",
        reason=f"an earlier row has the same {' and '.join(kind.table.key)}, and other values",
    )
    _reject(draft, kind, conflict)
    draft.connection.execute(f"""
        DELETE FROM incoming WHERE rowid IN (
            SELECT rowid FROM incoming QUALIFY row_number() {same_key} > 1)""")


def _provide_substations(draft: Draft, kind: Kind) -> None:
    """A file may come before the list of substations, or without one. An edit may not."""
    is_unknown = "substation_id NOT IN (SELECT substation_id FROM substations)"
    is_unknown += " AND substation_id IS NOT NULL"
    if draft.origin == "edit":
        rule = Rule(column="substation_id", broken_when=is_unknown, reason="no such substation")
        _reject(draft, kind, rule)
        return
    added = fetch_column(
        draft.connection,
        f"""INSERT INTO raw_substations (load_id, part_number, is_deleted, substation_id)
        SELECT DISTINCT {draft.load_id}, 0, false, substation_id FROM incoming WHERE {is_unknown}
        RETURNING substation_id""",
    )
    if added:
        draft.record_subjects(Substation)
        draft.warnings.append(
            f"Substations that the register lacked were added by id alone: {len(added):,}, such as "
            f'"{min(added)}". Check their spelling, or describe them with `import substations`.'
        )


def _reject(draft: Draft, kind: Kind, rule: Rule) -> None:
    given = [name for name in kind.table.data_columns() if name not in kind.made]
    row_text = ", ".join(f"{literal(f'{name}=')} || {identifier(name)}" for name in given)
    draft.connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE broken AS
        SELECT place FROM (SELECT rowid AS place, {rule.broken_when} AS is_broken FROM incoming)
        WHERE is_broken;

        INSERT INTO rejected_rows (load_id, file, row_number, column_name, value, reason, row_text)
        SELECT load_id, file, row_number, {literal(rule.column)},
            {identifier(rule.column)}::VARCHAR, {literal(rule.reason)}, concat_ws('; ', {row_text})
        FROM incoming JOIN load_parts USING (part_number)
        WHERE load_id = {draft.load_id} AND incoming.rowid IN (FROM broken);

        DELETE FROM incoming WHERE rowid IN (FROM broken)""")


def _delete_rest_of_groups(draft: Draft, kind: Kind) -> None:
    columns = identifiers(kind.table.data_columns())
    removed = fetch_value(
        draft.connection,
        f"""INSERT INTO {kind.table.table_name()} (load_id, part_number, is_deleted, {columns})
        SELECT {draft.load_id}, 0, true, {columns} FROM {kind.table.view_name()}
        SEMI JOIN incoming AS same_group USING ({identifiers(kind.group)})
        ANTI JOIN incoming AS same_row USING ({identifiers(kind.table.key)})""",
    )
    if removed:
        draft.notes.append(
            f"A file replaces all {kind.name} of the same {' and '.join(kind.group)}, "
            f"so {removed:,} stored rows were removed."
        )
