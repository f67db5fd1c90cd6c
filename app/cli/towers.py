"""The command that shows what was worked out about towers."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.program import opened, program


@program.command(rich_help_panel="Data")
@answers()
def towers(
    context: typer.Context,
    line: Annotated[str | None, typer.Argument(metavar="[LINE]")] = None,
    inferred: Annotated[
        bool, typer.Option("--inferred", help="Only where a role was inferred.")
    ] = False,
) -> Any:
    """List a line's towers with their spans and why each has its role, or sum up every line."""
    from gridward.app.services.register.towers import list_towers

    return list_towers(opened(context), line, inferred=inferred)
