"""The sections that a report may have, and the files that they need."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from gridward.app.report.document import Section
from gridward.app.report.sections import (
    capital,
    coverage,
    fleet,
    health,
    line,
    outages,
    performance,
    plans,
    strength,
    substation,
    supply,
    weather,
    why,
)
from gridward.app.report.studies import Studies
from gridward.engine.diagnostics import phrase

FILES = {
    "towers": phrase("Needs a file of towers, with a record of wind ({command:import towers})."),
    "outages": phrase("Needs a log of outages ({command:import outages})."),
    "interruptions": phrase(
        "Needs a log of interruptions at delivery points ({command:import interruptions})."
    ),
    "weather": phrase("Needs a record of the weather at the assets ({command:import weather})."),
    "substations": phrase(
        "Needs a list of assets that names their substations ({command:import assets})."
    ),
    "energy": phrase("Needs the monthly energy and peaks ({command:import energy})."),
}
"""By the kind of import."""


class Part(NamedTuple):
    title: str
    make: Callable[[Studies], Section | None]
    """Gives None if the section does not concern the workspace, and is not missed."""
    needs: tuple[str, ...] = ()
    """Kinds of `FILES`. If it cannot be made, the first that the workspace lacks is the reason."""
    is_history: bool = False
    """It tells what happened in a period. A report on a year has no other."""
    is_core: bool = True
    """The JSON lists these first, made or not, so that a program finds each in its place."""


def _further(*parts: Part) -> list[Part]:
    return [part._replace(is_core=False) for part in parts]


def _of_towers(title: str, make: Callable[[Studies], Section | None]) -> Part:
    return Part(title, make, ("towers",))


def _of_log(title: str, make: Callable[[Studies], Section | None], *needs: str) -> Part:
    return Part(title, make, ("outages", *needs), is_history=True)


_CYCLONES = Part("Cyclones", strength.cyclones, is_core=False)
_STRENGTH = Part("Tower strength", strength.of_towers, is_core=False)
_HEALTH = Part("Asset health", health.of_assets, is_core=False)
_RATES = _of_log("Failure rates by class", outages.rates_by_class)
_CAUSES = _of_log("Causes of failure", outages.causes)
_HISTORY = _of_log("Outage history", outages.history)
_COVERAGE = Part("What the logs cover", coverage.of_logs, is_history=True, is_core=False)

FLEET = [
    _of_towers("Storm risk by line", fleet.ranking),
    _of_towers("Where the risk lies", fleet.places),
    _of_towers("The loss of a bad year", fleet.bad_year),
    _CYCLONES,
    _STRENGTH,
    _of_towers("Budget plan", plans.of_fleet),
    _HEALTH,
    *_further(
        Part("Capital plan", capital.of_fleet),
        _of_log("Outages by voltage class", performance.by_voltage_class),
        _of_log("Availability", performance.availability),
        _of_log("Month by month", performance.by_month),
        Part("Against the years before", performance.by_year, is_history=True),
        Part("Major event days", performance.major_days, is_history=True),
        Part("Supply at delivery points", supply.indices, ("interruptions",), is_history=True),
    ),
    _RATES,
    _CAUSES,
    *_further(_of_log("Failures by weather", weather.rates, "weather")),
    _of_log("Assets that fail most", outages.frequent_failers),
    _of_log("Substations", substation.ranking, "substations"),
    _COVERAGE,
]
LINE = [
    Part("The line", line.description),
    _of_towers("Wind hazard", line.hazard),
    _CYCLONES,
    _STRENGTH,
    _of_towers("Storm risk", line.risk),
    _of_towers("Expected loss", line.loss),
    Part("Its place in the fleet", why.of_line, is_core=False),
    _of_towers("Strategies", line.strategies),
    _of_towers("Share of the budget plan", plans.of_line),
    _HEALTH,
    _of_log("Measured failure rate", outages.rate_of_line),
    _CAUSES,
    _HISTORY,
    _COVERAGE,
]
SUBSTATION = [
    Part("The substation", substation.description),
    _HEALTH,
    _of_log("Historical indices", substation.indices),
    _RATES,
    _CAUSES,
    _HISTORY,
    Part("Energy and peaks", substation.energy, ("energy",)),
    Part("Layout reliability", substation.layout),
    _COVERAGE,
]


def outline_of(options: Mapping[str, Any]) -> tuple[str, list[Part]]:
    """The report's title and its parts."""
    subject, parts = "the fleet", FLEET
    if "line" in options:
        subject, parts = f"line {options['line']}", LINE
    elif "substation" in options:
        subject, parts = f"substation {options['substation']}", SUBSTATION
    if "year" not in options:
        return f"Reliability of {subject}", parts
    return f"Reliability of {subject} in {options['year']}", [p for p in parts if p.is_history]
