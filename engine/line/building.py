"""From towers as recorded to a line with nothing left unknown."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_choice, require_finite, require_positive
from gridward.engine.errors import InputError
from gridward.engine.geodesy import spans_m
from gridward.engine.line.towers import ROLES, Inference, Line, Role, Tower
from gridward.engine.wording import listed

DEFAULT_CONDITION = "s355"
ANCHOR_TURN_DEG = 5.0
"""A tower of unknown role is an anchor if the line turns by more than this at it."""
_NO_CONDITION = f"no condition given, so taken as {DEFAULT_CONDITION}"

_Degrees = TypeVar("_Degrees", float, Floats)


class Survey(NamedTuple):
    """What the records and the geometry say of one tower. None is what they leave open."""

    role: Role | None
    role_reason: str | None
    """None if the role is the recorded one."""
    bearing_deg: float | None
    turn_deg: float | None
    span_m: float | None
    """From the tower before."""


def survey_line(towers: Sequence[Tower], anchor_turn_deg: float = ANCHOR_TURN_DEG) -> list[Survey]:
    """For towers in their order along the line. Unlike `build_line`, it refuses nothing."""
    if not towers:
        return []
    places = np.array([(tower.latitude, tower.longitude) for tower in towers], float)
    arriving, leaving = _span_bearings(places)
    bearings = np.array([tower.bearing_deg for tower in towers], float)
    bearings = np.where(np.isnan(bearings), _between(arriving, leaving), bearings)
    turns = _turn(arriving, leaving)
    if np.isnan(turns[1:-1]).any() and not np.isnan(bearings).any():
        others = _turns_from_bearings(bearings.tolist(), min(anchor_turn_deg, ANCHOR_TURN_DEG))
        turns = np.where(np.isnan(turns), others, turns)
    turns[[0, -1]] = np.nan
    figures = map(_known, (bearings, np.abs(turns), np.append(np.nan, spans_m(places))))
    surveys, ends = [], (0, len(towers) - 1)
    for index, (tower, bearing, turn, span_m) in enumerate(zip(towers, *figures, strict=True)):
        role, why = _role(tower, is_end=index in ends) or _role_by_turn(turn, anchor_turn_deg)
        surveys.append(Survey(role, why, bearing, turn, span_m))
    return surveys


def build_line(
    line_id: str, towers: Sequence[Tower], *, anchor_turn_deg: float = ANCHOR_TURN_DEG
) -> Line:
    """Complete the towers, given in their order along the line. Every assumption is reported.

    >>> places = [(48.0, 9.0), (48.003, 9.0), (48.006, 9.0), (48.006, 9.005)]
    >>> towers = [Tower(tower_id=f"{y} {x}", latitude=y, longitude=x) for y, x in places]
    >>> line = build_line("L1", towers)
    >>> line.roles, line.bearing_deg.round().tolist()
    (('anchor', 'suspension', 'anchor', 'anchor'), [0.0, 0.0, 45.0, 90.0])
    """
    _check(line_id, towers)
    require_positive("The turn that makes an anchor", anchor_turn_deg)
    surveys = survey_line(towers, anchor_turn_deg)
    _refuse_unknown_bearings(line_id, towers, surveys)
    inferences = [
        found for pair in zip(towers, surveys, strict=True) for found in _inferences(*pair)
    ]
    turns = [
        None if _role(tower, is_end=False) else survey.turn_deg
        for tower, survey in zip(towers, surveys, strict=True)
    ]
    return Line(
        line_id=line_id,
        tower_ids=tuple(tower.tower_id for tower in towers),
        is_anchor=np.array([survey.role == "anchor" for survey in surveys]),
        conditions=tuple(tower.condition or DEFAULT_CONDITION for tower in towers),
        bearing_deg=np.array([survey.bearing_deg for survey in surveys]),
        site_factor=np.array([1.0 if t.site_factor is None else t.site_factor for t in towers]),
        inferences=tuple(inferences),
        stops_cascade=np.array([bool(tower.stops_cascade) for tower in towers]),
        deciding_turn_deg=np.array(turns, float),
    )


def _check(line_id: str, towers: Sequence[Tower]) -> None:
    if not towers:
        raise InputError(f"Line {line_id} has no towers. Import its towers first.")
    for tower_id, count in Counter(tower.tower_id for tower in towers).items():
        if count > 1:
            raise InputError(f"Line {line_id} lists tower {tower_id} {count} times. Keep one.")
    for tower in towers:
        try:
            _check_tower(tower)
        except InputError as error:
            place = f"Line {line_id}, tower {tower.tower_id}: "
            raise InputError(place + error.diagnostic) from None


def _check_tower(tower: Tower) -> None:
    if tower.role is not None:
        require_choice("the role", tower.role, ROLES)
    if tower.bearing_deg is not None:
        require_finite("the bearing", tower.bearing_deg)
    if tower.latitude is not None and not abs(tower.latitude) <= 90:
        raise InputError(f"the latitude is {tower.latitude}. Give it in decimal degrees.")
    if tower.longitude is not None and not abs(tower.longitude) <= 360:
        raise InputError(f"the longitude is {tower.longitude}. Give it in decimal degrees.")


def _known(values: Floats) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.tolist()]


def _span_bearings(places: Floats) -> tuple[Floats, Floats]:
    """The great circle's, on arriving at each tower and on leaving it.

    NaN unless both ends of that span are known and differ.
    """
    here, there = np.radians(places[:-1, 0]), np.radians(places[1:, 0])
    east = np.radians(np.diff(places[:, 1]) % 360)
    east[(here == there) & (east == 0)] = np.nan
    arriving, leaving = _azimuth(there, here, -east) + 180, _azimuth(here, there, east)
    return np.append(np.nan, arriving), np.append(leaving, np.nan)


def _azimuth(here: Floats, there: Floats, east: Floats) -> Floats:
    north = np.cos(here) * np.sin(there) - np.sin(here) * np.cos(there) * np.cos(east)
    return np.asarray(np.degrees(np.arctan2(np.sin(east) * np.cos(there), north)))


def _turn(from_deg: _Degrees, to_deg: _Degrees, full_deg: float = 360) -> _Degrees:
    return (to_deg - from_deg + full_deg / 2) % full_deg - full_deg / 2


def _between(arriving: Floats, leaving: Floats) -> Floats:
    """Or the one that is known."""
    first = np.where(np.isnan(arriving), leaving, arriving)
    return (first + np.nan_to_num(_turn(arriving, leaving)) / 2).round(9) % 360


def _refuse_unknown_bearings(
    line_id: str, towers: Sequence[Tower], surveys: Sequence[Survey]
) -> None:
    unknown = [t.tower_id for t, s in zip(towers, surveys, strict=True) if s.bearing_deg is None]
    if len(unknown) == len(towers) and all(tower.latitude is None for tower in towers):
        raise InputError(
            f"Line {line_id} has neither bearings nor coordinates, so the angle of the wind to it "
            "is unknown.",
            fix="Give its towers {column:bearing_deg}, or latitude and longitude.",
        )
    if unknown:
        raise InputError(
            f"Line {line_id}: no bearing can be worked out for tower {listed(unknown, most=5)}.",
            fix="Give {column:bearing_deg}, or coordinates that differ from a neighbour's.",
        )


def _turns_from_bearings(bearings: Sequence[float], corner_deg: float) -> list[float]:
    """A corner's own bearing lies between its neighbours', or is that of the span it starts."""
    turns = [0.0] * len(bearings)
    settled = False
    for index in range(1, len(bearings) - 1):
        before = 0.0 if settled else _turn(bearings[index - 1], bearings[index], 180)
        after = _turn(bearings[index], bearings[index + 1], 180)
        halfway = abs(after - before) < abs(before) / 2
        turns[index] = before + after if halfway else before
        settled = halfway and abs(turns[index]) > corner_deg
    return turns


def _role(tower: Tower, *, is_end: bool) -> tuple[Role, str | None] | None:
    """The role, and the reason if it is not the recorded one. None if only the turn can tell."""
    if tower.stops_cascade and tower.role != "anchor":
        return "anchor", "taken as an anchor because it stops cascades"
    if is_end and tower.role == "suspension":
        return (
            "anchor",
            "recorded as suspension, but taken as an anchor because the line ends there",
        )
    if tower.role is not None:
        return tower.role, None
    if is_end:
        return "anchor", "no role given, so taken as an anchor because the line ends there"
    if tower.role_on_other_line:
        return tower.role_on_other_line, (
            "no role given, so taken from another line that shares the tower"
        )
    if tower.is_junction:
        return "anchor", "no role given, so taken as an anchor because lines meet or part there"
    return None


def _role_by_turn(turn_deg: float | None, anchor_turn_deg: float) -> tuple[Role | None, str | None]:
    if turn_deg is None:
        return None, None
    if turn_deg > anchor_turn_deg:
        return "anchor", _turns_by_over(anchor_turn_deg)
    return "suspension", "no role given, so taken as suspension because the line runs straight on"


@lru_cache
def _turns_by_over(turn_deg: float) -> str:
    """One text for all towers."""
    why = "no role given, so taken as an anchor because the line turns by over"
    return f"{why} {turn_deg:g}° there"


def _inferences(tower: Tower, survey: Survey) -> list[Inference]:
    name, found = tower.tower_id, []
    role, why, bearing_deg, *_ = survey
    if role and why:
        found.append(Inference(name, "role", role, why))
    if tower.is_presumed:
        why = "not on record, but presumed from the line's route, at a corner or a usual span"
        found.append(Inference(name, "is_presumed", True, why))
    if not tower.condition:
        found.append(Inference(name, "condition", DEFAULT_CONDITION, _NO_CONDITION))
    if tower.bearing_deg is None and bearing_deg is not None:
        why = "no bearing given, so worked out from the coordinates"
        found.append(Inference(name, "bearing_deg", bearing_deg, why))
    if tower.site_factor is None:
        why = "no site factor given, so taken as 1"
        found.append(Inference(name, "site_factor", 1.0, why))
    return found
