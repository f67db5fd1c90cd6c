"""A file keeps the code page of its last version, as another guess would change its ids."""

from collections.abc import Sequence
from pathlib import Path

from gridward.etl.loading.files import name_of_load
from gridward.schema.sql import fetch_value
from gridward.schema.store import Store

_LAST = r"""
    SELECT arg_max(code_page, load_id) FROM loads WHERE status = 'loaded' AND kind = ?
        AND regexp_replace(file, '\d+', '', 'g') = regexp_replace(?, '\d+', '', 'g')"""


def last_code_page(store: Store, kind: str, paths: Sequence[Path]) -> str | None:
    """Of the last such file that had one. Dated names count as one."""
    name = name_of_load(paths).encode(errors="replace").decode()
    with store.reading() as connection:
        found: str | None = fetch_value(connection, _LAST, [kind, name])
    return found
