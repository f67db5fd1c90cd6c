"""Will this span hold?"""

import math
from dataclasses import replace

import numpy as np

from gridward.app.core.study import Run
from gridward.app.export.numbers import chance, percent
from gridward.app.studies.design.description import PUBLISHED, Sheet
from gridward.app.studies.design.setting import MORE_WIND, Setting, Sources, against
from gridward.app.studies.design.setting import read as read
from gridward.app.studies.design.span import Params
from gridward.app.studies.design.span_loads import YEARS, LoadedSpan, State, loaded_span
from gridward.app.studies.design.strength import ICE, WIND, WIND_ON_ICE
from gridward.engine.design import ice, members, part_tables, wind, wind_load
from gridward.engine.design.conductor import tension_under
from gridward.engine.design.distributions import AnyOf, dispersion_of, reliability_index, tail_fit
from gridward.engine.design.limits import Limit, tower_risk
from gridward.engine.design.risk import any_of, required_strength
from gridward.engine.errors import InputError
from gridward.schema.results.design_wires import DesignSpan, SpanLevel, SpanScatter, SpanState
from gridward.schema.sql import Row

_DEEPEST_SAG = 0.1
_ELASTIC_SHARE = 0.7


def compute(sources: Sources, params: Params, run: Run) -> DesignSpan:
    setting = Setting.of(sources)
    sheet, span = setting.sheet, loaded_span(setting)
    breaking_n = 1000 * sheet.need("conductor.breaking_strength_kn")
    if span.span.known_stress_mpa * span.span.section_mm2 >= breaking_n:
        raise InputError("span.known_stress_mpa is above the breaking strength. Check both.")
    scatter = dispersion_of(sheet.get("conductor.strength_variation"))

    def limits_of(loaded: LoadedSpan) -> list[Limit]:
        return [
            Limit(
                name=name,
                load=load,
                median=breaking_n,
                dispersion=scatter,
                is_local=name == WIND_ON_ICE,
            )
            for name, load in loaded.tensions().items()
        ]

    limits, states = limits_of(span), span.states()
    risks = {limit.name: float(limit.risk()[0]) for limit in limits}
    risk, governing = float(tower_risk(limits)[0]), max(risks, key=lambda name: risks[name])
    angle = _angle(setting)
    rows = {state.name: _state_row(span, state, risks.get(state.name), angle) for state in states}
    highest = max(rows.values(), key=lambda row: row.tension_kn or 0)
    share = 1000 * (highest.tension_kn or 0) / breaking_n
    _flag_range(sheet, list(rows.values()), share)
    string, string_verdict = _string(setting, limits)
    beta, subject = float(reliability_index(risk)), setting.subject
    spreads = _scatter(setting, span, states, angle)
    figures = string | {
        "verdict": f"Span {subject}, {span.span.length_m:,.0f} m: annual risk of a break "
        f"{chance(risk)}. {governing.capitalize()} governs. The highest "
        f"{YEARS}-year tension is {highest.tension_kn:.1f} kN, {percent(share, 2)} of the breaking "
        f"strength.{string_verdict}",
        "subject": subject,
        "governing_load": governing,
        "annual_risk": risk,
        "annual_risk_with_more_wind": tower_risk(limits_of(span.in_wind_times(MORE_WIND)))[0],
        "beta": beta,
        "breaking_strength_kn": breaking_n / 1000,
        "exposure_factor": span.exposure,
        "gust_factor": span.gust_factor,
        "states": list(rows.values()),
        "scatter": spreads,
        "levels": [_level_row(span, level) for level in setting.wind.levels()],
    }
    others = any_of([risks[ICE], risks[WIND_ON_ICE]])
    figures |= setting.wind.interval(
        lambda pressures: any_of(
            np.broadcast_arrays(limits_of(replace(span, pressure=pressures))[0].risk(), others)
        )
    )
    figures |= _after_a_failure(setting, rows["everyday"])
    figures |= _at_other_height(setting, span, rows[ICE], spreads[1])
    figures |= setting.line_figures(limits)
    sheet.assume("The line's risk is for one conductor, in spans all like this one.")
    if setting.line:  # whose other spans are shorter, or less exposed
        figures["line_risk_low"] = risk
        sheet.assume("Its lower end is the risk of this span alone.")
    return setting.finished(DesignSpan, figures, event="One conductor breaks under its load")


