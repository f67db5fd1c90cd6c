"""The results that a report rests on.

A stored result is taken only if running the study now would give it again: the same choices, the
same program version, and neither data nor basis changed. Otherwise the study is run, and stored.
"""

import copy
from collections.abc import Mapping
from functools import cached_property
from typing import Any, cast

from gridward.app.core.basis import keep_up
from gridward.app.core.folder import Folder
from gridward.app.core.options.outages import PeriodOptions
from gridward.app.core.requests import Request, as_key, present_state, resolved
from gridward.app.core.results import reading_inputs, stored_result
from gridward.app.core.runner import run_study
from gridward.app.core.study import OnThreads, R, Study
from gridward.app.inputs.outages import read_window
from gridward.app.services.data.code_labels import LISTED_CODES, labels_of
from gridward.app.services.standing import LATEST_RUNS, Run, runs_of
from gridward.engine.errors import InputError
from gridward.engine.workers import Progress
from gridward.etl.failures.window import Window
from gridward.schema.results.base import Result, Source
from gridward.schema.sql import Row, fetch_rows


class Studies:
    def __init__(self, workspace: Folder, options: Mapping[str, Any], threads: int | None) -> None:
        keep_up(workspace)
        self.workspace = copy.copy(workspace)
        self.workspace._publishes_each_change = False  # once, when the report is made
        self.options = options
        self.basis = workspace._basis()
        self.progress: Progress | None = None
        self.has_computed = False
        self.sources: list[Source] = []
        """Of the rows that were read as they are, through no study."""
        self._threads = threads
        self._answers: dict[tuple[str, str], Result | InputError] = {}
        self._windows: dict[str, Window] = {}

    @cached_property
    def words(self) -> dict[str, str]:
        """The labels of asset classes and other codes."""
        return labels_of(self.rows(LISTED_CODES))

    @cached_property
    def runs(self) -> list[Run]:
        """Those stored before this report."""
        return runs_of(self.rows(LATEST_RUNS))

    def run(self, study: Study[Any, R], /, **keywords: Any) -> R:
        keywords |= present_state(study, self.basis)
        choices = Request.of(study, keywords, self.basis).choices
        key = study.name, as_key(choices)
        if key not in self._answers:
            try:
                self._answers[key] = self._stored(study, choices) or self._computed(study, choices)
            except InputError as error:
                self._answers[key] = error
        if isinstance(answer := self._answers[key], InputError):
            raise answer
        return cast(R, answer)

    def window(self, kind: str) -> Window:
        """All that the logs of a kind cover, within any window of the options or the basis."""
        if kind not in self._windows:
            given = {name: self.options.get(name) for name in PeriodOptions.model_fields}
            with reading_inputs(self.workspace) as inputs:
                period = resolved(PeriodOptions, given, self.basis)
                self._windows[kind] = read_window(inputs, period, kind)
        return self._windows[kind]

    def rows(
        self, query: str, *parameters: object, uses: Mapping[str, str] | None = None
    ) -> list[Row]:
        """`uses` names the views and subjects whose files the report must then list."""
        if not uses:
            with self.workspace._store.reading() as connection:
                return fetch_rows(connection, query, parameters)
        with reading_inputs(self.workspace) as inputs:
            for view, subject in uses.items():
                inputs.use(view, subject)
            rows = fetch_rows(inputs.connection, query, parameters)
        self.sources += inputs.sources
        return rows

    def _stored(self, study: Study[Any, R], choices: Row) -> Result | None:
        for run in self.runs:
            if (run.study, run.choices) == (study.name, choices) and not run.is_stale:
                found = stored_result(self.workspace, run.result_id)
                # One of format 1 cannot tell which of its warnings must stand on the first page.
                return found if found.diagnostics or not found.warnings else None
        return None

    def _computed(self, study: Study[Any, R], choices: Row) -> Result:
        threads = {"threads": self._threads} if issubclass(study.params, OnThreads) else {}
        result = run_study(self.workspace, study, choices | threads | {"progress": self.progress})
        self.has_computed = True
        return result
