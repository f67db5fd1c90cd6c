"""`gridward design`: the group, and its commands that are no studies."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers, output_flag, write_example
from gridward.app.cli.commands import command_group, opened
from gridward.app.studies.design import Subject

group = command_group("design", "Reliability from design data. Start with `design example`.")


@group.command()
def example(
    subject: Annotated[
        Subject, typer.Argument(metavar="[SUBJECT]", help="What to describe.")
    ] = "tower",
    full: Annotated[bool, typer.Option("--full", help="With every further key.")] = False,
    output: Annotated[Path | None, output_flag("A new file.")] = None,
) -> None:
    """Write a commented description to start from."""
    from gridward.app.studies.design.examples import example_text

    write_example(example_text(subject, full=full), output)


@group.command()
@answers()
def save(
    context: typer.Context,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A TOML description.", readable=False)
    ],
    name: Annotated[str | None, typer.Option(help="Of the condition (the description's).")] = None,
    line: Annotated[str | None, typer.Option(help="Give this line's towers the condition.")] = None,
    new_line: Annotated[
        str | None, typer.Option(help="Or lay out a line with this id from the description.")
    ] = None,
    station: Annotated[
        str | None, typer.Option(help="Of the new line (one made of the description's wind).")
    ] = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Change curves of that name which other lines use.")
    ] = False,
) -> Any:
    """Store a design's curves and strengthening, for `line risk`, `line compare` and `plan`."""
    from gridward.app.studies.design.saving import save_design

    return save_design(
        opened(context),
        file,
        name=name,
        line=line,
        new_line=new_line,
        station=station,
        replace=replace,
    )
