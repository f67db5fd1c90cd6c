"""`gridward alerts`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.commands import command_group, opened

group = command_group("alerts", "What a refresh tells people.", panel="Maintenance")


@group.command("list")
@answers()
def list_(context: typer.Context) -> Any:
    """Show the outbox: first the alerts that wait, then the newest."""
    from gridward.app.services.alerts.commands import alerts

    return alerts(opened(context))


@group.command()
@answers()
def send(context: typer.Context) -> Any:
    """Send what waits in the outbox now, and not with the next refresh."""
    from gridward.app.services.alerts.commands import send_alerts

    return send_alerts(opened(context))


@group.command("test")
@answers()
def send_test(
    context: typer.Context,
    destination: Annotated[
        str | None, typer.Argument(metavar="[DESTINATION]", help="Its name (all of them).")
    ] = None,
) -> Any:
    """Send a test to the destinations in gridward.toml."""
    from gridward.app.services.alerts.commands import send_test_alert

    return send_test_alert(opened(context), destination)
