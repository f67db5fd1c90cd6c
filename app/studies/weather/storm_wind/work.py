"""One storm's wind at one place."""

from datetime import datetime, timedelta

import numpy as np

from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.inputs.footprints import read_footprint
from gridward.app.inputs.stations import scenario_warnings
from gridward.app.inputs.storms import ListedStorm
from gridward.app.studies.weather.storm_wind import Params
from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.hazard.footprint import Footprint, Places
from gridward.engine.hazard.spread import spread_of
from gridward.schema.results.storms import MemberPeak, StormWindAt, WindMoment

_CALM_MS = 1.0


def read(inputs: Inputs, params: Params) -> tuple[Footprint, Remarks]:
    return read_footprint(inputs, params.storm, params)


def compute(stored: tuple[Footprint, Remarks], params: Params, run: Run) -> StormWindAt:
    footprint, remarks = stored
    scenario = scenario_warnings(params.wind_multiplier)
    north, east = map(float, params.at.split(","))
    place = Places(np.array([north]), np.array([east]))
    where = f"{abs(north):g} {'NS'[north < 0]} {abs(east):g} {'EW'[east < 0]}"
    winds = [footprint.series(place, member) for member in range(len(footprint.members))]
    speed_ms = np.vstack([wind.speed_ms for wind in winds]) * params.wind_multiplier
    direction_deg = np.vstack([wind.direction_deg for wind in winds])
    known = np.flatnonzero(~np.isnan(speed_ms).all(axis=1) & (footprint.weights > 0))
    if not len(known):
        raise InputError(
            f'The storm "{params.storm}" gives no wind at {where}: the place lies outside it, or '
            "its winds are listed for sites that have no coordinates."
        )
    members = _peaks(footprint, known.tolist(), speed_ms, direction_deg)
    if len(members) < len(winds):
        text = f"Members with no wind here are left out: {len(winds) - len(known)} of {len(winds)}."
        remarks.warn("members_elsewhere", text)
    if isinstance(footprint, ListedStorm) and footprint.located and not footprint.has_points:
        site = footprint.located.nearest(place)[0].item()
        nearest = {name for name, each in footprint.stations.items() if each == site}
        remarks.assume(f"The wind is that of the nearest station, {min(nearest)}.")
        remarks.include(footprint.remarks_on(nearest))
    peaks = [member.peak_ms for member in members]
    peak_ms = sum(member.weight * member.peak_ms for member in members)
    return StormWindAt(
        verdict=_verdict(params.storm, where, peak_ms, members),
        warnings=[*scenario, *remarks.warnings, *footprint.warnings(place)],
        assumptions=remarks.assumptions,
        storm=params.storm,
        latitude=north,
        longitude=east,
        peak_ms=peak_ms,
        peak_as_given_ms=peak_ms * footprint.given_factor,
        lowest_peak_ms=min(peaks),
        highest_peak_ms=max(peaks),
        members=members,
        course=_course(footprint, speed_ms, direction_deg),
    )


def _peaks(
    footprint: Footprint, known: list[int], speed_ms: Floats, direction_deg: Floats
) -> list[MemberPeak]:
    weights = footprint.weights / footprint.weights[known].sum()
    at_peak = zip(known, np.nanargmax(speed_ms[known], axis=1), strict=True)
    found = [
        MemberPeak(
            member=footprint.members[member] if len(footprint.members) > 1 else "",
            weight=weights[member],
            peak_ms=speed_ms[member, at],
            peak_as_given_ms=speed_ms[member, at] * footprint.given_factor,
            peak_time=_time(footprint, footprint.hour[at]),
            direction_deg=_known(direction_deg[member, at]),
        )
        for member, at in at_peak
    ]
    return sorted(found, key=lambda member: -member.peak_ms)


def _course(footprint: Footprint, speed_ms: Floats, direction_deg: Floats) -> list[WindMoment]:
    spread, hour = spread_of(speed_ms, footprint.weights), footprint.hour
    return [
        WindMoment(
            hour=hour[at],
            time=_time(footprint, hour[at]),
            speed_ms=spread.mean_ms[at],
            lowest_ms=spread.lowest_ms[at],
            highest_ms=spread.highest_ms[at],
            direction_deg=_known(direction_deg[0, at]) if len(speed_ms) == 1 else None,
        )
        for at in np.flatnonzero(~np.isnan(spread.mean_ms))
    ]


def _time(footprint: Footprint, hour: float) -> datetime | None:
    return footprint.start_time and footprint.start_time + timedelta(seconds=round(3600 * hour))


def _known(value: float) -> float | None:
    return None if np.isnan(value) else value


def _verdict(storm: str, where: str, peak_ms: float, members: list[MemberPeak]) -> str:
    highest, lowest = members[0], members[-1]
    if highest.peak_ms < _CALM_MS:
        return f"Storm {storm} brings less than {_CALM_MS:g} m/s to {where}."
    found = f"Storm {storm} peaks at {peak_ms:.1f} m/s at {where}, as a 10-minute mean at 10 m"
    if len(members) > 1:
        span = f"{lowest.peak_ms:.1f} to {highest.peak_ms:.1f} m/s"
        return f"{found}. That is the mean of {len(members)} members, which give {span}."
    return found + (
        f", on {highest.peak_time:%Y-%m-%d at %H:%M} UTC." if highest.peak_time else "."
    )
