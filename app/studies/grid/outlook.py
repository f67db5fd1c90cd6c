"""The contingencies of the hours ahead, from given probabilities or a storm."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import numpy as np

from gridward.app.core.options import only
from gridward.app.core.options.grid_wind import GridWindOptions, StormChoiceOptions
from gridward.app.core.options.weather import WindOptions
from gridward.app.core.results import Inputs
from gridward.app.inputs.grid import supply
from gridward.app.inputs.grid.exposure import GridExposure, read_exposure, without_wind
from gridward.app.inputs.grid.networks import GridData, read_grid
from gridward.app.studies.grid import ScenarioOptions
from gridward.engine.arrays import Bools, Floats
from gridward.engine.checks import require_finite, require_whole
from gridward.engine.errors import InputError
from gridward.engine.grid.network import Network
from gridward.engine.grid.severity.contingencies import Threat, hourly_threats
from gridward.engine.grid.severity.forecast import Hour
from gridward.engine.grid.severity.index import SeverityIndex
from gridward.engine.grid.severity.scenarios import ScenarioRules
from gridward.engine.wording import named

_STORED_LOAD = "Every bus has its stored load"


@dataclass(frozen=True, kw_only=True, eq=False)
class Outlook:
    grid_id: str
    network: Network
    out: Bools
    rules: ScenarioRules
    storm: GridExposure | None
    hours: list[Hour]
    """All of the storm's, or else the next one."""
    studied: Sequence[int]
    """The numbers of those that were asked for."""
    assumptions: list[str]
    warnings: list[str]

    def demand_mw(self, number: int) -> float:
        return supply.stored_load_mw(self.network) * self.hours[number].load_factor

    def worst(self, indices: Mapping[int, SeverityIndex]) -> int:
        """The hour with the highest index; among equals, with the most failures to expect."""
        return max(indices, key=lambda n: (indices[n].sri_mwh, indices[n].probability.sum()))

    def subject(self, number: int) -> dict[str, Any]:
        """The fields of `Studied`."""
        return {
            "grid_id": self.grid_id,
            "threat": self.storm.name if self.storm else "given probabilities",
            "hour": number if self.storm else None,
        }

    def weather(self, number: int) -> dict[str, Any]:
        """The fields of `ForecastHour`."""
        start = self.storm.start_time if self.storm else None
        return {
            "hour": number,
            "start_time": start and start + timedelta(hours=number),
            "wind_ms": self.storm.wind_ms[number].max().round(2) if self.storm else None,
        }

    def when(self, number: int) -> str:
        return f"in hour {number} of {self.storm.name}" if self.storm else "in the next hour"


def read_contingencies(
    inputs: Inputs, name: str, probability: Mapping[str, float] | None, options: Mapping[str, Any]
) -> tuple[GridData, GridExposure | None]:
    grid = read_grid(inputs, name)
    if not probability:
        if not only(StormChoiceOptions, options):
            raise InputError(
                "Name the contingencies: give some branches' probabilities of failing, or a "
                "storm by its peak wind, its name, or a start and an end in the stored weather."
            )
        return grid, read_exposure(inputs, grid, options)
    of_storms = [*only(GridWindOptions, options), *options.keys() & {"hour", "hourly_load"}]
    if strays := [name for name in of_storms if name not in WindOptions.model_fields]:
        raise InputError(
            f"The option {strays[0].replace('_', ' ')} belongs to a storm, but probabilities are "
            "given too. Give either the probabilities or the storm."
        )
    return without_wind(grid, options), None


