"""`gridward capital-plans`: the stored capital plans."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.commands import command_group, opened

group = command_group("capital-plans", "List, show and compare the stored capital plans.")
_Plan = Annotated[str, typer.Argument(help="A plan's name, or its result's number.")]


@group.command("list")
@answers()
def list_plans(context: typer.Context) -> Any:
    """The stored capital plans, with the numbers that pin them."""
    from gridward.app.services.capital_plans import capital_plan_list

    return capital_plan_list(opened(context))


@group.command()
@answers()
def show(context: typer.Context, plan: _Plan) -> Any:
    """A stored plan as it was made. A name means its pinned run, or else its newest."""
    from gridward.app.services.capital_plans import capital_plan_show

    return capital_plan_show(opened(context), plan)


@group.command()
@answers()
def compare(context: typer.Context, first: _Plan, second: _Plan) -> Any:
    """What changes from one plan to another: the work, and each year's spend and risk."""
    from gridward.app.services.capital_plans import capital_plan_compare

    return capital_plan_compare(opened(context), first, second)
