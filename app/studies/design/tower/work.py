"""Is this tower strong enough?"""

from copy import deepcopy
from dataclasses import replace

import numpy as np

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.core.validation import unknown
from gridward.app.export.numbers import chance, percent
from gridward.app.studies.design import strength
from gridward.app.studies.design.line.work import loaded_towers
from gridward.app.studies.design.members import member_rows
from gridward.app.studies.design.parts import part_rows
from gridward.app.studies.design.register import Towers
from gridward.app.studies.design.setting import Setting, Sources, against
from gridward.app.studies.design.setting import read as read_sources
from gridward.app.studies.design.tower import Params
from gridward.engine.design import fragility, optimum, wind
from gridward.engine.design.distributions import reliability_index
from gridward.engine.design.limits import Limit, tower_risk
from gridward.engine.design.risk import risk_slope
from gridward.engine.errors import InputError
from gridward.engine.line.towers import ROLES, Role
from gridward.schema.results.design import DesignTower
from gridward.schema.sql import Row

_LIFE_YEARS = 50
_DIRECTIONS_DEG = np.arange(2.5, 90, 5)
_LEAST_TOLD_RISK = 1e-15


def read(inputs: Inputs, params: Params) -> Sources:
    if params.tower is not None and params.line is None:
        raise InputError("A tower of the register needs its line.", fix="Pass {line} too.")
    return read_sources(inputs, params)


def compute(sources: Sources, params: Params, run: Run) -> DesignTower:
    setting = Setting.of(sources)
    unread = replace(setting, sheet=deepcopy(setting.sheet))  # before one tower's facts enter it
    one = _registered(setting, unread, params.tower) if setting.line else _described(setting)
    role = ROLES[int(one.is_anchor[0])]
    limits = strength.tower_limits(setting, one)
    risks = [float(limit.risk()[0]) for limit in limits]
    risk, life = (float(tower_risk(limits, years=years)[0]) for years in (1, _LIFE_YEARS))
    beta, target = float(reliability_index(risk)), setting.target_beta()
    governing = limits[int(np.argmax(risks))].name
    curve = fragility.curve_of_pressure(
        median_pa=limits[0].median[0], dispersion=limits[0].dispersion[0]
    )
    setting.sheet.methods.append("One strength through many years (3.3)")
    if target is None:
        setting.sheet.warn("no_target", "There is no target. Give voltage_kv under [line].")
    voltage_kv = setting.sheet.get("line.voltage_kv")
    subject = f"{params.line}/{one.ids[0]}" if params.line else one.ids[0]
    figures = {
        "verdict": f"Tower {subject}{f', {voltage_kv:g} kV' if voltage_kv else ''}: annual risk "
        f"{chance(risk)}, {against(beta, target)}. {governing.capitalize()} governs. "
        f"{_LIFE_YEARS}-year risk "
        f"{percent(life, 2) if life > 1e-6 else 'under 0.0001%'}. Median collapse wind "
        f"{curve.median_ms:.1f} m/s (10-minute mean).",
        "subject": subject,
        "role": role,
        "governing_load": governing,
        "annual_risk": risk,
        "annual_risk_with_more_wind": tower_risk(strength.in_more_wind(limits))[0],
        "beta": beta,
        "target_beta": target,
        "risk_in_50_years": life,
        "median_collapse_wind_ms": curve.median_ms,
        "dispersion": curve.dispersion,
        "parts": part_rows(setting, role, one, limits),
        "members": member_rows(setting, role),
        "levels": strength.tower_levels(setting, limits[0]),
        "curve": strength.strength_points(setting, limits[0], 0),
    }
    figures |= strength.risk_interval(setting, limits) | _line_figures(setting, unread, limits)
    figures |= _further_figures(setting, role, limits, wind_risk=risks[0])
    return setting.finished(DesignTower, figures, event="A tower of the line collapses")


def _limits_of_line(setting: Setting) -> list[Limit]:
    return strength.tower_limits(setting, loaded_towers(setting))


def _line_figures(setting: Setting, unread: Setting, own: list[Limit]) -> Row:
    """As `design line` has them. A line of copies of its weakest tower would overstate them."""
    setting.sheet.get("line.towers")
    try:
        figures = setting.line_figures(_limits_of_line(unread))
    except InputError:
        setting.sheet.assume(
            "The strength of the line's other towers is not known. Its risk runs from that of "
            "this tower alone to that of a line of towers like this one."
        )
        return setting.line_figures(own) | {"line_risk_low": float(tower_risk(own)[0])}
    setting.sheet.assume("The line's risk is that of all its towers, each with its own strength.")
    return figures


def _described(setting: Setting) -> Towers:
    sheet = setting.sheet
    if sheet.only_one("tower.utilisation", "tower.wind_span_m") == "tower.wind_span_m":
        strength.design_of(setting, sheet.get("tower.role")).need("design_wind_span_m")
    return Towers(
        ids=[setting.subject],
        is_anchor=np.array([sheet.get("tower.role") == "anchor"]),
        site_factor=np.array([sheet.get("site.site_factor")], dtype=float),
        wind_span_m=np.array([sheet.get("tower.wind_span_m")], dtype=float),
        conditions=[],
        strength_factor=np.ones(1),
    )


def _registered(setting: Setting, unread: Setting, tower: str | None) -> Towers:
    assert setting.line
    towers = setting.line.towers
    if tower is None:
        index = int(tower_risk(_limits_of_line(unread)).argmax())
        setting.sheet.assume("No tower was named, so this is the line's weakest.")
    elif tower in towers.ids:
        index = towers.ids.index(tower)
    else:
        raise unknown(f"tower on line {setting.line.line_id} named", tower, towers.ids)
    one = towers.only(index)
    setting.sheet.prefer("site.site_factor", float(one.site_factor[0]))
    setting.sheet.prefer("tower.role", ROLES[int(one.is_anchor[0])])
    if np.isfinite(one.wind_span_m[0]):
        setting.sheet.prefer("tower.wind_span_m", float(one.wind_span_m[0]))
    for path in ("tower.role", "site.site_factor"):
        setting.sheet.get(path)
    return replace(one, wind_span_m=np.array([setting.sheet.get("tower.wind_span_m")], dtype=float))


def _further_figures(setting: Setting, role: Role, limits: list[Limit], *, wind_risk: float) -> Row:
    sheet, bare, design = setting.sheet, limits[0], strength.design_of(setting, role)
    figures: Row = {}
    if wind_risk > _LEAST_TOLD_RISK:
        slope = risk_slope(bare.load, median=bare.median, dispersion=bare.dispersion)
        figures["risk_elasticity"] = slope[0] / wind_risk
    if length_km := sheet.get("line.length_km"):
        figures["line_length_load_factor"] = wind.along_line_load_factor(length_km=length_km)
    if setting.curves:
        return figures
    if (share := design.get("conductor_share")) is not None:
        ratios = fragility.load_ratio(angle_to_line_deg=_DIRECTIONS_DEG, conductor_share=share)
        turned = [limit.of([0] * len(ratios)) for limit in limits]
        turned = [
            each if each.name == strength.ICE else each.stronger(1 / ratios) for each in turned
        ]
        figures["annual_risk_any_direction"] = tower_risk(turned).mean()
        sheet.assume("The tower is taken to be as strong along the line as across it.")
    if shear_kn := design.get("base_shear_kn"):
        height_m = sheet.need("conductor.height_m")
        weight = optimum.tower_weight_kn(base_shear_kn=shear_kn, height_m=height_m)
        figures["estimated_weight_kn"] = float(weight)
        sheet.methods.append("A tower's weight from its base shear (C.1)")
    return figures
