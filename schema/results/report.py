"""What `gridward report` answers."""

from gridward.schema.results.base import Record, Report


class ReportSection(Record):
    section: str
    """Its title."""
    is_made: bool
    """False if the workspace does not allow it."""
    finding: str
    """What it found, or why it is missing and what would make it possible."""


class WrittenReport(Report):
    main_table = "sections"

    title: str
    files: list[str]
    failed: bool
    """True if a fault of the program, and not a lack of data, cost the report a section."""
    sections: list[ReportSection]
