"""`gridward line`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers, progress_bar
from gridward.app.cli.program import command_group, opened
from gridward.app.core.options import arguments
from gridward.app.core.options.costs import CostOptions, PriceOptions
from gridward.app.core.options.grid_shed import GridPriceOptions
from gridward.app.core.options.line import FailureOptions, Method, SamplingOptions
from gridward.app.core.options.reading import help_of
from gridward.app.core.options.weather import ClimateOptions

group = command_group("line", "What storms do to a line, and what to do about it.")

Line = Annotated[str, typer.Argument(metavar="LINE")]
Station = Annotated[str | None, typer.Option(help="The weather station (the line's own).")]
Strategy = Annotated[str | None, typer.Option(help="Apply this strategy to the towers first.")]
Threads = Annotated[int | None, typer.Option(min=1, help=help_of(arguments.Threads))]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Spread the run over this Dask scheduler's workers."),
]


@group.command()
@answers(FailureOptions)
def event(
    context: typer.Context,
    line: Line,
    speed: Annotated[
        float, typer.Option("--speed", "--speed-ms", help=help_of(arguments.EventSpeedMs))
    ],
    direction: Annotated[
        float,
        typer.Option("--direction", "--direction-deg", help=help_of(arguments.EventDirectionDeg)),
    ],
    ice: Annotated[
        float, typer.Option("--ice", "--ice-mm", help=help_of(arguments.EventIceMm))
    ] = 0.0,
    strategy: Strategy = None,
    **options: Any,
) -> Any:
    """The chance that one given wind brings towers down."""
    from gridward.app.studies.line.event.work import line_event

    return line_event(
        opened(context),
        line,
        speed_ms=speed,
        direction_deg=direction,
        ice_mm=ice,
        strategy=strategy,
        **options,
    )


@group.command()
@answers(ClimateOptions, FailureOptions, SamplingOptions, PriceOptions)
def risk(
    context: typer.Context,
    line: Line,
    station: Station = None,
    strategy: Strategy = None,
    method: Annotated[
        Method,
        typer.Option(help="exact has no sampling error; the others add the size of failures."),
    ] = "monte-carlo",
    scheduler: Scheduler = None,
    threads: Threads = None,
    **options: Any,
) -> Any:
    """How often the line fails, and how many towers go with it."""
    from gridward.app.studies.line.risk.work import line_risk

    with progress_bar("Line risk") as progress:
        return line_risk(
            opened(context),
            line,
            station=station,
            strategy=strategy,
            method=method,
            scheduler=scheduler,
            threads=threads,
            progress=progress,
            **options,
        )


@group.command()
@answers(CostOptions, GridPriceOptions, ClimateOptions, FailureOptions, SamplingOptions)
def compare(
    context: typer.Context,
    line: Line,
    station: Station = None,
    people: Annotated[float | None, typer.Option(help=help_of(arguments.PeopleServed))] = None,
    load_mw: Annotated[float | None, typer.Option(help=help_of(arguments.LoadLostMw))] = None,
    strategy: Annotated[
        list[str] | None, typer.Option(help="Repeat to compare only these (all).")
    ] = None,
    renewal: Annotated[
        bool, typer.Option("--renewal", help="Rebuild fallen towers as new. Uses the catalogue.")
    ] = False,
    threads: Threads = None,
    **options: Any,
) -> Any:
    """Which strategy is cheapest over the line's life."""
    from gridward.app.studies.line.compare.work import line_compare

    with progress_bar("Strategies") as progress:
        return line_compare(
            opened(context),
            line,
            station=station,
            people=people,
            load_mw=load_mw,
            strategies=strategy,
            renewal=renewal,
            threads=threads,
            progress=progress,
            **options,
        )
