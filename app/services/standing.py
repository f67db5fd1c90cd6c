"""Which stored results are the workspace's own figures. Overview, Look up and reports all ask here.

A trial never is one. A stale run, or one of some lines only, stands in when there is no other.
"""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import version

from gridward.schema.sql import Row

LATEST_RUNS = "FROM results WHERE is_latest ORDER BY result_id DESC"

# With one of these, a study of the log is of other assets, or measures them in another way.
_SELECTING = {"asset_class", "substation", "where", "by"}
_RECOUNTING = {"time_share", "subtract_downtime", "dispersion", "degrees_of_freedom"}
_REFITTING = {"law", "shape", "end_of_life"}


@dataclass(frozen=True, kw_only=True)
class Run:
    result_id: int
    study: str
    subject: str
    verdict: str
    computed_at: datetime
    is_trial: bool
    is_stale: bool
    choices: Row

    @property
    def is_partial(self) -> bool:
        return "lines" in self.choices


def runs_of(rows: Iterable[Row]) -> list[Run]:
    """From rows of `results`. What another version computed counts as stale."""
    plain = ("result_id", "study", "subject", "verdict", "computed_at", "is_trial")
    this_version = version("gridward")
    return [
        Run(
            **{name: row[name] for name in plain},
            is_stale=row["is_stale"] or row["program_version"] != this_version,
            choices=json.loads(row["choices"]),
        )
        for row in rows
    ]


def standing(
    runs: Iterable[Run], study: str, *, line: str | None = None, **subject: str
) -> Run | None:
    """`line` must be among those that it studied."""
    usable = [
        run
        for run in runs
        if run.study == study
        and not run.is_trial
        and not run.choices.keys() & (_SELECTING | _RECOUNTING | _REFITTING)
        and line in (None, run.choices.get("line", line))
        and line in (None, *run.choices.get("lines", [line]))
        and subject.items() <= run.choices.items()
    ]
    usable.sort(key=lambda run: (run.is_partial, run.is_stale, len(run.choices), -run.result_id))
    return next(iter(usable), None)
