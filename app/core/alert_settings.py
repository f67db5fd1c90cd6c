"""The section `[alerts]` of `gridward.toml`."""

from typing import Annotated, Any, Required

from annotated_types import Ge, Gt, Le
from pydantic import Field
from typing_extensions import TypedDict

from gridward.app.core.options.base import Otherwise
from gridward.app.core.options.reading import options_of
from gridward.app.core.validation import validated
from gridward.engine.errors import InputError
from gridward.schema.results.alerts import Topic

REJECTED_SHARE, REJECTED_ROWS = 0.05, 10

_Chance = Annotated[float, Gt(0), Le(1)]
_Amount = Annotated[float, Gt(0), Le(1_000_000)]


class Thresholds(TypedDict, total=False):
    """Each is named after the figure of a briefing that it is compared with."""

    peak_ms: Annotated[float, "The highest 10-minute wind on any line.", Gt(0), Le(150)]
    expected_lines_tripped: Annotated[_Amount, "Their mean number. Needs an outage history."]
    highest_trip_probability: Annotated[_Chance, "Of any line. Needs an outage history."]
    highest_collapse_probability: Annotated[_Chance, "Of any line. Needs towers."]
    expected_towers_lost: Annotated[_Amount, "The mean number that fall."]
    towers_lost_high: Annotated[_Amount, "The 95th percentile of the number that fall."]
    shed_probability: Annotated[_Chance, "That damage costs some load. Needs a linked grid."]
    peak_shed_high_mw: Annotated[_Amount, "The 95th percentile of the highest load shed."]


class DestinationSettings(TypedDict, total=False):
    name: Required[Annotated[str, "Its name in the outbox.", Field(min_length=1, max_length=100)]]
    url_variable: Annotated[
        str,
        "The environment variable that holds its one URL.",
        Field(pattern=r"^[A-Za-z_][A-Za-z0-9_]*$"),
    ]
    url_file: Annotated[
        str,
        "Or the file that holds it. A relative path starts at the workspace.",
        Field(min_length=1),
    ]
    topics: Annotated[list[Topic], "What it is told.", Otherwise("all")]
    attach: Annotated[
        bool, "Attach a forecast's briefing, where the service takes files.", Otherwise("true")
    ]


class _Rejections(TypedDict, total=False):
    rejected_share: Annotated[
        float,
        "A file raises an alert if at least this share of its rows is rejected.",
        Otherwise(f"{REJECTED_SHARE}"),
        Ge(0),
        Le(1),
    ]
    rejected_rows: Annotated[
        int,
        "And only if they are at least this many.",
        Otherwise(f"{REJECTED_ROWS}"),
        Ge(1),
        Le(1_000_000_000),
    ]


class AlertSettings(_Rejections, total=False):
    forecast: dict[str, Any]
    destinations: Annotated[list[dict[str, Any]], Field(max_length=50)]


class Rules(Thresholds, _Rejections):
    """Every number that decides whether an alert is raised."""


RULES = options_of(Rules)


def holds_url(section: object) -> bool:
    return "://" in repr(section)


def read_alerts(section: dict[str, Any], place: str) -> dict[str, Any]:
    """No refusal quotes a value, which may be a secret in the wrong place."""
    if holds_url(section):
        raise InputError(
            f"{place} holds a URL, which is a secret, and this file is copied into backups. Put "
            "it in an environment variable or a file of its own, and name that with url_variable "
            "or url_file."
        )
    if isinstance(section.get("destinations"), dict):
        raise InputError(f"{place}: start each with [[alerts.destinations]], in double brackets.")
    alerts = validated(AlertSettings, section, place)
    alerts["forecast"] = validated(Thresholds, alerts.get("forecast", {}), f"{place}, forecast")
    alerts["destinations"] = [
        _destination(block, f"{place}, destination {number}")
        for number, block in enumerate(alerts.get("destinations", ()), start=1)
    ]
    names = [destination["name"] for destination in alerts["destinations"]]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f'{place}: two destinations have the name "{twice}".')
    return alerts


def _destination(block: dict[str, Any], place: str) -> dict[str, Any]:
    if block.get("topics") == []:
        raise InputError(f"{place}: topics is empty. Name some, or leave it out to get all.")
    destination = validated(DestinationSettings, block, place)
    if ("url_variable" in destination) == ("url_file" in destination):
        raise InputError(f"{place}: give either url_variable or url_file.")
    return destination
