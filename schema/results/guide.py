"""What `gridward guide` answers."""

from typing import Literal

from gridward.schema.results.base import Record, Report


class QuestionRow(Record):
    headline = ("question", "state", "command", "needs")

    question: str
    study: str
    command: str
    state: Literal["answered", "stale", "ready", "one step away", "further away"]
    """A step is a file, or a choice in the basis. A trial is no answer."""
    needs: str | None
    """What the workspace lacks for it, in words."""
    kinds: list[str]
    """The kinds of import that would give the first of those."""
    result_id: int | None
    """The result that answers it."""


class AssumptionRow(Record):
    headline = ("assumption", "effect", "remedy")

    assumption: str
    effect: str
    """What it does to the figures."""
    remedy: str
    kind: str | None
    """The kind of import that would narrow it."""
    is_in_basis: bool
    """True if a value in the basis would."""
    low: float | None = None
    """Of the fleet's loss a year, with all else at its central value. None if it is not weighed."""
    high: float | None = None
    result_id: int | None = None
    """The result that says so."""


class Guide(Report):
    main_table = "questions"

    next_step: str | None
    """What to bring or to set next."""
    next_kinds: list[str]
    """The kinds of file of which any would do. `gridward template` writes an example."""
    questions: list[QuestionRow]
    assumptions: list[AssumptionRow]
    """A missing design wind, then the weighed ones, heaviest first, then those not weighed."""
