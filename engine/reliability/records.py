"""Ages at failure, with right censoring (still working) and left truncation (late entry)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Bools, Floats
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.reliability import checks


@dataclass(frozen=True, kw_only=True, eq=False)
class Lifetimes:
    """Checked records, as `lifetimes` builds them. Results keep the unit of the ages."""

    entry: Floats
    time: Floats
    failed: Bools
    warnings: tuple[Diagnostic, ...] = ()

    def __len__(self) -> int:
        return len(self.time)

    @property
    def failures(self) -> int:
        return int(self.failed.sum())

    @property
    def survivor_ages(self) -> Floats:
        return self.time[~self.failed]


def lifetimes(*, time: ArrayLike, event: ArrayLike, entry: ArrayLike | None = None) -> Lifetimes:
    """Records of units watched from age `entry` to age `time`; `event` is 1 if they then failed."""
    last = checks.amounts("time", time)
    flag = checks.amounts("event", event)
    first = np.zeros(len(last)) if entry is None else checks.amounts("entry", entry)
    checks.same_length(time=last, event=flag, entry=first)
    problems = [
        f"{problem} in {rows.sum()} of the rows, first in row {rows.argmax() + 1}."
        for problem, rows in (
            ("event is neither 1 (failed) nor 0 (still working)", (flag != 0) & (flag != 1)),
            ("entry, the age when records began, is later than time", first > last),
        )
        if rows.any()
    ]
    if problems:
        raise InputError(" ".join([*problems, "Correct or remove them."]))
    if not (last > first).any():
        raise InputError("No unit was watched for any length of time. Give a time above its entry.")

    instant = (last == first) & (flag == 1)
    warning = Diagnostic(
        "instant_failures_left_out",
        f"Failures at the very age when watching began were left out: {instant.sum()}.",
        severity=instant.sum(),
    )
    return Lifetimes(
        entry=first[~instant],
        time=last[~instant],
        failed=flag[~instant] == 1,
        warnings=(warning,) if instant.any() else (),
    )
