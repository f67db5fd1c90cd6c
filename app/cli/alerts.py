"""`gridward alerts`."""

import sys
from typing import Annotated, Any, get_args

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.commands import command_group, opened
from gridward.app.cli.flags import unset_keywords
from gridward.app.core.alert_settings import RULES
from gridward.schema.results.alerts import Topic

group = command_group("alerts", "What a refresh tells people.", panel="Maintenance")

_Name = Annotated[str, typer.Argument(metavar="NAME", help="The destination's.")]
_TOPICS = ", ".join(get_args(Topic))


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


@group.command()
@answers(*RULES.values())
def rules(
    context: typer.Context,
    unset: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Take this threshold away.")
    ] = None,
    **values: Any,
) -> Any:
    """Show the destinations and thresholds, after setting those that are given."""
    from gridward.app.services.alerts.setup import alert_rules, set_alert_rules

    if changes := unset_keywords(unset, RULES) | values:
        return set_alert_rules(opened(context), **changes)
    return alert_rules(opened(context))


@group.command("set")
@answers()
def set_(
    context: typer.Context,
    name: _Name,
    ask_url: Annotated[
        bool, typer.Option("--ask-url", help="Ask for its URL, or read that from standard input.")
    ] = False,
    url_file: Annotated[
        str | None, typer.Option(metavar="FILE", help="Or the file that holds it.")
    ] = None,
    url_variable: Annotated[
        str | None, typer.Option(metavar="NAME", help="Or the environment variable that does.")
    ] = None,
    topics: Annotated[
        list[str] | None,
        typer.Option("--topic", metavar="TOPIC", help=f"Repeatable: {_TOPICS} (all)."),
    ] = None,
    attach: Annotated[
        bool | None, typer.Option("--attach/--no-attach", help="A forecast's briefing (attached).")
    ] = None,
) -> Any:
    """Add a destination, or change the one of that name."""
    from gridward.app.services.alerts.setup import set_destination

    return set_destination(
        opened(context),
        name,
        url=_secret_url() if ask_url else None,
        url_file=url_file,
        url_variable=url_variable,
        topics=topics or None,
        attach=attach,
    )


@group.command()
@answers()
def remove(context: typer.Context, name: _Name) -> Any:
    """Remove a destination. The file that holds its URL stays."""
    from gridward.app.services.alerts.setup import remove_destination

    return remove_destination(opened(context), name)


def _secret_url() -> str:
    """Never an argument, which the shell's history and the list of processes would show."""
    if not sys.stdin.isatty():
        return sys.stdin.readline()
    return str(typer.prompt("URL", hide_input=True, err=True))
