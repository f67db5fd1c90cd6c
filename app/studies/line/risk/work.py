"""A line's yearly risk in a station's climate."""

from dataclasses import replace
from typing import NamedTuple, cast

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import significant
from gridward.app.inputs.lines import LineData, StoredLine, read_line, tower_columns
from gridward.app.inputs.prices import Prices
from gridward.app.inputs.stations import StationClimate
from gridward.app.studies import years_ahead
from gridward.app.studies.fleet.standing_towers import Record, contradiction, read_record
from gridward.app.studies.line import at_station
from gridward.app.studies.line.risk import Params
from gridward.app.studies.plausibility import judged
from gridward.app.studies.return_periods import return_periods
from gridward.app.studies.rows import rows_of
from gridward.app.studies.unknowns import Unknowns, uncertainty_of
from gridward.engine import limits
from gridward.engine import line as engine
from gridward.engine.fleet import Member
from gridward.engine.fleet.with_cyclones import line_with_cyclones
from gridward.engine.line.results import YearLosses
from gridward.engine.strength.yearly import with_station_draws
from gridward.engine.workers import Workers
from gridward.schema.results.line import (
    Exceedance,
    LineRisk,
    LossRate,
    TowerRate,
    ValueAtRisk,
    YearAhead,
)
from gridward.schema.sql import Row


class Stored(NamedTuple):
    line: StoredLine
    weather: at_station.LineWeather
    record: Record | None


def read(inputs: Inputs, params: Params) -> Stored:
    data = read_line(inputs, params.line, params, params.strategy)
    weather = at_station.read_weather(inputs, data, params)
    return Stored(data, weather, read_record(inputs, params, [params.line]))


def compute(stored: Stored, params: Params, run: Run) -> LineRisk:
    data, weather = at_station.built(stored.line, stored.weather)
    record = stored.record
    data, station_id, site = at_station.in_climate(data, weather, params, run)
    risk, of_cyclones = _risk(data, weather, site, params, run)
    remarks = weather.remarks(data, site)
    remarks.include(at_station.on_inferred_roles(data, weather, site, risk.tower_per_year))
    verdict = _verdict(params.line, params.strategy, risk, params.confidence)
    run.seed = None if params.method == "exact" else params.seed
    back_test, losses = risk.back_test, risk.year_losses
    failures = risk.failures_per_year_interval or (None, None)
    lost = risk.towers_lost_per_year_interval or (None, None)
    towers = tower_columns(data.line, per_year_error=risk.tower_per_year_error)
    draws = risk.draws.failures if risk.draws else None
    unknowns = Unknowns.of(draws, data, [data.line], confidence=params.confidence)
    verdict += weather.cyclones.verdict(of_cyclones) if weather.cyclones else ""
    ahead = _ahead(data, weather, site, params)
    verdict += years_ahead.sequel(ahead, "failures_per_year", "failures", significant)
    result = LineRisk(
        verdict=verdict + unknowns.verdict,
        warnings=[
            *data.warnings,
            *remarks.warnings,
            *risk.warnings,
            *data.curve_warnings([data.line]),
        ],
        assumptions=[*remarks.assumptions, *unknowns.assumptions],
        line_id=params.line,
        station_id=station_id,
        **params.model_dump(include={"strategy", "method", "confidence"}),
        cascade=data.model.cascade_of(data.line),
        failures_per_year=risk.failures_per_year,
        failures_per_year_error=risk.failures_per_year_error,
        failures_per_year_low=failures[0],
        failures_per_year_high=failures[1],
        towers_lost_per_year=risk.towers_lost_per_year,
        towers_lost_per_year_error=risk.towers_lost_per_year_error,
        towers_lost_per_year_low=lost[0],
        towers_lost_per_year_high=lost[1],
        back_test_failures_per_year=back_test.failures_per_year if back_test else None,
        back_test_towers_lost_per_year=back_test.towers_lost_per_year if back_test else None,
        **of_cyclones,
        currency=params.currency if losses else None,
        towers=rows_of(TowerRate, **towers, per_year=risk.tower_per_year),
        losses=[LossRate(towers_lost=group.towers_lost, **vars(group)) for group in risk.groups],
        exceedance=_exceedance(losses) if losses else [],
        value_at_risk=_at_risk(losses, Prices(params)) if losses else [],
        unknowns=unknowns.rows,
        ahead=ahead,
    )
    return judged(
        result, data, [Member(line=data.line)], [risk.direct_per_year], contradiction(record)
    )


