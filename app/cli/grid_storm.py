"""`gridward grid storm`."""

from typing import Any

import typer

from gridward.app.cli.answering import answers, progress_bar
from gridward.app.cli.grid import Grid, group
from gridward.app.cli.line import Scheduler
from gridward.app.cli.program import opened
from gridward.app.core.options.grid_storm import GridStormOptions


@group.command()
@answers(GridStormOptions)
def storm(context: typer.Context, grid: Grid, scheduler: Scheduler = None, **options: Any) -> Any:
    """What storms do to the grid, how soon crews restore it, and what would help most.

    With no storm chosen, it takes one of 50 m/s. Repeat a flag to give it several values.
    """
    from gridward.app.studies.grid.storm.work import grid_storm

    with progress_bar("Storm trials") as progress:
        return grid_storm(opened(context), grid, scheduler=scheduler, progress=progress, **options)
