"""What `gridward demo` answers."""

from gridward.schema.results.base import Record, Report


class BesidePublished(Record):
    name: str
    failures_per_year: float
    published_failures_per_year: float
    total_cost: float
    published_total_cost: float


class Finding(Record):
    example: str
    finding: str


class Demo(Report):
    """The reference line beside its published figures, and the other examples' verdicts."""

    main_table = "strategies"

    workspace: str
    coast_workspace: str = ""
    """That of the synthetic cyclone coast, inside the other."""
    best: str
    published_best: str
    strategies: list[BesidePublished]
    other_examples: list[Finding]
    main_findings: list[Finding] = []
    """The few that a terminal shows, in a line each."""
