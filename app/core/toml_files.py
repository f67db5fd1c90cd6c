"""The text of the TOML files that people edit."""

import tomllib
from pathlib import Path

from gridward.engine.errors import InputError
from gridward.etl.reading.encoding import text_of
from gridward.etl.reading.findings import Findings, MissingColumnsError
from gridward.etl.reading.source_file import SourceFile

SETTINGS_FILE = "gridward.toml"


def toml_text(path: Path) -> str:
    """No import is there to name a guess at its letters, so only comments may depend on one."""
    findings = Findings()
    try:
        text = text_of(SourceFile(path.name, path), findings)
    except MissingColumnsError:
        raise InputError(f"{path} is not text. Save it as plain text in UTF-8.") from None
    if findings.doubts and not str(tomllib.loads(text)).isascii():
        raise InputError(f"{path}: {findings.doubts[0].cause} Save it as UTF-8, as TOML demands.")
    return text
