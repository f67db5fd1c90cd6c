"""Spreading work over a Dask cluster. Its workers get arrays, and never see the store."""

import pickle
import time
import uuid
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from importlib.metadata import version
from typing import Any, TypeVar

from gridward.app.core import settings
from gridward.app.core.folder import Folder
from gridward.engine.errors import InputError
from gridward.engine.workers import Cluster, slices

_Piece = TypeVar("_Piece")
_Result = TypeVar("_Result")

CONNECT_SECONDS = 10.0
WORKER_SECONDS = 60.0
"""How long a run waits for a worker: at its start, and whenever the last one has gone."""
_TASKS_PER_THREAD = 16
_LARGE_BYTES = 1 << 20


def require_trusted(workspace: Folder, scheduler: str | None) -> None:
    """A cluster's answers can run code on this machine, so a visitor cannot name any."""
    if workspace._user and scheduler not in (None, *workspace._settings().get("schedulers", ())):
        raise InputError(
            f"On a shared server, only the schedulers listed in {settings.FILE_NAME} can be "
            "used. Ask whoever runs Gridward to add this one."
        )


@contextmanager
def connected(workspace: Folder, scheduler: str | None) -> Iterator[Cluster | None]:
    """The cluster of the scheduler at this address, if one is given."""
    require_trusted(workspace, scheduler)
    if scheduler is None:
        yield None
        return
    try:
        import distributed
    except ImportError:
        raise InputError(
            'A scheduler needs Dask, which is an extra. Run `pip install ".[cluster]"` in '
            "Gridward's folder, here and on every worker, or name none to use this machine's cores."
        ) from None
    example = "Give the address that `dask scheduler` prints, as in tcp://HOST:8786."
    if not scheduler.strip():
        raise InputError(f"The scheduler's address is empty. {example}")
    try:
        client = distributed.Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        cause = str(error).rstrip(".") or type(error).__name__
        raise InputError(f"No Dask scheduler answers at {scheduler}: {cause}. {example}") from None
    with client:
        yield _Dask(client, scheduler)


class _Dask:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        with self._explaining():
            self._threads()
            found = client.run(version, "gridward", on_error="return")
        # A worker that has just gone answers with an OSError, and does no harm.
        answers = {name: found[name] for name in found if not isinstance(found[name], OSError)}
        if others := sorted(name for name in answers if answers[name] != version("gridward")):
            raise InputError(
                f"The Dask worker at {others[0]} lacks Gridward {version('gridward')}, so its "
                "numbers could differ. Install that version on every worker."
            )

    def map(self, work: Callable[[_Piece], _Result], pieces: Sequence[_Piece]) -> Iterator[_Result]:
        with self._explaining():
            tasks = self._submit(work, pieces)
        while tasks:
            with self._explaining():
                results = self._result(tasks.pop(0))
            yield from results

    def _submit(self, work: Callable[[_Piece], object], pieces: Sequence[_Piece]) -> list[Any]:
        """Each task holds all that it needs, so any worker can do a lost one again."""
        import cloudpickle

        size = -(-len(pieces) // (_TASKS_PER_THREAD * self._threads()))
        name = f"gridward-{uuid.uuid4().hex}"
        with warnings.catch_warnings():
            # Dask's advice is to scatter, but scattered data die with their worker.
            warnings.filterwarnings("ignore", "Sending large graph")
            shared = cloudpickle.dumps(work)
            # Sent once only if it is large, as Dask spreads tasks best that depend on nothing.
            if len(shared) > _LARGE_BYTES:
                shared = self._client.submit(bytes, shared, key=f"{name}-work")
            return [
                self._client.submit(
                    _run, shared, pickle.dumps(pieces[batch]), key=(name, number), priority=-number
                )
                for number, batch in enumerate(slices(len(pieces), max(size, 1)))
            ]

    def _result(self, task: Any) -> Any:
        while True:
            try:
                return task.result(timeout=2)
            except TimeoutError:
                self._threads()

    def _threads(self) -> int:
        deadline = time.monotonic() + WORKER_SECONDS
        while not (threads := sum(self._client.nthreads().values())):
            if time.monotonic() > deadline:
                raise InputError(
                    f"The scheduler at {self._address} has had no worker for {WORKER_SECONDS:g} s. "
                    f"Start one with `dask worker {self._address}`."
                )
            time.sleep(0.2)
        return int(threads)

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        from distributed import KilledWorker

        try:
            yield
        except (KilledWorker, OSError, CancelledError) as error:
            raise InputError(
                f"The cluster at {self._address} could not finish the run, and nothing was stored. "
                f"See its logs, and whether its workers have memory enough. ({error})"
            ) from None


def _run(work: bytes, pieces: bytes) -> list[Any]:
    """Arrays that Dask itself unpacks may be read-only, for which every kernel would recompile."""
    return list(map(pickle.loads(work), pickle.loads(pieces)))
