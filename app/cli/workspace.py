"""Commands for the workspace as a whole."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.commands import opened

commands = typer.Typer()

_PANEL = "Workspace"


@commands.command(rich_help_panel=_PANEL)
@answers()
def init(context: typer.Context) -> Any:
    """Make a workspace, with the built-in curves and strategies."""
    from gridward.app.core.folder import Folder
    from gridward.app.services.data.status import status

    return status(Folder.create(context.obj))


def _demo_screen(found: Any) -> str:
    from gridward.app.cli.demo_screen import screen

    return screen(found)


@commands.command(rich_help_panel=_PANEL)
@answers(screen=_demo_screen)
def demo(context: typer.Context) -> Any:
    """Fill a workspace with examples, and run the main job on them.

    A synthetic cyclone coast goes into a second workspace inside it, `cyclone-coast`.
    It prints the main findings; `--format json` has them all, with the warnings.
    """
    from rich.console import Console

    with Console(stderr=True).status("Making the examples and studying them"):
        from gridward.app.demo import run_demo

        return run_demo(context.obj)


@commands.command(rich_help_panel=_PANEL)
def ui(
    context: typer.Context,
    port: Annotated[int, typer.Option(min=1, max=65535, help="To listen on.")] = 8501,
    address: Annotated[
        str, typer.Option(help="To listen on. Any but this machine's own needs `gridward users`.")
    ] = "127.0.0.1",
    host_names: Annotated[
        list[str] | None,
        typer.Option("--host-name", help="A name to answer to, as behind a proxy. Repeatable."),
    ] = None,
    tls_cert: Annotated[Path | None, typer.Option(metavar="FILE", help="Serve HTTPS.")] = None,
    tls_key: Annotated[Path | None, typer.Option(metavar="FILE", help="Its private key.")] = None,
) -> None:
    """Serve the web app: to this machine, or with sign-in to others."""
    from gridward.app.ui.server import serve

    if bool(tls_cert) != bool(tls_key):
        raise typer.BadParameter("--tls-cert and --tls-key go together.")
    tls = (tls_cert, tls_key) if tls_cert and tls_key else None
    serve(context.obj, port=port, address=address, host_names=host_names or (), tls=tls)


@commands.command(rich_help_panel=_PANEL)
@answers()
def status(
    context: typer.Context,
    check: Annotated[
        bool, typer.Option("--check", help="Exit with 1 if something is wrong, for a monitor.")
    ] = False,
) -> Any:
    """What the workspace holds, and how fresh it is."""
    from gridward.app.services.data.status import status

    return status(opened(context), check=check)


@commands.command(rich_help_panel=_PANEL)
@answers()
def guide(context: typer.Context) -> Any:
    """Which questions can be answered, which assumption weighs most, and what to bring next."""
    from gridward.app.services.guide.steps import guide

    return guide(opened(context))
