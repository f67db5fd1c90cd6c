"""What reliability should this line have, and which towers are worth strengthening?"""

from dataclasses import dataclass, replace
from typing import Unpack

import numpy as np

from gridward.app.core.folder import Folder
from gridward.app.export.numbers import money
from gridward.app.inputs.prices import Prices
from gridward.app.studies.design import register, strength
from gridward.app.studies.design.description import DERIVED, Description
from gridward.app.studies.design.line import Params
from gridward.app.studies.design.setting import Setting, odds, read_setting
from gridward.engine.arrays import Bools, Floats
from gridward.engine.cost import Costs, annuity_factor, life_cycle_cost
from gridward.engine.design import strengthening, wind
from gridward.engine.design.distributions import reliability_index
from gridward.engine.design.limits import Limit, group_risk, tower_risk
from gridward.engine.design.optimum import Economics
from gridward.engine.errors import InputError
from gridward.engine.line.towers import ROLES
from gridward.engine.wording import counted
from gridward.schema.results.design import CostPoint, DesignLine, TowerSaving
from gridward.schema.sql import Row

_COST_POINTS = 80


@dataclass(frozen=True, kw_only=True, eq=False)
class _Money:
    """Arrays have a value for each tower."""

    currency: str
    annuity: float
    price: Floats
    failure_cost: Floats
    economics: Economics

    def of(self, tower: int) -> Economics:
        losses = (self.economics.fixed_loss, self.economics.rebuilding_loss)
        fixed, rebuilding = (float(np.asarray(loss)[tower]) for loss in losses)
        return replace(self.economics, fixed_loss=fixed, rebuilding_loss=rebuilding)


def design_line(
    workspace: Folder,
    description: Description | None = None,
    *,
    line: str | None = None,
    station: str | None = None,
    people: float | None = None,
    load_mw: float | None = None,
    **options: Unpack[Params],
) -> DesignLine:
    """The best reliability for a line, and its towers by the yearly saving from strengthening.

    Give a `line` of the register, a `description`, or both. Without design data the towers have
    their stored curves. `people` and `load_mw` default to the line's own.
    """
    chosen = workspace._options(Params, options)
    setting = read_setting(workspace, description, line=line, station=station, options=chosen)
    sheet, towers = setting.sheet, _with_described_span(setting, towers_of(setting))
    limits = strength.tower_limits(setting, towers)
    priced = _money(setting, towers.is_anchor, people=people, load_mw=load_mw)
    best = strengthening.best_strengths(limits, priced.economics)
    beta, target = reliability_index(best.present_risk), setting.target_beta()
    rows = _tower_rows(towers, limits[0], best, priced)
    weakest, typical = int(beta.argmin()), _typical(towers.is_anchor, beta)
    own = [limit.of([typical]) for limit in limits]
    group = min(setting.towers_in_one_event(), len(beta))
    figures = setting.line_figures(limits) | strength.risk_interval(setting, limits)
    figures |= {
        "subject": setting.subject,
        "strength_from": "stored curves" if setting.curves else "design data",
        "annual_risk": figures["line_risk_one_storm"],
        "annual_risk_with_more_wind": group_risk(strength.in_more_wind(limits), size=len(beta)),
        "typical_tower_id": towers.ids[typical],
        "beta": beta[typical],
        "optimal_beta": rows[typical].optimal_beta,
        "optimal_beta_by_formula": strengthening.best_beta_by_formula(own, priced.of(typical)),
        "optimal_beta_in_group": strengthening.best_beta_in_group(
            own, priced.of(typical), size=group
        ),
        "target_beta": target,
        "failure_cost_ratio": priced.failure_cost[typical] / priced.price[typical],
        "weakest_tower_id": towers.ids[weakest],
        "lowest_beta": beta[weakest],
        "towers_below_target": None if target is None else int(np.sum(beta < target)),
        "towers_to_strengthen": int(np.sum(best.saving > 0)),
        "currency": priced.currency,
        "towers": sorted(rows, key=lambda row: (-row.saving_per_year, row.beta)),
        "levels": strength.tower_levels(setting, limits[0]),
        "costs": _cost_points(own, priced, typical, best.strength_ratio[typical]),
        "curve": strength.strength_points(setting, limits[0], weakest),
    }
    sheet.methods += [
        "The least yearly charge plus expected loss (3.18 to 3.21), on the loads' distributions",
        "The same by the source's equation (3.27, 3.30), and for a group of towers (3.17)",
    ]
    sheet.assumptions += [
        "A saving prices added strength as in a new tower. Work on a standing one costs more: "
        "compare its price with what it is worth paying, or run `gridward design save`.",
        "Each tower is charged in full for its failure, though one storm may fell several. So the "
        "savings are upper bounds that rank the towers, and must not be added up.",
    ]
    if missing := int(np.sum(~best.exists)):
        sheet.warnings.append(
            f"There is no optimum for {counted(missing, 'tower')}: a failure is too cheap for "
            "strength to pay, or the best strength is over fifty times from the present one."
        )
    figures["verdict"] = _verdict(figures, len(beta))
    return setting.finished(
        DesignLine, figures, event="A tower collapses", people=people, load_mw=load_mw
    )


