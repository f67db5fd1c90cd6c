"""`gridward jobs`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers, teller
from gridward.app.cli.commands import command_group, opened
from gridward.app.core.solves import news

_JobNumber = Annotated[int, typer.Argument(metavar="JOB", help="The job's number.")]

group = command_group("jobs", "Studies that run in the background.", panel="Maintenance")


@group.command("list")
@answers()
def list_(context: typer.Context) -> Any:
    """List the jobs, newest first, each with its progress or its verdict."""
    from gridward.app.services.jobs.control import jobs

    return jobs(opened(context))


@group.command()
@answers()
def wait(context: typer.Context, job: _JobNumber) -> Any:
    """Follow a job until it ends, and give its result. Ctrl+C leaves it running."""
    from gridward.app.services.jobs.control import wait_for_job

    tell = teller()
    return wait_for_job(
        opened(context),
        job,
        on_news=lambda state: tell(news(state.message, seconds=state.seconds, gap=state.gap)),
    )


@group.command()
@answers()
def cancel(context: typer.Context, job: _JobNumber) -> Any:
    """Stop a job. A solve keeps the best schedule that it has found."""
    from gridward.app.services.jobs.control import cancel_job

    return cancel_job(opened(context), job)
