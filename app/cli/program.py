"""The `gridward` program: its shared options, and how it ends."""

import io
import sys
from pathlib import Path
from typing import Annotated

import typer

from gridward.app.cli.commands import AllCommands
from gridward.app.core.garbage import collect_seldom
from gridward.engine.errors import InputError
from gridward.schema.errors import StoreError

program = typer.Typer(
    cls=AllCommands,
    help="Asset reliability for power transmission: failure rates, storm risk, and what to "
    "strengthen first. New here? Try `gridward --workspace demo demo`.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"gridward {version('gridward')}")
        raise typer.Exit


@program.callback()
def _shared_options(
    context: typer.Context,
    workspace: Annotated[
        Path | None,
        typer.Option(
            "--workspace",
            "-w",
            metavar="DIR",
            help="The workspace folder (GRIDWARD_WORKSPACE, or else the current folder).",
        ),
    ] = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    context.obj = workspace


def main() -> None:
    collect_seldom()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows pipe could not take € or Greek names
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        program(prog_name="gridward")
    except (InputError, StoreError) as error:
        from gridward.app.export.labels import printable

        print(f"Error: {printable(str(error))}", file=sys.stderr)
        sys.exit(1)
