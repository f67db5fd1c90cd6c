"""Commands that store what a study found."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.commands import command_group, opened
from gridward.app.core.options.quantities import Year
from gridward.app.core.options.reading import help_of, options_of
from gridward.app.studies.evidence.fragility import TrialOptions

curves = command_group("curves", "Curves of your own, from collapse trials or the outage history.")
substation = command_group("substation", "A substation's record, its load, and its layout.")


@curves.command()
@answers(*options_of(TrialOptions).values())
def save(
    context: typer.Context,
    condition: Annotated[str, typer.Argument(metavar="CONDITION", help="As named in the trials.")],
    name: Annotated[
        str | None, typer.Option(help="The tower condition or mast design to store (CONDITION).")
    ] = None,
    **options: Any,
) -> Any:
    """Fit them, and store them for line and mast studies. `undo` takes that back."""
    from gridward.app.studies.evidence.fragility.saving import save_fragility

    return save_fragility(opened(context), condition, name=name, **options)


@substation.command()
@answers()
def fill(
    context: typer.Context,
    substation: Annotated[str, typer.Argument(metavar="SUBSTATION")],
    year: Annotated[int, typer.Option(help=help_of(Year, "The year to fill in."))],
    month: Annotated[int, typer.Option(min=1, max=12, help="The metered month to scale from.")],
    like: Annotated[str, typer.Option(help="A substation, or the system, with all twelve months.")],
) -> Any:
    """Estimate a year's missing months of energy from one that was metered."""
    from gridward.app.studies.substation.energy.work import fill_energy

    return fill_energy(opened(context), substation, year=year, month=month, like=like)
