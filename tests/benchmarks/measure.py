"""Timing and reporting for the benchmarks."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class Figure:
    """One measured value beside its target."""

    name: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None
    detail: str = ""

    @property
    def met(self):
        too_low = self.at_least is not None and self.value < self.at_least
        too_high = self.at_most is not None and self.value > self.at_most
        return not (too_low or too_high)

    def __str__(self):
        verdict = "met" if self.met else "MISSED"
        target = ""
        if self.at_least is not None:
            target = f" (at least {self.at_least:g}: {verdict})"
        if self.at_most is not None:
            target = f" (at most {self.at_most:g}: {verdict})"
        return f"{self.name}: {self.value:.4g} {self.unit}{target}  {self.detail}".rstrip()


def best_seconds(action, repeats=3):
    """The shortest of several runs, which is the one least disturbed by other work."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        seconds.append(time.perf_counter() - start)
    return min(seconds)


class Usage(NamedTuple):
    seconds: float
    gigabytes: float
    """Resident, at the peak."""
    processor_seconds: float


def usage_of(command):
    """Of a command in a process of its own (Linux).

    It is started from a small process, as Linux counts a parent's peak memory among its child's.
    """
    words = [sys.executable, "-m", __name__, *map(str, command)]
    return Usage(*map(float, subprocess.check_output(words, text=True).split()))


def run_measured(command):
    """Seconds by the clock, and gigabytes."""
    return usage_of(command)[:2]


def _run(command):
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    seconds = time.perf_counter() - start
    return seconds, usage.ru_maxrss * 1024 / 1e9, usage.ru_utime + usage.ru_stime


if __name__ == "__main__":
    print(*_run(sys.argv[1:]))
