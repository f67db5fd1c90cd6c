"""A tower and its parts, each against its target: strength coordination and load factors."""

import math
from dataclasses import dataclass

import numpy as np

from gridward.app.core.validation import did_you_mean
from gridward.app.studies.design import strength
from gridward.app.studies.design.description import DERIVED, PUBLISHED
from gridward.app.studies.design.register import Towers
from gridward.app.studies.design.setting import Setting
from gridward.engine.design import coordination, dimensioning, fragility
from gridward.engine.design.distributions import (
    LogNormal,
    dispersion_of,
    reliability_index,
    tail_fit,
)
from gridward.engine.design.limits import Limit, tower_risk
from gridward.engine.design.part_tables import FAILURE_COST_RATIOS, PARTS
from gridward.engine.design.risk import fails_first
from gridward.engine.errors import InputError
from gridward.engine.line.towers import Role
from gridward.schema.results.design import PartCheck

_TOWER = "tower"


@dataclass(frozen=True, kw_only=True)
class _Part:
    name: str
    kind: str
    limit: Limit
    load_factor: float | None
    """None for a stored curve, which does not say."""
    own_dispersion: float | None = None
    """Of its strength alone."""
    cost_ratio: float | None = None


def part_rows(setting: Setting, role: Role, tower: Towers, limits: list[Limit]) -> list[PartCheck]:
    sheet, design = setting.sheet, strength.design_of(setting, role)
    kind, voltage_kv = f"{role}-tower", setting.voltage_class()
    own = [
        _Part(
            name=_TOWER,
            kind=kind,
            limit=limit,
            load_factor=design.get("ice_load_factor" if limit.name == "ice" else "load_factor"),
            cost_ratio=PARTS[kind].cost_ratio(voltage_kv) if voltage_kv else None,
        )
        for limit in limits
    ]
    if _TOWER in sheet.names("component"):
        raise InputError("[component.tower] takes the tower's own name. Call the part otherwise.")
    parts = {name: _part(setting, design, tower, limits, name) for name in sheet.names("component")}
    in_pairs = _pairs(setting, parts)
    rows = [_row(setting, part, None, in_pairs) for part in own]
    for part in parts.values():
        same_load = next(each for each in own if each.limit.name == part.limit.name)
        rows.append(_row(setting, part, _first_to_fail(design, part, same_load), in_pairs))
    if parts:
        sheet.methods.append("Targets by part (Table 3.4), and which of two fails first (3.12)")
        _warn_of_order(setting, rows[len(own) :], float(reliability_index(tower_risk(limits)[0])))
    return rows


def _part(
    setting: Setting, design: strength.TowerDesign, tower: Towers, limits: list[Limit], name: str
) -> _Part:
    sheet, place = setting.sheet, f"component.{name}"
    kind, load = sheet.need(f"{place}.kind"), sheet.get(f"{place}.load")
    if load == strength.ICE:
        design_load, usual = design.need("design_ice_kg_per_m"), design.get("ice_utilisation")
    else:
        design_load = design.design_pressure_pa / tower.site_factor[0] ** 2
        usual = float(design.utilisation(tower.wind_span_m)[0])
    factor = sheet.need(f"{place}.load_factor")
    median = fragility.collapse_load(
        design_load,
        load_factor=factor,
        test_ratio=sheet.get(f"{place}.test_ratio", PARTS[kind].test_ratio),
        utilisation=sheet.get(f"{place}.utilisation", usual, DERIVED),
    )
    variation = sheet.get(f"{place}.strength_variation", PARTS[kind].strength_variation)
    own, voltage_kv = float(dispersion_of(variation)), setting.voltage_class()
    is_ice = load == strength.ICE
    of_load = strength.weight_span_dispersion(setting) if is_ice else design.get("model_dispersion")
    return _Part(
        name=name,
        kind=kind,
        limit=Limit(
            name=load,
            load=next(limit.load for limit in limits if limit.name == load),
            median=median,
            dispersion=np.hypot(own, of_load),
        ),
        load_factor=factor,
        own_dispersion=own,
        cost_ratio=sheet.get(
            f"{place}.cost_ratio", PARTS[kind].cost_ratio(voltage_kv) if voltage_kv else None
        ),
    )


def _shared_load(part: _Part) -> LogNormal:
    """The load's tail, with the scatter that all parts under it share."""
    tail = tail_fit(part.limit.load)
    shared = part.limit.dispersion[0] ** 2 - (part.own_dispersion or 0) ** 2
    return LogNormal(median=tail.median, dispersion=math.sqrt(tail.dispersion**2 + shared))


