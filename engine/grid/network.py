"""A power network as arrays. Impedances are per unit on 100 MVA, and NaN means not given."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields
from math import inf, nan
from typing import Any, Self

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.errors import InputError

BASE_MVA = 100.0

Rows = Sequence[Mapping[str, Any]]
Texts = tuple[str, ...]


def _otherwise(value: float | bool | str) -> Any:
    """A column, with the value of a row that leaves it out."""
    return field(metadata={"otherwise": value})


@dataclass(frozen=True, kw_only=True, eq=False)
class _Elements:
    ids: Texts

    def __len__(self) -> int:
        return len(self.ids)

    def indices(self, ids: Iterable[object]) -> Ints:
        """The places of these ids in the arrays."""
        places = {name: place for place, name in enumerate(self.ids)}
        wanted = [str(name) for name in ids]
        if unknown := [name for name in wanted if name not in places]:
            raise InputError(
                f'"{unknown[0]}" is not among the grid\'s {type(self).__name__.lower()}, '
                f"which start {', '.join(self.ids[:5]) or 'nowhere: it has none'}."
            )
        return np.array([places[name] for name in wanted], dtype=np.int64)

    def mask(self, ids: Iterable[object]) -> Bools:
        """True at these ids."""
        chosen = np.zeros(len(self), dtype=bool)
        chosen[self.indices(ids)] = True
        return chosen

    @classmethod
    def _of(cls, rows: Rows, id_column: str, **known: Ints) -> Self:
        ids = tuple(str(row[id_column]) for row in rows)
        if repeated := [name for name, count in Counter(ids).items() if count > 1]:
            raise InputError(f'The {id_column} "{repeated[0]}" is given more than once.')
        columns: dict[str, Any] = dict(known)
        for column in fields(cls):
            if (otherwise := column.metadata.get("otherwise", MISSING)) is not MISSING:
                given = (row.get(column.name) for row in rows)
                values = [otherwise if value is None else value for value in given]
                columns[column.name] = (
                    tuple(map(str, values))
                    if isinstance(otherwise, str)
                    else np.array(values, dtype=type(otherwise))
                )
        return cls(ids=ids, **columns)


@dataclass(frozen=True, kw_only=True, eq=False)
class Buses(_Elements):
    load_mw: Floats = _otherwise(0.0)
    load_mvar: Floats = _otherwise(0.0)
    voltage_kv: Floats = _otherwise(nan)
    region: Texts = _otherwise("")
    is_reference: Bools = _otherwise(False)
    value_of_lost_load_per_mwh: Floats = _otherwise(nan)
    """VoLL."""
    latitude: Floats = _otherwise(nan)
    longitude: Floats = _otherwise(nan)
    shunt_mvar: Floats = _otherwise(0.0)
    """What its shunts give at nominal voltage. A reactor's is negative."""
    voltage_setpoint_pu: Floats = _otherwise(nan)


@dataclass(frozen=True, kw_only=True, eq=False)
class Branches(_Elements):
    from_bus: Ints
    to_bus: Ints
    reactance_pu: Floats = _otherwise(nan)
    resistance_pu: Floats = _otherwise(0.0)
    charging_pu: Floats = _otherwise(0.0)
    rating_mw: Floats = _otherwise(inf)
    tap_ratio: Floats = _otherwise(1.0)
    phase_shift_deg: Floats = _otherwise(0.0)
    in_service: Bools = _otherwise(True)
    kind: Texts = _otherwise("overhead")
    """overhead, cable or transformer. Only the first fails in wind."""
    length_km: Floats = _otherwise(nan)
    towers: Floats = _otherwise(nan)
    failures_per_year: Floats = _otherwise(nan)
    repair_hours: Floats = _otherwise(nan)

    @property
    def mw_per_radian(self) -> Floats:
        """The DC flow is this, times the angle across the branch less its phase shift."""
        return BASE_MVA / (self.reactance_pu * self.tap_ratio)


@dataclass(frozen=True, kw_only=True, eq=False)
class Units(_Elements):
    bus: Ints
    kind: Texts = _otherwise("dispatchable")
    """dispatchable, wind, solar or storage."""
    in_service: Bools = _otherwise(True)
    max_mw: Floats = _otherwise(0.0)
    min_mw: Floats = _otherwise(0.0)
    output_mw: Floats = _otherwise(nan)
    max_mvar: Floats = _otherwise(0.0)
    min_mvar: Floats = _otherwise(0.0)
    cost_per_mwh: Floats = _otherwise(0.0)
    start_cost: Floats = _otherwise(0.0)
    stop_cost: Floats = _otherwise(0.0)
    ramp_up_mw_per_hour: Floats = _otherwise(inf)
    ramp_down_mw_per_hour: Floats = _otherwise(inf)
    min_up_hours: Floats = _otherwise(1.0)
    min_down_hours: Floats = _otherwise(1.0)
    failures_per_year: Floats = _otherwise(nan)
    repair_hours: Floats = _otherwise(nan)
    energy_mwh: Floats = _otherwise(nan)
    efficiency: Floats = _otherwise(1.0)
    initial_charge: Floats = _otherwise(nan)
    """A store's charge at the start, as a fraction of `energy_mwh`."""

    @property
    def has_reactive_range(self) -> Bools:
        return self.in_service & (self.max_mvar > self.min_mvar)


@dataclass(frozen=True, kw_only=True, eq=False)
class Network:
    """Buses, branches and generating units. A branch or unit names its bus by index."""

    buses: Buses
    branches: Branches
    units: Units

    @classmethod
    def from_rows(cls, *, buses: Rows, branches: Rows, units: Rows) -> Self:
        """Rows have the columns of `gridward import grid`, and may leave out the optional ones.

        >>> network = Network.from_rows(
        ...     buses=[{"bus_id": "a"}, {"bus_id": "b", "load_mw": 60}],
        ...     branches=[{"branch_id": 1, "from_bus": "a", "to_bus": "b", "reactance_pu": 0.1}],
        ...     units=[{"unit_id": 1, "bus_id": "a", "max_mw": 200}],
        ... )
        >>> network.buses.load_mw.tolist(), network.branches.rating_mw.tolist()
        ([0.0, 60.0], [inf])
        """
        nodes = Buses._of(buses, "bus_id")
        links = Branches._of(
            branches,
            "branch_id",
            from_bus=nodes.indices(row["from_bus"] for row in branches),
            to_bus=nodes.indices(row["to_bus"] for row in branches),
        )
        for name, reactance in zip(links.ids, links.reactance_pu, strict=True):
            if reactance == 0 or not np.isfinite(reactance):
                raise InputError(f"Branch {name} needs a reactance_pu other than 0.")
        plant = Units._of(units, "unit_id", bus=nodes.indices(row["bus_id"] for row in units))
        return cls(buses=nodes, branches=links, units=plant)
