"""`gridward register`."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.commands import command_group, opened
from gridward.app.cli.data import Kind
from gridward.app.cli.flags import pairs

group = command_group("register", "Change single rows by hand, with an audit trail.", panel="Data")

Values = Annotated[list[str], typer.Argument(metavar="COLUMN=VALUE...")]


@group.command()
@answers()
def add(context: typer.Context, kind: Kind, values: Values) -> Any:
    """Add a row, as in: add assets asset_id=T1 asset_class=capacitor."""
    from gridward.app.services.register import editing

    return editing.add(opened(context), kind, **pairs("COLUMN=VALUE", values))


@group.command()
@answers()
def edit(context: typer.Context, kind: Kind, values: Values) -> Any:
    """Change a row: give its key and the new values. An empty value clears a column."""
    from gridward.app.services.register import editing

    return editing.edit(opened(context), kind, **pairs("COLUMN=VALUE", values))


@group.command()
@answers()
def retire(
    context: typer.Context,
    kind: Kind,
    key: Values,
    on: Annotated[str, typer.Option(metavar="DATE", help="When it left service.")],
) -> Any:
    """End the service of an asset, line or tower. Its history stays."""
    from gridward.app.services.register import editing

    columns: dict[str, Any] = pairs("COLUMN=VALUE", key)
    return editing.retire(opened(context), kind, **columns | {"on": on})


@group.command()
@answers()
def delete(
    context: typer.Context,
    kind: Kind,
    key: Values,
    with_dependents: Annotated[
        bool, typer.Option("--with-dependents", help="With the rows that belong to it.")
    ] = False,
) -> Any:
    """Remove a row that should never have been there. `undo` brings it back."""
    from gridward.app.services.register import editing

    columns: dict[str, Any] = pairs("COLUMN=VALUE", key)
    return editing.delete(opened(context), kind, **columns | {"with_dependents": with_dependents})


@group.command()
@answers()
def history(context: typer.Context) -> Any:
    """The audit trail, newest first."""
    from gridward.app.services.data import queries

    return queries.query(
        opened(context), "FROM audit_trail ORDER BY loaded_at DESC, view_name, row_key"
    )
