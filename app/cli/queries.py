"""Commands that only query. Scripts call them often, so they declare no options."""

from typing import Annotated, Any

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.commands import opened

commands = typer.Typer()

_PANEL = "Data"


@commands.command(rich_help_panel=_PANEL)
@answers()
def sql(
    context: typer.Context,
    query: Annotated[str, typer.Argument(metavar="QUERY")],
    saved: Annotated[bool, typer.Option("--saved", help="QUERY names a saved query.")] = False,
) -> Any:
    """Query a read-only copy of the store."""
    from gridward.app.services.data import queries

    workspace = opened(context)
    return queries.query(workspace, queries.saved_query(workspace, query) if saved else query)


@commands.command(rich_help_panel=_PANEL)
@answers()
def loads(context: typer.Context) -> Any:
    """List the imports and edits, newest first."""
    from gridward.app.services.data import queries

    return queries.query(
        opened(context),
        """SELECT load_id, kind, file, status, date_trunc('second', loaded_at) AS loaded_at,
            loaded_by, rows_read, rows_loaded, rows_merged, rows_rejected
        FROM loads ORDER BY load_id DESC""",
    )


@commands.command(rich_help_panel=_PANEL)
@answers()
def rejected(context: typer.Context) -> Any:
    """List the rows in quarantine, each with its reason."""
    from gridward.app.services.data import queries

    return queries.query(
        opened(context),
        """SELECT load_id, file, row_number, column_name, value, reason
        FROM quarantine ORDER BY load_id DESC, file, row_number""",
    )
