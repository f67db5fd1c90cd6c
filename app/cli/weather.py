"""`gridward hazard`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.program import command_group, opened
from gridward.app.core.options.weather import ClimateOptions, FitOptions

hazard = command_group("hazard", "Wind and ice at a weather station.")


@hazard.command()
@answers(FitOptions, ClimateOptions)
def fit(
    context: typer.Context,
    station: Annotated[str, typer.Argument(metavar="STATION")],
    **options: Any,
) -> Any:
    """Fit the yearly maximum wind: return levels, storms, wind rose and ice."""
    from gridward.app.studies.weather.hazard.work import hazard_fit

    return hazard_fit(opened(context), station, **options)
