"""Commands that get data in and out."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from gridward.app.cli.answering import answers
from gridward.app.cli.program import opened, program
from gridward.app.core.options.files import FileOptions
from gridward.app.core.options.reading import options_of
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
    "tracks",
    "wind-grids",
    "wind-maps",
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
    "queries",
    "grid",
    "grid-links",
    "grid-profiles",
    "grid-winds",
]
Kind = Annotated[KindName, typer.Argument(metavar="KIND", help="What the file holds.")]


@program.command("import", rich_help_panel=_PANEL)
@answers(*options_of(FileOptions).values())
def import_files(
    context: typer.Context,
    kind: Kind,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", readable=False)],
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what is recognised, and store nothing.")
    ] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Load nothing if a row is bad.")] = False,
    replace: Annotated[
        bool, typer.Option("--replace", help="Remove the rows that only earlier versions gave.")
    ] = False,
    derive_assets: Annotated[
        bool | None,
        typer.Option(
            "--derive-assets/--no-derive-assets",
            help="Add the assets that an outage log names and the register lacks.",
        ),
    ] = None,
    source: Annotated[
        str | None,
        typer.Option(
            "--source",
            metavar="NAME",
            help="Files under one such name are versions of one another.",
        ),
    ] = None,
    forget_answers: Annotated[
        bool, typer.Option("--forget-answers", help="Do not take the last version's options.")
    ] = False,
    **options: Any,
) -> Any:
    """Load files. Bad rows go to quarantine; a file that cannot be read changes nothing.

    A grid is a MATPOWER case or a folder of tables, and loads whole or not at all. It is named
    after its file or folder, unless --set grid_id=NAME says otherwise.
    """
    from gridward.app.services.data.importing import import_files

    return import_files(
        opened(context),
        kind,
        *files,
        dry_run=dry_run,
        strict=strict,
        replace=replace,
        derive_assets=derive_assets,
        source=source,
        forget_answers=forget_answers,
        **options,
    )


@program.command(rich_help_panel=_PANEL)
def template(
    kind: Kind,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="A new .csv file; for a grid, a folder or .m file.",
        ),
    ] = None,
) -> None:
    """Write an example file with our columns."""
    from gridward.etl.grids.files import write_folder
    from gridward.etl.kinds import grids, kind_named

    text, suffix = kind_named(kind).template, kind_named(kind).template_suffix
    if output is None:
        typer.echo(text, nl=False)
        return
    if kind == "grid" and output.suffix.lower() != suffix:
        if output.suffix:
            raise InputError(
                "A grid is a folder of CSV files, or a case that ends in .m. Name one."
            )
        write_folder(output, grids.template_folder())
        return
    if output.suffix.lower() != suffix:
        raise InputError(f"A template is CSV, so end {output.name} in .csv.")
    try:
        with output.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        raise InputError(f"Cannot write {output}: {error.strerror}.") from error


@program.command(rich_help_panel=_PANEL)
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


@program.command(rich_help_panel=_PANEL)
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


@program.command(rich_help_panel=_PANEL)
@answers()
def rejected(context: typer.Context) -> Any:
    """List the rows in quarantine, each with its reason."""
    from gridward.app.services.data import queries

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
    from gridward.app.services.data.history import undo

    return undo(opened(context), *load_ids)
