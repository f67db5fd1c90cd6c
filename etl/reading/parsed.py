"""What a reader hands to the loader."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import pyarrow as pa

from gridward.etl.reading.findings import Findings
from gridward.etl.reading.questions import Outline, Question

ROW_NUMBER = "row_number"

REJECTED_SCHEMA = pa.schema(
    [
        (ROW_NUMBER, pa.int64()),
        ("column_name", pa.string()),
        ("value", pa.string()),
        ("reason", pa.string()),
        ("row_text", pa.string()),
    ]
)


@dataclass(frozen=True, kw_only=True)
class Parsed:
    """One table's rows. Every data row is either in `rows` or in `rejected`."""

    source: str
    """The file, archive member or sheet, as messages name it."""
    rows: pa.Table
    """`row_number` (the line or sheet row that a person sees) and the columns that were found.

    Types are string, int64, float64, bool and timestamp[us] in UTC without a zone.
    """
    rejected: pa.Table = field(default_factory=REJECTED_SCHEMA.empty_table)
    """One entry for each problem, so a row may have several."""
    left_out: pa.Table = field(default_factory=REJECTED_SCHEMA.empty_table)
    """Like entries for the bad values that `rows` do without."""
    unsound: tuple[pa.Table, ...] = ()
    """What could be read of the rejected rows, with nulls for the rest, where a reader can say."""
    other_headers: tuple[str, ...] = ()
    """The further columns, once the loader has gathered them into one."""
    headers: Mapping[str, str] = field(default_factory=dict)
    """The file's header for each of our columns."""
    notes: tuple[str, ...] = ()
    """What was recognised or inferred: encoding, separator, units, columns left unread."""
    warnings: tuple[str, ...] = ()
    """What was assumed, and could be wrong."""
    doubts: tuple[Question, ...] = ()
    """The warnings that an option would settle."""
    outline: Outline | None = None
    """None where a format fixes the columns."""
    format_timezone: str | None = None
    """The zone of its publisher's local times, where the format knows it."""

    def doubting(self, *doubts: Question) -> Self:
        warnings = (*self.warnings, *(doubt.message for doubt in doubts))
        return replace(self, warnings=warnings, doubts=(*self.doubts, *doubts))

    def as_decoded(self, findings: Findings) -> Self:
        """With what `text_of` said of the user's file, in place of what was said of our copy."""
        others = [note for note in self.notes if not note.startswith("Encoding: ")]
        notes = (*dict.fromkeys(findings.notes), *others)
        return replace(self, notes=notes).doubting(*findings.doubts[:1])
