"""What all commands with a result share: --format, --output, warnings and progress."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from gridward.app.cli.signatures import Command, extended, keyword
from gridward.engine.errors import InputError

if TYPE_CHECKING:
    from gridward.app.core.options.reading import Option

Format = Literal["table", "json", "csv"]

_QUIET_SECONDS = 1.0
_LOG_SECONDS = 5.0


def output_flag(help: str, panel: str | None = None) -> Any:
    return typer.Option("--output", "-o", metavar="FILE", help=help, rich_help_panel=panel)


_FORMAT = typer.Option("--format", help="How to print.", rich_help_panel="Output")
_FILE = output_flag(
    "Write a .csv, .json, .parquet or .xlsx file instead, or a map as .geojson or .gpkg.", "Output"
)
_TABLE = typer.Option(
    "--table",
    metavar="NAME",
    help="Only this one of the result's tables.",
    rich_help_panel="Output",
)
_OUTPUT_FLAGS = (
    keyword("output_format", Annotated[Format, _FORMAT], "table"),
    keyword("output", Annotated[Path | None, _FILE]),
    keyword("output_table", Annotated[str | None, _TABLE]),
)


def answers(
    *options: "Option", study: str | None = None, screen: Callable[[Any], str] | None = None
) -> Callable[[Command], Command]:
    """Give a command the flags of these options, as `**options`, and print its answer.

    `screen` words the answer, warnings and all, for one who asks for no format, file or table.
    """

    def decorate(command: Command) -> Command:
        flagged = command
        if options:
            from gridward.app.cli.flags import with_flags

            flagged = with_flags(*options)(command)

        def run(
            *, output_format: Format, output: Path | None, output_table: str | None, **given: Any
        ) -> None:
            page = None
            if output:
                from gridward.app.export.files import check_target
                from gridward.app.services.pages import is_page, write_page

                if not given.get("background") and is_page(study, output, output_table):
                    page, output = output, None
                else:
                    check_target(output)
            answer = flagged(**given)
            if screen and (output_format, output, output_table) == ("table", None, None):
                print(screen(answer))
                return
            if page:
                write_page(answer, page)
                print(f"Wrote {page}.", file=sys.stderr)
            deliver(answer, output_format, output, table=output_table, context=given["context"])

        return extended(flagged, run, _OUTPUT_FLAGS)

    return decorate


def deliver(
    answer: Any,
    output_format: Format = "table",
    output: Path | None = None,
    *,
    context: typer.Context,
    table: str | None = None,
) -> None:
    import pyarrow as pa

    from gridward.app.export import text_formats
    from gridward.app.export.tables import named_table

    shown = answer if output or table is None else named_table(answer, table)
    if output:
        _save(answer, output, table, context)
    elif output_format == "json":
        text_formats.write_json(shown, sys.stdout)
    elif output_format == "csv":
        text_formats.write_csv(shown, sys.stdout)
    else:
        from rich.console import Console

        from gridward.app.export import terminal

        terminal.show(shown, Console(highlight=False))
    sys.stdout.flush()
    if not isinstance(answer, pa.Table):
        _warn(answer)
    if getattr(answer, "failed", False):
        raise typer.Exit(1)


def _save(answer: Any, output: Path, table: str | None, context: typer.Context) -> None:
    from gridward.app.core.folder import Folder
    from gridward.app.export import files
    from gridward.app.services.data.exporting import geography_of

    warnings = files.save(
        answer, output, table=table, geography=lambda: geography_of(Folder(context.obj))
    )
    print(f"Wrote {output}.", *(f"Warning: {w}" for w in warnings), sep="\n", file=sys.stderr)


def _warn(report: Any) -> None:
    from gridward.app.core.remarks import warnings_of
    from gridward.app.export.labels import printable
    from gridward.engine.diagnostics import Level

    shown = warnings = warnings_of(report)
    more = ""
    if report.is_handed_on:
        from gridward.app.export.caveats import in_brief

        shown, more = in_brief(warnings)
    for warning in shown:
        typer.secho(
            f"Warning: {printable(warning)}", err=True, bold=warning.level is Level.DECISIVE
        )
    if shown != warnings:
        typer.echo(f"--format json has these in full{more and f', and {more}'}.", err=True)


def write_example(text: str, output: Path | None) -> None:
    if output is None:
        typer.echo(text, nl=False)
        return
    try:
        with output.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise InputError(f"{output} exists already. Name a new file.") from None
    except OSError as error:
        raise InputError(f"Cannot write {output}: {error.strerror}.") from error


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """Shows on standard error once a run proves long: a bar at a terminal, else a few lines."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    bar = Progress(console=console, transient=True)
    task = bar.add_task(title, total=1)
    due = time.monotonic() + _QUIET_SECONDS
    with ExitStack() as stack:

        def report(share: float) -> None:
            nonlocal due
            bar.update(task, completed=share)
            if time.monotonic() < due:
                return
            if console.is_terminal:
                stack.enter_context(bar)
                due = float("inf")
            else:
                console.print(f"{title}: {share:.0%}", highlight=False)
                due = time.monotonic() + _LOG_SECONDS

        yield report


def teller() -> Callable[[str], None]:
    """Prints a line to standard error every few seconds, and so nothing for a short run."""
    due = time.monotonic() + _LOG_SECONDS

    def tell(line: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            from gridward.app.export.labels import printable

            print(printable(line), file=sys.stderr)
            due = time.monotonic() + _LOG_SECONDS

    return tell
