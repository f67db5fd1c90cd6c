"""The generating units as the commitment sees them, and what a schedule lets each one do.

A schedule is a Bools array by hour and unit.
"""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.grid.network import Units


@dataclass(frozen=True, kw_only=True, eq=False)
class InitialState:
    """The units in the hour before the first."""

    on: Bools
    hours: Floats | None = None
    """How long each has been on, or off. By default, long enough to switch at once."""
    output_mw: Floats | None = None
    """NaN, the default, puts no ramp limit on the first hour."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Plant:
    """Every array is by unit."""

    bus: Ints
    min_mw: Floats
    max_mw: Floats
    cost_per_mwh: Floats
    start_cost: Floats
    stop_cost: Floats
    ramp_up_mw: Floats
    ramp_down_mw: Floats
    start_mw: Floats
    """The most in the first hour of a run."""
    stop_mw: Floats
    """The most in its last hour."""
    min_up_hours: Ints
    min_down_hours: Ints
    was_on: Floats
    """1 or 0, or NaN if the first hour is free."""
    was_mw: Floats
    held_hours: Floats
    """For how many hours the unit must stay as it was."""

    @classmethod
    def of(
        cls,
        units: Units,
        initial: InitialState | None,
        *,
        start_ramp_factor: float,
        intermittent_share: float,
    ) -> Self:
        is_switched = units.in_service & (units.kind == np.array("dispatchable"))
        is_renewable = units.in_service & np.isin(units.kind, ("wind", "solar"))
        most = units.max_mw * (is_switched + intermittent_share * is_renewable)
        _check(units, is_switched)
        least = np.maximum(units.min_mw, 0) * is_switched
        up, down = (
            np.where(is_switched, np.minimum(ramp, most), most)
            for ramp in (units.ramp_up_mw_per_hour, units.ramp_down_mw_per_hour)
        )
        # A unit that could not reach its minimum in one hour would never start.
        start, stop = (
            np.where(is_switched, np.clip(start_ramp_factor * ramp, least, most), most)
            for ramp in (
                np.minimum(units.ramp_up_mw_per_hour, 1e12),
                np.minimum(units.ramp_down_mw_per_hour, 1e12),
            )
        )
        min_up, min_down = (
            np.maximum(np.ceil(hours * is_switched), 1).astype(np.int64)
            for hours in (units.min_up_hours, units.min_down_hours)
        )
        was_on, was_mw, held = (np.full(len(units), value) for value in (np.nan, np.nan, 0.0))
        if initial is not None:
            hours, output = _checked_state(units, initial, is_switched)
            was_on = np.where(is_switched, initial.on, np.nan)
            was_mw = np.where(was_on == 1, output, np.nan)
            pending = np.ceil(np.where(initial.on, min_up, min_down) - hours)
            excess = np.nan_to_num(was_mw - stop)
            with np.errstate(divide="ignore", invalid="ignore"):
                winding_down = np.where(excess > 0, np.ceil(excess / down - 1e-9), 0)
            held = np.maximum(pending, winding_down) * is_switched
        return cls(
            bus=units.bus,
            min_mw=least,
            max_mw=most,
            cost_per_mwh=units.cost_per_mwh,
            start_cost=units.start_cost * is_switched,
            stop_cost=units.stop_cost * is_switched,
            ramp_up_mw=up,
            ramp_down_mw=down,
            start_mw=start,
            stop_mw=stop,
            min_up_hours=min_up,
            min_down_hours=min_down,
            was_on=was_on,
            was_mw=was_mw,
            held_hours=held,
        )

    def __len__(self) -> int:
        return len(self.bus)

    def some(self, units: Ints) -> Self:
        return type(self)(**{each.name: getattr(self, each.name)[units] for each in fields(self)})

    @cached_property
    def is_slow(self) -> Bools:
        """Whether a ramp limit can tie one hour's output to the next."""
        return np.minimum(self.ramp_up_mw, self.ramp_down_mw) < self.max_mw - self.min_mw

    @cached_property
    def is_nimble(self) -> Bools:
        """Whether the unit has its whole range in every hour that it is on."""
        return ~self.is_slow & (np.minimum(self.start_mw, self.stop_mw) >= self.max_mw)

    def most_on(self, hours: int) -> Bools:
        """The schedule with every unit on as soon as it may be."""
        is_held = np.arange(hours)[:, None] < self.held_hours
        return np.asarray(~(is_held & (self.was_on == 0)) & (self.max_mw > 0))

    def least_on(self, hours: int) -> Bools:
        """Units that must be on, and those that lose nothing by idling at no output."""
        is_held = np.arange(hours)[:, None] < self.held_hours
        never_hampered = self.is_nimble | (
            (self.start_mw <= self.ramp_up_mw) & (self.stop_mw <= self.ramp_down_mw)
        )
        idles = (self.min_mw == 0) & never_hampered & ((self.was_on != 0) | (self.start_cost == 0))
        return np.asarray(self.most_on(hours) & (idles | (is_held & (self.was_on == 1))))

    def switches(self, on: Bools) -> tuple[Bools, Bools]:
        """Starts and stops, by hour and unit."""
        before = np.vstack([np.where(np.isnan(self.was_on), on[0], self.was_on == 1), on[:-1]])
        return on & ~before, before & ~on

    def switching_costs(self, on: Bools) -> tuple[float, float]:
        starts, stops = self.switches(on)
        return float((starts @ self.start_cost).sum()), float((stops @ self.stop_cost).sum())

    def limits_mw(self, on: Bools) -> tuple[Floats, Floats]:
        """The least and most that each unit may give in each hour, taken by itself."""
        starts, stops = self.switches(on)
        low = on * self.min_mw
        high = on * np.where(starts, self.start_mw, self.max_mw)
        high[:-1] = np.where(stops[1:], np.minimum(high[:-1], self.stop_mw), high[:-1])
        low[0] = np.fmax(low[0], (self.was_mw - self.ramp_down_mw) * on[0])
        high[0] = np.fmin(high[0], self.was_mw + self.ramp_up_mw)
        return low, np.maximum(low, high)

    def ranges_mw(self, on: Bools) -> tuple[Floats, Floats]:
        """Those limits, narrowed to what the ramps let a unit reach."""
        low, high = self.limits_mw(on)
        runs = on[1:] & on[:-1]
        for hour, running in enumerate(runs):
            low[hour + 1] = np.maximum(low[hour + 1], (low[hour] - self.ramp_down_mw) * running)
            reach = np.where(running, high[hour] + self.ramp_up_mw, np.inf)
            high[hour + 1] = np.minimum(high[hour + 1], reach)
        for hour in reversed(range(len(runs))):
            reach = np.where(runs[hour], high[hour + 1] + self.ramp_down_mw, np.inf)
            high[hour] = np.minimum(high[hour], reach)
        return low, np.maximum(low, high)

    def groups(self) -> list[Ints]:
        """Nimble units that are alike in every way, of which only the number on matters."""
        members: dict[object, list[int]] = {}
        traits = np.column_stack(
            [getattr(self, each.name) for each in fields(self) if each.name != "was_mw"]
        )
        for unit, own in enumerate(np.nan_to_num(traits, nan=-1.0)):
            members.setdefault(tuple(own) if self.is_nimble[unit] else unit, []).append(unit)
        return [np.array(units) for units in members.values()]


