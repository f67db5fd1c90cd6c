"""Which strategy is cheapest over a line's life."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import money, percent
from gridward.app.inputs.consequences import Consequences
from gridward.app.inputs.cyclone_climate import Cyclones
from gridward.app.inputs.lines import StoredLine, read_line
from gridward.app.inputs.strategies import Strategies, stand_in_sequel
from gridward.app.studies.fleet.standing_towers import Record, contradiction, read_record
from gridward.app.studies.idle import because, gaps_of_lines
from gridward.app.studies.line import at_station
from gridward.app.studies.line.compare import Params
from gridward.app.studies.plausibility import judged
from gridward.app.studies.unknowns import Unknowns, uncertainty_of
from gridward.engine import cost
from gridward.engine.fleet import Member
from gridward.engine.fleet.with_cyclones import line_with_cyclones
from gridward.engine.line import Line, LineRisk, Renewal
from gridward.engine.strength.draws import Draws
from gridward.engine.strength.published_curves import OF_ANY_DESIGN
from gridward.schema.results.line import BestRange, CostByYear, LineCompare, StrategyCost


class Stored(NamedTuple):
    line: StoredLine
    weather: at_station.LineWeather
    strategies: Strategies
    consequences: Consequences
    record: Record | None


def read(inputs: Inputs, params: Params) -> Stored:
    consequences = Consequences(inputs, params, people=params.people, load_mw=params.load_mw)
    data = read_line(inputs, params.line, params)
    inputs.use("fragility")
    weather = at_station.read_weather(inputs, data, params)
    strategies = Strategies(inputs, params.strategies, params, consequences.prices)
    record = read_record(inputs, params, [params.line])
    return Stored(data, weather, strategies, consequences, record)


def compute(stored: Stored, params: Params, run: Run) -> LineCompare:
    as_stored, weather, strategies, consequences, record = stored
    data, weather = at_station.built(as_stored, weather)
    candidates, offer = strategies.offered([data.line], data.borrowed, data.calibration)
    consequence = consequences.of_line(params.line, data.recorded)
    data, station_id, site = at_station.in_climate(data, weather, params, run)
    costs = consequence.costs
    remarks = weather.remarks(data, site)
    # Only draws can pair the strategies' costs in an archive of cyclones.
    uncertainty = data.uncertainty if weather.cyclones else uncertainty_of(data, [data.line])

    def with_cyclones(cyclones: Cyclones, line: Line, other: LineRisk | None) -> LineRisk:
        how = {"years": 0, "uncertainty": uncertainty, "threads": run.threads}
        found = at_station.in_cyclones(cyclones, line, data, **how)
        return line_with_cyclones(other, found)

    renewal = Renewal(horizon_years=params.years, rebuilt_alike=OF_ANY_DESIGN)
    comparison = cost.compare_strategies(
        data.line,
        data.fragility,
        site.climate if site else None,
        candidates,
        costs,
        with_cyclones=partial(with_cyclones, weather.cyclones) if weather.cyclones else None,
        uncertainty=uncertainty,
        renewal=renewal if params.renewal else None,
        **at_station.engine_settings(data, site, params, run),
    )
    run.seed = params.seed if params.renewal else None
    priced = {params.line: consequence}
    least_work = next(each for each in candidates if each.name == comparison.baseline.name)
    baseline = replace(data, line=cost.apply_strategy(data.line, least_work))
    falls = comparison.baseline.risk.tower_per_year
    remarks.include(at_station.on_inferred_roles(baseline, weather, site, falls))
    if params.renewal and any(data.line.design_groups):
        remarks.assume("With renewal, figures are at the median strength, and have no interval.")
    unknowns = Unknowns.of(
        _losses_at_stake(comparison),
        data,
        [data.line],
        confidence=params.confidence,
        price_factor=params.price_uncertainty_factor,
    )
    verdict = _verdict(comparison, costs, params, has_groups=any(data.line.design_groups))
    if not comparison.best.towers_treated:
        gaps = gaps_of_lines([data.line], candidates, priced)
        verdict += " No work pays for itself." + because(gaps) if gaps else ""
    result = LineCompare(
        verdict=verdict + stand_in_sequel(offer) + unknowns.verdict,
        warnings=[
            *data.warnings,
            *offer.warnings,
            *consequences.warnings(priced),
            *remarks.warnings,
            *comparison.warnings,
            *data.curve_warnings(cost.apply_strategy(data.line, each) for each in candidates),
        ],
        assumptions=[
            *consequences.assumptions(priced, renewal=params.renewal),
            *offer.assumptions,
            *remarks.assumptions,
            *unknowns.assumptions,
        ],
        line_id=params.line,
        station_id=station_id,
        cyclone_archive=weather.cyclones.archive.archive if weather.cyclones else None,
        best=comparison.best.name,
        best_holds=comparison.best_holds,
        people=costs.people if costs.load_mw is None else None,
        load_mw=costs.load_mw,
        grid_id=params.grid if consequence.priced_by == "grid" else None,
        **params.model_dump(include={"years", "discount_rate", "currency", "confidence"}),
        strategies=[_strategy_row(strategy) for strategy in comparison.strategies],
        best_ranges=[
            BestRange(name=best.strategy, served_from=best.low, served_to=best.high)
            for best in comparison.best_by_people or comparison.best_by_load_mw
        ],
        cost_by_year=[
            CostByYear(name=strategy.name, years=years, total_cost=total)
            for strategy in comparison.strategies
            for years, total in enumerate(strategy.total_cost_by_year.tolist())
        ],
        unknowns=unknowns.rows,
    )
    direct = [comparison.baseline.risk.direct_per_year]
    return judged(result, data, [Member(line=baseline.line)], direct, contradiction(record))


def _losses_at_stake(comparison: cost.Comparison) -> Draws | None:
    """Those that set the best strategy apart from the next, or its own if no other differs."""
    best = comparison.best
    rival = next((each for each in comparison.strategies if each.risk is not best.risk), None)
    if not (rival and rival.loss_draws and best.loss_draws):
        return best.loss_draws
    saving = rival.loss_draws - best.loss_draws
    return saving if saving.central > 0 else saving * -1


def _strategy_row(strategy: cost.StrategyCost) -> StrategyCost:
    low, high = strategy.total_cost_interval or (None, None)
    return StrategyCost(
        **vars(strategy),
        failures_per_year=strategy.risk.failures_per_year,
        total_cost=strategy.total_cost,
        total_cost_low=low,
        total_cost_high=high,
    )


def _verdict(
    comparison: cost.Comparison, costs: cost.Costs, params: Params, *, has_groups: bool
) -> str:
    best, currency = comparison.best, params.currency
    verdict = (
        f"{best.name} is cheapest: {money(best.total_cost, currency)} over {costs.years} years"
    )
    dearer = [other for other in comparison.strategies if other.total_cost > best.total_cost]
    if dearer:
        rival = comparison.baseline if comparison.baseline in dearer else dearer[0]
        saving = percent(1 - best.total_cost / rival.total_cost, 2)
        verdict += f", {saving} less than {rival.name}"
    if best.chance_best is None or not dearer:
        return f"{verdict}."
    share = percent(best.chance_best, 2)
    if not has_groups:
        return f"{verdict}. It stays cheapest in {share} of the climates that fit the record."
    holds = "holds" if comparison.best_holds else "does not hold"
    return (
        f"{verdict}. That {holds} across the {params.confidence:.0%} interval: it stays cheapest "
        f"in {share} of the likely strengths and climates."
    )
