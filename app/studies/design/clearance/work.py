"""Does the swinging conductor stay clear of the tower?"""

import math
from dataclasses import replace

from gridward.app.core.study import Run
from gridward.app.export.numbers import chance, significant
from gridward.app.studies.design.clearance import Params
from gridward.app.studies.design.setting import MORE_WIND, Setting, Sources
from gridward.app.studies.design.setting import read as read
from gridward.app.studies.design.span_loads import exposure_and_gust, span_length_m
from gridward.engine.arrays import Floats
from gridward.engine.design import gaps, operating, swing, wind, wind_load
from gridward.engine.design.gusts import LATTICE_TOWER
from gridward.engine.design.risk import at_least_once
from gridward.engine.design.surges import FLAT_LAYOUT, Surges
from gridward.engine.design.swing import Suspension
from gridward.engine.design.wind_tables import ZONES
from gridward.engine.diagnostics import Level
from gridward.engine.errors import InputError
from gridward.engine.weather import Gumbel
from gridward.schema.results.design_wires import DesignClearance, GapCheck, GapLevel
from gridward.schema.sql import Row

_HIGHEST_OVER_NOMINAL = 1.1


def compute(sources: Sources, params: Params, run: Run) -> DesignClearance:
    setting = Setting.of(sources)
    sheet = setting.sheet
    highest_kv = sheet.need("clearance.highest_voltage_kv")
    if sheet.peek("line.voltage_kv") is None:
        sheet.offer("line.voltage_kv", round(highest_kv / _HIGHEST_OVER_NOMINAL), "derived")
    if highest_kv < sheet.get("line.voltage_kv"):
        raise InputError("clearance.highest_voltage_kv is below the line's voltage. Give it in kV.")
    steady, gusty = _suspensions(setting)
    surges = _surges(setting)
    figures, arcing_m = _strings(setting, surges)
    rows = _needs(setting, gusty, arcing_m, has_surges=surges is not None)
    governing = max(rows, key=lambda row: row["crossarm_needed_m"])
    needed_m = governing["crossarm_needed_m"]
    crossarm_m = sheet.get("clearance.crossarm_m") or needed_m
    figures |= _storm_risks(setting, gusty, crossarm_m, rows[-1]["gap_needed_m"])
    if surges:
        figures["tower_flashover_risk"] = _surge_risk(setting, surges, steady, crossarm_m)
    figures |= {
        "subject": setting.subject,
        "governing_stress": governing["stress"],
        "crossarm_m": crossarm_m,
        "crossarm_needed_m": needed_m,
        "arcing_distance_m": arcing_m,
        "gaps": [GapCheck(**row, margin_m=crossarm_m - row["crossarm_needed_m"]) for row in rows],
        "levels": [_level_row(setting, gusty, crossarm_m, each) for each in setting.wind.levels()],
    }
    figures["verdict"] = _verdict(setting, figures)
    return setting.finished(DesignClearance, figures, event="Flashover to a tower in a storm")


def _suspensions(setting: Setting) -> tuple[Suspension, Suspension]:
    """Under the mean wind, and at the peak of its gusts."""
    sheet, (_, exposure, gust_factor) = setting.sheet, exposure_and_gust(setting)
    length_m = span_length_m(setting) * sheet.get("conductor.subconductors")
    face_m2 = length_m * sheet.get("conductor.diameter_mm") / 1000
    steady = Suspension(
        string_length_m=sheet.need("clearance.string_length_m"),
        string_weight_n=sheet.need("clearance.string_weight_n"),
        conductor_weight_n=length_m * sheet.need("conductor.weight_n_per_m"),
        string_wind_m2=exposure * sheet.need("clearance.string_wind_area_m2"),
        conductor_wind_m2=exposure * sheet.get("conductor.drag") * face_m2,
        face_slope_deg=sheet.get("clearance.face_slope_deg"),
    )
    if sheet.get("clearance.least_span_ratio") > sheet.get("clearance.span_ratio"):
        raise InputError("clearance.least_span_ratio is above clearance.span_ratio, the mean.")
    sheet.methods.append("The string's swing, and the crossarm for it (4.10 to 4.12, 2.67)")
    sheet.assume("The phases lie flat, the wind is square to the line, and none is iced.")
    return steady, replace(
        steady,
        string_wind_m2=steady.string_wind_m2 * LATTICE_TOWER,
        conductor_wind_m2=steady.conductor_wind_m2 * gust_factor,
    )


