"""The main findings, each short enough for one line of a terminal."""

from collections.abc import Callable
from typing import Any

from gridward.app.demo.lines import PUBLISHED
from gridward.app.demo.studies import Findings
from gridward.app.export.numbers import money, percent, significant
from gridward.schema.results.calibration import FleetCalibration
from gridward.schema.results.capital import CapitalPlan
from gridward.schema.results.demo import Finding
from gridward.schema.results.failures import Rates
from gridward.schema.results.fleet import FleetRisk
from gridward.schema.results.fleet_storm import FleetStorm
from gridward.schema.results.grid_shed import GridShed
from gridward.schema.results.health import Health
from gridward.schema.results.line import LineCompare
from gridward.schema.results.plan import Plan


def of_reference(found: LineCompare) -> Finding:
    (cost,) = (each.total_cost for each in found.strategies if each.name == found.best)
    ours, theirs = (money(each, found.currency) for each in (cost, PUBLISHED[found.best][1]))
    return Finding(
        example="Reference line",
        finding=f"{found.best} is cheapest: {ours} (published: {theirs}).",
    )


def _risk(found: FleetRisk) -> str:
    failures, loss = significant(found.failures_per_year), found.loss_per_year
    return (
        f"The {found.lines_studied} lines fail {failures} times a year, "
        f"at {money(loss or 0, found.currency)} a year."
    )


def _forecast(found: FleetStorm) -> str:
    failed = significant(found.expected_lines_failed, 2)
    return f"Expect {failed} of {found.lines_studied} lines to fail in the gale."


def _rates(found: Rates) -> str:
    worst = max(found.groups, key=lambda group: group.rate_per_year or 0)
    return (
        f"{sum(group.failures for group in found.groups):,} failures. Class {worst.group_name} "
        f"leads, at {significant(worst.rate_per_year or 0)} a unit-year."
    )


def _health(found: Health) -> str:
    return (
        f"{found.poor_assets:,} of {found.assets_scored:,} assets are in poor health; "
        f"{found.poor_assets_ahead:,} in {found.years_ahead:g} years."
    )


def _capital(found: CapitalPlan) -> str:
    spend, gain = (
        money(each, found.currency) for each in (found.spend, found.gain_over_oldest_first)
    )
    return f"{spend} of work in {found.plan_years} years saves {gain} over oldest first."


def _shed(found: GridShed) -> str:
    return (
        f"With three branches out, {found.grid_id} sheds "
        f"{found.shed_mw:,.0f} of {found.demand_mw:,.0f} MW."
    )


def _strength(found: FleetCalibration) -> str:
    return (
        f"Towers are {found.strength_factor:.2f} times as strong as stated "
        f"(90%: {found.strength_factor_low:.2f} to {found.strength_factor_high:.2f})."
    )


def _plan(found: Plan) -> str:
    saved = percent(1 - found.total_cost / found.loss_before, 2)
    return (
        f"{money(found.spend, found.currency)} on {found.towers_treated} towers "
        f"cuts the cost over {found.years:g} years by {saved}."
    )


_BY_EXAMPLE: dict[str, tuple[str, Callable[[Any], str]]] = {
    "All example lines": ("Storm risk", _risk),
    "Synthetic forecast": ("Forecast", _forecast),
    "Synthetic fleet": ("Outage log", _rates),
    "Its health": ("Health", _health),
    "Capital for all assets": ("Capital plan", _capital),
    "Test grid's shed": ("Lost load", _shed),
    "Synthetic cyclone coast": ("Cyclone coast", _strength),
    "Its budget of 2 M€": ("Its plan", _plan),
}


def headlines(findings: Findings) -> list[Finding]:
    return [
        Finding(example=topic, finding=worded(findings[example]))
        for example, (topic, worded) in _BY_EXAMPLE.items()
        if example in findings
    ]


def verdicts(findings: Findings) -> list[Finding]:
    return [Finding(example=example, finding=found.verdict) for example, found in findings.items()]
