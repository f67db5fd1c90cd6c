"""What `gridward report` answers."""

from datetime import datetime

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
    is_handed_on = True

    title: str
    files: list[str]
    failed: bool
    """True if a fault of the program, and not a lack of data, cost the report a section."""
    pinned_at: datetime | None = None
    """When this year's report was pinned (UTC), if it was."""
    changed_figures: int | None = None
    """How many figures differ from the pinned ones. The table `pinned_changes` lists them."""
    changed_because: list[str] = []
    """The loads, edits, values of the basis, options or version that made them differ."""
    sections: list[ReportSection]
    """With those that it lacks. Unless it is on a year, the core ones come first, in one order."""
