"""`gridward jobs`, and running a long solve here or in the background."""

import sys
import time
from collections.abc import Callable, Mapping
from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.program import command_group, opened
from gridward.app.cli.signals import stopping_on_signal
from gridward.app.core.solves import news

Background = Annotated[
    bool, typer.Option("--background", help="Return at once, and run it as a job.")
]
_JobNumber = Annotated[int, typer.Argument(metavar="JOB", help="The job's number.")]
_LOG_SECONDS = 5.0

group = command_group("jobs", "Long solves that run in the background.", panel="Maintenance")


def in_background_or_here(
    context: typer.Context,
    study: Callable[..., Any],
    keywords: Mapping[str, Any],
    *,
    background: bool,
) -> Any:
    """Run a use case that takes a `watcher`. Here, Ctrl+C stops it and keeps its best answer."""
    if background:
        from gridward.app.services.jobs.control import start_job

        return start_job(opened(context), study.__name__, **keywords)
    tell = _teller()
    with stopping_on_signal() as should_stop:

        def watcher(progress: Any) -> bool:
            tell(news(progress.stage, seconds=progress.seconds, gap=progress.gap))
            return should_stop()

        return study(opened(context), **keywords, watcher=watcher)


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

    tell = _teller()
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


def _teller() -> Callable[[str], None]:
    """Prints a line to standard error every few seconds, and so nothing for a short run."""
    due = time.monotonic() + _LOG_SECONDS

    def tell(line: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            from gridward.app.export.labels import printable

            print(printable(line), file=sys.stderr)
            due = time.monotonic() + _LOG_SECONDS

    return tell
