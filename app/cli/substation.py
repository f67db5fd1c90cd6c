"""`gridward substation`."""

from typing import Annotated, Any, Literal

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.program import command_group, opened
from gridward.app.core.options import arguments
from gridward.app.core.options.failures import WindowOptions
from gridward.app.core.options.reading import help_of
from gridward.app.core.options.substation import SchemeOptions

group = command_group("substation", "A substation's record, its load, and its layout.")

AnySubstation = Annotated[
    str | None, typer.Argument(metavar="[SUBSTATION]", help="All, if none is named.")
]


@group.command()
@answers(WindowOptions)
def indices(
    context: typer.Context,
    substation: AnySubstation = None,
    mode: Annotated[
        Literal["sum", "union"], typer.Option(help="union first merges outages that overlap.")
    ] = "sum",
    include_planned: Annotated[
        bool, typer.Option("--include-planned", help="Count maintenance too.")
    ] = False,
    **options: Any,
) -> Any:
    """Outages, hours out and energy not served (ENS), from the record."""
    from gridward.app.studies.substation.indices.work import substation_indices

    return substation_indices(
        opened(context), substation, mode=mode, include_planned=include_planned, **options
    )


@group.command()
@answers()
def energy(
    context: typer.Context,
    substation: AnySubstation = None,
    year: Annotated[
        int | None, typer.Option(help=help_of(arguments.Year, "Only this year."))
    ] = None,
    month: Annotated[
        int | None, typer.Option(min=1, max=12, help="Only this calendar month.")
    ] = None,
) -> Any:
    """Energy, peak and load factor, by year and by calendar month."""
    from gridward.app.studies.substation.energy.work import substation_energy

    return substation_energy(opened(context), substation, year=year, month=month)


@group.command()
@answers()
def fill(
    context: typer.Context,
    substation: Annotated[str, typer.Argument(metavar="SUBSTATION")],
    year: Annotated[int, typer.Option(help=help_of(arguments.Year, "The year to fill in."))],
    month: Annotated[int, typer.Option(min=1, max=12, help="The metered month to scale from.")],
    like: Annotated[str, typer.Option(help="A substation, or the system, with all twelve months.")],
) -> Any:
    """Estimate a year's missing months of energy from one that was metered."""
    from gridward.app.studies.substation.energy.work import fill_energy

    return fill_energy(opened(context), substation, year=year, month=month, like=like)


@group.command()
@answers(SchemeOptions)
def layout(
    context: typer.Context,
    layout: Annotated[
        str, typer.Argument(metavar="LAYOUT", help="An imported layout, or a bus scheme.")
    ],
    **options: Any,
) -> Any:
    """The reliability to expect at each load point, and the events behind it."""
    from gridward.app.studies.substation.layout.work import substation_layout

    return substation_layout(opened(context), layout, **options)


@group.command()
@answers(SchemeOptions)
def schemes(context: typer.Context, **options: Any) -> Any:
    """Compare the usual bus schemes round the same circuits."""
    from gridward.app.studies.substation.layout.work import substation_schemes

    return substation_schemes(opened(context), **options)