def _angle(setting: Setting) -> tuple[float, float] | None:
    if (angles := setting.sheet.get("span.interior_angle_deg")) is None:
        return None
    if len(angles) > 2:
        raise InputError("span.interior_angle_deg takes one angle, or the two ends of a range.")
    return members.angle_factor(lowest_deg=angles[0], highest_deg=angles[-1])


def _state_row(
    span: LoadedSpan, state: State, risk: float | None, angle: tuple[float, float] | None
) -> SpanState:
    ratio, pressure_pa = span.load_ratio(state), span.unit_load_pa(state)
    thickness_mm = span.thickness_mm(state)
    figures: Row = {}
    if state.pressure_pa:
        wider = ice.widening(thickness_mm=thickness_mm, diameter_mm=span.diameter_mm)
        load_n = wind_load.conductor_load_n(
            unit_load_pa=pressure_pa, diameter_mm=span.diameter_mm, wind_span_m=span.span.length_m
        )
        figures |= {
            "wind_ms": float(wind.speed_at_pressure_ms(state.pressure_pa / wider)),
            "wind_pressure_pa": pressure_pa,
            "wind_load_kn": float(load_n) / 1000,
        }
    if state.ice_kg_per_m:
        figures |= {"ice_kg_per_m": state.ice_kg_per_m, "ice_mm": thickness_mm}
    if state.is_even:
        tension_kn = span.tension_kn(state)
        figures |= {
            "stress_mpa": span.stress_mpa(state),
            "tension_kn": tension_kn,
            "sag_m": float(span.span.sag_m(load_ratio=ratio, stress_mpa=span.stress_mpa(state))),
            "angle_pull_kn": angle and tension_kn * angle[0],
        }
    return SpanState(
        state=state.name,
        temperature_c=state.temperature_c,
        load_ratio=ratio,
        annual_risk=risk,
        **figures,
    )


def _flag_range(sheet: Sheet, rows: list[SpanState], share: float) -> None:
    if max(row.sag_m or 0 for row in rows) > _DEEPEST_SAG * sheet.get("span.length_m"):
        deep = "The sag is over a tenth of the span: too deep for the parabola that is used."
        sheet.warn("sag_too_deep", deep)
    if share > _ELASTIC_SHARE:
        sheet.warn(
            "tension_not_elastic",
            f"The {YEARS}-year tension is over {_ELASTIC_SHARE:.0%} of the breaking strength, well "
            "beyond the range in which a conductor is elastic.",
        )


def _string(setting: Setting, limits: list[Limit]) -> tuple[Row, str]:
    if (design_kn := setting.sheet.get("span.tension_string_kn")) is None:
        return {}, ""
    kind = part_tables.PARTS["tension-string"]
    for name, value in (("test ratio", kind.test_ratio), ("variation", kind.strength_variation)):
        setting.sheet.note(f"Tension string: {name}", value, "", PUBLISHED)
    scatter, n_per_kn = dispersion_of(kind.strength_variation), 1000 * kind.test_ratio
    own = [replace(limit, median=n_per_kn * design_kn, dispersion=scatter) for limit in limits]
    beta = float(reliability_index(tower_risk(own)[0]))
    target = setting.target_beta("tension-string")
    figures = {"string_beta": beta, "string_target_beta": target}
    if target:
        any_state = AnyOf(tuple(limit.load for limit in limits))
        needed_n = required_strength(any_state, beta=target, dispersion=float(scatter))
        figures["string_needed_kn"] = needed_n / n_per_kn
    return figures, f" The tension string has {against(beta, target)}."


