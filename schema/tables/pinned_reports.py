"""Reports on closed years that were pinned, and how today's figures differ from theirs."""

from gridward.schema.tables.base import Table, UtcTime


class PinnedReport(Table, table=True):
    """Each pin of a year's report. Of those on one year and subject, the last stands."""

    __tablename__ = "pinned_reports"
    key = ("pin_id",)

    pin_id: int
    """The pin's number."""
    year: int
    """The year that the report is about."""
    line_id: str | None = None
    """Its line, if it is about one."""
    substation_id: str | None = None
    """Its substation, if it is about one."""
    pinned_at: UtcTime
    """When it was pinned (UTC)."""
    pinned_by: str
    """The user who pinned it."""
    program_version: str
    """The version of Gridward that made it."""
    options: str
    """The report's options, as JSON."""
    basis: str
    """The workspace's basis at the time, as JSON."""
    load_ids: str
    """The loads that stood at the time, as a JSON list."""
    result_ids: str
    """For each section, the results that it rests on, as JSON."""
    answer: str
    """What `gridward report` answered, as JSON."""


class PinnedFile(Table, table=True):
    """The files of each pinned report, which `gridward report --as-pinned` writes again."""

    __tablename__ = "pinned_files"
    key = ("pin_id", "suffix")

    pin_id: int
    """The pin; see `pinned_reports`."""
    suffix: str
    """.html or .xlsx."""
    sha256: str
    """Checksum of the file's bytes."""
    content: str
    """Those bytes, in base 64."""


class _OfFigure(Table):
    key = ("pin_id", "section", "table_title", "row_name", "figure")

    pin_id: int
    """The pin; see `pinned_reports`."""
    section: str
    """The section's title."""
    table_title: str
    """The table's title; empty for a figure that stands by itself."""
    row_name: str
    """What names the table's row; empty for a figure that stands by itself."""
    figure: str
    """The figure's name or the column's heading, with its unit."""


class PinnedFigure(_OfFigure, table=True):
    """Every figure of each pinned report, and every cell of its tables."""

    __tablename__ = "pinned_figures"

    value: float | None = None
    """The number. A share is a fraction of 1."""
    text: str | None = None
    """What a cell holds that is no number."""


class PinnedChange(_OfFigure, table=True):
    """The figures that differed from the pinned ones when that year's report was last made."""

    __tablename__ = "pinned_changes"

    pinned_value: float | None = None
    """The number as it was pinned; null if there was none."""
    value: float | None = None
    """The number now; null if there is none."""
    pinned_text: str | None = None
    """As pinned, for a cell that is no number."""
    text: str | None = None
    """The same now."""
    because: str
    """The loads, edits, values of the basis, options or version that changed its section."""
