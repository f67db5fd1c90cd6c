"""`gridward plan`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers, progress_bar
from gridward.app.cli.fleet import Lines, Station
from gridward.app.cli.line import Threads
from gridward.app.cli.program import opened, program
from gridward.app.core.options import arguments
from gridward.app.core.options.plan import PlanOptions
from gridward.app.core.options.reading import help_of


@program.command(rich_help_panel="Studies")
@answers(PlanOptions)
def plan(
    context: typer.Context,
    budget: Annotated[float, typer.Option(help=help_of(arguments.Budget))],
    line: Lines = None,
    station: Station = None,
    strategy: Annotated[
        list[str] | None, typer.Option(help="Repeat to use only these ones' treatments (all).")
    ] = None,
    threads: Threads = None,
    **options: Any,
) -> Any:
    """What to strengthen across the fleet, within a budget."""
    from gridward.app.studies.plan.work import plan

    with progress_bar("Plan") as progress:
        return plan(
            opened(context),
            budget=budget,
            lines=line,
            station=station,
            strategies=strategy,
            threads=threads,
            progress=progress,
            **options,
        )
