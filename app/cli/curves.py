"""`gridward curves`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers, progress_bar
from gridward.app.cli.program import command_group, opened
from gridward.app.core.options.evidence import TrialOptions, WindOutageOptions

group = command_group("curves", "Curves of your own, from collapse trials or the outage history.")

Condition = Annotated[str, typer.Argument(metavar="CONDITION", help="As named in the trials.")]


@group.command()
@answers(TrialOptions)
def fit(context: typer.Context, condition: Condition, **options: Any) -> Any:
    """Fit fragility curves to imported trials, with intervals and goodness of fit."""
    from gridward.app.studies.evidence.fragility.work import fragility_fit

    return fragility_fit(opened(context), condition, **options)


@group.command()
@answers(TrialOptions)
def save(
    context: typer.Context,
    condition: Condition,
    name: Annotated[
        str | None, typer.Option(help="The tower condition or mast design to store (CONDITION).")
    ] = None,
    **options: Any,
) -> Any:
    """Fit them, and store them for line and mast studies. `undo` takes that back."""
    from gridward.app.studies.evidence.fragility.saving import save_fragility

    return save_fragility(opened(context), condition, name=name, **options)


@group.command()
@answers(WindOutageOptions)
def outages(
    context: typer.Context,
    lines: Annotated[
        list[str] | None, typer.Argument(metavar="[LINE]...", help="Only these (all).")
    ] = None,
    station: Annotated[str | None, typer.Option(help="The station (each line's own).")] = None,
    **options: Any,
) -> Any:
    """Outage rates by wind band and a wind-outage curve, beside the modelled collapse rate."""
    from gridward.app.studies.evidence.outages.work import wind_outages

    with progress_bar("Wind and outages") as progress:
        return wind_outages(opened(context), lines, station=station, progress=progress, **options)
