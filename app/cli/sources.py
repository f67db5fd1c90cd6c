"""`gridward sources`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.commands import command_group, opened
from gridward.app.cli.data import Kind
from gridward.app.cli.flags import unset_keywords
from gridward.app.core.options.reading import options_of
from gridward.app.core.settings import SourceSettings

group = command_group("sources", "What a refresh loads, and when.", panel="Maintenance")

_Number = Annotated[int, typer.Argument(metavar="NUMBER", help="As in `gridward sources list`.")]
_OPTIONS = [
    each for each in options_of(SourceSettings).values() if each.name not in ("kind", "path")
]
_PATH = "A file, a folder or a quoted pattern. A relative one starts at the workspace."


@group.command("list")
@answers()
def list_(context: typer.Context) -> Any:
    """List the sources, with the files that each finds, and say when a refresh is due."""
    from gridward.app.services.sources import sources

    return sources(opened(context))


@group.command()
@answers(*_OPTIONS)
def add(
    context: typer.Context,
    kind: Kind,
    path: Annotated[str, typer.Argument(metavar="PATH", help=_PATH)],
    **options: Any,
) -> Any:
    """Add a source to gridward.toml."""
    from gridward.app.services.sources import add_source

    return add_source(opened(context), kind, path, **options)


@group.command()
@answers(*_OPTIONS)
def change(
    context: typer.Context,
    number: _Number,
    path: Annotated[str | None, typer.Option("--path", metavar="PATH", help=_PATH)] = None,
    unset: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Take this option away.")
    ] = None,
    **options: Any,
) -> Any:
    """Change a source's path or options."""
    from gridward.app.services.sources import change_source

    changes = unset_keywords(unset, options_of(SourceSettings)) | options
    return change_source(opened(context), number, **changes | ({"path": path} if path else {}))


@group.command()
@answers()
def remove(context: typer.Context, number: _Number) -> Any:
    """Stop loading a source. What it has loaded stays."""
    from gridward.app.services.sources import remove_source

    return remove_source(opened(context), number)


@group.command("try")
@answers()
def try_(context: typer.Context, number: _Number) -> Any:
    """Read a source's last few files as a refresh would, and store nothing."""
    from gridward.app.services.sources import try_source

    return try_source(opened(context), number)


@group.command()
@answers()
def schedule(
    context: typer.Context,
    cron: Annotated[str, typer.Argument(metavar="CRON", help='As in "30 2 * * *", or never.')],
    timezone: Annotated[str | None, typer.Option(help="As in Europe/Athens (UTC).")] = None,
) -> Any:
    """Say when refreshes are due. `gridward refresh --scheduled` keeps that time."""
    from gridward.app.services.sources import set_schedule

    return set_schedule(opened(context), None if cron == "never" else cron, timezone=timezone)
