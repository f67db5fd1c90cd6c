"""The yearly risk of all lines, ranked."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, Unpack

import numpy as np

from gridward.app.core.cluster import connected
from gridward.app.core.folder import Folder
from gridward.app.core.remarks import gathered
from gridward.app.core.results import keep, reading_inputs
from gridward.app.export.numbers import money, percent, significant
from gridward.app.inputs.consequences import require_sound_defaults
from gridward.app.inputs.fleet import (
    Fleet,
    FleetLine,
    build_fleet,
    curve_warnings,
    left_out_warnings,
    read_fleet,
)
from gridward.app.inputs.prices import Prices
from gridward.app.studies.fleet import report
from gridward.app.studies.fleet.risk import Params
from gridward.engine import fleet as engine
from gridward.engine.cost import annuity_factor
from gridward.engine.fleet.results import MemberRisk
from gridward.engine.fleet.risk import CATALOGUE_YEARS
from gridward.engine.line.results import LossCurve
from gridward.engine.wording import named
from gridward.engine.workers import Progress
from gridward.schema.results import fleet as results
from gridward.schema.sql import Row

_RETURN_PERIODS_YEARS = (10, 50, 100, 200, 500, 1000)
_FEWEST_TAIL_YEARS = 10
_FEW_LOSS_YEARS = 100
_POINTS_PER_DECADE = 20


def fleet_risk(
    workspace: Folder,
    *,
    lines: Sequence[str] | None = None,
    station: str | None = None,
    scheduler: str | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[Params],
) -> results.FleetRisk:
    """Rank lines, sections and towers by expected loss, and give a year's loss distribution.

    Each line takes `station`, or else its own, or else the nearest that is suitable. `scheduler`
    is the address of a Dask scheduler; the result is the same with or without one.
    """
    chosen = workspace._options(Params, options)
    require_sound_defaults(chosen)
    prices, seed = Prices(chosen), chosen.get("seed", 0)
    years = chosen.get("simulated_years", CATALOGUE_YEARS)
    with connected(workspace, scheduler) as cluster:
        with reading_inputs(workspace) as inputs:
            data = read_fleet(inputs, chosen, lines=lines, station=station)
        fleet = build_fleet(workspace, data)
        confidence = fleet.lines[0].site.settings.confidence
        members = [report.member_of(each, each.station, chosen, prices) for each in fleet.lines]
        risk = engine.fleet_risk(
            members,
            _stations(fleet),
            fleet.fragility,
            model=fleet.model,
            years=years,
            seed=seed,
            confidence=confidence,
            threads=threads,
            cluster=cluster,
            progress=progress,
        )
    studied = [each for each in fleet.lines if each.line.line_id not in risk.skipped]
    rows = [_line_row(*pair, chosen) for pair in zip(studied, risk.lines, strict=True)]
    rows = report.ranked(rows, "loss_per_year", "failures_per_year")
    sections = [row for line in risk.lines for row in _section_rows(line)]
    towers = report.tower_rows(
        studied,
        risk.structures,
        by=risk.structure_loss_per_year,
        per_year=risk.structure_per_year,
        loss_per_year=risk.structure_loss_per_year,
    )
    low, high = risk.loss_per_year_interval or (None, None)
    costs, first = members[0].costs, int(bool(fleet.skipped))  # what was left out comes first
    annuity = annuity_factor(years=costs.years, discount_rate=costs.discount_rate)
    result = results.FleetRisk(
        verdict=_verdict(rows, len(data.recorded), risk.loss_per_year, prices.currency),
        warnings=[
            *left_out_warnings(data, risk.skipped),
            *fleet.warnings[:first],
            *curve_warnings(data, [each.line for each in studied]),
            *report.unpriced_warnings(studied, chosen),
            *fleet.warnings[first:],
            *gathered("Line", {row["line_id"]: row["warnings"] for row in rows}),
            *_catalogue_warnings(risk.independent),
        ],
        assumptions=[
            *report.default_assumptions(studied, chosen),
            *report.price_assumptions(members, prices),
            *_assumptions(fleet, risk),
            *fleet.assumptions,
        ],
        scope=report.scope_of(lines),
        wind_multiplier=chosen.get("wind_multiplier", 1.0),
        lines_studied=len(rows),
        towers_studied=len(risk.structure_per_year),
        failures_per_year=sum(line.failures_per_year for line in risk.lines),
        towers_lost_per_year=float(risk.structure_per_year.sum()),
        currency=prices.currency,
        rebuild_cost_per_year=sum(line.rebuild_cost_per_year for line in risk.lines),
        outage_cost_per_year=sum(line.outage_cost_per_year for line in risk.lines),
        loss_per_year=risk.loss_per_year,
        loss_per_year_low=low,
        loss_per_year_high=high,
        confidence=confidence,
        years=costs.years,
        discount_rate=costs.discount_rate,
        horizon_loss=annuity * risk.loss_per_year,
        simulated_years=years,
        lines=[results.FleetLineRisk(**row) for row in rows],
        sections=[results.FleetSection(**row) for row in report.ranked(sections, "loss_per_year")],
        towers=[results.FleetTowerRisk(**row) for row in towers],
        value_at_risk=_at_risk(risk, years),
        exceedance=_exceedance(risk, years),
        skipped=report.skipped_rows(fleet.skipped | risk.skipped),
    )
    parameters = {"lines": report.line_names(lines), "station": station} | chosen
    return keep(workspace, result, inputs=inputs, parameters=parameters, seed=seed)


def _stations(fleet: Fleet) -> dict[str, engine.Station]:
    sites = {each.station.station_id: each.site for each in fleet.lines}
    return {
        station_id: engine.Station(
            climate=site.climate,
            record_years=site.record_years,
            record_storms=site.record_storms,
            gumbel_samples=site.gumbel_samples,
        )
        for station_id, site in sites.items()
    }


def _line_row(each: FleetLine, line: MemberRisk, options: Mapping[str, Any]) -> Row:
    row, alone = report.line_row(each, each.station, options), line.alone
    ends = [end + line.knock_on_per_year for end in alone.failures_per_year_interval or ()]
    return row | {
        "warnings": list(alone.warnings),
        "failures_per_year": line.failures_per_year,
        "failures_per_year_low": min(ends, default=None),
        "failures_per_year_high": max(ends, default=None),
        "knock_on_per_year": line.knock_on_per_year,
        "back_test_failures_per_year": alone.back_test and alone.back_test.failures_per_year,
        "towers_lost_per_year": alone.towers_lost_per_year,
        "rebuild_cost_per_year": line.rebuild_cost_per_year,
        "outage_cost_per_year": line.outage_cost_per_year if row["outage_priced_by"] else None,
        "loss_per_year": line.loss_per_year,
    }


def _section_rows(risk: MemberRisk) -> Iterator[Row]:
    line, down = risk.member.line, risk.alone.section_per_year
    for number, (first, last) in enumerate(pairwise(np.flatnonzero(line.is_anchor).tolist())):
        yield {
            "line_id": line.line_id,
            "from_tower_id": line.tower_ids[first],
            "to_tower_id": line.tower_ids[last],
            "suspension_towers": last - first - 1,
            "failures_per_year": None if down is None else float(down[number]),
            "loss_per_year": float(risk.section_loss_per_year[number]),
        }


def _at_risk(risk: engine.FleetRisk, years: int) -> list[results.FleetValueAtRisk]:
    def error(level: float) -> float:
        """Half the way between the quantiles one binomial standard error to either side."""
        step = math.sqrt(level * (1 - level) / years)
        low, high = (risk.independent.value_at_risk(level=level + s) for s in (-step, step))
        return (high - low) / 2

    return [
        results.FleetValueAtRisk(
            return_period_years=period,
            independent_loss=risk.independent.value_at_risk(level=1 - 1 / period),
            independent_loss_error=error(1 - 1 / period),
            independent_tail_loss=risk.independent.tail_value_at_risk(level=1 - 1 / period),
            dependent_loss=risk.dependent.value_at_risk(level=1 - 1 / period),
            dependent_tail_loss=risk.dependent.tail_value_at_risk(level=1 - 1 / period),
        )
        for period in _RETURN_PERIODS_YEARS
        if period * _FEWEST_TAIL_YEARS <= years
    ]


def _exceedance(risk: engine.FleetRisk, years: int) -> list[results.FleetExceedance]:
    steps = int(_POINTS_PER_DECADE * math.log10(years / _FEWEST_TAIL_YEARS))
    return [
        results.FleetExceedance(
            probability=share,
            independent_loss=risk.independent.value_at_risk(level=1 - share),
            dependent_loss=risk.dependent.value_at_risk(level=1 - share),
        )
        for share in (10 ** (-step / _POINTS_PER_DECADE) for step in range(1, steps + 1))
    ]


def _catalogue_warnings(curve: LossCurve) -> list[str]:
    if (with_loss := int(curve.years[curve.loss > 0].sum())) >= _FEW_LOSS_YEARS:
        return []
    return [
        f"Only {with_loss} of the {curve.years.sum():,} simulated years have a loss, too few for "
        "a sure loss curve. Raise --simulated-years."
    ]


def _assumptions(fleet: Fleet, risk: engine.FleetRisk) -> Iterator[str]:
    trials = {"maximum": "one strength a storm", "independent": "a fresh trial every 10 minutes"}
    yield f"Lines on one station share each storm. A tower has {trials[fleet.model.over_storm]}."
    if shared := report.shared_count(risk.structures):
        yield (
            f"Towers that carry several lines: {shared:,}. Each is rebuilt once, and its fall "
            "takes out all its lines on that station."
        )
    if nearest := [each.line.line_id for each in fleet.lines if each.station.choice == "nearest"]:
        yield f"The nearest suitable station was chosen for {named('line', nearest)}."
    climates = {each.station.station_id: each.site.climate for each in fleet.lines}
    rules = {
        name: [f"Storms count from {each.threshold_ms:g} m/s, at the {each.storm_rate} rate."]
        for name, each in sorted(climates.items())
    }
    yield from gathered("Station", rules)


def _verdict(rows: list[Row], asked: int, loss: float, currency: str) -> str:
    failures, worst = sum(row["failures_per_year"] for row in rows), rows[0]
    if asked == 1:
        subject = f"Line {worst['line_id']} fails"
    elif len(rows) == asked:
        subject = f"The {asked:,} lines fail"
    else:
        subject = f"Of {asked:,} lines, the {len(rows):,} that can be studied fail"
    priced = "" if any(row["outage_priced_by"] for row in rows) else " in rebuilding alone"
    verdict = (
        f"{subject} {significant(failures)} times a year, at an expected "
        f"{money(loss, currency)} a year{priced}."
    )
    if len(rows) == 1 or not loss:
        return verdict
    share = percent(worst["loss_per_year"] / loss, 2)
    return f"{verdict} Line {worst['line_id']} bears the most, {share}."
