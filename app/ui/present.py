"""Which stored results describe the present state, by the rule that reports follow.

A run for another wind, station or model of the towers, or after a strategy, never does. A stale
run, or one of some lines only, stands in when there is no other, and is marked.
"""

import json
from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import version
from typing import Any

from gridward.app.core.options.failures import (
    AssetOptions,
    LifeOptions,
    RatesOptions,
    WindowOptions,
)
from gridward.app.core.options.fleet import FleetRiskOptions
from gridward.app.core.options.line import LineCompareOptions, LineRiskOptions
from gridward.app.core.options.plan import PlanOptions
from gridward.app.core.parameters import essential
from gridward.app.report.studies import Studies, deciding, physics, predates_settings
from gridward.app.ui import reading
from gridward.app.ui.workspace import current
from gridward.schema.sql import Row

_OF_STORMS = {
    "fleet_risk": FleetRiskOptions,
    "plan": PlanOptions,
    "line_risk": LineRiskOptions,
    "line_compare": LineCompareOptions,
}
_OF_THE_LOG = {
    "rates": RatesOptions,
    "worst_assets": AssetOptions,
    "life_fit": LifeOptions,
}
_SUBJECTS = ("line", "group", "budget")
_HARMLESS_FOR_THE_LOG = {
    *WindowOptions.__annotations__,
    *("false_discovery_rate", "planned_cost", "failure_cost", "discount_rate", "forecast_years"),
}


@dataclass(frozen=True, kw_only=True)
class Run:
    result_id: int
    study: str
    subject: str
    verdict: str
    computed_at: datetime
    is_stale: bool
    keywords: Row
    choices: Row
    """The keywords, other than the subject, in which it differs from the workspace's own run."""
    is_what_if: bool

    @property
    def is_partial(self) -> bool:
        return "lines" in self.keywords


def runs() -> list[Run]:
    """Newest first."""
    rows = reading.rows("FROM results WHERE is_latest ORDER BY result_id DESC")
    own = {study: _own_parameters(study) for study in {row["study"] for row in rows}}
    this_version = version("gridward")
    return [_run(row, own[row["study"]], this_version) for row in rows]


def best(among: list[Run], study: str, *, line: str | None = None, **subject: str) -> Run | None:
    """The run that comes closest to the present state. `line` must be among those it studied."""
    usable = [
        run
        for run in among
        if run.study == study
        and not run.is_what_if
        and (study not in _OF_THE_LOG or set(run.choices) <= _HARMLESS_FOR_THE_LOG)
        and line in (None, run.keywords.get("line", line))
        and line in (None, *run.keywords.get("lines", [line]))
        and subject.items() <= run.keywords.items()
    ]
    return min(usable, key=lambda run: (run.is_partial, run.is_stale), default=None)


def fields_for(study: str) -> Row:
    """What a link must set for the study's page to run the present state."""
    is_scenario = study in _OF_STORMS and Studies(current(), {}, None).ignored_multiplier
    return {"wind_multiplier": 1.0} if is_scenario else {}


def _own_parameters(study: str) -> Row:
    group = (_OF_STORMS | _OF_THE_LOG).get(study)
    return deciding(study, Studies(current(), {}, None).parameters(group, {}))


def _run(row: Row, own: Row, this_version: str) -> Run:
    study, parameters = row["study"], json.loads(row["parameters"])
    keywords = essential(study, parameters)
    given = deciding(study, keywords)
    choices: dict[str, Any] = {
        name: value
        for name, value in given.items()
        if name not in _SUBJECTS and value != own.get(name)
    }
    is_outdated = row["program_version"] != this_version or predates_settings(given, own)
    return Run(
        **{name: row[name] for name in ("result_id", "study", "subject", "verdict", "computed_at")},
        is_stale=row["is_stale"] or is_outdated,
        keywords=keywords,
        choices=choices,
        is_what_if=bool({"strategy", "wind_multiplier"} & set(given))
        or (study in _OF_STORMS and physics(given) != physics(own)),
    )
