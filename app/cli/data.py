"""Commands that get data in and out."""

from pathlib import Path
from typing import Annotated, Any, Literal, TypedDict

import typer

from gridward.app.cli.answering import answers, output_flag, write_example
from gridward.app.cli.commands import opened
from gridward.app.core.options.base import Flag
from gridward.app.core.options.files import CoverageOptions, FileOptions
from gridward.app.core.options.reading import options_of
from gridward.engine.errors import InputError

commands = typer.Typer()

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
    "damage",
    "mast-curves",
    "masts",
    "codes",
    "asset-classes",
    "health-models",
    "health-grades",
    "health-lookups",
    "substations",
    "assets",
    "inspections",
    "oil-tests",
    "works",
    "asset-prices",
    "outages",
    "interruptions",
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
_KindOrAuto = Annotated[
    Literal["auto", KindName],
    typer.Argument(metavar="KIND", help="What the files hold, or auto to tell by their content."),
]


class _LoadOptions(TypedDict, total=False):
    dry_run: Annotated[bool, "Show what is recognised, and store nothing."]
    strict: Annotated[bool, "Load nothing if a row is bad."]
    replace: Annotated[bool, "Remove the rows that only earlier versions gave."]
    derive_assets: Annotated[
        bool, "Add the assets that a log or record names and the register lacks."
    ]
    source: Annotated[
        str, "Files under one such name are versions of one another.", Flag(metavar="NAME")
    ]
    forget_answers: Annotated[bool, "Do not take the last version's options."]
    kinds: Annotated[
        dict[str, str], "FILE=KIND, for auto: what a file or pattern holds; none leaves it out."
    ]


@commands.command("import", rich_help_panel=_PANEL)
@answers(
    *options_of(_LoadOptions).values(),
    *options_of(FileOptions).values(),
    *options_of(CoverageOptions).values(),
)
def import_files(
    context: typer.Context,
    kind: _KindOrAuto,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", readable=False)],
    **options: Any,
) -> Any:
    """Load files. Bad rows go to quarantine; a file that cannot be read changes nothing.

    `import auto FOLDER` takes files of any kinds, and loads them in the order that they need.
    An option then goes only to the files that ask for it.

    A grid is a case of PSS/E, MATPOWER, pandapower or PyPSA, or a folder of tables. It loads whole
    or not at all, and is named after its file or folder, unless --set grid_id=NAME says otherwise.
    """
    from gridward.app.services.data.importing import import_files

    return import_files(opened(context), kind, *files, **options)


@commands.command(rich_help_panel=_PANEL)
def template(
    kind: Kind,
    output: Annotated[
        Path | None, output_flag("A new .csv file; for a grid, a folder or .m file.")
    ] = None,
) -> None:
    """Write an example file with our columns."""
    from gridward.etl.grids.files import write_folder
    from gridward.etl.kinds import grids, kind_named

    text, suffix = kind_named(kind).template, kind_named(kind).template_suffix
    if output is None or output.suffix.lower() == suffix:
        write_example(text, output)
    elif kind != "grid":
        raise InputError(f"A template is CSV, so end {output.name} in .csv.")
    elif output.suffix:
        raise InputError("A grid is a folder of CSV files, or a case that ends in .m. Name one.")
    else:
        write_folder(output, grids.template_folder())


@commands.command(rich_help_panel=_PANEL)
@answers()
def undo(
    context: typer.Context, load_ids: Annotated[list[int], typer.Argument(metavar="LOAD...")]
) -> Any:
    """Take back imports or edits, by their numbers in `gridward loads`."""
    from gridward.app.services.data.history import undo

    return undo(opened(context), *load_ids)


@commands.command(rich_help_panel=_PANEL)
@answers()
def towers(
    context: typer.Context,
    line: Annotated[str | None, typer.Argument(metavar="[LINE]")] = None,
    inferred: Annotated[
        bool, typer.Option("--inferred", help="Only where a role was inferred.")
    ] = False,
    each: Annotated[bool, typer.Option("--each", help="The towers of every line.")] = False,
) -> Any:
    """List a line's towers with their spans and why each has its role, or sum up every line."""
    from gridward.app.services.register.towers import list_towers

    return list_towers(opened(context), line, inferred=inferred, each=each)
