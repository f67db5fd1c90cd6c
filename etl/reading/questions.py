"""What a file leaves open, as data, so that a form can ask it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from gridward.engine.diagnostics import template
from gridward.engine.errors import InputError

Option = Literal[
    "timezone",
    "day_first",
    "decimal",
    "encoding",
    "separator",
    "sheet",
    "layers",
    "crs",
    "columns",
    "units",
    "values",
    "derive_assets",
]


@dataclass(frozen=True, kw_only=True)
class Question:
    option: Option | None
    """What settles it; None if only another file can."""
    column: str = ""
    """Our column, for an option that is given column by column."""
    cause: str
    """What the file shows, in a sentence that names no flag."""
    choices: tuple[str, ...] = ()
    """The possible answers, where the file or the column limits them."""
    assumed: str = ""
    """What is taken until it is answered. With nothing to take, the file is refused."""
    message: str = ""
    """The refusal or warning that asks the same where there is no form."""

    def leaving_unread(self, name: str) -> "Question":
        """A refusal over one column, as the warning that the file loads without it."""
        return replace(self, assumed="none", message=f"{name} is not read: " + self.message)


def about_column(
    header: str, cause: str, way_out: str, *, option: Option, column: str = "", assumed: str = ""
) -> Question:
    """`header` comes quoted. A refusal goes on from the file's name, and a warning stands alone."""
    return Question(
        option=option,
        column=column,
        cause=f"Column {header}: {cause}.",
        assumed=assumed,
        message=f"{'Column' if assumed else 'column'} {header}: {cause}. "
        + template(way_out)
        + ".",
    )


class UnsettledError(InputError):
    """A refusal, with the questions whose answers may lift it."""

    def __init__(self, message: str, questions: Iterable[Question] = ()) -> None:
        super().__init__(message)
        self.questions = tuple(questions)


@dataclass(frozen=True, kw_only=True)
class Outline:
    """A table's own columns, and what became of them."""

    source: str
    headers: Mapping[str, str]
    """Each as `ReadOptions.columns` names it, and as people know it: with a cell for an example."""
    matched: Mapping[str, tuple[str, ...]]
    """For each of our columns that was found, its header, or the several of a time in parts."""
    lacking: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    """All of its workbook."""

    @property
    def questions(self) -> list[Question]:
        cause = f"No header of {self.source} was recognised as this."
        return [
            Question(option="columns", column=name, cause=cause, choices=tuple(self.headers))
            for name in self.lacking
        ]
