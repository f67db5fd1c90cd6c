"""Commands that keep a workspace fresh and safe."""

import gc
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers, deliver
from gridward.app.cli.commands import opened
from gridward.app.cli.signals import stopping_on_signal

commands = typer.Typer()

_PANEL = "Maintenance"
_ResultNumbers = Annotated[
    list[int], typer.Argument(metavar="RESULT...", help="Their numbers, as in the view `results`.")
]


@commands.command(rich_help_panel=_PANEL)
@answers()
def refresh(
    context: typer.Context,
    every: Annotated[
        str | None,
        typer.Option(metavar="CRON", help='Run now, then on a schedule such as "30 2 * * *".'),
    ] = None,
    scheduled: Annotated[
        bool, typer.Option("--scheduled", help="Likewise, on the schedule in gridward.toml.")
    ] = False,
) -> Any:
    """Load what is new in the sources of gridward.toml, and compute stale results."""
    from gridward.app.services.maintenance.refresh import refresh_unless_stopped

    with stopping_on_signal() as should_stop:
        if every is None and not scheduled:
            return refresh_unless_stopped(opened(context), should_stop)
        _keep_refreshing(context, every, should_stop)
    raise typer.Exit


@commands.command(rich_help_panel=_PANEL)
@answers()
def check(context: typer.Context) -> Any:
    """Verify the store and its published copy."""
    from gridward.app.services.maintenance.check import check

    return check(opened(context))


@commands.command(rich_help_panel=_PANEL)
@answers()
def backup(
    context: typer.Context,
    target: Annotated[
        Path | None, typer.Argument(metavar="[TARGET]", help="A folder or a new file (backups/).")
    ] = None,
) -> Any:
    """Copy the store and gridward.toml, and check the copy."""
    from gridward.app.services.maintenance.backups import backup

    return backup(opened(context), target)


@commands.command(rich_help_panel=_PANEL)
@answers()
def restore(
    context: typer.Context,
    backup: Annotated[
        Path | None, typer.Argument(metavar="[BACKUP]", help="A backup file (the latest).")
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Accept a readable backup that fails a check.")
    ] = False,
) -> Any:
    """Put a backup in place of the store, which is itself kept as a backup."""
    from gridward.app.services.maintenance.restoring import restore

    return restore(opened(context), backup, force=force)


@commands.command(rich_help_panel=_PANEL)
@answers()
def prune(
    context: typer.Context,
    history_before: Annotated[
        str | None,
        typer.Option(
            metavar="DATE",
            help="Also remove what it takes to undo the loads made before this date (UTC).",
        ),
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what would go, and change nothing.")
    ] = False,
) -> Any:
    """Remove superseded results and undone rows, and give the space back."""
    from gridward.app.services.maintenance.pruning import prune

    return prune(opened(context), history_before=history_before, dry_run=dry_run)


@commands.command(rich_help_panel=_PANEL)
@answers()
def pin(context: typer.Context, result_ids: _ResultNumbers) -> Any:
    """Keep results for good, however often they are superseded."""
    from gridward.app.services.maintenance.pins import pin

    return pin(opened(context), *result_ids)


@commands.command(rich_help_panel=_PANEL)
@answers()
def unpin(context: typer.Context, result_ids: _ResultNumbers) -> Any:
    """Leave pinned results to the retention again."""
    from gridward.app.services.maintenance.pins import unpin

    return unpin(opened(context), *result_ids)


def _keep_refreshing(
    context: typer.Context, schedule: str | None, should_stop: Callable[[], bool]
) -> None:
    from gridward.app.export.labels import printable
    from gridward.app.services.maintenance.refresh import due_times, refresh_unless_stopped
    from gridward.etl.refresh.history import described

    workspace, output = opened(context), context.params["output"]
    for due in due_times(workspace, schedule, should_stop):
        if due:
            gc.collect()  # which is otherwise seldom done, and this process runs for months
            print(f"The next refresh is at {due:%Y-%m-%d %H:%M:%S %Z}.", file=sys.stderr)
            continue
        try:
            with suppress(typer.Exit):
                report = refresh_unless_stopped(workspace, should_stop)
                how = {"table": context.params["output_table"], "context": context}
                deliver(report, context.params["output_format"], output and Path(output), **how)
        except Exception as error:  # the disk may have room again next time
            print(f"Error: {printable(described(error))}", file=sys.stderr)
