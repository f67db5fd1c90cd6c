"""`gridward fleet`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers, progress_bar
from gridward.app.cli.line import Scheduler, Threads
from gridward.app.cli.program import command_group, opened
from gridward.app.core.options.fleet import FleetRiskOptions, FleetStormOptions

group = command_group("fleet", "What storms do to all lines together.")

Lines = Annotated[list[str] | None, typer.Option(help="Repeat to study only these (all).")]
Station = Annotated[
    str | None, typer.Option(help="One station for all lines (each line's own, or the nearest).")
]


@group.command()
@answers(FleetRiskOptions)
def risk(
    context: typer.Context,
    line: Lines = None,
    station: Station = None,
    scheduler: Scheduler = None,
    threads: Threads = None,
    **options: Any,
) -> Any:
    """Rank lines, sections and towers by expected loss, and give the value at risk (VaR)."""
    from gridward.app.studies.fleet.risk.work import fleet_risk

    with progress_bar("Fleet risk") as progress:
        return fleet_risk(
            opened(context),
            lines=line,
            station=station,
            scheduler=scheduler,
            threads=threads,
            progress=progress,
            **options,
        )


@group.command()
@answers(FleetStormOptions)
def storm(
    context: typer.Context,
    storm: Annotated[
        str | None, typer.Argument(metavar="[STORM]", help="As loaded by `import winds`.")
    ] = None,
    start: Annotated[
        str | None, typer.Option("--from", help="Replay the stored weather from this time.")
    ] = None,
    end: Annotated[str | None, typer.Option("--to", help="Up to this time.")] = None,
    timezone: Annotated[str | None, typer.Option(help="Of those two (UTC).")] = None,
    line: Lines = None,
    station: Station = None,
    **options: Any,
) -> Any:
    """Which lines and towers one storm, past or forecast, is likely to bring down."""
    from gridward.app.studies.fleet.storm.work import fleet_storm

    return fleet_storm(
        opened(context),
        storm,
        start=start,
        end=end,
        timezone=timezone,
        lines=line,
        station=station,
        **options,
    )
