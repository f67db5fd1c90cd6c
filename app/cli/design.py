"""`gridward design`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.program import command_group, opened
from gridward.app.core.options import arguments
from gridward.app.core.options.costs import CostOptions
from gridward.app.core.options.design import DesignFitOptions, ObservedOptions, Subject
from gridward.app.core.options.reading import help_of
from gridward.engine.errors import InputError

group = command_group("design", "Reliability from design data. Start with `design example`.")

_FILE = typer.Argument(metavar="FILE", help="A TOML description.", readable=False)
File = Annotated[Path, _FILE]
OptionalFile = Annotated[
    Path | None, typer.Argument(metavar="[FILE]", help="A TOML description (the stored curves).")
]
Line = Annotated[str | None, typer.Option(help="Take what the register knows of this line.")]
Station = Annotated[
    str | None, typer.Option(help="The weather station (the description's wind, or the line's).")
]


@group.command()
def example(
    subject: Annotated[
        Subject, typer.Argument(metavar="[SUBJECT]", help="What to describe.")
    ] = "tower",
    full: Annotated[bool, typer.Option("--full", help="With every further key.")] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="A new file.")
    ] = None,
) -> None:
    """Write a commented description to start from."""
    from gridward.app.studies.design.examples import example_text

    text = example_text(subject, full=full)
    if output is None:
        typer.echo(text, nl=False)
        return
    if output.exists():
        raise InputError(f"{output} exists already. Name a new file.")
    try:
        output.write_text(text, "utf-8")
    except OSError as error:
        raise InputError(f"Cannot write {output}: {error.strerror}.") from error


@group.command()
@answers(DesignFitOptions, ObservedOptions)
def tower(
    context: typer.Context,
    file: OptionalFile = None,
    line: Line = None,
    tower: Annotated[str | None, typer.Option(help="This tower of the line (the weakest).")] = None,
    station: Station = None,
    **options: Any,
) -> Any:
    """Is this tower strong enough? With its parts, load factors and member forces."""
    from gridward.app.studies.design.tower.work import design_tower

    return design_tower(opened(context), file, line=line, tower=tower, station=station, **options)


@group.command()
@answers(DesignFitOptions, ObservedOptions)
def span(
    context: typer.Context, file: File, line: Line = None, station: Station = None, **options: Any
) -> Any:
    """Will this span hold? Loads, tension and sag in wind, ice and cold."""
    from gridward.app.studies.design.span.work import design_span

    return design_span(opened(context), file, line=line, station=station, **options)


@group.command()
@answers(DesignFitOptions, ObservedOptions)
def clearance(
    context: typer.Context, file: File, line: Line = None, station: Station = None, **options: Any
) -> Any:
    """Is this crossarm long enough? Swing, switching surges, lightning and operating voltage."""
    from gridward.app.studies.design.clearance.work import design_clearance

    return design_clearance(opened(context), file, line=line, station=station, **options)


@group.command()
@answers(CostOptions, DesignFitOptions, ObservedOptions)
def line(
    context: typer.Context,
    file: OptionalFile = None,
    line: Line = None,
    station: Station = None,
    people: Annotated[float | None, typer.Option(help=help_of(arguments.PeopleServed))] = None,
    load_mw: Annotated[float | None, typer.Option(help=help_of(arguments.LoadLostMw))] = None,
    **options: Any,
) -> Any:
    """What reliability should this line have, and which towers are worth strengthening?"""
    from gridward.app.studies.design.line.work import design_line

    return design_line(
        opened(context),
        file,
        line=line,
        station=station,
        people=people,
        load_mw=load_mw,
        **options,
    )


@group.command()
@answers()
def save(
    context: typer.Context,
    file: File,
    name: Annotated[str | None, typer.Option(help="Of the condition (the description's).")] = None,
    line: Annotated[str | None, typer.Option(help="Give this line's towers the condition.")] = None,
    new_line: Annotated[
        str | None, typer.Option(help="Or lay out a line with this id from the description.")
    ] = None,
    station: Annotated[
        str | None, typer.Option(help="Of the new line (one made of the description's wind).")
    ] = None,
) -> Any:
    """Store a design's curves and strengthening, for `line risk`, `line compare` and `plan`."""
    from gridward.app.studies.design.saving import save_design

    return save_design(
        opened(context), file, name=name, line=line, new_line=new_line, station=station
    )
