"""How many spares to hold."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.core.validation import unknown
from gridward.app.export.numbers import money
from gridward.app.inputs.asset_consequences import AssetConsequences
from gridward.app.inputs.asset_lives import StoredLives, read_lives
from gridward.app.inputs.health.provisos import provisos
from gridward.app.studies.assets.spares import Params
from gridward.app.studies.assets.spares.equipment import equipment_needs, read_groups
from gridward.app.studies.assets.spares.needs import EMERGENCY, Need
from gridward.app.studies.assets.spares.towers import StoredTowers, read_towers, tower_needs
from gridward.app.studies.estimates import spread_out
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.reliability.spares import Stocks, stocks
from gridward.engine.units import HOURS_PER_YEAR
from gridward.engine.wording import counted, named
from gridward.schema.results import spares as results
from gridward.schema.sql import Row, fetch_column, has_rows

_DAYS_PER_YEAR = HOURS_PER_YEAR / 24
_STOCKS_SHOWN = 60
_SHOWN_UP_TO = 0.995
_FREE = {"holding_per_year": 0.0, "waiting_per_year": 0.0}


class Stored(NamedTuple):
    groups: pd.Series
    lives: StoredLives
    consequences: AssetConsequences
    towers: StoredTowers | None
    warnings: list[Diagnostic]


def read(inputs: Inputs, params: Params) -> Stored:
    classes = fetch_column(
        inputs.connection, "SELECT DISTINCT asset_class FROM register ORDER BY 1"
    )
    if not classes:
        fix = "Load them with {command:import assets} or {command:import towers}."
        raise InputError("The workspace has no assets.", fix=fix)
    if strangers := sorted(set(params.asset_class or ()) - set(classes)):
        raise unknown("class of assets", strangers[0], classes)
    groups, towers, warnings = read_groups(inputs, params), None, []
    if "tower" in (params.asset_class or classes) and has_rows(inputs.connection, "tower_details"):
        try:
            towers = read_towers(inputs, params)
        except InputError as error:
            warnings.append(_without_towers(error, are_alone=groups.empty))
    lives, consequences = read_lives(inputs, params), AssetConsequences(inputs, params)
    return Stored(groups, lives, consequences, towers, warnings)


def compute(stored: Stored, params: Params, run: Run) -> results.Spares:
    said = Remarks(warnings=list(stored.warnings))
    needs = list(equipment_needs(stored.groups, stored.lives, stored.consequences, params, said))
    judge = None
    if stored.towers:
        try:
            of_towers, judge = tower_needs(stored.towers, stored.consequences, params, run, said)
            needs += of_towers
        except InputError as error:
            said.warnings.append(_without_towers(error, are_alone=not needs))
    if not needs:
        raise InputError(
            "No equipment or tower is in service among those assets. Lines and cables are mended "
            "by the length, and have no stock of like units."
        )
    found = sorted((_stocked(need, params) for need in needs), key=lambda x: -x[0].stock_value)
    groups = [group for group, _ in found]
    if free := [group.spares_for for group in groups if not group.waiting_cost_per_day]:
        text = f"Waiting costs nothing in {named('group', free, most=3)}, so the cheapest is 0."
        said.warn("waiting_is_free", text, fix="Pass {waiting_cost_per_day}.", subjects=free)
    totals: Row = {
        name: sum(getattr(group, name) for group in groups if group.spares_for != EMERGENCY)
        for name in (
            *("spares", "stock_value", "cost_per_year"),
            *("cheapest_spares", "cheapest_cost_per_year"),
        )
    }
    result = results.Spares(
        verdict=_verdict(groups, totals, params) + _alternative(groups) + provisos(said.warnings),
        warnings=list(dict.fromkeys(said.warnings)),
        assumptions=list(dict.fromkeys([*_assumptions(params), *said.assumptions])),
        scope=", ".join(params.asset_class or ["all assets"]),
        service_level=params.service_level,
        as_of=stored.lives.history.as_of,
        currency=params.currency,
        **totals,
        groups=groups,
        stocks=[row for group, every in found for row in _stock_rows(group, every)],
    )
    return judge(result) if judge else result


def _without_towers(error: InputError, *, are_alone: bool) -> Diagnostic:
    """Towers that cannot be studied do not stop the equipment."""
    if are_alone:
        raise error
    text = "Towers and emergency structures are left out. " + error.diagnostic
    return Diagnostic("towers_left_out", text, level=Level.DECISIVE)


def _stocked(need: Need, params: Params) -> tuple[results.SparesGroup, Stocks]:
    if (per_day := params.waiting_cost_per_day) is None:
        per_day = 24 * need.outage_per_hour
    every = stocks(
        need.demand,
        holding_per_year=params.holding_rate * need.unit_price,
        waiting_per_year=per_day * _DAYS_PER_YEAR,
    )
    enough, cheapest = every.for_service_level(params.service_level), every.cheapest
    if_known = None
    if need.demand_if_rate_known is not None:
        if_known = stocks(need.demand_if_rate_known, **_FREE).for_service_level(
            params.service_level
        )
    return results.SparesGroup(
        spares_for=need.name,
        units=need.units,
        demand_per_year=need.per_year,
        demand_from=need.source,
        lead_time_years=need.lead_time_years,
        spares=enough,
        chance_enough=every.chance_enough[enough],
        spares_if_rate_known=if_known,
        stock_value=enough * need.unit_price,
        cost_per_year=every.cost_per_year[enough],
        cheapest_spares=cheapest,
        cheapest_chance_enough=every.chance_enough[cheapest],
        cheapest_cost_per_year=every.cost_per_year[cheapest],
        unit_price=need.unit_price,
        waiting_cost_per_day=per_day,
    ), every


def _stock_rows(group: results.SparesGroup, every: Stocks) -> Iterator[results.SparesStock]:
    chosen, costs = [group.spares, group.cheapest_spares], every.cost_per_year
    last = min(max(*chosen, every.for_service_level(_SHOWN_UP_TO)) + 2, len(costs) - 1)
    for spares in np.union1d(spread_out(last + 1, _STOCKS_SHOWN), chosen).tolist():
        waiting_days = every.units_waiting[spares] * _DAYS_PER_YEAR
        yield results.SparesStock(
            spares_for=group.spares_for,
            spares=spares,
            chance_enough=every.chance_enough[spares],
            mean_wait_days=waiting_days / group.demand_per_year if group.demand_per_year else None,
            holding_cost_per_year=every.holding_cost_per_year[spares],
            waiting_cost_per_year=every.waiting_cost_per_year[spares],
            cost_per_year=costs[spares],
        )


def _assumptions(params: Params) -> Iterator[str]:
    yield (
        "Each spare that is used is ordered again at once, and fits any unit of its group. Holding "
        f"one costs {100 * params.holding_rate:g}% of its price a year. The units that failures "
        "use up are bought with any stock, and are in no cost here."
    )
    if params.waiting_cost_per_day is None:
        yield "A unit that waits loses load as it does while it is replaced, with no other waiting."
    if params.lead_time_years is None:
        yield Diagnostic(
            "stand_in_lead_times",
            "Where a class has no lead time on record, it has a stand-in.",
            fix="Pass {lead_time_years}, or give it with {command:import asset-prices}.",
            label="stand_in",
        )


def _alternative(groups: list[results.SparesGroup]) -> str:
    for group in groups:
        if group.spares_for == EMERGENCY and (group.spares or group.cheapest_spares):
            return (
                f" In place of the spare towers it takes "
                f"{counted(group.spares, 'emergency structure')}, "
                f"or {group.cheapest_spares:,} for the least cost."
            )
    return ""


def _verdict(groups: list[results.SparesGroup], totals: Row, params: Params) -> str:
    value, cost, least = (
        money(totals[name], params.currency)
        for name in ("stock_value", "cost_per_year", "cheapest_cost_per_year")
    )
    groups = [group for group in groups if group.spares_for != EMERGENCY]
    whom = groups[0].spares_for if len(groups) == 1 else f"each of {len(groups):,} groups"
    verdict = (
        f"It takes {counted(totals['spares'], 'spare')}, worth {value}, to cover a lead time with "
        f"a chance of {100 * params.service_level:g}% for {whom}."
    )
    if all(group.spares == group.cheapest_spares for group in groups):
        return f"{verdict} That stock is also the cheapest: {cost} a year in holding and waiting."
    return (
        f"{verdict} The cheapest stock is {totals['cheapest_spares']:,}, at {least} a year in "
        f"holding and waiting against {cost}."
    )
