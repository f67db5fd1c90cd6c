"""From a stored grid and the user's choices to the day that units are committed for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gridward.app.core.options import only
from gridward.app.core.options.grid_wind import GridWindOptions, StormChoiceOptions
from gridward.app.core.options.weather import WindOptions
from gridward.app.core.results import Inputs
from gridward.app.inputs.grid.exposure import GridExposure, read_exposure, without_wind
from gridward.app.inputs.grid.networks import GridData, read_grid
from gridward.app.inputs.grid.supply import fed_from_upstream, marked, split_ids
from gridward.app.inputs.grid.winds import checked_hours
from gridward.engine.arrays import Floats, Ints
from gridward.engine.checks import (
    require_between,
    require_not_negative,
    require_positive,
    require_whole,
)
from gridward.engine.errors import InputError
from gridward.engine.grid.commitment import InitialState
from gridward.engine.grid.network import Network, Units
from gridward.engine.grid.winds import WindSeries

UNEXPOSED_PROBABILITY = 0.001
_DAY_HOURS = 24
_STAND_IN_PRICE_PER_MWH = 60.0
_TIMED = re.compile(r"(.+)@(\d+)(?:-(\d+))?")


@dataclass(frozen=True, kw_only=True, eq=False)
class Forecast:
    """What the grid faces, by hour and then by branch."""

    grid: GridData
    """With the branches that are already out, the stop cost and the supply from upstream."""
    storm: GridExposure | None
    probability: Floats
    fails_with: Ints
    has_background: bool
    demand_mw: Floats
    demand_origin: str
    warnings: list[str]


def read_storm(
    inputs: Inputs, name: str, probability: Mapping[str, float] | None, options: Mapping[str, Any]
) -> tuple[GridData, GridExposure | None]:
    grid = read_grid(inputs, name)
    grid = _fed(replace(grid, network=_as_it_stands(grid.network, options)), options)
    if probability:
        if strays := sorted(
            only(GridWindOptions, options).keys() - WindOptions.model_fields.keys()
        ):
            raise InputError(
                f"The option {strays[0].replace('_', ' ')} describes a storm. With probabilities "
                "given, there is none: leave out one or the other."
            )
        return without_wind(grid, options), None
    if not only(StormChoiceOptions, options):
        raise InputError(
            "Say what the schedule must withstand: a storm, by its peak wind, its name or a period "
            "of the stored weather; or else some branches' hourly probabilities of failing."
        )
    if "horizon_hours" in options:
        raise InputError("A storm is planned for as long as it lasts. Leave the horizon out.")
    return grid, read_exposure(inputs, grid, options)


def forecast_of(
    grid: GridData,
    storm: GridExposure | None,
    given: Mapping[str, float] | None,
    options: Mapping[str, Any],
) -> Forecast:
    branches = grid.network.branches
    background = options.get("unexposed_probability", UNEXPOSED_PROBABILITY)
    require_between("The background probability", background, 0, 1)
    fails_with = np.arange(len(branches))
    if storm:
        probability, is_covered = storm.chances().branch, storm.exposed
        for branch, line_id in enumerate(storm.stored_lines):
            if line_id is not None and storm.exposed[branch]:
                leader = fails_with[branch] = storm.stored_lines.index(line_id)
                probability[:, leader] = probability[:, [leader, branch]].max(axis=1)
    else:
        hours = options.get("horizon_hours", len(options.get("demand_mw", ())) or _DAY_HOURS)
        require_whole("The horizon in hours", hours, least=1)
        probability = _given_chances(grid.network, given or {}, checked_hours(hours))
        is_covered = np.isfinite(probability).sum(axis=0) > 0
    demand_mw, origin = _demand_mw(grid, len(probability), options)
    warnings = []
    if storm and storm.start_time and "profile" in origin and "profile_start_hour" not in options:
        warnings.append(
            f"The storm starts at {storm.start_time:%H:%M} UTC, which was taken as hour 0 of the "
            "demand profile. If it is not, give the profile's start hour."
        )
    factor = options.get("load_factor", 1.0)
    require_positive("The load factor", factor)
    return Forecast(
        grid=grid,
        storm=storm,
        probability=np.where(is_covered, np.nan_to_num(probability), background)
        * branches.in_service,
        fails_with=fails_with,
        has_background=bool(background and (branches.in_service & ~is_covered).any()),
        demand_mw=factor * demand_mw,
        demand_origin=origin + f", times {factor:g}" * (factor != 1),
        warnings=warnings,
    )


def initial_state(units: Units, options: Mapping[str, Any]) -> InitialState | None:
    if not (listed := options.get("on_at_start")):
        if options.get("hours_in_state") or options.get("output_at_start"):
            raise InputError(
                "Hours in state and outputs at the start belong to an initial state. Say which "
                "units are on at the start too."
            )
        return None
    names = split_ids(listed, units.ids)
    if names in (["all"], ["none"]) and names[0] not in units.ids:
        names = list(units.ids) if names == ["all"] else []

    def by_unit(option: str, otherwise: float) -> Floats:
        values, given = np.full(len(units), otherwise), options.get(option, {})
        values[units.indices(given)] = list(given.values())
        return values

    return InitialState(
        on=units.mask(names),
        hours=by_unit("hours_in_state", np.inf),
        output_mw=by_unit("output_at_start", np.nan),
    )


def _as_it_stands(network: Network, options: Mapping[str, Any]) -> Network:
    branches, units = network.branches, network.units
    out = marked(branches, options.get("out", []))
    stop_cost = options.get("stop_cost", 0.0)
    return replace(
        network,
        branches=replace(branches, in_service=branches.in_service & ~out),
        units=replace(units, stop_cost=np.where(units.stop_cost > 0, units.stop_cost, stop_cost)),
    )


def _fed(grid: GridData, options: Mapping[str, Any]) -> GridData:
    if "price_per_mwh" in options and "upstream_mw" not in options:
        raise InputError("The price is that of power from upstream. Give the upstream power too.")
    prices = [row["price_per_mwh"] for row in grid.profile if row["price_per_mwh"] is not None]
    price, origin = _STAND_IN_PRICE_PER_MWH, " (a stand-in)"
    if "price_per_mwh" in options:
        price, origin = options["price_per_mwh"], ""
    elif prices:
        price, origin = float(np.mean(prices)), " (the mean of the grid's profile)"
    require_not_negative("The price of power from upstream", price)
    fed = fed_from_upstream(grid.network, options.get("upstream_mw"), price_per_mwh=price)
    terms = f"It costs {price:,.4g} a MWh{origin} and counts towards the reserve. Nothing is sold."
    return replace(
        grid,
        network=fed.network,
        warnings=[*fed.warnings, *grid.warnings],
        assumptions=[*(f"{bought} {terms}" for bought in fed.assumptions), *grid.assumptions],
    )


def _given_chances(network: Network, given: Mapping[str, float], hours: int) -> Floats:
    """Keys are ID, ID@HOUR or ID@FIRST-LAST, and the narrowest one counts. NaN is not given."""
    spans = []
    for key, chance in given.items():
        name, first, last = key, 0, hours - 1
        if key not in network.branches.ids and (timed := _TIMED.fullmatch(key)):
            name, first, last = timed[1], int(timed[2]), int(timed[3] or timed[2])
        if not first <= last < hours:
            raise InputError(
                f'"{key}" is not a span of the plan\'s hours, 0 to {hours - 1}. Change it, or give '
                "a longer horizon."
            )
        require_between(f"The probability of {key}", chance, 0, 1)
        spans.append((first - last, first, last, network.branches.indices([name])[0], chance))
    chances = np.full((hours, len(network.branches)), np.nan)
    for _, first, last, branch, chance in sorted(spans):
        chances[first : last + 1, branch] = chance
    return chances


def _demand_mw(grid: GridData, hours: int, options: Mapping[str, Any]) -> tuple[Floats, str]:
    """The whole grid's demand by hour, and where it comes from."""
    if given := options.get("demand_mw"):
        if options.keys() & {"hourly_load", "profile_start_hour"}:
            raise InputError("The demand is given, so leave out the choices about the profile.")
        if len(given) != hours:
            raise InputError(
                f"The plan covers {hours} h, but the demand is given for {len(given)}. "
                "Give one figure for each hour."
            )
        return np.array(given, dtype=float), "as given"
    has_profile = bool(grid.profile) and grid.profile[0]["demand_mw"] is not None
    is_wanted = has_profile or "profile_start_hour" in options
    if options.get("hourly_load", "profile" if is_wanted else "constant") == "constant":
        if "profile_start_hour" in options:
            raise InputError("A constant load has no start hour. Leave out one or the other.")
        stored_mw = grid.network.buses.load_mw.sum()
        return np.full(hours, stored_mw), "the stored load in every hour, as a stand-in"
    if not has_profile:
        raise InputError(
            f"Grid {grid.grid_id} has no demand profile. Give the demand for each hour, keep the "
            "load constant, or load a profile by `gridward import grid-profiles`."
        )
    steps = np.array([(row["hour"], row["demand_mw"]) for row in grid.profile]).T
    series = WindSeries(hour=steps[0], speed_ms=steps[1])
    first = options.get("profile_start_hour", 0)
    require_between("The profile's start hour", first, 0, series.hours - 1)
    origin = f"the grid's profile from its hour {first}"
    origin += ", each hour at its highest" * (len(grid.profile) > series.hours)
    origin += ", starting again at its end" * (first + hours > series.hours)
    return np.resize(np.roll(series.hourly_ms(series.hours), -first), hours), origin
