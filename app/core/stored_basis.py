"""Whether the store has heard of the basis. Each query asks, so this imports no options."""

import json
import tomllib
from collections import ChainMap
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gridward.app.core.toml_files import SETTINGS_FILE, toml_text
from gridward.schema.sql import Connection, fetch_rows, fetch_value

Basis = Mapping[str, Any]
SECTION_NAMES = ("costs", "towers", "hazard", "outages")


def stored_basis(connection: Connection) -> Basis:
    return {row["name"]: json.loads(row["value"]) for row in fetch_rows(connection, "FROM basis")}


def is_behind(connection: Connection, basis: Basis) -> bool:
    """Results from a store of format 1 have yet to be placed against it."""
    unplaced = "SELECT count(*) FROM stored_results ANTI JOIN result_choices USING (result_id)"
    return stored_basis(connection) != basis or fetch_value(connection, unplaced) > 0


def is_stored_as_written(connection: Connection, folder: Path) -> bool:
    """True spares checking the file's values. False proves nothing: they may be spelt otherwise."""
    try:
        content = tomllib.loads(toml_text(folder / SETTINGS_FILE))
        written = dict(ChainMap(*(dict(content.get(name, {})) for name in SECTION_NAMES)))
    except (OSError, TypeError, ValueError):
        return False
    return not is_behind(connection, json.loads(json.dumps(written, default=str)))