def _surges(setting: Setting) -> Surges | None:
    sheet = setting.sheet
    if "switching" not in sheet.values:
        sheet.assume("Switching surges are not checked, as there is no [switching].")
        return None
    variations = (f"{name}_variation" for name in ("surge", "flashover", "weather"))
    return Surges(
        highest_voltage_kv=sheet.get("clearance.highest_voltage_kv"),
        overvoltage_pu=sheet.need("switching.overvoltage_pu"),
        towers=sheet.get("line.towers"),
        gap_factor=sheet.get("clearance.gap_factor"),
        **{name: sheet.get(f"switching.{name}") for name in (*variations, "end_ratio", "profile")},
    )


def _strings(setting: Setting, surges: Surges | None) -> tuple[Row, float]:
    sheet, figures = setting.sheet, {}
    if surges is None:
        arcing_m = sheet.need("clearance.arcing_distance_m")
    else:
        phase_risk = sheet.get("switching.target_risk") / FLAT_LAYOUT
        needed_m = surges.gap_for_m(phase_risk=phase_risk)
        arcing_m = sheet.get("clearance.arcing_distance_m") or needed_m
        figures = {
            "arcing_distance_needed_m": needed_m,
            "string_flashover_risk": min(FLAT_LAYOUT * float(surges.phase_risk(arcing_m)), 1),
            "equivalent_towers": float(surges.equivalent_towers(surges.flashover_variation)),
            "switching_safety_factor": surges.safety_factor(phase_risk=phase_risk),
        }
        sheet.methods.append("Switching surges on many gaps (4.1 to 4.7), by Gallet's formula")
    if arcing_m > sheet.get("clearance.string_length_m"):
        if sheet.given("clearance.arcing_distance_m"):
            raise InputError("clearance.arcing_distance_m is longer than the string. Check both.")
        short = f"The string is too short for an arcing distance of {arcing_m:.2f} m."
        sheet.warn("string_too_short", short, level=Level.DECISIVE)
    return figures, arcing_m


def _exposed_towers(setting: Setting) -> int:
    usual = operating.EXPOSED_TOWERS[setting.voltage_class() or 400]
    exposed = setting.sheet.get("operating.exposed_towers", usual)
    return int(min(exposed, setting.sheet.get("line.towers")))


def _needs(setting: Setting, string: Suspension, arcing_m: float, *, has_surges: bool) -> list[Row]:
    """For each stress. That of the operating voltage comes last."""
    sheet = setting.sheet
    factor, gap_m = sheet.get("clearance.gap_factor"), gaps.GAP_OVER_ARCING_DISTANCE * arcing_m
    operating_kv = operating.needed_strength_kv(
        highest_voltage_kv=sheet.get("clearance.highest_voltage_kv"),
        towers=_exposed_towers(setting),
        flashover_variation=sheet.get("operating.flashover_variation"),
        weather_variation=sheet.get("operating.weather_variation"),
    )
    usual_ms = gaps.LIGHTNING_WIND_MS[setting.voltage_class() or 400]
    lightning_ms = sheet.get("lightning.design_wind_ms", usual_ms)
    operating_m = gaps.operating_gap_m(strength_kv=operating_kv, gap_factor=factor)
    storm_ms = setting.wind.gumbel.return_level_ms(sheet.get("operating.return_period_years"))
    stresses = [
        ("lightning", gap_m, gaps.lightning_strength_kv, lightning_ms),
        ("operating voltage", operating_m, gaps.operating_strength_kv, float(storm_ms)),
    ]
    if has_surges:
        surge_ms = sheet.get("switching.design_wind_ms")
        stresses.insert(0, ("switching surges", gap_m, gaps.switching_strength_kv, surge_ms))
    sheet.methods += [
        "Lightning: a gap 5% over the string's arcing distance, at a published wind",
        "Operating voltage: the lightest string in a storm (4.33 to 4.37)",
        "The strength of air gaps by IEC 60071-2, at sea level",
    ]
    rows, least = [], sheet.get("clearance.least_span_ratio")
    for stress, gap_m, strength_kv, speed_ms in stresses:
        angle = string.angle_deg(speed_ms=speed_ms, span_ratio=least)
        sd = swing.angle_sd_deg(angle, force_variation=sheet.get("switching.force_variation"))
        rows.append(
            {
                "stress": stress,
                "gap_needed_m": gap_m,
                "strength_kv": float(strength_kv(gap_m=gap_m, gap_factor=factor)),
                "wind_ms": speed_ms,
                "swing_deg": float(angle),
                "swing_sd_deg": float(sd),
                "crossarm_needed_m": float(string.crossarm_m(gap_m=gap_m, angle_deg=angle)),
            }
        )
    return rows


