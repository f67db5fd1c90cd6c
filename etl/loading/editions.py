"""Keeping the store to the newest edition of outages that are published again and again."""

from dataclasses import replace

from gridward.etl.formats.base import Batch
from gridward.etl.formats.outages.editions import Edition
from gridward.etl.kinds.outages import OUTAGES
from gridward.etl.loading.draft import Draft
from gridward.etl.loading.files import ParsedFile
from gridward.etl.loading.storing import strike_out


def without_outdated(draft: Draft, file: ParsedFile) -> ParsedFile:
    """An old edition, imported late or again, must not bring back what has changed since."""

    def current(batch: Batch) -> Batch:
        if not isinstance(batch, Edition):
            return batch
        query = f"FROM given WHERE NOT coalesce({batch.is_outdated}, false) ORDER BY row_number"
        parsed = draft.rewritten(batch.parsed, query)
        if count := len(batch.parsed.rows) - len(parsed.rows):
            draft.notes.append(f"Rows that a later edition in the store overrules: {count:,}.")
        return replace(batch, parsed=parsed, merged_rows=batch.merged_rows + count)

    return replace(file, batches=[current(batch) for batch in file.batches])


def take_back(draft: Draft, file: ParsedFile) -> None:
    """Removes what was moved or withdrawn. Follows the merge, whose rows are in `incoming`."""
    editions = [batch for batch in file.batches if isinstance(batch, Edition)]
    if not editions or draft.first_read_in:
        return
    has_rows = any(len(edition.parsed.rows) for edition in editions)
    overruled = f"""FROM outage_records {"ANTI JOIN incoming USING (record_id)" if has_rows else ""}
        WHERE {" OR ".join(f"({edition.takes_back})" for edition in editions)}"""
    if strike_out(draft, OUTAGES, overruled):
        detail = "'a later edition has moved or withdrawn it'"
        named = draft.notify(OUTAGES, "removed", "FROM struck", detail=detail)
        draft.notes.append(f"Stored outages removed, as moved or withdrawn since: {named}.")
