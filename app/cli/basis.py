"""`gridward basis`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.commands import command_group, opened
from gridward.app.core.options.basis import SECTIONS
from gridward.app.core.options.reading import options_of

group = command_group(
    "basis", "The prices and assumptions that the workspace's figures rest on.", panel="Workspace"
)


@group.command()
@answers()
def show(context: typer.Context) -> Any:
    """What is set, and the defaults for the rest."""
    from gridward.app.services.basis import basis

    return basis(opened(context))


@group.command("set")
@answers(*(option for section in SECTIONS.values() for option in options_of(section).values()))
def set_(
    context: typer.Context,
    unset: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Bring this one's default back.")
    ] = None,
    **values: Any,
) -> Any:
    """Change it in gridward.toml. Results that followed the old values become stale."""
    from gridward.app.services.basis import set_basis

    defaults = dict.fromkeys(name.lstrip("-").replace("-", "_") for name in unset or ())
    return set_basis(opened(context), **defaults | values)
