"""`gridward grid commit`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.grid import Grid, group
from gridward.app.cli.jobs import Background, in_background_or_here
from gridward.app.core.options.grid_commit import GridCommitOptions
from gridward.app.core.options.grid_risk import numbers_by_id


@group.command()
@answers(GridCommitOptions)
def commit(
    context: typer.Context,
    grid: Grid,
    probability: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ID=P,ID@HOUR=P,ID@FIRST-LAST=P",
            help="Branches' chances of failing in each hour. Without it, choose a storm.",
        ),
    ] = None,
    background: Background = False,
    **options: Any,
) -> Any:
    """Which units to run, so that the worst plausible line failures cost least.

    Ctrl+C stops the solve, and keeps its best schedule so far.
    """
    from gridward.app.studies.grid.commit.work import grid_commit

    keywords = {"grid": grid, "probability": numbers_by_id("--probability", probability)} | options
    return in_background_or_here(context, grid_commit, keywords, background=background)