def _scatter(
    setting: Setting, span: LoadedSpan, states: list[State], angle: tuple[float, float] | None
) -> list[SpanScatter]:
    spans, by_name = setting.spans(), {state.name: state for state in states}
    of_angle = float(dispersion_of(angle[1])) if angle else 0.0
    of_ice = {ICE: tail_fit(span.ice).dispersion, WIND_ON_ICE: ice.MASS_IN_HIGHEST_WIND.dispersion}
    of_pressure = {
        WIND: wind_load.pressure_dispersion(setting.wind.gumbel),
        ICE: 2 * ice.wind_in_heaviest_ice(diameter_mm=span.diameter_mm).dispersion,
        WIND_ON_ICE: span.pressure_on_ice.dispersion,
    }
    rows = []
    for name, pressure in of_pressure.items():
        model = wind_load.BARE_CONDUCTOR if name == WIND else wind_load.ICED_CONDUCTOR
        on_wire = model.dispersion(
            pressure_dispersion=pressure, span_variation=spans.wind_variation
        )
        tension = float(
            span.span.tension_dispersion(
                load_ratio=span.load_ratio(by_name[name]),
                stress_mpa=span.stress_mpa(by_name[name]),
                dispersion=of_ice[ICE]
                if name == ICE
                else model.dispersion(pressure_dispersion=pressure),
                is_wind=name != ICE,
            )
        )
        figures: Row = {"angle_pull_dispersion": math.hypot(tension, of_angle) if angle else None}
        if name in of_ice:
            weight = math.hypot(of_ice[name], dispersion_of(spans.weight_variation))
            figures["weight_ice_correlation"] = members.weight_ice_correlation(
                spans, ice_weight_dispersion=weight
            )
        if name == ICE:
            figures["ice_pull_correlation"] = members.ice_tension_correlation(
                spans,
                ice_dispersion=of_ice[ICE],
                tension_dispersion=tension,
                angle_dispersion=of_angle,
            )
        rows.append(
            SpanScatter(
                state=name,
                conductor_wind_dispersion=on_wire,
                tower_wind_dispersion=wind_load.TOWER.dispersion(pressure_dispersion=pressure),
                tension_dispersion=tension,
                weight_wind_correlation=members.weight_wind_correlation(
                    spans, wind_dispersion=on_wire
                ),
                **figures,
            )
        )
    setting.sheet.methods.append("The scatter of loads and tension (2.37, 2.46, 2.47, Table 2.6)")
    return rows


def _level_row(span: LoadedSpan, level: Row) -> SpanLevel:
    years = level["return_period_years"]
    windy, icy = span.in_wind(years), span.in_ice(years)
    return SpanLevel(
        **level,
        wind_tension_kn=span.tension_kn(windy),
        ice_kg_per_m=icy.ice_kg_per_m,
        ice_tension_kn=span.tension_kn(icy),
    )


def _after_a_failure(setting: Setting, everyday: SpanState) -> Row:
    tension_kn, sheet = everyday.tension_kn or 0, setting.sheet
    design_kn = sheet.get("span.known_stress_mpa") * sheet.get("conductor.section_mm2") / 1000
    sheet.methods.append(
        "Loads after a first failure (Annex B), the known state being the design's"
    )
    return {
        "broken_conductor_pull_kn": part_tables.BROKEN_CONDUCTOR_AT_ANCHOR * tension_kn,
        "fallen_tower_pull_kn": part_tables.FALLEN_TOWER_PULL * design_kn,
        "dropped_string_tension_kn": part_tables.DROPPED_STRING_TENSION * tension_kn,
        "dropped_string_sag_m": part_tables.DROPPED_STRING_SAG * (everyday.sag_m or 0),
    }


def _at_other_height(
    setting: Setting, span: LoadedSpan, icy: SpanState, scatter: SpanScatter
) -> Row:
    if (height_m := setting.sheet.get("span.other_height_m")) is None:
        return {}
    here, there = ice.mass_factor(
        diameter_mm=span.diameter_mm, height_m=[setting.sheet.get("conductor.height_m"), height_m]
    )
    tension = tension_under(
        icy.tension_kn or 0,
        load_factor=there / here,
        tension_dispersion=scatter.tension_dispersion,
        load_dispersion=tail_fit(span.ice).dispersion,
    )
    setting.sheet.methods.append("Tension at another height (2.51)")
    return {"ice_tension_at_other_height_kn": float(tension)}
