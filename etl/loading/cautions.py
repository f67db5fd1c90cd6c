"""What a user should hear about the rows in `incoming`, beside those in the store."""

from gridward.etl.kinds.base import Kind
from gridward.etl.loading.draft import Draft
from gridward.schema.sql import fetch_column, fetch_rows, fetch_value, identifiers


def warn_of_absent_rows(draft: Draft, kind: Kind) -> None:
    if draft.origin != "file" or not fetch_column(draft.connection, draft.earlier_versions):
        return
    absent = fetch_value(
        draft.connection,
        f"""SELECT count(*) FROM {kind.table.view_name()}
        ANTI JOIN incoming USING ({identifiers(kind.table.key)})
        WHERE load_id IN ({draft.earlier_versions})""",
    )
    if absent:
        draft.warnings.append(
            f"Rows that only an earlier version of this file gave stay in the store: {absent:,}. "
            "Import with --replace to remove them."
        )


def warn_of_edits(draft: Draft, kind: Kind) -> None:
    if draft.origin == "edit":
        return
    key = identifiers(kind.table.key)
    (edited,) = fetch_rows(
        draft.connection,
        f"""SELECT count(*) FILTER (repeats_load_id IS NULL) AS overwritten,
            count(*) FILTER (repeats_load_id IS NOT NULL) AS kept
        FROM incoming SEMI JOIN (
            SELECT {key} FROM {kind.table.table_name()} JOIN loads USING (load_id)
            WHERE status = 'loaded' GROUP BY {key} HAVING arg_max(origin, load_id) = 'edit'
        ) USING ({key})
        WHERE EXISTS (FROM loads WHERE origin = 'edit')""",
    )
    if edited["overwritten"]:
        draft.warnings.append(
            "The file changes rows that were edited or deleted by hand: "
            f"{edited['overwritten']:,}. "
            "Undo this load to get the edits back."
        )
    if edited["kept"]:
        draft.notes.append(
            f"Rows that the file repeats stay as they were edited or deleted: {edited['kept']:,}."
        )


def warn_of_look_alikes(draft: Draft, kind: Kind) -> None:
    """Ids are case-sensitive, so a slip would split a line or a group in two."""
    name = kind.table.key[0]
    if name in kind.made or kind.table.model_fields[name].annotation is not str:
        return
    for spellings in fetch_column(
        draft.connection,
        f"""SELECT list_sort(list(DISTINCT {name}))
        FROM (
            SELECT {name}, true AS is_new FROM incoming
            UNION SELECT {name}, false FROM {kind.table.view_name()}
        )
        GROUP BY lower({name}) HAVING count(DISTINCT {name}) > 1 AND bool_or(is_new)
        ORDER BY 1 LIMIT 3""",
    ):
        draft.warnings.append(
            f"{name} {' and '.join(spellings)} differ only in case, and count as two."
        )
