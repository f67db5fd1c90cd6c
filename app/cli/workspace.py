"""Commands for the workspace as a whole."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.program import opened, program

_PANEL = "Workspace"


@program.command(rich_help_panel=_PANEL)
@answers()
def init(context: typer.Context) -> Any:
    """Make a workspace, with the built-in curves and strategies."""
    from gridward.app.data.status import status
    from gridward.app.folder import Folder

    return status(Folder.create(context.obj))


@program.command(rich_help_panel=_PANEL)
@answers()
def demo(context: typer.Context) -> Any:
    """Fill a workspace with examples, and run the main job on them."""
    from gridward.app.demo import run_demo

    return run_demo(context.obj)


@program.command(rich_help_panel=_PANEL)
def ui(
    context: typer.Context,
    port: Annotated[int, typer.Option(min=1, max=65535, help="On 127.0.0.1.")] = 8501,
) -> None:
    """Serve the web app, to this machine only."""
    from gridward.app.ui.server import serve

    serve(context.obj, port=port)


@program.command(rich_help_panel=_PANEL)
@answers()
def status(context: typer.Context) -> Any:
    """What the workspace holds, and how fresh it is."""
    from gridward.app.data.status import status

    return status(opened(context))
