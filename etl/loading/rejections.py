"""The rows that a load rejects: how many, why, and whether the file is refused for them."""

import re

from gridward.engine.diagnostics import Diagnostic, Reference, joined, phrase, referring
from gridward.engine.errors import InputError
from gridward.etl.kinds import STORED_KINDS
from gridward.etl.kinds.outages import UNKNOWN_ASSET
from gridward.etl.loading.draft import Draft
from gridward.etl.loading.files import ParsedFile
from gridward.etl.reading.side_values import LEFT_OUT
from gridward.schema.results.loads import Problem
from gridward.schema.sql import fetch_rows, fetch_value, registered

_PROBLEMS_KEPT = 200
_PROBLEMS_QUOTED = 5


def row_counts(draft: Draft, file: ParsedFile) -> tuple[int, int]:
    """Rows read and rows rejected, leaving out what only came along."""
    counted = [batch.parsed for batch in file.batches if not batch.is_metadata]
    unreadable = sum(len(parsed.rejected["row_number"].unique()) for parsed in counted)
    rejected = fetch_value(
        draft.connection,
        """SELECT count(DISTINCT (file, row_number, row_text)) FROM rejected_rows
        WHERE load_id = ? AND list_contains(?, file)""",
        [draft.load_id, [parsed.source for parsed in counted]],
    )
    readable = sum(len(b.parsed.rows) + b.merged_rows for b in file.batches if not b.is_metadata)
    return readable + unreadable, max(rejected, unreadable)


def first_problems(draft: Draft) -> list[Problem]:
    rows = fetch_rows(
        draft.connection,
        f"""SELECT file, row_number, column_name, value, reason FROM rejected_rows
        WHERE load_id = ? ORDER BY ALL LIMIT {_PROBLEMS_KEPT}""",
        [draft.load_id],
    )
    return [Problem(**row) for row in rows]


def refuse_if_unfit(
    file: ParsedFile, *, read: int, rejected: int, problems: list[Problem], strict: bool
) -> None:
    if not read:
        raise InputError(f"{file.name} has no data rows.")
    folded = sum(batch.merged_rows for batch in file.batches)
    if (not rejected or rejected + folded < read) and not (strict and problems):
        return
    quoted = " ".join(str(problem) for problem in problems[:_PROBLEMS_QUOTED])
    if file.origin == "edit":
        raise InputError(joined([_of_a_form(file.kind, problem) for problem in problems]))
    cause = f"{file.name}: {rejected:,} of {read:,} rows cannot be used. {quoted}"
    ways_out = ways_to_load(file, problems)
    raise InputError(cause, fix=joined(ways_out), code=ways_out[0].code if ways_out else "")


def _of_a_form(kind_name: str, problem: Problem) -> str:
    """With the columns that it names marked as such, so that a page can name their fields."""
    kind, text = STORED_KINDS[kind_name], problem.complaint
    ours = {theirs: name for name, theirs in kind.file_names.items()}
    # A column such as "end" is a plain word too, so only the one at fault counts.
    names = {column.name for column in kind.columns if "_" in column.name}
    reason_at = len(text) - len(problem.reason.rstrip(".")) - 1
    found = [
        word
        for word in re.finditer(r'"[^"]*"|\w+', text)
        if word[0] in names or (word[0] == problem.column_name and word.start() in (0, reason_at))
    ]
    marks = [Reference("column", ours.get(w[0], w[0]), "", "", *w.span()) for w in found]
    return referring(text, marks)


def note_left_out(draft: Draft, file: ParsedFile, *, strict: bool) -> None:
    """The bad values that rows were loaded without."""
    said = (Diagnostic.of(text) for batch in file.batches for text in batch.parsed.warnings)
    if strict and (warnings := [warning for warning in said if warning.code == LEFT_OUT]):
        raise InputError(f"{file.name}: " + joined(warnings), code=LEFT_OUT)
    for batch in (batch for batch in file.batches if len(batch.parsed.left_out)):
        with registered(draft.connection, "left_out", batch.parsed.left_out):
            draft.connection.execute(
                """INSERT INTO load_notices (load_id, view_name, row_name, notice, detail)
                SELECT $load, $view, $file || ', row ' || row_number, 'incomplete',
                    string_agg(
                        format('{} "{}": {}', column_name, value, reason), '; '
                        ORDER BY column_name)
                FROM left_out WHERE row_number NOT IN (
                    SELECT row_number FROM rejected_rows WHERE load_id = $load AND file = $file)
                GROUP BY row_number ORDER BY row_number""",
                {
                    "load": draft.load_id,
                    "view": STORED_KINDS[batch.kind].table.view_name(),
                    "file": batch.parsed.source,
                },
            )


def ways_to_load(file: ParsedFile, problems: list[Problem]) -> list[Diagnostic]:
    """The options that would load rejected rows. A stored reason names none, as pages show it."""
    found = []
    if any(problem.reason == UNKNOWN_ASSET for problem in problems):
        fix = "To add the assets that the register lacks, pass {derive_assets}."
        found.append(Diagnostic("unknown_assets", "", fix=fix))
    columns = (column for batch in file.batches for column in STORED_KINDS[batch.kind].columns)
    coded = {column.name for column in columns if column.codes or column.type == "flag"}
    at_fault = {problem.column_name for problem in problems if problem.value}
    for name in sorted(coded & at_fault):
        fix = phrase("Say what an unknown word means with {codes=$name:THEIRS=OURS}.", name=name)
        found.append(Diagnostic("unknown_words", "", fix=fix))
    # What was assumed of a column, such as its unit, may be why its values fail.
    doubts = (doubt for batch in file.batches for doubt in batch.parsed.doubts)
    found += [Diagnostic.of(doubt.message) for doubt in doubts if doubt.column in at_fault]
    return found