def outlook_of(
    grid: GridData,
    storm: GridExposure | None,
    probability: Mapping[str, float] | None,
    options: Mapping[str, Any],
) -> Outlook:
    fed = supply.supplied(grid.network, options, usual_share=1)
    network, rules = fed.network, ScenarioRules(**only(ScenarioOptions, options))
    out = supply.marked(network.branches, options.get("out", []))
    load_factor = options.load_factor
    assumptions, warnings = [*fed.assumptions, *grid.assumptions], [*fed.warnings, *grid.warnings]
    if options.keys() & {"reduce_to", "reduce_by"} and options.get("method") != "reduced":
        raise InputError("Only the reduced method reduces the scenarios. Choose it too.")
    if storm:
        contingencies = hourly_threats(network, storm.chances())
        factors, load = _hourly_load(grid, storm.hours, options)
        assumptions += storm.assumptions
        warnings += storm.warnings
    else:
        contingencies = [Threat.of(network, probability or {})]
        factors, load = np.ones(1), _STORED_LOAD
        assumptions.append("Branches fail independently, with the given probabilities.")
        warnings += _unused(network, contingencies[0], out, rules)
    assumptions.append(f"{load}{f', times {load_factor:g}' * (load_factor != 1)}.")
    if out.any():
        assumptions.append(f"Already out: {branches_named(network, out)}.")
    only_hour = options.get("hour")
    if only_hour is not None and not 0 <= only_hour < len(contingencies):
        raise InputError(
            f"The storm has hours 0 to {len(contingencies) - 1}, and no hour {only_hour}."
        )
    return Outlook(
        grid_id=grid.grid_id,
        network=network,
        out=out,
        rules=rules,
        storm=storm,
        hours=[
            Hour(threat=of_hour, load_factor=float(factor * load_factor))
            for of_hour, factor in zip(contingencies, factors, strict=True)
        ],
        studied=range(len(contingencies)) if only_hour is None else [only_hour],
        assumptions=assumptions,
        warnings=warnings,
    )


def branches_named(network: Network, chosen: Bools) -> str:
    return named("branch", supply.ids_at(network.branches, chosen))


def checked_numbers(keyword: str, given: Mapping[Any, Any] | None) -> dict[str, float] | None:
    """Python callers may give numbers for ids."""
    try:
        numbers = {str(name): float(value) for name, value in dict(given or {}).items()}
    except (TypeError, ValueError, OverflowError):
        raise InputError(f'Give the {keyword} as a number for each id: {{"21": 0.1}}.') from None
    for name, number in numbers.items():
        require_finite(f"The {keyword} of {name}", number)
    return numbers or None


def trials_for(options: Mapping[str, Any], switch: str, *, otherwise: int) -> int | None:
    """How many storms to simulate, if `switch` asks for any."""
    if options.get(switch):
        require_whole("The number of trials", options.get("trials", otherwise), least=1)
        return int(options.get("trials", otherwise))
    if "trials" in options:
        raise InputError(
            f"Trials are simulated only for the option {switch.replace('_', '-')}. "
            "Turn that on, or leave the trials out."
        )
    return None


def _hourly_load(grid: GridData, hours: int, options: Mapping[str, Any]) -> tuple[Floats, str]:
    """The factor on the buses' loads in each hour, and a sentence on it."""
    first = grid.profile[0] if grid.profile else {}
    has_demand = first.get("demand_mw") is not None
    # Only a wind that follows the profile is known to start at the profile's hour 0.
    is_aligned = (
        "peak_ms" in options
        and options.get("storm_shape") != "bell"
        and first.get("wind_fraction") is not None
    )
    otherwise = "profile" if has_demand and is_aligned else "constant"
    if options.get("hourly_load", otherwise) == "constant":
        return np.ones(hours), f"{_STORED_LOAD} in every hour"
    if not has_demand or grid.network.buses.load_mw.sum() <= 0:
        raise InputError(
            f"Grid {grid.grid_id} has no demand profile, or no load to share it by. Keep the load "
            "constant, or load a profile by `gridward import grid-profiles`."
        )
    factors = supply.hourly_means(supply.profile_of(grid))
    repeats = ", and repeats" * (hours > len(factors))
    return np.resize(factors, hours), f"The load follows the grid's profile from its start{repeats}"


def _unused(network: Network, contingencies: Threat, out: Bools, rules: ScenarioRules) -> list[str]:
    given, down = contingencies.probability > 0, out | ~network.branches.in_service
    slight = given & ~down & (contingencies.probability <= rules.vulnerable_above)
    reasons = {
        "out already": given & down,
        f"not above {rules.vulnerable_above:g}, the threshold for vulnerable branches": slight,
    }
    return [
        f"The probability of {branches_named(network, chosen)} was not used: {reason}."
        for reason, chosen in reasons.items()
        if chosen.any()
    ]
