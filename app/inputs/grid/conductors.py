"""The conductor that a study's options describe."""

from dataclasses import replace

from gridward.app.core.options.base import fields_given
from gridward.app.core.options.conductors import ConductorOptions
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.grid.thermal import DRAKE, FEEDER_CONDUCTOR, Conductor
from gridward.engine.wording import listed

_DECISIVE = {
    "diameter_mm": "diameter",
    "resistance_ohm_per_km": "resistance",
    "max_temperature_c": "highest temperature",
}


def conductor_of(options: ConductorOptions) -> Conductor:
    usual = FEEDER_CONDUCTOR if options.conductor == "feeder" else DRAKE
    given = fields_given(Conductor, options)
    if options.resistance_ohm_per_km is not None:
        given.setdefault("resistance_at_c", given.get("max_temperature_c", usual.max_temperature_c))
    elif options.resistance_at_c is not None:
        fix = "Pass {resistance_ohm_per_km} too."
        raise InputError("A temperature is given for the resistance, but no resistance.", fix=fix)
    return replace(usual, **given)


def conductor_warnings(options: ConductorOptions) -> list[Diagnostic]:
    borrowed = [words for name, words in _DECISIVE.items() if getattr(options, name) is None]
    if not borrowed or (options.conductor == "drake" and options.diameter_mm is None):
        return []
    lender = "a stand-in" if options.conductor == "feeder" else "a Drake ACSR"
    text = f"Taken from {lender} conductor: {listed(borrowed)}. Give your own conductor's."
    return [Diagnostic("borrowed_conductor", text, label="stand_in")]


def conductor_assumption(conductor: Conductor) -> str:
    bundle = conductor.conductors_per_phase
    return (
        f"The conductor is {conductor.diameter_mm:g} mm thick and may reach "
        f"{conductor.max_temperature_c:g} °C, where it has {1000 * conductor.hot_ohm_per_m:.4g} "
        f"ohm/km. Its emissivity is {conductor.emissivity:g} and its absorptivity "
        f"{conductor.absorptivity:g}.{f' Each phase has {bundle} of them.' * (bundle > 1)}"
    )