def shared_out(counts: Ints, groups: list[Ints]) -> Bools:
    """A schedule with these numbers on, by hour and group. The longest in a state leave it first.

    So a unit switches within its minimum time only if the group's numbers break theirs.
    """
    on = np.zeros((len(counts), sum(map(len, groups))), dtype=bool)
    for units, wanted in zip(groups, counts.T, strict=True):
        steps = np.diff(wanted, prepend=0)
        stopped = np.maximum(-steps, 0).cumsum()
        on[:, units] = (np.arange(len(units)) - stopped[:, None]) % len(units) < wanted[:, None]
    return on


def _check(units: Units, is_switched: Bools) -> None:
    faults = {
        "a finite maximum output of 0 or more": ~np.isfinite(units.max_mw) | (units.max_mw < 0),
        "a minimum output no higher than its maximum": is_switched & (units.min_mw > units.max_mw),
        "start and stop costs of 0 or more": np.minimum(units.start_cost, units.stop_cost) < 0,
        "ramp limits of 0 or more": (
            np.minimum(units.ramp_up_mw_per_hour, units.ramp_down_mw_per_hour) < 0
        ),
    }
    for need, is_wrong in faults.items():
        if is_wrong.any():
            raise InputError(f"Unit {units.ids[is_wrong.argmax()]} needs {need}.")


def _checked_state(units: Units, state: InitialState, is_switched: Bools) -> tuple[Floats, Floats]:
    hours = np.full(len(units), np.inf) if state.hours is None else state.hours
    output = np.full(len(units), np.nan) if state.output_mw is None else state.output_mw
    if not len(state.on) == len(hours) == len(output) == len(units):
        raise InputError(f"The initial state needs one value for each of the {len(units)} units.")
    for unit in np.flatnonzero(is_switched):
        name, low, high = units.ids[unit], max(units.min_mw[unit], 0), units.max_mw[unit]
        if not hours[unit] >= 0:
            raise InputError(
                f"Unit {name} has been in its state {hours[unit]:g} h. Give 0 or more."
            )
        if not state.on[unit] and output[unit] > 0:
            raise InputError(
                f"Unit {name} gives {output[unit]:g} MW at the start, but is not among the units "
                "that are on. Add it to them, or leave its output out."
            )
        if state.on[unit] and (output[unit] < low or output[unit] > high):
            raise InputError(
                f"Unit {name} is on at the start with {output[unit]:g} MW. "
                f"Give an output within its limits, {low:g} to {high:g} MW."
            )
    return hours, output
