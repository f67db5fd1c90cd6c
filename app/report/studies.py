"""The results that a report may rest on.

A stored result is taken only if running the study now would give it again: the same parameters,
the same program version, and data that have not changed. Otherwise the study is run, and stored.
"""

import copy
import inspect
import json
from collections.abc import Callable, Mapping
from functools import cached_property
from importlib.metadata import version
from typing import Any, cast

from gridward.app.core.folder import Folder
from gridward.app.core.options import only
from gridward.app.core.options.fleet import StationChoiceOptions
from gridward.app.core.options.line import FailureOptions
from gridward.app.core.options.weather import ClimateOptions
from gridward.app.core.parameters import essential
from gridward.app.core.results import AnyResult, reading_inputs, stored_result
from gridward.app.services.data.code_labels import LISTED_CODES, labels_of
from gridward.engine.errors import InputError
from gridward.engine.workers import Progress
from gridward.schema.results.base import Result, Source
from gridward.schema.sql import Row, fetch_rows


class Studies:
    def __init__(self, workspace: Folder, options: Mapping[str, Any], threads: int | None) -> None:
        self.workspace = copy.copy(workspace)
        self.workspace._publishes_each_change = False  # once, when the report is made
        self.options = options
        self.progress: Progress | None = None
        self.has_computed = False
        self.sources: list[Source] = []
        """Of the rows that were read as they are, through no study."""
        self._threads = threads
        self._answers: dict[str, Result | InputError] = {}

    @cached_property
    def ignored_multiplier(self) -> float | None:
        """A climate scenario in `gridward.toml` is not the present state."""
        multiplier = self.workspace._options(ClimateOptions, {}).get("wind_multiplier", 1)
        return None if multiplier == 1 else float(multiplier)

    @cached_property
    def words(self) -> dict[str, str]:
        """The labels of asset classes and other codes."""
        return labels_of(self.rows(LISTED_CODES))

    def run(self, study: Callable[..., AnyResult], group: Any, /, **keywords: Any) -> AnyResult:
        """`group` declares the study's options, for which `gridward.toml` may hold values."""
        parameters = self.parameters(group, keywords)
        request = json.dumps([study.__name__, parameters], sort_keys=True)
        if request not in self._answers:
            try:
                found = self._stored(study, parameters)
                self._answers[request] = found or self._computed(study, parameters)
            except InputError as error:
                self._answers[request] = error
        if isinstance(answer := self._answers[request], InputError):
            raise answer
        return cast(AnyResult, answer)

    def parameters(self, group: Any, keywords: Mapping[str, Any]) -> dict[str, Any]:
        given = {name: value for name, value in keywords.items() if value is not None}
        if group is None:
            return given
        if self.ignored_multiplier and "wind_multiplier" in group.__annotations__:
            given["wind_multiplier"] = 1.0
        return given | self.workspace._options(group, only(group, given))

    def runs(self, study: Callable[..., Result]) -> list[Row]:
        """Those stored before this report, newest first, with their `deciding` parameters."""
        return [
            run | {"parameters": deciding(study.__name__, json.loads(run["parameters"]))}
            for run in self._runs
            if run["study"] == study.__name__
        ]

    @cached_property
    def _runs(self) -> list[Row]:
        return self.rows(
            """SELECT result_id, study, parameters, NOT is_stale AND program_version = ? AS holds
            FROM results WHERE is_latest ORDER BY result_id DESC""",
            version("gridward"),
        )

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

    def _stored(self, study: Callable[..., Result], parameters: Row) -> Result | None:
        wanted = deciding(study.__name__, parameters)
        for run in self.runs(study):
            if run["holds"] and run["parameters"] == wanted:
                return stored_result(self.workspace, run["result_id"])
        return None

    def _computed(self, study: Callable[..., Result], parameters: Row) -> Result:
        if "progress" in inspect.signature(study).parameters:
            parameters = parameters | {"progress": self.progress, "threads": self._threads}
        result = study(self.workspace, **parameters)
        self.has_computed = True
        return result


def deciding(study: str, parameters: Row) -> Row:
    """The essential ones, less a wind multiplier that only sets the workspace's scenario aside."""
    given = essential(study, parameters).items()
    return {name: value for name, value in given if (name, value) != ("wind_multiplier", 1)}


def predates_settings(parameters: Row, settings: Row) -> bool:
    """A run lacks a key of `gridward.toml` only if it came first, and so took the default."""
    return not settings.keys() <= parameters.keys()


def physics(parameters: Row) -> Row:
    """The parameters that decide how often towers fall. Prices are the planner's to choose."""
    groups = (ClimateOptions, FailureOptions, StationChoiceOptions)
    chosen = {name: value for group in groups for name, value in only(group, parameters).items()}
    return chosen | {"station": parameters.get("station")}
