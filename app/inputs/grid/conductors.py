"""The conductor that a study's options describe."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

from gridward.engine.errors import InputError
from gridward.engine.grid.thermal import DRAKE, FEEDER_CONDUCTOR, Conductor
from gridward.engine.wording import listed

_CONDUCTORS = {"drake": DRAKE, "feeder": FEEDER_CONDUCTOR}
_NAMES = {"drake": "a Drake ACSR conductor", "feeder": "a stand-in conductor"}
_DECISIVE = {
    "diameter_mm": "diameter",
    "resistance_ohm_per_km": "resistance",
    "max_temperature_c": "highest temperature",
}


def fields_given(kind: Any, chosen: Mapping[str, Any]) -> dict[str, Any]:
    """The options that are fields of a dataclass."""
    return {field.name: chosen[field.name] for field in fields(kind) if field.name in chosen}


def conductor_of(chosen: Mapping[str, Any], *, otherwise: str) -> Conductor:
    usual, given = _CONDUCTORS[chosen.get("conductor", otherwise)], fields_given(Conductor, chosen)
    if "resistance_ohm_per_km" in given:
        given.setdefault("resistance_at_c", given.get("max_temperature_c", usual.max_temperature_c))
    elif "resistance_at_c" in given:
        raise InputError("A temperature is given for the resistance, so give the resistance too.")
    return replace(usual, **given)


def conductor_warnings(chosen: Mapping[str, Any], *, otherwise: str) -> list[str]:
    name = chosen.get("conductor", otherwise)
    borrowed = [words for option, words in _DECISIVE.items() if option not in chosen]
    is_meant = chosen.get("conductor") == "drake" and "diameter_mm" not in chosen
    if is_meant or not borrowed:
        return []
    return [f"Taken from {_NAMES[name]}: {listed(borrowed)}. Give your own conductor's."]


def conductor_assumption(conductor: Conductor) -> str:
    bundle = conductor.conductors_per_phase
    return (
        f"The conductor is {conductor.diameter_mm:g} mm thick and may reach "
        f"{conductor.max_temperature_c:g} °C, where it has {1000 * conductor.hot_ohm_per_m:.4g} "
        f"ohm/km. Its emissivity is {conductor.emissivity:g} and its absorptivity "
        f"{conductor.absorptivity:g}.{f' Each phase has {bundle} of them.' * (bundle > 1)}"
    )
