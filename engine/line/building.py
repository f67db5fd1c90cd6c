"""From towers as recorded to a line with nothing left unknown."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from gridward.engine.errors import InputError
from gridward.engine.line.checks import require_choice, require_finite
from gridward.engine.line.towers import ROLES, Inference, Line, Role, Tower

DEFAULT_CONDITION = "s355"
ANCHOR_TURN_DEG = 5.0
"""A tower of unknown role is an anchor if the line turns by more than this at it."""


def build_line(line_id: str, towers: Sequence[Tower]) -> Line:
    """Complete the towers, given in their order along the line. Every assumption is reported.

    >>> places = [(48.0, 9.0), (48.003, 9.0), (48.006, 9.0), (48.006, 9.005)]
    >>> towers = [Tower(tower_id=f"{y} {x}", latitude=y, longitude=x) for y, x in places]
    >>> line = build_line("L1", towers)
    >>> line.roles, line.bearing_deg.round().tolist()
    (('anchor', 'suspension', 'anchor', 'anchor'), [0.0, 0.0, 45.0, 90.0])
    """
    _check(line_id, towers)
    spans = [None, *(_span_bearings(*pair) for pair in pairwise(towers)), None]
    arriving = [span[1] if span else None for span in spans[:-1]]
    leaving = [span[0] if span else None for span in spans[1:]]
    bearings = _bearings(line_id, towers, arriving, leaving)
    turns = _turns_from_bearings(bearings)
    inferences: list[Inference] = []
    is_anchor = []
    for index, tower in enumerate(towers):
        before, after = arriving[index], leaving[index]
        turn = turns[index] if before is None or after is None else _turn(before, after)
        role, why = _role(tower, is_end=index in (0, len(towers) - 1), turn_deg=abs(turn))
        is_anchor.append(role == "anchor")
        inferences += _inferences(tower, role, why, bearings[index])
    return Line(
        line_id=line_id,
        tower_ids=tuple(tower.tower_id for tower in towers),
        is_anchor=np.array(is_anchor),
        conditions=tuple(tower.condition or DEFAULT_CONDITION for tower in towers),
        bearing_deg=np.array(bearings),
        site_factor=np.array([1.0 if t.site_factor is None else t.site_factor for t in towers]),
        inferences=tuple(inferences),
    )


def _check(line_id: str, towers: Sequence[Tower]) -> None:
    if not towers:
        raise InputError(f"Line {line_id} has no towers. Import its towers first.")
    for tower_id, count in Counter(tower.tower_id for tower in towers).items():
        if count > 1:
            raise InputError(f"Line {line_id} lists tower {tower_id} {count} times. Keep one.")
    for tower in towers:
        place = f"Line {line_id}, tower {tower.tower_id}"
        if tower.role is not None:
            require_choice(f"{place}: the role", tower.role, ROLES)
        if tower.bearing_deg is not None:
            require_finite(f"{place}: the bearing", tower.bearing_deg)
        for name, degrees, limit in (
            ("latitude", tower.latitude, 90),
            ("longitude", tower.longitude, 360),
        ):
            if degrees is not None and not abs(degrees) <= limit:
                raise InputError(f"{place}: the {name} is {degrees}. Give it in decimal degrees.")


def _span_bearings(start: Tower, end: Tower) -> tuple[float, float] | None:
    """The great circle's bearing at each end of a span, if both ends are known and differ."""
    if start.latitude is None or start.longitude is None:
        return None
    if end.latitude is None or end.longitude is None:
        return None
    here, there = math.radians(start.latitude), math.radians(end.latitude)
    east = math.radians((end.longitude - start.longitude) % 360)
    if here == there and east == 0:
        return None
    return _azimuth(here, there, east), _azimuth(there, here, -east) + 180


def _azimuth(here: float, there: float, east: float) -> float:
    north = math.cos(here) * math.sin(there) - math.sin(here) * math.cos(there) * math.cos(east)
    return math.degrees(math.atan2(math.sin(east) * math.cos(there), north))


def _turn(from_deg: float, to_deg: float, full_deg: float = 360) -> float:
    return (to_deg - from_deg + full_deg / 2) % full_deg - full_deg / 2


def _bearings(
    line_id: str,
    towers: Sequence[Tower],
    arriving: Sequence[float | None],
    leaving: Sequence[float | None],
) -> list[float]:
    bearings, unknown = [], []
    for tower, *sides in zip(towers, arriving, leaving, strict=True):
        known = [side for side in sides if side is not None]
        if tower.bearing_deg is not None:
            bearings.append(tower.bearing_deg)
        elif known:
            bearings.append(round(known[0] + _turn(known[0], known[-1]) / 2, 9) % 360)
        else:
            unknown.append(tower.tower_id)
    if unknown and all(tower.latitude is None for tower in towers) and not bearings:
        raise InputError(
            f"Line {line_id} has neither bearings nor coordinates, so the angle of the wind to it "
            "is unknown. Give its towers bearing_deg, or latitude and longitude."
        )
    if unknown:
        more = f" and {len(unknown) - 5} more" if len(unknown) > 5 else ""
        raise InputError(
            f"Line {line_id}: no bearing can be worked out for tower {', '.join(unknown[:5])}"
            f"{more}. Give bearing_deg, or coordinates that differ from a neighbour's."
        )
    return bearings


def _turns_from_bearings(bearings: Sequence[float]) -> list[float]:
    """A corner's own bearing lies between its neighbours', or is that of the span it starts."""
    turns = [0.0] * len(bearings)
    settled = False
    for index in range(1, len(bearings) - 1):
        before = 0.0 if settled else _turn(bearings[index - 1], bearings[index], 180)
        after = _turn(bearings[index], bearings[index + 1], 180)
        halfway = abs(after - before) < abs(before) / 2
        turns[index] = before + after if halfway else before
        settled = halfway and abs(turns[index]) > ANCHOR_TURN_DEG
    return turns


def _role(tower: Tower, *, is_end: bool, turn_deg: float) -> tuple[Role, str | None]:
    """The role, and the reason if it is not the recorded one."""
    if is_end and tower.role == "suspension":
        return (
            "anchor",
            "recorded as suspension, but taken as an anchor because the line ends there",
        )
    if tower.role is not None:
        return tower.role, None
    if is_end:
        return "anchor", "no role given, so taken as an anchor because the line ends there"
    if turn_deg > ANCHOR_TURN_DEG:
        return "anchor", (
            f"no role given, so taken as an anchor because the line turns by over "
            f"{ANCHOR_TURN_DEG:g}° there"
        )
    return "suspension", "no role given, so taken as suspension because the line runs straight on"


def _inferences(tower: Tower, role: Role, why: str | None, bearing_deg: float) -> list[Inference]:
    name, found = tower.tower_id, []
    if why:
        found.append(Inference(tower_id=name, field="role", value=role, reason=why))
    if not tower.condition:
        why = f"no condition given, so taken as {DEFAULT_CONDITION}"
        found.append(
            Inference(tower_id=name, field="condition", value=DEFAULT_CONDITION, reason=why)
        )
    if tower.bearing_deg is None:
        why = "no bearing given, so worked out from the coordinates"
        found.append(Inference(tower_id=name, field="bearing_deg", value=bearing_deg, reason=why))
    if tower.site_factor is None:
        why = "no site factor given, so taken as 1"
        found.append(Inference(tower_id=name, field="site_factor", value=1.0, reason=why))
    return found
