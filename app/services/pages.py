"""A result as a page to print, where the registry names one for its study."""

from importlib import import_module
from pathlib import Path

from gridward.app.core.registry import STUDIES
from gridward.app.export import files
from gridward.engine.errors import InputError
from gridward.schema.atomic import replacing
from gridward.schema.results.base import Result


def is_page(study: str | None, path: Path, table: str | None) -> bool:
    """Whether this file is to be the study's page. Ask before the run, to refuse a wrong one."""
    if not (study and STUDIES[study].page) or path.suffix.lower() in files.SUFFIXES:
        return False
    if path.suffix.lower() != ".html":
        raise InputError(
            f"Cannot tell a format from {path.name}. End it in .html for the page, which a browser "
            f"prints or saves as PDF, or in {', '.join(files.SUFFIXES)} for the figures."
        )
    if table is not None:
        raise InputError("A page is no table.", fix="Leave out {table}, or name a .csv file.")
    files.check_folder(path)
    return True


def write_page(result: Result, path: Path) -> None:
    page = import_module(f"gridward.app.report.{STUDIES[result.study].page}").page_of(result)
    try:
        with replacing(path) as partial:
            partial.write_text(page, "utf-8")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
