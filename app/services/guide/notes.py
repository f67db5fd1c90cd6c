"""What the guide last worked out from a long record of weather.

The first page asks the guide after every change, and few changes touch that.
"""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from gridward.schema.atomic import replace_text
from gridward.schema.store import Store

Recall = Callable[[object, Callable[[], Any]], Any]
"""From all that a value rests on, and the way to compute it, to that value. It must fit JSON."""


@contextmanager
def notes_of(store: Store) -> Iterator[Recall]:
    """Only those used this time are kept. A file that is lost or damaged costs only time."""
    path = store.private_folder / "guide.json"
    earlier: dict[str, Any] = {}
    used: dict[str, Any] = {}
    with suppress(OSError, ValueError, TypeError):
        earlier = dict(json.loads(path.read_bytes()))

    def recall(inputs: object, compute: Callable[[], Any]) -> Any:
        key = repr(inputs)
        used[key] = earlier[key] if key in earlier else compute()
        return used[key]

    yield recall
    if used != earlier:
        with suppress(OSError), store.locks.alone("guide"):
            replace_text(path, json.dumps(used), waits=False)
