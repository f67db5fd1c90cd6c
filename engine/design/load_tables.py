"""The scatter of a 400 kV tower's loads, from Tables 2.7 and 2.8 of K. Żmuda (1986)."""

from collections.abc import Mapping

from gridward.engine.line.towers import Role

STATES = ("wind", "ice", "wind-on-ice", "uneven-ice", "uneven-ice-earth-wire")
DEAD_LOADS = ("conductor_weight", "tower_weight")
LOADS = (
    *DEAD_LOADS,
    "ice_weight",
    "conductor_wind",
    "tower_wind",
    "angle_tension",
    "unbalanced_tension",
    "unbalanced_tension_across",
)

_ByState = tuple[float | None, ...]

_DISPERSIONS: Mapping[str, _ByState] = {
    "conductor_weight": (0.13,) * 5,
    "tower_weight": (0.05,) * 5,
    "ice_weight": (None, 0.77, 1.16, 0.88, 0.88),
    "conductor_wind": (0.29, 0.75, 0.82, None, None),
    "tower_wind": (0.27, 0.74, 0.81, None, None),
}
_DISPERSIONS_BY_ROLE: Mapping[Role, Mapping[str, _ByState]] = {
    "suspension": {"unbalanced_tension": (None, None, None, 0.99, 0.67)},
    "anchor": {
        "unbalanced_tension": (None, None, None, 0.72, 0.67),
        "unbalanced_tension_across": (None, None, None, 0.72, 0.67),
        "angle_tension": (0.40, 0.49, 0.46, 0.41, 0.49),  # the second is blank in print
    },
}
_CORRELATIONS: Mapping[tuple[str, str], _ByState] = {
    ("conductor_weight", "conductor_wind"): (0.27, 0.09, 0.08, 0, 0),
    ("conductor_wind", "tower_wind"): (0.92, 0.78, 0.75, 0, 0),
    ("ice_weight", "conductor_wind"): (0, 0.29, 0.29, 0, 0),
    ("conductor_weight", "ice_weight"): (0, 0.14, 0.08, 0.12, 0.12),
    ("ice_weight", "unbalanced_tension"): (0, 0, 0, 0.98, 0.97),
    ("conductor_wind", "angle_tension"): (0.66, 0.36, 0.72, 0, 0),
    ("tower_wind", "angle_tension"): (0.69, 0.37, 0.74, 0, 0),
    ("ice_weight", "angle_tension"): (0, 0.76, 0, 0.65, 0.75),
    ("unbalanced_tension", "unbalanced_tension_across"): (0, 0, 0, 0.91, 0.90),
    ("angle_tension", "unbalanced_tension"): (0, 0, 0, 0.68, 0.79),
    ("angle_tension", "unbalanced_tension_across"): (0, 0, 0, 0.89, 0.96),
    # Not printed, and 0 would be impossible: the product through the unbalanced tension.
    ("ice_weight", "unbalanced_tension_across"): (0, 0, 0, 0.89, 0.87),
}


def published_dispersion(load: str, *, state: str, role: Role) -> float | None:
    by_state = {**_DISPERSIONS, **_DISPERSIONS_BY_ROLE[role]}.get(load)
    return by_state[STATES.index(state)] if by_state else None


def published_correlation(first: str, second: str, *, state: str) -> float:
    by_state = _CORRELATIONS.get((first, second)) or _CORRELATIONS.get((second, first))
    return (by_state[STATES.index(state)] or 0.0) if by_state else float(first == second)
