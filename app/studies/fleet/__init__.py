"""Studies of all lines together."""

from typing import Annotated

from gridward.app.core.options.base import PARTIAL, WHAT_IF, Otherwise
from gridward.app.core.options.costs import ConsequenceOptions
from gridward.app.core.options.quantities import Names
from gridward.app.core.study import StudyParams


class SomeLines(StudyParams):
    lines: Annotated[Names | None, "Repeat to study only these.", Otherwise("all"), PARTIAL] = None
    station: Annotated[
        str | None,
        "One station for all lines.",
        Otherwise("each line's own, or the nearest"),
        WHAT_IF,
    ] = None


class OverLines(SomeLines, ConsequenceOptions):
    pass
