"""`gridward why`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.commands import PANEL, opened

commands = typer.Typer()


@commands.command(rich_help_panel=PANEL)
@answers()
def why(
    context: typer.Context,
    asset_id: Annotated[
        str, typer.Argument(metavar="ID", help="A line, an asset, or a tower as LINE/TOWER.")
    ],
) -> Any:
    """Why a line, tower or asset ranks where it does, by the stored results."""
    from gridward.app.services.why import why

    return why(opened(context), asset_id)
