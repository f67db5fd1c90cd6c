"""`gridward storm`: the group, and the list of storms."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.commands import command_group, opened
from gridward.engine.limits import MOST_WORST_STORMS

group = command_group("storm", "The stored storms, and their wind at any place.")


@group.command("list")
@answers()
def list_storms(
    context: typer.Context,
    worst: Annotated[
        int,
        typer.Option(
            help=f"How many storms to find in the weather. At most {MOST_WORST_STORMS:,}."
        ),
    ] = 10,
    station: Annotated[str | None, typer.Option(help="Find them at this station alone.")] = None,
) -> Any:
    """The imported storms and the worst of the stored weather, by the names that studies take."""
    from gridward.app.services.storms import storm_list

    return storm_list(opened(context), worst=worst, station=station)
