"""`gridward grid`: the group, and the commands about the networks themselves."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.commands import command_group, opened

group = command_group("grid", "Power networks: the load that they lose, and how to lose less.")

Grid = Annotated[str, typer.Argument(metavar="GRID", help="`gridward grid list` names them.")]


@group.command("list")
@answers()
def list_grids(context: typer.Context) -> Any:
    """The grids in the workspace. gb29, rts24 and ieee33 are built in."""
    from gridward.app.services.grids import grid_list

    return grid_list(opened(context))


@group.command()
@answers()
def show(context: typer.Context, grid: Grid) -> Any:
    """A grid's size, regions and links, and which data it lacks."""
    from gridward.app.services.grids import grid_show

    return grid_show(opened(context), grid)


@group.command()
@answers()
def export(
    context: typer.Context,
    grid: Grid,
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="A new folder.")],
) -> Any:
    """Write a grid as CSV files, to be changed and imported again."""
    from gridward.app.services.grids import grid_export

    return grid_export(opened(context), grid, folder)
