"""What reliability should this line have, and which towers are worth strengthening?"""

from dataclasses import dataclass, replace

import numpy as np

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import chance, money
from gridward.app.inputs.consequences import Consequences
from gridward.app.studies.design import register, strength
from gridward.app.studies.design.description import DERIVED
from gridward.app.studies.design.line import Params
from gridward.app.studies.design.setting import Setting, Sources
from gridward.app.studies.design.setting import read as read_sources
from gridward.app.studies.rows import rows_of
from gridward.engine.arrays import Bools, Floats
from gridward.engine.cost import Costs, annuity_factor
from gridward.engine.cost.life_cycle import outage_per_served, rebuilding, served
from gridward.engine.design import strengthening, wind
from gridward.engine.design.distributions import reliability_index
from gridward.engine.design.limits import Limit, group_risk, tower_risk
from gridward.engine.design.optimum import Economics
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.line.towers import ROLES
from gridward.engine.wording import counted
from gridward.schema.results.design import CostPoint, DesignLine, TowerSaving
from gridward.schema.sql import Row

_COST_POINTS = 80
_AS_NEW = Diagnostic(
    "priced_as_new",
    "A saving prices added strength as in a new tower. Work on a standing one costs more:",
    fix="compare its price with what it is worth paying, or run {command:design save}.",
)


@dataclass(frozen=True, kw_only=True, eq=False)
class _Money:
    """Arrays have a value for each tower."""

    currency: str
    annuity: float
    price: Floats
    failure_cost: Floats
    economics: Economics

    def of(self, tower: int) -> Economics:
        each = {n: getattr(self.economics, n)[tower] for n in ("fixed_loss", "rebuilding_loss")}
        return replace(self.economics, **each)


def read(inputs: Inputs, params: Params) -> tuple[Sources, Consequences]:
    consequences = Consequences(inputs, params, people=params.people, load_mw=params.load_mw)
    return read_sources(inputs, params), consequences


def compute(data: tuple[Sources, Consequences], params: Params, run: Run) -> DesignLine:
    setting = Setting.of(data[0])
    sheet, towers = setting.sheet, loaded_towers(setting)
    limits = strength.tower_limits(setting, towers)
    priced = _money(setting, towers.is_anchor, _costs(setting, data[1]), params.currency)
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
    sheet.assume(_AS_NEW)
    sheet.assume(
        "Each tower is charged in full for its failure, though one storm may fell several. So the "
        "savings are upper bounds that rank the towers, and must not be added up."
    )
    if missing := int(np.sum(~best.exists)):
        sheet.warn(
            "no_optimum",
            f"There is no optimum for {counted(missing, 'tower')}: a failure is too cheap for "
            "strength to pay, or the best strength is over fifty times from the present one.",
        )
    figures["verdict"] = _verdict(figures, len(beta))
    return setting.finished(DesignLine, figures, event="A tower collapses")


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
        sheet.assume(f"The roles of {inferred:,} of {count:,} towers are inferred.")
    return towers


def loaded_towers(setting: Setting) -> register.Towers:
    """Where the register has no wind span, the description's holds, as it does in saved curves."""
    sheet, towers = setting.sheet, towers_of(setting)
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


def _costs(setting: Setting, consequences: Consequences) -> Costs:
    """The description's people and load count as the line's own."""
    sheet, line_id = setting.sheet, setting.subject
    own = {name: sheet.peek(f"line.{name}") for name in ("people_served", "load_mw")}
    priced_by, costs, _ = found = consequences.of_line(line_id, own)
    sheet.warnings.extend(consequences.warnings({line_id: found}))
    sheet.assumptions.extend(consequences.sources({line_id: found}))
    path = "line.people_served" if costs.load_mw is None else "line.load_mw"
    if priced_by not in own:
        amount = costs.people if costs.load_mw is None else costs.load_mw
        sheet.prefer(path, amount, "grid" if priced_by == "grid" else "option")
    sheet.get(path)
    return costs


