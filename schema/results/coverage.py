"""What the logs cover."""

from datetime import datetime

from gridward.schema.results.base import Record, Report


class CoveredPeriod(Record):
    """One period of one source."""

    headline = ("source_id", "source", "kind", "covered_from", "covered_until", "assets", "guessed")

    source_id: int | None
    """None for what was entered by hand."""
    source: str
    kind: str
    covered_from: datetime
    covered_until: datetime
    """The instant after its last."""
    assets: str
    is_guess: bool
    """True if either end is guessed from the records."""
    guessed: str
    """Which of its start, end and assets nobody has stated."""


class Coverage(Report):
    main_table = "logs"

    load_id: int | None = None
    """Of the change that was made, as `undo` takes it."""
    logs: list[CoveredPeriod]
