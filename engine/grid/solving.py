"""Limits on a long solve, and news of it for whoever is waiting."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import highspy

from gridward.engine.checks import require_not_negative, require_positive

Stop = Literal["time-limit", "cancelled"]

_SECONDS_BETWEEN_CALLS = 0.5


@dataclass(frozen=True, kw_only=True)
class SolveProgress:
    """Where a solve stands. The bounds are on the whole problem's cost, once they are known."""

    seconds: float
    stage: str
    lower_bound: float | None = None
    upper_bound: float | None = None

    @property
    def gap(self) -> float | None:
        if self.lower_bound is None or self.upper_bound is None:
            return None
        return relative_gap(lower=self.lower_bound, upper=self.upper_bound)


Watcher = Callable[[SolveProgress], bool | None]
"""Called about twice a second. Returning True cancels the solve, which keeps its best answer."""


def relative_gap(*, lower: float, upper: float) -> float:
    """
    >>> relative_gap(lower=99, upper=100), relative_gap(lower=-math.inf, upper=100)
    (0.01, inf)
    """
    if not (math.isfinite(lower) and math.isfinite(upper)):
        return math.inf
    return max(0.0, upper - lower) / max(abs(upper), 1e-9)


class SolveClock:
    """One time limit and one watcher, for all the models that a study solves."""

    def __init__(
        self, *, time_limit_seconds: float | None = None, watcher: Watcher | None = None
    ) -> None:
        if time_limit_seconds is not None:
            require_positive("The time limit", time_limit_seconds)
        self._started = time.monotonic()
        self._limit_seconds = time_limit_seconds or math.inf
        self._watcher = watcher
        self._last_call = -math.inf
        self.cancelled_after_seconds: float | None = None
        self._news: dict[str, Any] = {"stage": "Preparing"}

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._limit_seconds - self.seconds)

    def part(self, share: float, *, tells: bool = True) -> "SolveClock":
        """A clock for a share of the time that is left, which is cancelled with this one."""

        def watcher(_: SolveProgress) -> bool:
            if tells:
                self._news = part._news
                self._call()
            return self.stopped() == "cancelled"

        part = SolveClock(watcher=watcher)
        part._limit_seconds, part._news = share * self.seconds_left, dict(self._news)
        return part

    def report(self, stage: str, *, lower: float = -math.inf, upper: float = math.inf) -> None:
        """Tell the watcher of a new stage. A bound that is left out stays as it was."""
        bounds = {"lower_bound": lower, "upper_bound": upper}
        self._news |= {"stage": stage} | {k: v for k, v in bounds.items() if math.isfinite(v)}
        self._call()

    def stopped(self) -> Stop | None:
        """Why the work must end now, if it must."""
        if self.seconds - self._last_call >= _SECONDS_BETWEEN_CALLS:
            self._call()
        if self.cancelled_after_seconds is not None:
            return "cancelled"
        return "time-limit" if self.seconds_left == 0 else None

    def run(self, model: highspy.Highs, *, gap: float = 0.0) -> highspy.HighsModelStatus:
        """Solve a mixed-integer model to a relative gap, or until the work must end."""
        require_not_negative("The gap", gap)

        def interrupt(event: Any) -> None:
            event.interrupt(self.stopped() is not None)

        model.setOptionValue("mip_rel_gap", gap)
        model.setOptionValue("time_limit", self.seconds_left)
        model.cbMipInterrupt.subscribe(interrupt)
        try:
            model.run()
        finally:
            model.cbMipInterrupt.unsubscribe(interrupt)
            model.setOptionValue("time_limit", math.inf)
        return model.getModelStatus()

    def _call(self) -> None:
        self._last_call = self.seconds
        if self._watcher and self._watcher(SolveProgress(seconds=self.seconds, **self._news)):
            self.cancelled_after_seconds = self.cancelled_after_seconds or self.seconds
