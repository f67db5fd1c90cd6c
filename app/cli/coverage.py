"""`gridward coverage`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.commands import command_group, opened
from gridward.app.core.options.files import CoverageOptions
from gridward.app.core.options.reading import options_of

group = command_group("coverage", "The periods and assets that each log covers.", panel="Data")


@group.command()
@answers()
def show(context: typer.Context) -> Any:
    """What is stated, and what is guessed. Statistics count no other time."""
    from gridward.app.services.data.coverage import coverage

    return coverage(opened(context))


@group.command("set")
@answers(*options_of(CoverageOptions).values())
def set_(
    context: typer.Context,
    source: Annotated[
        str, typer.Argument(metavar="SOURCE", help="Its number, name or file's name, or a pattern.")
    ],
    timezone: Annotated[str | None, typer.Option(help="Of the dates (that of its import).")] = None,
    guess: Annotated[bool, typer.Option("--guess", help="Guess what is not given here.")] = False,
    **stated: Any,
) -> Any:
    """State what a log covers. Results on it become stale."""
    from gridward.app.services.data.coverage import set_coverage

    return set_coverage(opened(context), source, timezone=timezone, guess=guess, **stated)
