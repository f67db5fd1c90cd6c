"""The force in each described member, in each described load case."""

import math

import numpy as np

from gridward.app.studies.design.description import PUBLISHED, Sheet
from gridward.app.studies.design.setting import Setting
from gridward.app.studies.rows import rows_of
from gridward.engine.arrays import Floats
from gridward.engine.design import load_tables
from gridward.engine.design.dimensioning import combination_factor
from gridward.engine.design.distributions import LogNormal, dispersion_of, variation_of
from gridward.engine.design.members import member_forces
from gridward.engine.errors import InputError
from gridward.engine.line.towers import Role
from gridward.schema.results.design import MemberForce


def member_rows(setting: Setting, role: Role) -> list[MemberForce]:
    sheet = setting.sheet
    members, cases = sheet.names("member"), sheet.names("load_case")
    if bool(members) != bool(cases):
        raise InputError("Member forces need both a [member.NAME] and a [load_case.NAME] table.")
    if members:
        sheet.methods.append("Member forces from the loads' means and covariance (2.60 to 2.63)")
        sheet.assume(
            "The deviations of member forces describe the body of the loads. A wind load's tail is "
            "far heavier, so take no risk from them."
        )
    influences = {name: sheet.need(f"member.{name}.influence") for name in members}
    return [row for case in cases for row in _case_rows(setting, role, case, influences)]


def _case_rows(
    setting: Setting, role: Role, case: str, influences: dict[str, dict[str, float]]
) -> list[MemberForce]:
    sheet, place = setting.sheet, f"load_case.{case}"
    state, means = sheet.need(f"{place}.state"), sheet.need(f"{place}.mean_kn")
    loads = [load for load in load_tables.LOADS if load in means]
    mean = np.array([means[load] for load in loads], dtype=float)
    sd = _deviations(sheet, case, state, role, {load: means[load] for load in loads})
    correlation = _correlations(sheet, place, state, loads)
    influence = np.array([[own.get(load, 0) for load in loads] for own in influences.values()])
    is_dead = np.isin(loads, load_tables.DEAD_LOADS)
    try:
        dead, weather, both = (
            member_forces(influence=influence * some, mean=mean, sd=sd, correlation=correlation)
            for some in (is_dead, ~is_dead, 1)
        )
    except InputError as error:
        raise InputError(
            f"{place}: " + error.diagnostic, fix="Give them under correlation."
        ) from None
    return rows_of(
        MemberForce,
        member=list(influences),
        load_case=case,
        dead_mean_kn=dead.mean,
        dead_sd_kn=dead.sd,
        weather_mean_kn=weather.mean,
        weather_sd_kn=weather.sd,
        mean_kn=both.mean,
        sd_kn=both.sd,
        combination_factor=[
            _combined(setting, own, mean, sd, correlation) for own in influence * ~is_dead
        ],
    )


def _deviations(sheet: Sheet, case: str, state: str, role: Role, means: dict[str, float]) -> Floats:
    place = f"load_case.{case}"
    given = dict(sheet.get(f"{place}.sd_kn") or {})
    _refuse_strays(f"{place}.sd_kn", list(given), list(means))
    for load in (load for load in means if load not in given):
        dispersion = load_tables.published_dispersion(load, state=state, role=role)
        if dispersion is None:
            raise InputError(
                f"{place}: no scatter is published for {load} on a {role} tower in the state "
                f"{state}. Give it under sd_kn."
            )
        sheet.note(f"{case}: Dispersion of {load.replace('_', ' ')}", dispersion, "", PUBLISHED)
        given[load] = means[load] * float(variation_of(dispersion))
    return np.array([given[load] for load in means], dtype=float)


def _correlations(sheet: Sheet, place: str, state: str, loads: list[str]) -> Floats:
    matrix = np.array(
        [[load_tables.published_correlation(a, b, state=state) for a in loads] for b in loads]
    )
    for first, others in sorted((sheet.get(f"{place}.correlation") or {}).items()):
        _refuse_strays(f"{place}.correlation", [first, *others], loads)
        for second, value in others.items():
            row, column = loads.index(first), loads.index(second)
            matrix[row, column] = matrix[column, row] = value
    sheet.assume("Correlations that are not given are the source's for 400 kV, or 0.")
    return matrix


def _refuse_strays(place: str, named: list[str], loads: list[str]) -> None:
    if strays := [load for load in named if load not in loads]:
        raise InputError(f"{place} names {strays[0]}, which has no mean. Give it under mean_kn.")


def _combined(
    setting: Setting, influence: Floats, mean: Floats, sd: Floats, correlation: Floats
) -> float | None:
    acting, beta = np.flatnonzero(influence * mean * sd), setting.target_beta()
    if len(acting) != 2 or influence[acting].prod() < 0 or beta is None:
        return None
    variation = (sd[acting] / mean[acting]).tolist()
    first, second = (
        LogNormal(median=force / math.hypot(1, scatter), dispersion=float(dispersion_of(scatter)))
        for force, scatter in zip(np.abs(influence * mean)[acting], variation, strict=True)
    )
    covariance = correlation[acting[0], acting[1]] * variation[0] * variation[1]
    of_logs = math.log(max(1 + covariance, 1e-9)) / (first.dispersion * second.dispersion)
    if of_logs <= -0.9:  # no two lognormal loads oppose each other so closely
        return None
    setting.sheet.methods.append("The combination of two loads (3.58, 3.59)")
    return combination_factor(first, second, correlation=min(of_logs, 1), beta=beta)
