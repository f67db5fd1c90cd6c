"""The storms of a simulation, and the scenarios that stand beside its base case."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from gridward.app.core.results import Inputs
from gridward.app.inputs.grid.exposure import GridExposure, read_exposure
from gridward.app.inputs.grid.networks import GridData
from gridward.app.inputs.grid.winds import HOUR
from gridward.engine.errors import InputError
from gridward.engine.grid.storm import Scenario, Storm
from gridward.engine.grid.storm.model import CALM_HOURS

BASE_CASE = "Base case"
_USUAL: dict[str, list[float | None]] = {
    "compare_robustness": [1.2, 0.8],
    "compare_repair_time": [0.8, 1.2],
    "compare_crews": [5, 10, 15, None],
}


@dataclass(frozen=True, kw_only=True)
class StormChoice:
    storms: list[GridExposure]
    """Of the base case."""
    other_peaks: dict[str, GridExposure]
    """By scenario: what takes the last storm's place."""


def read_storms(inputs: Inputs, grid: GridData, options: Mapping[str, Any]) -> StormChoice:
    def exposure(**changes: Any) -> GridExposure:
        return read_exposure(inputs, grid, options | changes)

    storms = [exposure()]
    peaks, others = options.get("next_peaks_ms", []), options.get("next_storms", [])
    compared = options.get("compare_peaks_ms", [])
    if "peak_ms" in options and others:
        raise InputError("After a storm with a peak wind, give the next one by its peak wind too.")
    if "peak_ms" not in options and (peaks or compared):
        raise InputError(
            "Further peak winds need a first storm that is given by its peak wind. Name the next "
            "storms instead, or make this one stronger with the wind multiplier."
        )
    if "calm_hours" in options and not (peaks or others):
        raise InputError("Calm hours lie between storms. Give a next storm, or leave them out.")
    storms += [exposure(peak_ms=peak_ms) for peak_ms in peaks]
    for text in others:
        storms.append(exposure(storm=text) if "storm" in options else exposure(**_period(text)))
    which = "Last storm" if peaks else "Storm"
    return StormChoice(
        storms=storms,
        other_peaks={
            f"{which} of {peak_ms:g} m/s": exposure(peak_ms=peak_ms)
            for peak_ms in compared
            if peak_ms != [options["peak_ms"], *peaks][-1]
        },
    )


def _period(text: str) -> dict[str, str]:
    if text.count("/") != 1:
        raise InputError(
            f'The next storm is "{text}". After a period of the stored weather, write another as '
            "START/END, as in 2020-02-15T12:00/2020-02-17."
        )
    return dict(zip(("start", "end"), text.split("/"), strict=True))


def calm_hours(storms: Sequence[GridExposure], options: Mapping[str, Any]) -> list[int]:
    """As given, or else by the storms' own times."""
    if "calm_hours" in options:
        return [options["calm_hours"]]
    found = []
    for first, second in pairwise(storms):
        hours = CALM_HOURS
        if first.start_time and second.start_time:
            hours = round((second.start_time - first.start_time) / HOUR) - first.hours
        if hours < 0:
            raise InputError(
                f"The next storm ({second.name}) starts before the end of {first.name}. Give them "
                "in order of time, or set the calm hours between them."
            )
        found.append(hours)
    return found or [CALM_HOURS]


def scenarios_of(choice: StormChoice, options: Mapping[str, Any]) -> dict[str, Scenario]:
    """By name, the base case first. Each of the others changes one thing."""

    def asked(name: str, same: float | None) -> list[Any]:
        values = [*(_USUAL[name] if options.get("compare") else []), *options.get(name, [])]
        return [value for value in dict.fromkeys(values) if value != same]

    def storms(exposures: Sequence[GridExposure], robustness: float = 1.0) -> list[Storm]:
        return [
            Storm(chances=each.chances(robustness=robustness), wind_ms=each.wind_ms)
            for each in exposures
        ]

    base = Scenario(storms=storms(choice.storms), crews=options.get("crews"))
    found = {BASE_CASE: base}
    for factor in asked("compare_robustness", 1):
        found[f"{_change(factor)} robust"] = replace(base, storms=storms(choice.storms, factor))
    for factor in asked("compare_repair_time", 1):
        found[f"{_change(factor)} repair time"] = replace(base, repair_time_factor=factor)
    for crews in asked("compare_crews", base.crews):
        found[f"{crews or 'Unlimited'} crew{'s' * (crews != 1)}"] = replace(base, crews=crews)
    for name, last in choice.other_peaks.items():
        found[name] = replace(base, storms=[*base.storms[:-1], *storms([last])])
    return found


def _change(factor: float) -> str:
    """
    >>> _change(1.2), _change(0.8)
    ('20% more', '20% less')
    """
    return f"{100 * abs(factor - 1):g}% {'more' if factor > 1 else 'less'}"