def _first_to_fail(design: strength.TowerDesign, part: _Part, tower: _Part) -> float | None:
    load = _shared_load(part)
    ours = LogNormal(median=part.limit.median[0], dispersion=part.own_dispersion or 0)
    theirs = LogNormal(median=tower.limit.median[0], dispersion=design.dispersion(0))
    first, second = fails_first(load, ours, theirs), fails_first(load, theirs, ours)
    return first / (first + second) if first + second else None


def _pairs(setting: Setting, parts: dict[str, _Part]) -> dict[str, float | None]:
    found: dict[str, float | None] = {}
    paired: dict[str, str] = {}
    for name, part in parts.items():
        path = f"component.{name}.in_series_with"
        if (partner := setting.sheet.get(path)) is None or paired.get(name) == partner:
            continue
        others = [other for other in parts if other != name]
        if partner not in others:
            raise InputError(
                f'{path}: there is no other part "{partner}".{did_you_mean(partner, others)}'
            )
        other, voltage_kv = parts[partner], setting.voltage_class()
        if name in paired or partner in paired or other.limit.name != part.limit.name:
            raise InputError(f"{path}: a pair is two parts under the same load, each in one pair.")
        if not (voltage_kv and part.cost_ratio and other.cost_ratio):
            raise InputError(f"{path}: a pair needs the line's voltage and both parts' cost_ratio.")
        best = coordination.best_pair(
            (PARTS[part.kind], PARTS[other.kind]),
            failure_cost_ratio=FAILURE_COST_RATIOS[voltage_kv],
            cost_ratios=(part.cost_ratio, other.cost_ratio),
            load_dispersion=_shared_load(part).dispersion,
            strength_dispersions=(part.own_dispersion or 0, other.own_dispersion or 0),
        )
        found |= dict(zip((name, partner), best or (None, None), strict=True))
        paired |= {name: partner, partner: name}
        setting.sheet.methods.append("The best strengths of two parts in series (3.31)")
    return found


def _row(
    setting: Setting, part: _Part, first: float | None, in_pairs: dict[str, float | None]
) -> PartCheck:
    sheet, kind, limit = setting.sheet, PARTS[part.kind], part.limit
    voltage_kv = setting.voltage_class()
    risk, target = float(limit.risk()[0]), setting.target_beta(part.kind)
    beta, needed, best = float(reliability_index(risk)), None, in_pairs.get(part.name)
    if target and part.load_factor:
        needed = dimensioning.load_factor(
            limit.load,
            beta=target,
            dispersion=limit.dispersion[0],
            characteristic_load=limit.median[0] / part.load_factor,
            test_ratio=1,  # which the median has already
        )
        sheet.methods.append("Load factors for the target (3.53), on the load's own distribution")
    if voltage_kv and part.cost_ratio and part.name not in in_pairs:
        ratio = FAILURE_COST_RATIOS[voltage_kv]
        best = coordination.best_index(
            kind,
            failure_cost_ratio=ratio,
            cost_ratio=part.cost_ratio,
            dispersion=math.hypot(tail_fit(limit.load).dispersion, limit.dispersion[0]),
        )
        sheet.note("Cost of a failure over a tower's", ratio, "", PUBLISHED)
        sheet.methods.append("Each part's optimal beta by the source's rough costs (3.47)")
    published = (kind.load_factor_400_kv or {}).items() if voltage_kv == 400 else ()
    return PartCheck(
        part=part.name,
        kind=part.kind.replace("-", " "),
        load=limit.name,
        annual_risk=risk,
        beta=beta,
        target_beta=target,
        beta_margin=None if target is None else beta - target,
        present_load_factor=part.load_factor,
        load_factor_needed=needed,
        published_load_factors=", ".join(f"{load} {factor}" for load, factor in published) or None,
        optimal_beta=best,
        first_to_fail_probability=first,
    )


def _warn_of_order(setting: Setting, parts: list[PartCheck], tower_beta: float) -> None:
    beta = {_TOWER: tower_beta} | {row.part: row.beta for row in parts}
    margin = {row.part: PARTS[row.kind.replace(" ", "-")].margin or 0 for row in parts}
    for strong, weak in coordination.breaches(beta, margin | {_TOWER: 0}):
        setting.sheet.warn(
            "order_of_failure",
            f'The order of failure is breached: "{strong}" (beta {beta[strong]:.2f}) should '
            f'outlast "{weak}" (beta {beta[weak]:.2f}).',
        )
