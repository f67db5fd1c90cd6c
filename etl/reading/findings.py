"""What the reader has to say about one table."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from gridward.engine.wording import named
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


def rows_named(numbers: Sequence[int]) -> str:
    return named("row", numbers, most=8)
