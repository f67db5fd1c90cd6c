"""A description's keys. `keys.csv` declares the unit, range, default and meaning of each."""

import csv
import math
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import Any, get_args

from gridward.app.core.validation import did_you_mean
from gridward.engine.design.ice import ICE_TYPES
from gridward.engine.design.load_tables import LOADS, STATES
from gridward.engine.design.part_tables import PARTS
from gridward.engine.design.risk import TOWERS_IN_ONE_EVENT
from gridward.engine.design.surges import Profile
from gridward.engine.design.terrain import TERRAINS, Averaging
from gridward.engine.design.wind_tables import STATIONS, ZONES
from gridward.engine.line.towers import ROLES

NAMED_TABLES = ("component", "load_case", "member", "strengthening")
"""Written as [component.NAME], as often as needed."""
MOST_TABLES = 1000
"""Of each of those kinds."""
MOST_VALUES = 10_000

_ONE_OF: Mapping[str, Sequence[str]] = {
    "averaging": get_args(Averaging),
    "fit": ("gumbel", "moments"),
    "gust": ("short", "detailed"),
    "load": ("wind", "ice"),
    "part": [name for name, kind in PARTS.items() if kind.margin],
    "profile": get_args(Profile),
    "relief": list(TOWERS_IN_ONE_EVENT),
    "role": ROLES,
    "roles": ("all", *ROLES),
    "state": STATES,
    "terrain": list(TERRAINS),
    "zone": list(ZONES),
}
_SOME_OF: Mapping[str, Sequence[str]] = {"stations": list(STATIONS), "ice_types": list(ICE_TYPES)}


@dataclass(frozen=True, kw_only=True)
class Key:
    kind: str
    unit: str
    lowest: float
    highest: float
    usual: tuple[float, ...]
    """Outside it a value is flagged: no formula was made for it, or no line is like that."""
    default: Any
    origin: str
    meaning: str

    @property
    def choices(self) -> Sequence[str]:
        return _ONE_OF.get(self.kind) or _SOME_OF.get(self.kind, ())

    def faults(self, place: str, value: Any) -> list[str]:
        if self.kind in ("loads", "pairs"):
            return self._load_faults(place, value, depth=1 + (self.kind == "pairs"))
        if self.kind == "numbers" or self.kind in _SOME_OF:
            items = value if isinstance(value, list) else [value]
            if len(items) > MOST_VALUES:
                return [f"{place} has {len(items):,} values. Give at most {MOST_VALUES:,}."]
            found = [fault for item in items for fault in self._single_faults(place, item)]
            return found[:1] if items else [f"{place} is empty. Give a value, or leave it out."]
        return self._single_faults(place, value)

    def _load_faults(self, place: str, value: Any, *, depth: int) -> list[str]:
        if not depth:
            return self._single_faults(place, value)
        if not (isinstance(value, dict) and value):
            return [f"{place} needs a value for each load, as in {{ tower_wind = 0.5 }}."]
        return [
            fault
            for load, item in value.items()
            for fault in (
                self._load_faults(f"{place}.{load}", item, depth=depth - 1)
                if load in LOADS
                else [f'{place}: "{load}" is not a load.{way_out(load, LOADS)}']
            )
        ]

    def _single_faults(self, place: str, value: Any) -> list[str]:
        stated = f'{place} is "{value}".' if isinstance(value, str) else f"{place} is {value}."
        if self.choices:
            return [] if value in self.choices else [stated + way_out(str(value), self.choices)]
        if self.kind == "text":
            return [] if isinstance(value, str) and value.strip() else [f"{stated} Give some text."]
        if self.kind == "flag":
            return [] if isinstance(value, bool) else [f"{stated} Give true or false."]
        is_whole = self.kind == "whole"
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if is_number and self.lowest <= value <= self.highest and not (is_whole and value % 1):
            return []
        span = f"{self.lowest:,.10g} to {self.highest:,.10g} {self.unit}".rstrip()
        return [f"{stated} Give a {'whole ' * is_whole}number from {span}."]


def way_out(name: str, known: Sequence[str]) -> str:
    return did_you_mean(name, known) or f" Choose from {', '.join(known)}."


def _default(text: str) -> Any:
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text or None


def _declared() -> dict[str, dict[str, Key]]:
    tables: dict[str, dict[str, Key]] = {}
    text = files(__package__).joinpath("keys.csv").read_text("utf-8")
    for row in csv.DictReader(text.splitlines()):
        tables.setdefault(row["table"], {})[row["key"]] = Key(
            kind=row["kind"],
            unit=row["unit"],
            lowest=float(row["lowest"] or -math.inf),
            highest=float(row["highest"] or math.inf),
            usual=tuple(map(float, row["usual"].split())),
            default=_default(row["default"]),
            origin=row["origin"],
            meaning=row["meaning"],
        )
    only_of_one = ("role", "wind_span_m")
    tables["anchor"] = {
        name: key for name, key in tables["tower"].items() if name not in only_of_one
    }
    return tables


KEYS = _declared()
"""By table. Those of the top level are under the empty name."""
