"""`gridward report`."""

import inspect
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from gridward.app.cli.answering import Format, deliver, progress_bar
from gridward.app.cli.flags import flag_parameters, flag_values
from gridward.app.cli.line import Threads
from gridward.app.cli.program import opened, program
from gridward.app.core.options.report import ReportOptions


def report(
    context: typer.Context,
    output: Annotated[
        list[Path],
        typer.Option(
            "--output", "-o", metavar="FILE", help="An .html or .xlsx file. Repeat for both."
        ),
    ],
    output_format: Annotated[
        Format, typer.Option("--format", help="How to print its findings.")
    ] = "table",
    threads: Threads = None,
    **given: Any,
) -> None:
    """A report to hand on, on the fleet, a line or a substation: one HTML file or a workbook."""
    from gridward.app.report.writing import report

    options = flag_values(ReportOptions, given)
    with progress_bar("Report") as progress:
        written = report(opened(context), output, threads=threads, progress=progress, **options)
    print(f"Wrote {' and '.join(written.files)}.", file=sys.stderr)
    deliver(written, output_format)


# `answers` would bring its own --output, for the tables of a single result.
_FLAGS = [
    *list(inspect.signature(report).parameters.values())[:-1],
    *flag_parameters(ReportOptions),
]
report.__signature__ = inspect.Signature(_FLAGS)  # type: ignore[attr-defined]
report.__annotations__ = {flag.name: flag.annotation for flag in _FLAGS}
program.command(rich_help_panel="Studies")(report)
