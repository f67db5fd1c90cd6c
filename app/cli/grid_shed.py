"""`gridward grid shed` and `gridward grid adequacy`."""

from typing import Any

import typer

from gridward.app.cli.answering import answers, progress_bar
from gridward.app.cli.grid import Grid, group
from gridward.app.cli.program import opened
from gridward.app.core.options.grid_shed import GridAdequacyOptions, GridShedOptions


@group.command()
@answers(GridShedOptions)
def shed(context: typer.Context, grid: Grid, **options: Any) -> Any:
    """The least load shed in a contingency (N-1 or N-k), by DC optimal power flow (OPF)."""
    from gridward.app.studies.grid.shed.work import grid_shed

    return grid_shed(opened(context), grid, **options)


@group.command()
@answers(GridAdequacyOptions)
def adequacy(context: typer.Context, grid: Grid, **options: Any) -> Any:
    """Yearly loss of load (LOLE, LOLF) and energy not served (EENS), by bus, from failure rates."""
    from gridward.app.studies.grid.adequacy.work import grid_adequacy

    with progress_bar("Adequacy") as progress:
        return grid_adequacy(opened(context), grid, progress=progress, **options)
