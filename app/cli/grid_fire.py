"""`gridward grid wildfire` and `gridward grid rating`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.grid import Grid, group
from gridward.app.cli.jobs import Background, in_background_or_here
from gridward.app.cli.program import opened
from gridward.app.core.options.grid_wildfire import GridRatingOptions, GridWildfireOptions


@group.command()
@answers(GridWildfireOptions)
def wildfire(
    context: typer.Context, grid: Grid, background: Background = False, **options: Any
) -> Any:
    """How to run units, stores and purchases while a wildfire approaches a line.

    Ctrl+C stops the solve, and keeps its best schedules so far.
    """
    from gridward.app.studies.grid.wildfire.work import grid_wildfire

    keywords = {"grid": grid} | options
    return in_background_or_here(context, grid_wildfire, keywords, background=background)


@group.command()
@answers(GridRatingOptions)
def rating(
    context: typer.Context,
    station: Annotated[
        str | None, typer.Argument(metavar="[STATION]", help="Whose record to rate over.")
    ] = None,
    line: Annotated[
        str | None, typer.Option(help="A stored line, for its bearings, voltage and station.")
    ] = None,
    **options: Any,
) -> Any:
    """Dynamic line rating (ampacity): in given weather, or over a record."""
    from gridward.app.studies.grid.rating.work import grid_rating

    return grid_rating(opened(context), station, line=line, **options)
