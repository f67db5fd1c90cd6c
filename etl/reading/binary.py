"""The binary files of meteorology: telling them by their first bytes, and their libraries."""

import re
from importlib import import_module
from typing import Any, Literal

from gridward.engine.errors import InputError
from gridward.etl.reading.source_file import SourceFile

Binary = Literal["NetCDF", "GRIB", "BUFR"]

# A bulletin's heading may stand before a message, whose eighth byte is its edition.
_SIGNATURES: dict[Binary, bytes] = {
    "NetCDF": rb"CDF[\x01\x02\x05]|\x89HDF\r\n\x1a\n",
    "GRIB": rb".{0,200}?GRIB...[\x01\x02]",
    "BUFR": rb".{0,200}?BUFR...[\x02-\x04]",
}


def binary_format(file: SourceFile) -> Binary | None:
    """A `Format` that recognises such a file reads it before anything takes it for text."""
    head = file.head(256)
    return next((name for name, mark in _SIGNATURES.items() if re.match(mark, head, re.S)), None)


def library(name: str, file: SourceFile) -> Any:
    """A module of the extra `storms`, or the line that installs it."""
    try:
        return import_module(name)
    except ImportError:
        raise InputError(
            f"{file.name} is {binary_format(file)}, which needs {name}, an extra. "
            'Run `pip install ".[storms]"` in Gridward\'s folder.'
        ) from None
