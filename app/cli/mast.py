"""`gridward mast`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.program import command_group, opened
from gridward.app.core.options import arguments
from gridward.app.core.options.mast import MastRiskOptions
from gridward.app.core.options.reading import help_of

group = command_group("mast", "What wind does to single masts.")


@group.command()
@answers(MastRiskOptions)
def risk(
    context: typer.Context,
    masts: Annotated[
        list[str] | None, typer.Argument(metavar="[MAST]...", help="Only these (all).")
    ] = None,
    years: Annotated[float, typer.Option(help=help_of(arguments.MastYears))] = 50.0,
    **options: Any,
) -> Any:
    """How often each mast fails, and its 50-year wind against the design wind."""
    from gridward.app.studies.mast.risk.work import mast_risk

    return mast_risk(opened(context), masts, years=years, **options)
