"""Ending long work in good order on Ctrl+C."""

import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def stopping_on_signal() -> Iterator[Callable[[], bool]]:
    """The first signal asks for a stop at the next safe moment. A second one kills."""
    stop_signals, received = (signal.SIGINT, signal.SIGTERM), []

    def note(number: int, _frame: object) -> None:
        received.append(number)
        for stop_signal in stop_signals:
            signal.signal(stop_signal, signal.SIG_DFL)

    before = {number: signal.signal(number, note) for number in stop_signals}
    try:
        yield lambda: bool(received)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
