"""`gridward report`."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from gridward.app.cli.answering import Format, deliver, output_flag, progress_bar
from gridward.app.cli.commands import opened
from gridward.app.cli.flags import with_flags
from gridward.app.core.options.reading import options_of
from gridward.app.core.options.report import ReportOptions
from gridward.app.core.study import OnThreads

commands = typer.Typer()


@commands.command(rich_help_panel="Studies")
@with_flags(options_of(OnThreads)["threads"], *options_of(ReportOptions).values())
def report(
    context: typer.Context,
    output: Annotated[list[Path], output_flag("An .html or .xlsx file. Repeat for both.")],
    output_format: Annotated[
        Format, typer.Option("--format", help="How to print its findings.")
    ] = "table",
    pin: Annotated[
        bool, typer.Option("--pin", help="Keep this year's report, and hold later ones against it.")
    ] = False,
    as_pinned: Annotated[
        bool, typer.Option("--as-pinned", help="Write the year's report just as it was pinned.")
    ] = False,
    **options: Any,
) -> None:
    """A report to hand on, on the fleet, a line or a substation: one HTML file or a workbook."""
    from gridward.app.report.writing import report

    with progress_bar("Report") as progress:
        written = report(
            opened(context), output, pin=pin, as_pinned=as_pinned, progress=progress, **options
        )
    print(f"Wrote {' and '.join(written.files)}.", file=sys.stderr)
    deliver(written, output_format, context=context)