def towers_of(setting: Setting) -> register.Towers:
    sheet = setting.sheet
    count = sheet.get("line.towers")
    if not setting.line:
        return register.laid_out(
            towers=count,
            anchor_every=sheet.get("line.anchor_every"),
            site_factor=sheet.get("site.site_factor"),
        )
    towers = setting.line.towers
    sheet.note("Roles, site factors and wind spans", "by tower", "", "register")
    if inferred := setting.line.inferred_roles:
        sheet.assumptions.append(f"The roles of {inferred:,} of {count:,} towers are inferred.")
    return towers


def _with_described_span(setting: Setting, towers: register.Towers) -> register.Towers:
    """Where the register has no wind span, the description's holds, as it does in saved curves."""
    sheet = setting.sheet
    lacks = np.isnan(towers.wind_span_m) & ~(towers.is_anchor & sheet.given("anchor.utilisation"))
    if not (lacks.any() and sheet.given("tower.wind_span_m")):
        return towers
    sheet.only_one("tower.utilisation", "tower.wind_span_m")
    sheet.need("tower.design_wind_span_m")
    spans_m = np.where(lacks, sheet.get("tower.wind_span_m"), towers.wind_span_m)
    return replace(towers, wind_span_m=spans_m)


def _typical(is_anchor: Bools, beta: Floats) -> int:
    among = np.flatnonzero(is_anchor if is_anchor.all() else ~is_anchor)
    return int(among[np.argsort(beta[among], kind="stable")[(len(among) - 1) // 2]])


def _costs(setting: Setting, prices: Prices, people: float | None, load_mw: float | None) -> Costs:
    sheet = setting.sheet
    if people is not None and load_mw is not None:
        raise InputError("Give the people served or the load, not both.")
    sheet.prefer("line.people_served", people, "option")
    sheet.prefer("line.load_mw", load_mw, "option")
    has_price = "value_of_lost_load_per_mwh" in setting.options
    if load_mw is not None or (people is None and has_price and sheet.has("line.load_mw")):
        return prices.costs(load_mw=sheet.get("line.load_mw"))
    if not sheet.has("line.people_served"):
        raise InputError(
            "Nothing says what an outage of the line costs. Give the people served (0 leaves "
            "outages out), or its load with a value of lost load."
        )
    return prices.costs(people=sheet.get("line.people_served"))


def _lost_with_each(setting: Setting, is_anchor: Bools) -> Floats:
    """A row for each tower: the suspension towers and the anchors that its failure costs."""
    if lost := setting.sheet.get("line.towers_lost_per_failure"):
        return np.column_stack([lost - is_anchor, is_anchor]).astype(float)
    setting.sheet.assumptions.append(
        "A failure brings down the suspension towers of its section; an anchor's, those of both."
    )
    section = np.cumsum(is_anchor)
    sizes = np.bincount(section, weights=~is_anchor)
    return np.column_stack([sizes[section] + is_anchor * sizes[section - 1], is_anchor])


def _money(
    setting: Setting, is_anchor: Bools, *, people: float | None, load_mw: float | None
) -> _Money:
    sheet, prices = setting.sheet, Prices(setting.options)
    costs = _costs(setting, prices, people, load_mw)
    price = np.where(is_anchor, costs.anchor_rebuild_price, costs.suspension_rebuild_price)
    if price.min() <= 0:
        raise InputError("The best strength weighs a tower's price. Give rebuild prices above 0.")
    annuity = annuity_factor(years=costs.years, discount_rate=costs.discount_rate)
    distinct, index = np.unique(_lost_with_each(setting, is_anchor), axis=0, return_inverse=True)
    yearly = [
        life_cycle_cost(
            costs,
            failures_per_year=1,
            suspension_lost_per_year=towers,
            anchors_lost_per_year=anchors,
        )
        for towers, anchors in distinct.tolist()
    ]
    outage, rebuilding = (
        np.array([(c.indirect_cost, c.direct_cost) for c in yearly])[index].T / annuity
    )
    _note_costs(setting, costs, prices.currency)
    return _Money(
        currency=prices.currency,
        annuity=annuity,
        price=price,
        failure_cost=outage + rebuilding,
        economics=Economics(
            annual_charge=sheet.get("line.annual_charge", 1 / annuity, DERIVED),
            cost_exponent=sheet.get("line.cost_exponent"),
            fixed_loss=outage / price,
            rebuilding_loss=rebuilding / price,
        ),
    )


def _note_costs(setting: Setting, costs: Costs, currency: str) -> None:
    by_people = ("cost_per_person", "Cost of an outage for each person", currency)
    by_load = ("value_of_lost_load_per_mwh", "Value of lost load", f"{currency}/MWh")
    for name, meaning, unit in (
        by_people if costs.load_mw is None else by_load,
        ("outage_hours", "Length of an outage", "h"),
        ("outage_hours_per_tower", "Added for each tower lost", "h"),
        ("suspension_rebuild_price", "Price of a suspension tower", currency),
        ("anchor_rebuild_price", "Price of an anchor", currency),
        ("years", "Horizon", "years"),
        ("discount_rate", "Discount rate", "a year"),
    ):
        origin = "option" if name in setting.options else "default"
        setting.sheet.note(meaning, getattr(costs, name), unit, origin)


def _tower_rows(
    towers: register.Towers, bare: Limit, best: strengthening.Optimum, priced: _Money
) -> list[TowerSaving]:
    columns = {
        "tower_id": np.array(towers.ids, dtype=object),
        "role": np.array(ROLES)[towers.is_anchor.astype(int)],
        "median_collapse_wind_ms": wind.speed_at_pressure_ms(bare.median),
        "annual_risk": best.present_risk,
        "beta": reliability_index(best.present_risk),
        "failure_cost": priced.failure_cost,
        "optimal_beta": np.where(best.exists, reliability_index(best.risk), np.array(None)),
        "strength_ratio": np.where(best.exists, best.strength_ratio, np.array(None)),
        "saving_per_year": best.saving * priced.price,
        "worth_paying": best.avoided_loss * priced.price * priced.annuity,
    }
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [TowerSaving(**dict(zip(columns, row, strict=True))) for row in rows]


def _cost_points(own: list[Limit], priced: _Money, tower: int, best: float) -> list[CostPoint]:
    ratios = np.geomspace(min(0.62 * best, 0.95), max(1.9 * best, 1.05), _COST_POINTS)
    risk = tower_risk([limit.of([0] * len(ratios)).stronger(ratios) for limit in own])
    charge, loss = priced.price[tower] * np.array(
        priced.of(tower).yearly_costs(strength_ratio=ratios, risk=risk)
    )
    return [
        CostPoint(
            beta=beta,
            strength_ratio=ratio,
            charge_per_year=paid,
            loss_per_year=lost,
            cost_per_year=paid + lost,
        )
        for beta, ratio, paid, lost in zip(
            reliability_index(risk), ratios, charge, loss, strict=True
        )
    ]


def _verdict(figures: Row, count: int) -> str:
    best, shared = figures["optimal_beta"], figures["optimal_beta_in_group"]
    verdict = f"Line {figures['subject']}: its typical tower has beta {figures['beta']:.2f}"
    if best is None:
        verdict += ", and there is no optimum."
    else:
        once = f", or {shared:.2f} if a storm that fells several is paid for once" if shared else ""
        verdict += f". The optimum is {best:.2f}{once}."
    if worth := figures["towers_to_strengthen"]:
        first = figures["towers"][0]
        verdict += (
            f" Strength may pay at {worth:,} of {count:,} towers, most at {first.tower_id}: up to "
            f"{money(first.saving_per_year, figures['currency'])} a year."
        )
    else:
        verdict += " No tower is worth strengthening."
    low, high = (odds(figures[f"line_risk_{end}"]) for end in ("low", "high"))
    return f"{verdict} The line's annual risk is {low}{'' if low == high else f' to {high}'}."
