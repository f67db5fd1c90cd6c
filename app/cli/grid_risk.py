"""`gridward grid sri` and `gridward grid island`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers, progress_bar
from gridward.app.cli.grid import group
from gridward.app.cli.program import opened
from gridward.app.core.options.grid_risk import GridIslandOptions, GridSriOptions, numbers_by_id

Grid = Annotated[str, typer.Argument(metavar="GRID", help="A stored grid, such as rts24 or gb29.")]
Probability = Annotated[
    list[str] | None,
    typer.Option(
        metavar="ID=P,ID=P",
        help="Branches' chances of failing in the next hour. Without it, choose a storm.",
    ),
]
Exact = Annotated[bool, typer.Option("--exact", help="Solve every scenario: --method exact.")]


@group.command()
@answers(GridSriOptions)
def sri(
    context: typer.Context,
    grid: Grid,
    probability: Probability = None,
    exact: Exact = False,
    **options: Any,
) -> Any:
    """The Severity Risk Index: the expected shed over the contingencies of each hour ahead."""
    from gridward.app.studies.grid.sri.work import grid_sri

    keywords = _keywords(probability, exact, options)
    with progress_bar("Risk index") as progress:
        return grid_sri(opened(context), grid, progress=progress, **keywords)


@group.command()
@answers(GridIslandOptions)
def island(
    context: typer.Context,
    grid: Grid,
    probability: Probability = None,
    dispatch: Annotated[
        list[str] | None,
        typer.Option(metavar="ID=MW,ID=MW", help="Units' starting outputs (the cheapest)."),
    ] = None,
    exact: Exact = False,
    **options: Any,
) -> Any:
    """Overload cascades, and whether and where to split the grid against them.

    Stability is not checked. To follow one cascade, give its failures a probability of 1.
    """
    from gridward.app.studies.grid.island.work import grid_island

    keywords = _keywords(probability, exact, options)
    keywords["dispatch"] = numbers_by_id("--dispatch", dispatch)
    with progress_bar("Islanding") as progress:
        return grid_island(opened(context), grid, progress=progress, **keywords)


def _keywords(
    probability: list[str] | None, exact: bool, options: dict[str, Any]
) -> dict[str, Any]:
    if exact and options.setdefault("method", "exact") != "exact":
        raise typer.BadParameter("it contradicts --method. Give one.", param_hint="--exact")
    return options | {"probability": numbers_by_id("--probability", probability)}
