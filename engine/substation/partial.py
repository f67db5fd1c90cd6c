"""Partial loss of continuity: contingencies that leave a load connected but short of capacity."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.reliability import checks
from gridward.engine.substation.capacity import fair_levels
from gridward.engine.substation.events import ContingencyModel, Event
from gridward.engine.substation.network import group_of, members

_TOLERANCE = 1e-7


class Shortages:
    """Finds partial losses from N-1, N-2 and common-mode contingencies."""

    def __init__(self, model: ContingencyModel, load_curve: ArrayLike) -> None:
        self._model, self._network = model, model.network
        parts = self._network.parts
        curve = checks.amounts("load_curve", load_curve)
        loads = self._network.of_kind("load")
        unsized = self._network.ids(group_of(i for i in members(loads) if parts[i].load_mw is None))
        needs = [
            need
            for need, lacking in (
                ("a load_curve with a value above zero", not curve.any()),
                (f"load_mw for {', '.join(unsized)}", unsized),
                ("capacity_mw on a component", all(part.capacity_mw is None for part in parts)),
            )
            if lacking
        ]
        if needs:
            raise InputError(f"Partial loss needs {' and '.join(needs)}.")
        self._curve = curve / curve.mean()
        self._demand_mw = {i: mw for i in members(loads) if (mw := parts[i].load_mw)}
        self._states: dict[int, tuple[dict[int, float], int]] = {}

        # Losing a component that carries nothing changes nothing, which rules out most pairs.
        ever_out = model.ever_out()
        singles = [1 << index for index in members(self._state(0)[1] & ever_out)]
        pairs = {out | 1 << i for out in singles for i in members(self._state(out)[1] & ever_out)}
        self._groups = [*singles, *pairs]

    def short_when_intact(self, load: int) -> bool:
        return load in self._demand_mw and bool(self._shortage(load, 0)[0] > 0)

    def events(self, load: int) -> Iterator[Event]:
        if load not in self._demand_mw:
            return
        for out in self._groups:
            if not self._network.path(load, out, switched=True):
                continue
            added = self._shortage(load, out) - self._shortage(load, 0)
            if out.bit_count() == 2:  # Each component's own event already covers its part.
                for index in members(out):
                    alone = self._shortage(load, 1 << index) - self._shortage(load, 0)
                    added -= np.maximum(alone, 0)  # Cutting off a rival load is no credit.
            for way in self._model.ways_out(out):
                yield from self._event(load, out, added, way)
        for mode in self._model.common_modes:
            out = group_of(self._network.index[id_] for id_ in mode.components)
            if self._network.path(load, out, switched=True):
                added = self._shortage(load, out) - self._shortage(load, 0)
                description = f"{mode.id} takes out {' and '.join(self._network.ids(out))}"
                way = ("M", description, mode.events_per_year, mode.duration_hours)
                yield from self._event(load, out, added, way)

    def _event(
        self, load: int, out: int, added: Floats, way: tuple[str, str, float, float]
    ) -> Iterator[Event]:
        category, description, rate, hours = way
        chance, shortfall = added
        if shortfall <= _TOLERANCE:
            return
        if chance <= _TOLERANCE:  # It deepens a shortage that other events already count.
            chance = self._shortage(load, out)[0]
        yield Event(
            category=category,
            components=self._network.ids(out),
            description=description,
            per_year=rate * float(chance),
            duration_hours=hours,
            load_lost_mw=self._demand_mw[load] * float(shortfall / chance),
        )

    def _shortage(self, load: int, out: int) -> Floats:
        """The chance that the load exceeds what it can get, and the mean excess per unit."""
        excess = np.maximum(self._curve - self._state(out)[0][load], 0)
        return np.array([(excess > _TOLERANCE).mean(), excess.mean()])

    def _state(self, out: int) -> tuple[dict[int, float], int]:
        """The loads' levels, and the components in use, under the best way of switching."""
        if out not in self._states:
            peak, plans = float(self._curve.max()), []
            for left_open in dict.fromkeys([self._network.open, *self._network.switching_plans()]):
                plans.append(
                    fair_levels(self._network, self._demand_mw, blocked=out | left_open, peak=peak)
                )
                if all(level == peak for level in plans[-1][0].values()):
                    break
            self._states[out] = max(
                plans, key=lambda plan: sum(plan[0][i] * mw for i, mw in self._demand_mw.items())
            )
        return self._states[out]
