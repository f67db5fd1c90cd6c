"""Large results as plain files, which a page can search without reading them whole.

The store needs about a second to hand over the health of 200,000 assets. It stays the only record:
a copy that is missing is made again, and one that cannot be written costs only time.
"""

import mmap
from collections.abc import Iterable
from contextlib import nullcontext, suppress
from pathlib import Path

from gridward.app.core.result_text import ResultText
from gridward.app.core.results import require_results
from gridward.schema.atomic import replacing
from gridward.schema.sql import Connection, Row, fetch_value
from gridward.schema.store import Store

RANKINGS = {
    "capital_plan": ("work", "candidates"),
    "fleet_risk": ("sections", "towers"),
    "fleet_storm": ("towers",),
    "fleet_hindcast": ("towers",),
    "worst_assets": ("assets",),
    "health": ("assets", "gas_trends"),
}
"""The tables that have a row for every tower or asset, highest first."""
LEAST_BYTES, MOST_COPIES = 4_000_000, 8


def text_of(store: Store, run: Row, connection: Connection | None = None) -> ResultText:
    """`run` has the `result_id`, `study` and `computed_at`."""
    result_id, rankings = run["result_id"], RANKINGS.get(run["study"], ())
    with suppress(OSError, ValueError), _path(store, run).open("rb") as file:
        return ResultText(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ), rankings)
    with nullcontext(connection) if connection else store.reading() as reading:
        require_results(reading, [result_id])
        query = "SELECT encode(content) FROM stored_results WHERE result_id = ?"
        content = fetch_value(reading, query, [result_id])
    keep_copy(store, run, content)
    return ResultText(content, rankings)


def keep_copy(store: Store, run: Row, content: bytes) -> None:
    if run["study"] not in RANKINGS or len(content) < LEAST_BYTES:
        return
    path = _path(store, run)
    with suppress(OSError), store.locks.alone("results"):
        path.parent.mkdir(exist_ok=True)
        with replacing(path) as partial:
            partial.write_bytes(content)
        _remove(sorted(path.parent.iterdir(), key=lambda p: -p.stat().st_mtime)[MOST_COPIES:])


def remove_copies(store: Store, result_ids: Iterable[int]) -> None:
    gone = set(map(str, result_ids))
    _remove(path for path in _folder(store).glob("*") if path.name.partition("-")[0] in gone)


def _remove(paths: Iterable[Path]) -> None:
    for path in list(paths):
        with suppress(OSError):  # on Windows, a page may have it open
            path.unlink()


def _folder(store: Store) -> Path:
    return store.private_folder / "results"


def _path(store: Store, run: Row) -> Path:
    """In a store that was swapped by hand, another result may have the same number."""
    return _folder(store) / "{result_id}-{computed_at:%Y%m%dT%H%M%S%f}.json".format(**run)