def _storm_risks(setting: Setting, string: Suspension, crossarm_m: float, gap_m: float) -> Row:
    sheet, exposed = setting.sheet, _exposed_towers(setting)
    mean, sd = operating.lowest_span_ratio(
        mean=sheet.get("clearance.span_ratio"),
        variation=sheet.get("clearance.span_ratio_variation"),
        towers=exposed,
    )
    towers, span_variation = sheet.get("line.towers"), setting.spans().wind_variation
    length_km = sheet.get("line.length_km", towers * span_length_m(setting) / 1000, "derived")
    gumbel = setting.wind.gumbel
    variates = wind.along_line_shift_ms(gumbel, length_km=length_km) / gumbel.scale_ms

    def risk(pressure: wind.WindPressure, shift: float = variates) -> Floats:
        whole = wind_load.with_all_scatter(pressure, span_variation=span_variation)
        return operating.flashover_risk(
            string,
            replace(whole, loc_ms=whole.loc_ms + shift * pressure.scale_ms),
            crossarm_m=crossarm_m,
            gap_m=gap_m,
            span_ratio_mean=mean,
            span_ratio_sd=sd,
            least_span_ratio=sheet.get("clearance.least_span_ratio"),
        )

    along, at_a_point = float(risk(setting.wind.pressure)), float(risk(setting.wind.pressure, 0))
    apart = float(at_least_once(at_a_point, times=math.ceil(towers / exposed)))
    return setting.wind.interval(risk) | {
        "annual_risk": along,
        "annual_risk_with_more_wind": float(risk(setting.wind.pressure.times(MORE_WIND))),
        "line_risk_low": at_a_point,
        "line_risk_one_storm": along,
        "line_risk_high": max(apart, along),
    }


def _surge_risk(setting: Setting, surges: Surges, string: Suspension, crossarm_m: float) -> float:
    sheet = setting.sheet
    own = [sheet.given(f"climate.everyday_{name}_ms") for name in ("loc", "scale")]
    zone = ZONES["lowland" if all(own) else sheet.get("climate.zone")]
    everyday = Gumbel(
        loc_ms=sheet.get("climate.everyday_loc_ms", zone.everyday.loc_ms),
        scale_ms=sheet.get("climate.everyday_scale_ms", zone.everyday.scale_ms),
    )
    if not all(own):
        sheet.warn(
            "published_everyday_wind",
            "The everyday wind, which swings the strings during surges, is a 1986 default for "
            "Poland. Give its location and scale under [climate].",
            label="stand_in",
        )
    sheet.methods.append("Surges on gaps that the everyday wind narrows (4.15, 4.19)")
    risk = surges.phase_risk_in_wind(
        string,
        wind.scaled(everyday, setting.params.wind_multiplier),
        windy_share=sheet.get("climate.windy_share", zone.windy_share),
        crossarm_m=crossarm_m,
        span_ratio=sheet.get("clearance.span_ratio"),
        force_variation=sheet.get("switching.force_variation"),
    )
    return min(FLAT_LAYOUT * risk, 1)


def _level_row(setting: Setting, string: Suspension, crossarm_m: float, level: Row) -> GapLevel:
    least = setting.sheet.get("clearance.least_span_ratio")
    angle = float(string.angle_deg(speed_ms=level["wind_ms"], span_ratio=least))
    gap_m = float(string.gap_m(crossarm_m=crossarm_m, angle_deg=angle))
    return GapLevel(**level, swing_deg=angle, gap_m=gap_m)


def _verdict(setting: Setting, figures: Row) -> str:
    crossarm_m, needed_m = figures["crossarm_m"], figures["crossarm_needed_m"]
    need = f"{needed_m:.2f} m, for {figures['governing_stress']}"
    if not setting.sheet.given("clearance.crossarm_m"):
        finding = f"the crossarm needs {need}"
    else:
        enough = "too short" if crossarm_m < needed_m else "long enough"
        finding = f"the {crossarm_m:g} m crossarm is {enough}. It needs {need}"
    verdict = (
        f"Clearance {setting.subject}: {finding}. Annual risk of a flashover in a storm "
        f"{chance(figures['annual_risk'])}."
    )
    if figures["arcing_distance_m"] < figures.get("arcing_distance_needed_m", 0):
        verdict += (
            f" The strings are too short for the surges: they flash over in "
            f"{significant(100 * figures['string_flashover_risk'], 2)}% of operations, and need an "
            f"arcing distance of {figures['arcing_distance_needed_m']:.2f} m."
        )
    return verdict
