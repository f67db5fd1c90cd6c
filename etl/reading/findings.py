"""What the reader has to say about one table."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from gridward.etl.reading.questions import Question, UnsettledError


class MissingColumnsError(UnsettledError):
    """The file holds no table with the required columns."""


@dataclass
class Findings:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    """What the file leaves open. Any one of them refuses it."""
    doubts: list[Question] = field(default_factory=list)
    """The warnings that an option would settle."""
    sheets: tuple[str, ...] = ()

    def add(self, question: Question) -> None:
        """A warning if something is assumed meanwhile, and otherwise a refusal."""
        if question.assumed:
            self.warnings.append(question.message)
        (self.doubts if question.assumed else self.questions).append(question)


def quoted(text: str, *, longest: int = 60) -> str:
    """A cell as a message shows it: on one line, short and printable."""
    shown = "".join(c if c.isprintable() else "?" for c in " ".join(text[: 4 * longest].split()))
    return f'"{shown}"' if len(shown) <= longest else f'"{shown[:longest]}..."'


def listed(items: Sequence[object], *, most: int = 8) -> str:
    """
    >>> listed([2, 3, 5, 7], most=2)
    '2, 3 and 2 more'
    """
    shown = ", ".join(str(item) for item in items[:most])
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def rows_named(numbers: Sequence[int]) -> str:
    return f"row{'s' * (len(numbers) > 1)} {listed(numbers)}"
