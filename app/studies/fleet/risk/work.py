"""The yearly risk of all lines, ranked."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from gridward.app.core.remarks import gathered
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import money, percent, significant
from gridward.app.inputs.consequences import Consequences
from gridward.app.inputs.cyclone_climate import Cyclones, read_cyclones
from gridward.app.inputs.fleet import Fleet, FleetData, build_fleet, line_warnings, read_fleet
from gridward.app.inputs.joint_outages import price_fleet
from gridward.app.studies import years_ahead
from gridward.app.studies.fleet import report
from gridward.app.studies.fleet.risk import Params, bad_year, why
from gridward.app.studies.fleet.risk.ahead import fleet_ahead
from gridward.app.studies.fleet.roles import on_inferred_roles
from gridward.app.studies.fleet.standing_towers import Record, contradiction, read_record
from gridward.app.studies.plausibility import judged
from gridward.app.studies.rows import plain_rows, rows_of
from gridward.app.studies.unknowns import Unknowns, uncertainty_of
from gridward.engine import fleet as engine
from gridward.engine.cost import annuity_factor
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.fleet.cyclones import CycloneRisk, cyclone_risk
from gridward.engine.fleet.results import MemberRisk
from gridward.engine.fleet.with_cyclones import fleet_with_cyclones
from gridward.engine.hazard.shared_storms import SharedStorms
from gridward.engine.line.results import LossCurve
from gridward.engine.wording import named
from gridward.engine.workers import Workers
from gridward.schema.results import fleet as results
from gridward.schema.sql import Row

_FEW_LOSS_YEARS = 100


class Stored(NamedTuple):
    consequences: Consequences
    data: FleetData
    cyclones: Cyclones | None
    record: Record | None


def read(inputs: Inputs, params: Params) -> Stored:
    consequences = Consequences(inputs, params)
    data = read_fleet(inputs, params, params.lines, chooses=not params.station)
    cyclones = read_cyclones(inputs, params)
    return Stored(consequences, data, cyclones, read_record(inputs, params, params.lines))


def compute(stored: Stored, params: Params, run: Run) -> results.FleetRisk:
    consequences, data, cyclones, record = stored
    fleet = build_fleet(run.workspace, data, params, params.station, cyclones)
    members, priced, _, together = price_fleet(fleet, data, consequences, params.station_years)
    run.seed, years = params.seed, params.simulated_years
    storms, sharing = bad_year.shared_storms(fleet, params)
    risk, of_cyclones = yearly_risk(members, fleet, data, storms, params, run)
    members = [line.member for line in risk.lines]
    falls = [line.alone.tower_per_year for line in risk.lines]
    roles = on_inferred_roles(members, falls, fleet, data, run)
    skipped = {**fleet.skipped, **risk.skipped}
    studied = [each for each in fleet.lines if each.line_id not in skipped]
    priced = {each.line_id: priced[each.line_id] for each in studied}
    is_priced = [bool(each.priced_by) for each in priced.values()]
    of_lines, of_towers = why.columns(risk, of_cyclones, fleet, data, studied, is_priced)
    rows = [
        _with_figures(report.line_row(each, priced[each.line_id], line.alone.warnings), line)
        | {"station_farthest_km": each.station.farthest_km}
        | reasons
        for each, line, reasons in zip(studied, risk.lines, plain_rows(of_lines), strict=True)
    ]
    figures, sequel = {}, ""
    if cyclones and of_cyclones:
        figures = cyclones.figures(of_cyclones)
        sequel = cyclones.verdict(figures)
        for row, line in zip(rows, of_cyclones.fleet.lines, strict=True):
            row |= _cyclone_columns(row, line, is_shifted=not cyclones.climate.is_synthetic)
    rows = report.ranked(rows, "loss_per_year", "failures_per_year")
    by_tower = {"loss_per_year": risk.structure_loss_per_year, "per_year": risk.structure_per_year}
    by_tower |= of_towers
    low, high = risk.loss_per_year_interval or (None, None)
    annuity = annuity_factor(years=params.years, discount_rate=params.discount_rate)
    unknowns = Unknowns.of(
        risk.loss_draws,
        data,
        [each.line for each in studied],
        confidence=params.confidence,
        price_factor=params.price_uncertainty_factor,
    )
    ahead, lines_ahead = fleet_ahead(risk, fleet, data, params)
    in_money = partial(money, currency=params.currency)
    sequel += years_ahead.sequel(ahead, "loss_per_year", "loss", in_money)
    result = results.FleetRisk(
        verdict=_verdict(rows, len(data.recorded), risk, params) + sequel + unknowns.verdict,
        warnings=[
            *line_warnings(data, studied, skipped),
            *data.curve_warnings(each.line for each in studied),
            *consequences.warnings(priced),
            *together.warnings,
            *fleet.warnings,
            *gathered("Line", {e.member.line.line_id: e.alone.warnings for e in risk.lines}),
            *_catalogue_warnings(risk.independent),
            *sharing.warnings,
            *roles.warnings,
        ],
        assumptions=[
            *consequences.assumptions(priced),
            *together.assumptions,
            *_assumptions(fleet, risk),
            *sharing.assumptions,
            *fleet.assumptions,
            *roles.assumptions,
            *unknowns.assumptions,
        ],
        scope=report.scope_of(params.lines),
        **params.model_dump(
            include={"wind_multiplier", "currency", "confidence", "years", "discount_rate"}
        ),
        lines_studied=len(rows),
        towers_studied=len(risk.structure_per_year),
        failures_per_year=sum(line.failures_per_year for line in risk.lines),
        towers_lost_per_year=float(risk.structure_per_year.sum()),
        **figures,
        rebuild_cost_per_year=sum(line.rebuild_cost_per_year for line in risk.lines),
        outage_cost_per_year=sum(line.outage_cost_per_year for line in risk.lines),
        loss_per_year=risk.loss_per_year,
        loss_per_year_low=low,
        loss_per_year_high=high,
        horizon_loss=annuity * risk.loss_per_year,
        simulated_years=years,
        lines=[results.FleetLineRisk(**row) for row in rows],
        sections=_section_rows(risk.lines),
        towers=report.tower_rows(results.FleetTowerRisk, studied, risk.structures, **by_tower),
        **bad_year.figures(risk, storms, years),
        unknowns=unknowns.rows,
        ahead=ahead,
        lines_ahead=lines_ahead,
        skipped=report.skipped_rows(skipped),
    )
    direct = [line.alone.direct_per_year for line in risk.lines]
    return judged(result, data, members, direct, contradiction(record))


def yearly_risk(
    members: list[engine.Member],
    fleet: Fleet,
    data: FleetData,
    storms: SharedStorms | None,
    params: Params,
    run: Run,
) -> tuple[engine.FleetRisk, CycloneRisk | None]:
    """Of all storms, and of the cyclones among them."""
    how: dict[str, Any] = {
        "model": data.model,
        "years": params.simulated_years,
        "seed": params.seed,
        "uncertainty": uncertainty_of(data, (member.line for member in members)),
    }
    how |= {"confidence": params.confidence, "threads": run.threads, "cluster": run.cluster}
    stages = Workers(1, run.progress)
    at_stations = partial(
        engine.fleet_risk, stations=fleet.stations, fragility=data.fragility, shared=storms, **how
    )
    if not (cyclones := fleet.cyclones):
        return at_stations(members=members, progress=run.progress), None
    stationed, others = [member for member in members if member.station_id], None
    if stationed:
        others = at_stations(members=stationed, progress=stages.during(0, 0.5).report)
        members = [member for member in members if member.line.line_id not in others.skipped]
    rest = stages.during(0.5 if stationed else 0, 1).report
    own = cyclone_risk(
        members, fleet.places, cyclones.climate, data.fragility, progress=rest, **how
    )
    return fleet_with_cyclones(others, own), own


def _cyclone_columns(row: Row, line: MemberRisk, *, is_shifted: bool) -> Row:
    """For a line on cyclones alone, the back-test is the unshifted replay, which has its column."""
    replay = line.alone.back_test if is_shifted else None
    return {
        "cyclone_failures_per_year": line.failures_per_year,
        "unshifted_failures_per_year": replay and replay.failures_per_year,
        "back_test_failures_per_year": row["back_test_failures_per_year"]
        if row["station_id"]
        else None,
    }


def _with_figures(row: Row, line: MemberRisk) -> Row:
    alone = line.alone
    ends = [end + line.knock_on_per_year for end in alone.failures_per_year_interval or ()]
    if ends and any(line.member.line.design_groups) and alone.failures_per_year:
        # Such a wide interval would be cut off below by knock-ons that did not move with it.
        more = line.failures_per_year / alone.failures_per_year
        ends = [end * more for end in alone.failures_per_year_interval or ()]
    return row | {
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


def _section_rows(lines: Sequence[MemberRisk]) -> list[results.FleetSection]:
    by_line = list(map(_section_columns, lines))
    columns = {name: np.concatenate([each[name] for each in by_line]) for name in by_line[0]}
    order = np.argsort(-columns["loss_per_year"], kind="stable")
    in_order: Row = {name: values[order] for name, values in columns.items()}
    return rows_of(results.FleetSection, rank=np.arange(len(order)) + 1, **in_order)


def _section_columns(risk: MemberRisk) -> Row:
    line, down = risk.member.line, risk.alone.section_per_year
    anchors = np.flatnonzero(line.is_anchor)
    names, count = np.array(line.tower_ids, object)[anchors], len(anchors) - 1
    return {
        "line_id": np.array([line.line_id] * count, object),
        "from_tower_id": names[:-1],
        "to_tower_id": names[1:],
        "suspension_towers": np.diff(anchors) - 1,
        "failures_per_year": np.full(count, np.nan) if down is None else down,
        "loss_per_year": risk.section_loss_per_year[:count],
    }


def _catalogue_warnings(curve: LossCurve) -> Iterator[Diagnostic]:
    if (with_loss := int(curve.years[curve.loss > 0].sum())) < _FEW_LOSS_YEARS:
        cause = (
            f"Only {with_loss} of the {curve.years.sum():,} simulated years have a loss, too few "
            "for a sure loss curve."
        )
        yield Diagnostic("few_loss_years", cause, fix="Raise {simulated_years}.")


def _assumptions(fleet: Fleet, risk: engine.FleetRisk) -> Iterator[str]:
    if fleet.stations:
        yield "Lines on one station share each storm."
    if shared := report.shared_count(risk.structures):
        yield (
            f"Towers that carry several lines: {shared:,}. Each is rebuilt once, and its fall "
            "takes out all its lines that meet the same storm."
        )
    if nearest := [each.line_id for each in fleet.lines if each.station.choice == "nearest"]:
        yield f"The nearest suitable station was chosen for {named('line', nearest)}."
    climates = {name: station.climate for name, station in fleet.stations.items()}
    rules = {
        name: [f"Storms count from {each.threshold_ms:g} m/s, at the {each.storm_rate} rate."]
        for name, each in climates.items()
    }
    yield from gathered("Station", rules)


def _verdict(rows: list[Row], asked: int, risk: engine.FleetRisk, params: Params) -> str:
    loss, currency, interval = risk.loss_per_year, params.currency, ""
    if risk.loss_draws and loss:
        low, high = (money(end, currency) for end in risk.loss_draws.interval(params.confidence))
        interval = f" ({params.confidence:.0%} interval {low} to {high})"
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
        f"{money(loss, currency)} a year{priced}{interval}."
    )
    if len(rows) == 1 or not loss:
        return verdict
    share = percent(worst["loss_per_year"] / loss, 2)
    reason = f" ({worst['reason']})" if worst["wind_effect"] else ""
    return f"{verdict} Line {worst['line_id']} bears the most, {share}{reason}."