def _lost_with_each(setting: Setting, is_anchor: Bools) -> Floats:
    """The suspension towers that each tower's failure costs."""
    if lost := setting.sheet.get("line.towers_lost_per_failure"):
        return np.asarray(lost - is_anchor, dtype=float)
    setting.sheet.assume(
        "A failure brings down the suspension towers of its section; an anchor's, those of both."
    )
    section = np.cumsum(is_anchor)
    sizes = np.bincount(section, weights=~is_anchor)
    return np.asarray(sizes[section] + is_anchor * sizes[section - 1])


def _money(setting: Setting, is_anchor: Bools, costs: Costs, currency: str) -> _Money:
    price = np.where(is_anchor, costs.anchor_rebuild_price, costs.suspension_rebuild_price)
    if price.min() <= 0:
        raise InputError("The best strength weighs a tower's price. Give rebuild prices above 0.")
    annuity = annuity_factor(years=costs.years, discount_rate=costs.discount_rate)
    suspension, anchors = _lost_with_each(setting, is_anchor), is_anchor.astype(float)
    outage = served(costs) * outage_per_served(costs, np.ones(len(price)), suspension + anchors)
    rebuilt = rebuilding(costs, suspension, anchors)
    _note_costs(setting, costs, currency)
    return _Money(
        currency=currency,
        annuity=annuity,
        price=price,
        failure_cost=outage + rebuilt,
        economics=Economics(
            annual_charge=setting.sheet.get("line.annual_charge", 1 / annuity, DERIVED),
            cost_exponent=setting.sheet.get("line.cost_exponent"),
            fixed_loss=outage / price,
            rebuilding_loss=rebuilt / price,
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
        origin = "option" if name in setting.params.changed() else "default"
        setting.sheet.note(meaning, getattr(costs, name), unit, origin)


def _tower_rows(
    towers: register.Towers, bare: Limit, best: strengthening.Optimum, priced: _Money
) -> list[TowerSaving]:
    return rows_of(
        TowerSaving,
        tower_id=towers.ids,
        role=np.array(ROLES)[towers.is_anchor.astype(int)],
        median_collapse_wind_ms=wind.speed_at_pressure_ms(bare.median),
        annual_risk=best.present_risk,
        beta=reliability_index(best.present_risk),
        failure_cost=priced.failure_cost,
        optimal_beta=np.where(best.exists, reliability_index(best.risk), np.nan),
        strength_ratio=np.where(best.exists, best.strength_ratio, np.nan),
        saving_per_year=best.saving * priced.price,
        worth_paying=best.avoided_loss * priced.price * priced.annuity,
    )


def _cost_points(own: list[Limit], priced: _Money, tower: int, best: float) -> list[CostPoint]:
    ratios = np.geomspace(min(0.62 * best, 0.95), max(1.9 * best, 1.05), _COST_POINTS)
    risk = tower_risk([limit.of([0] * len(ratios)).stronger(ratios) for limit in own])
    charge, loss = priced.price[tower] * np.array(
        priced.of(tower).yearly_costs(strength_ratio=ratios, risk=risk)
    )
    return rows_of(
        CostPoint,
        beta=reliability_index(risk),
        strength_ratio=ratios,
        charge_per_year=charge,
        loss_per_year=loss,
        cost_per_year=charge + loss,
    )


def _verdict(figures: Row, count: int) -> str:
    best, shared = figures["optimal_beta"], figures["optimal_beta_in_group"]
    verdict = f"Line {figures['subject']}: its typical tower has beta {figures['beta']:.2f}"
    if best is None:
        verdict += ", and there is no optimum."
    else:
        once = f", or {shared:.2f} if a storm that fells several is paid for once" if shared else ""
        verdict += f", and the optimum is {best:.2f}{once}."
    if worth := figures["towers_to_strengthen"]:
        first = figures["towers"][0]
        verdict += (
            f" Strength may pay at {worth:,} of {count:,} towers, most at {first.tower_id}: up to "
            f"{money(first.saving_per_year, figures['currency'])} a year."
        )
    else:
        verdict += " No tower is worth strengthening."
    low, high = (chance(figures[f"line_risk_{end}"]) for end in ("low", "high"))
    return f"{verdict} The line's annual risk is {low}{'' if low == high else f' to {high}'}."
