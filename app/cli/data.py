"""Commands that get data in and out."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.program import opened, program
from gridward.app.options import FileOptions
from gridward.engine.errors import InputError

_PANEL = "Data"

KindName = Literal[
    "stations",
    "weather",
    "annual-maxima",
    "storms",
    "lines",
    "towers",
    "fragility",
    "cascades",
    "strategies",
    "winds",
    "trials",
    "mast-curves",
    "masts",
    "codes",
    "asset-classes",
    "substations",
    "assets",
    "outages",
    "disturbances",
    "lifetimes",
    "priors",
    "energy",
    "layouts",
    "grid",
    "grid-links",
    "grid-profiles",
    "grid-winds",
]
Kind = Annotated[KindName, typer.Argument(metavar="KIND", help="What the file holds.")]


@program.command("import", rich_help_panel=_PANEL)
@answers(FileOptions)
def import_files(
    context: typer.Context,
    kind: Kind,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", readable=False)],
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what is recognised, and store nothing.")
    ] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Load nothing if a row is bad.")] = False,
    replace: Annotated[
        bool, typer.Option("--replace", help="Withdraw what earlier versions of the files gave.")
    ] = False,
    derive_assets: Annotated[
        bool | None,
        typer.Option(
            "--derive-assets/--no-derive-assets",
            help="Add the assets that an outage log names and the register lacks.",
        ),
    ] = None,
    **options: Any,
) -> Any:
    """Load files. Bad rows go to quarantine; a file that cannot be read changes nothing."""
    from gridward.app.data.importing import import_files

    return import_files(
        opened(context),
        kind,
        *files,
        dry_run=dry_run,
        strict=strict,
        replace=replace,
        derive_assets=derive_assets,
        **options,
    )


@program.command(rich_help_panel=_PANEL)
def template(
    kind: Kind,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="A new .csv file.")
    ] = None,
) -> None:
    """Write an example file with our columns."""
    from gridward.etl.kinds import kind_named

    text = kind_named(kind).template
    if output is None:
        typer.echo(text, nl=False)
        return
    if output.suffix.lower() != ".csv":
        raise InputError(f"A template is CSV, so end {output.name} in .csv.")
    try:
        with output.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        raise InputError(f"Cannot write {output}: {error.strerror}.") from error


@program.command(rich_help_panel=_PANEL)
@answers()
def sql(context: typer.Context, query: Annotated[str, typer.Argument(metavar="QUERY")]) -> Any:
    """Query a read-only copy of the store."""
    from gridward.app.data import queries

    return queries.query(opened(context), query)


@program.command(rich_help_panel=_PANEL)
@answers()
def loads(context: typer.Context) -> Any:
    """List the imports and edits, newest first."""
    from gridward.app.data import queries

    return queries.query(
        opened(context),
        """SELECT load_id, kind, file, status, date_trunc('second', loaded_at) AS loaded_at,
            loaded_by, rows_read, rows_loaded, rows_merged, rows_rejected
        FROM loads ORDER BY load_id DESC""",
    )


@program.command(rich_help_panel=_PANEL)
@answers()
def rejected(context: typer.Context) -> Any:
    """List the rows in quarantine, each with its reason."""
    from gridward.app.data import queries

    return queries.query(
        opened(context),
        """SELECT load_id, file, row_number, column_name, value, reason
        FROM quarantine ORDER BY load_id DESC, file, row_number""",
    )


@program.command(rich_help_panel=_PANEL)
@answers()
def undo(
    context: typer.Context, load_ids: Annotated[list[int], typer.Argument(metavar="LOAD...")]
) -> Any:
    """Take back imports or edits, by their numbers in `gridward loads`."""
    from gridward.app.data.history import undo

    return undo(opened(context), *load_ids)
