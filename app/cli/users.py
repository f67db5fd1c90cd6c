"""`gridward users`."""

import sys
from typing import Annotated, Any, Literal

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.commands import command_group, opened

_Name = Annotated[str, typer.Argument(metavar="NAME")]

group = command_group("users", "Who may sign in to the web app.", panel="Workspace")


@group.command()
@answers()
def add(
    context: typer.Context,
    name: _Name,
    role: Annotated[
        Literal["viewer", "editor"],
        typer.Option(help="A viewer reads and runs studies. An editor also changes the data."),
    ] = "viewer",
    oidc: Annotated[
        bool,
        typer.Option("--oidc", help="NAME is an e-mail address or @domain, with no password."),
    ] = False,
) -> Any:
    """Add a user, or replace one. The password is asked for, or read from standard input."""
    from gridward.app.services.access.users import add_user

    workspace = opened(context)
    return add_user(workspace, name, role=role, password=None if oidc else _password())


@group.command("list")
@answers()
def list_(context: typer.Context) -> Any:
    """List the users."""
    from gridward.app.services.access.users import users

    return users(opened(context))


@group.command()
@answers()
def remove(context: typer.Context, name: _Name) -> Any:
    """Remove a user, who is signed out at once."""
    from gridward.app.services.access.users import remove_user

    return remove_user(opened(context), name)


def _password() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
