"""`gridward rates`, `failures`, `life` and `handbook`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.program import command_group, opened, program
from gridward.app.core.options import arguments
from gridward.app.core.options.failures import (
    AssetOptions,
    LifeOptions,
    RatesOptions,
    SelectionOptions,
)
from gridward.app.core.options.handbook import METHODS
from gridward.app.core.options.reading import help_of

failures = command_group("failures", "Repair times, trends, causes and the worst assets.")
life = command_group("life", "How long assets live, and when to replace them.")
handbook = command_group("handbook", "Estimates for equipment that has no record of its own.")


@program.command(rich_help_panel="Studies")
@answers(RatesOptions)
def rates(context: typer.Context, **options: Any) -> Any:
    """Failure rates, repair times (MTTR) and unavailability, with their intervals."""
    from gridward.app.studies.failures.rates.work import rates

    return rates(opened(context), **options)


@failures.command()
@answers(SelectionOptions)
def repair(context: typer.Context, **options: Any) -> Any:
    """How long failures last: mean (MTTR), median, 90th percentile and distribution."""
    from gridward.app.studies.failures.repairs.work import repair_times

    return repair_times(opened(context), **options)


@failures.command()
@answers(SelectionOptions)
def trend(context: typer.Context, **options: Any) -> Any:
    """Whether rates are rising or falling."""
    from gridward.app.studies.failures.trend.work import failure_trend

    return failure_trend(opened(context), **options)


@failures.command()
@answers(SelectionOptions)
def causes(context: typer.Context, **options: Any) -> Any:
    """What causes failures, and how many have a cause in common."""
    from gridward.app.studies.failures.causes.work import failure_causes

    return failure_causes(opened(context), **options)


@failures.command()
@answers(AssetOptions)
def assets(
    context: typer.Context,
    false_discovery_rate: Annotated[
        float, typer.Option(help=help_of(arguments.FalseDiscoveryRate))
    ] = 0.05,
    **options: Any,
) -> Any:
    """The assets that fail significantly more than their class."""
    from gridward.app.studies.failures.assets.work import worst_assets

    return worst_assets(opened(context), false_discovery_rate=false_discovery_rate, **options)


@failures.command()
@answers(AssetOptions)
def update(
    context: typer.Context,
    eireda_levels: Annotated[
        bool,
        typer.Option("--eireda-levels", help="Intervals of 60, 80 or 90%, by the failures seen."),
    ] = False,
    **options: Any,
) -> Any:
    """Generic rates, updated with your own record by Bayes's rule."""
    from gridward.app.studies.failures.assets.work import updated_rates

    return updated_rates(opened(context), eireda_levels=eireda_levels, **options)


@failures.command()
@answers()
def restoration(
    context: typer.Context,
    publisher: Annotated[str | None, typer.Option(help="Use only this publisher's list.")] = None,
    confidence: Annotated[float, typer.Option(help=help_of(arguments.Confidence))] = 0.95,
) -> Any:
    """How long area-wide disturbances last, by cause."""
    from gridward.app.studies.failures.repairs.work import restoration_times

    return restoration_times(opened(context), publisher=publisher, confidence=confidence)


@life.command()
@answers(LifeOptions)
def fit(
    context: typer.Context,
    group: Annotated[
        str, typer.Argument(metavar="GROUP", help="Imported lifetimes, or an asset class.")
    ],
    **options: Any,
) -> Any:
    """Fit life distributions, forecast failures, and find the cheapest replacement age."""
    from gridward.app.studies.failures.life.work import life_fit

    return life_fit(opened(context), group, **options)


def _add_handbook_command(method: str) -> None:
    @handbook.command(method, help=METHODS[method].__doc__)
    @answers(METHODS[method])
    def apply(context: typer.Context, **values: Any) -> Any:
        from gridward.app.studies.failures.handbook.work import handbook

        return handbook(opened(context), method, **values)


for _method in METHODS:
    _add_handbook_command(_method)