def _risk(
    data: LineData,
    weather: at_station.LineWeather,
    site: StationClimate | None,
    params: Params,
    run: Run,
) -> tuple[engine.LineRisk, Row]:
    """With the result's fields for cyclones."""
    settings, stages = at_station.engine_settings(data, site, params, run), Workers(1, run.progress)
    share = 0.0 if site is None else 0.5 if weather.cyclones else 1.0
    settings |= {"method": params.method, "cluster": run.cluster}
    settings["progress"] = stages.during(0, share).report
    risk = engine.line_risk(data.line, data.fragility, site.climate, **settings) if site else None
    uncertainty = uncertainty_of(data, [data.line])
    if risk and site:
        risk = with_station_draws(
            risk,
            data.line,
            data.fragility,
            site.climate,
            uncertainty,
            model=data.model,
            gumbel_samples=site.gumbel_samples,
            confidence=params.confidence,
            threads=run.threads,
        )
    if not weather.cyclones:
        return cast(engine.LineRisk, risk), {}
    for_sizes = min(params.simulated_years, limits.MOST_FLEET_YEARS)
    cyclones = at_station.in_cyclones(
        weather.cyclones,
        data.line,
        data,
        years={"exact": 0, "monte-carlo": for_sizes}.get(params.method, params.simulated_years),
        seed=params.seed,
        uncertainty=uncertainty,
        progress=stages.during(share, 1).report,
        **{name: settings[name] for name in ("confidence", "threads", "cluster")},
    )
    both = line_with_cyclones(risk, cyclones)
    losses = both.year_losses if params.method == "catalogue" else None
    return replace(both, year_losses=losses), weather.cyclones.figures(cyclones)


def _ahead(
    data: LineData, weather: at_station.LineWeather, site: StationClimate | None, params: Params
) -> list[YearAhead]:
    found = years_ahead.risks_ahead([data.line], data, *weather.climates(data, site), params)
    return [YearAhead(**state.row) for states in found.values() for state in states]


def _verdict(line: str, strategy: str | None, risk: engine.LineRisk, confidence: float) -> str:
    subject = f"After {strategy}, line {line}" if strategy else f"Line {line}"
    rate = risk.failures_per_year
    if rate == 0 and risk.method == "catalogue":
        return f"{subject} never failed in the catalogue. The exact method gives its small rate."
    if rate < 1e-9:
        return (
            f"{subject} fails less than once in a billion years, by these curves and this climate."
        )
    interval = ""
    if risk.failures_per_year_interval:
        low, high = map(significant, risk.failures_per_year_interval)
        interval = f" ({confidence:.0%} interval {low} to {high})"
    once = f", once in {significant(1 / rate, 2)} years," if rate < 0.5 else ""
    return (
        f"{subject} fails {significant(rate)} times a year{interval}{once} and loses "
        f"{risk.towers_lost_per_year / rate:.1f} towers each time on average."
    )


def _exceedance(losses: YearLosses) -> list[Exceedance]:
    curve = losses.in_towers()
    at_least = curve.years[::-1].cumsum()[::-1] / curve.years.sum()
    some = curve.loss > 0
    return rows_of(Exceedance, towers_lost=curve.loss[some], probability=at_least[some])


def _at_risk(losses: YearLosses, prices: Prices) -> list[ValueAtRisk]:
    towers = losses.in_towers()
    money = losses.in_money(
        suspension_price=prices.of("suspension_rebuild_price"),
        anchor_price=prices.of("anchor_rebuild_price"),
    )
    return [
        ValueAtRisk(
            return_period_years=years,
            towers_lost=towers.value_at_risk(level=1 - 1 / years),
            rebuild_cost=money.value_at_risk(level=1 - 1 / years),
            tail_rebuild_cost=money.tail_value_at_risk(level=1 - 1 / years),
        )
        for years in return_periods(losses.years.sum())
    ]
