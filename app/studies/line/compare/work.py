"""Which strategy is cheapest over a line's life."""

from collections.abc import Mapping, Sequence
from typing import Any, Unpack

from gridward.app.core.folder import Folder
from gridward.app.core.options import only
from gridward.app.core.options.weather import ClimateOptions
from gridward.app.core.results import keep, reading_inputs
from gridward.app.export.numbers import money, percent
from gridward.app.inputs.distance import warn_if_far
from gridward.app.inputs.grid.outage_load import outage_loads, pricing_grid
from gridward.app.inputs.grid.supply import ids_as_text
from gridward.app.inputs.lines import LineData, read_line, sampling_of, strategy_of, strategy_rows
from gridward.app.inputs.prices import Prices
from gridward.app.inputs.stations import read_station, station_climate
from gridward.app.studies.line.compare import Params
from gridward.app.studies.line.risk.work import risk_assumptions
from gridward.engine import cost
from gridward.engine.errors import InputError
from gridward.engine.line import Renewal
from gridward.engine.workers import Progress
from gridward.schema.results.line import BestRange, CostByYear, LineCompare, StrategyCost


def line_compare(
    workspace: Folder,
    line: str,
    *,
    station: str | None = None,
    people: float | None = None,
    load_mw: float | None = None,
    strategies: Sequence[str] | None = None,
    renewal: bool = False,
    threads: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[Params],
) -> LineCompare:
    """Rank the strategies, or the named ones, by their work plus the losses that they leave.

    `station`, `people` and `load_mw` default to the line's row in `lines`. With `grid`, the load
    is what that grid sheds without the line. With `renewal`, fallen towers are rebuilt as new.
    """
    line = str(line)
    chosen = workspace._options(Params, ids_as_text(options))
    if "grid" in chosen and (people is not None or load_mw is not None):
        raise InputError("Price the outages by the grid, or by the people or load given, not both.")
    prices = Prices(chosen)
    with reading_inputs(workspace) as inputs:
        data = read_line(inputs, line, chosen)
        weather = read_station(inputs, data.station_id(station))
        warn_if_far(inputs, line, weather.station_id)
        candidates = [
            strategy_of(
                row, price_factor=prices.factor(row["currency"], f"Strategy {row['strategy']}")
            )
            for row in strategy_rows(inputs, strategies)
        ]
        inputs.use("fragility")
        grid = pricing_grid(inputs, chosen)
    shed = outage_loads(grid, [line], chosen)
    costs = _costs(data, chosen, prices, people=people, load_mw=shed.load_mw.get(line, load_mw))
    site = station_climate(weather, only(ClimateOptions, chosen))
    sampling = sampling_of(chosen)
    comparison = cost.compare_strategies(
        data.line,
        data.fragility,
        site.climate,
        candidates,
        costs,
        model=data.model,
        renewal=Renewal(horizon_years=costs.years) if renewal else None,
        sampling=sampling,
        record_years=site.record_years,
        record_storms=site.record_storms,
        gumbel_samples=site.gumbel_samples,
        confidence=site.settings.confidence,
        threads=threads,
        progress=progress,
    )
    treated = [cost.apply_strategy(data.line, candidate) for candidate in candidates]
    result = LineCompare(
        verdict=_verdict(comparison, costs, prices.currency),
        warnings=[
            *data.warnings,
            *shed.warnings,
            *site.warnings,
            *comparison.warnings,
            *data.curve_warnings(treated),
        ],
        assumptions=[
            *_cost_assumptions(costs, prices, renewal),
            *shed.assumptions,
            *risk_assumptions(data, site),
        ],
        line_id=line,
        station_id=weather.station_id,
        best=comparison.best.name,
        people=costs.people if costs.load_mw is None else None,
        load_mw=costs.load_mw,
        grid_id=chosen.get("grid"),
        years=costs.years,
        discount_rate=costs.discount_rate,
        currency=prices.currency,
        confidence=site.settings.confidence,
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
    )
    parameters = {
        "line": line,
        "station": station,
        "people": people,
        "load_mw": load_mw,
        "strategies": list(strategies) if strategies else None,
        "renewal": renewal or None,
    }
    seed = sampling.seed if renewal else None
    return keep(workspace, result, inputs=inputs, parameters=parameters | chosen, seed=seed)


def _costs(
    data: LineData,
    options: Mapping[str, Any],
    prices: Prices,
    *,
    people: float | None,
    load_mw: float | None,
) -> cost.Costs:
    value_per_mwh = options.get("value_of_lost_load_per_mwh")
    if people is None and load_mw is None:
        load_mw = None if value_per_mwh is None else data.recorded.get("load_mw")
        people = data.recorded.get("people_served") if load_mw is None else None
    if people is None and load_mw is None:
        raise InputError(
            f"Nothing says what an outage of line {data.line.line_id} costs. Pass --people (0 to "
            "leave outages out), or --load-mw or --grid with --value-of-lost-load-per-mwh."
        )
    return prices.costs(people=people, load_mw=load_mw)


def _strategy_row(strategy: cost.StrategyCost) -> StrategyCost:
    low, high = strategy.total_cost_interval or (None, None)
    return StrategyCost(
        name=strategy.name,
        towers_treated=strategy.towers_treated,
        failures_per_year=strategy.risk.failures_per_year,
        initial_cost=strategy.initial_cost,
        direct_cost=strategy.direct_cost,
        indirect_cost=strategy.indirect_cost,
        total_cost=strategy.total_cost,
        total_cost_error=strategy.total_cost_error,
        total_cost_low=low,
        total_cost_high=high,
        chance_best=strategy.chance_best,
        break_even_years=strategy.break_even_years,
    )


def _verdict(comparison: cost.Comparison, costs: cost.Costs, currency: str) -> str:
    best = comparison.best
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
    return f"{verdict}. It stays cheapest in {share} of the climates that fit the record."


def _cost_assumptions(costs: cost.Costs, prices: Prices, renewal: bool) -> list[str]:
    def price(amount: float | None) -> str:
        return f"{amount:,.2f}".removesuffix(".00") + f" {prices.currency}"

    outage = f"An outage lasts {costs.outage_hours:g} hours"
    if costs.load_mw is None:
        outage += f" and costs {price(costs.cost_per_person)} a person"
    else:
        outage += f" and costs {price(costs.value_of_lost_load_per_mwh)} a MWh"
    if costs.outage_hours_per_tower:
        outage += f"; each tower lost adds {costs.outage_hours_per_tower:g} hours"
    assumptions = [
        f"A fallen suspension tower is rebuilt for {price(costs.suspension_rebuild_price)} and "
        f"an anchor for {price(costs.anchor_rebuild_price)}, "
        f"{'in new S355 steel' if renewal else 'no stronger than before'}.",
        f"{outage}.",
    ]
    if prices.exchange_rate:
        assumptions.append(f"A euro is {prices.exchange_rate:g} {prices.currency}.")
    return assumptions
