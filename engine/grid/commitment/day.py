"""The day to be planned: network, demand, prices of failure and the rules of operation."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import pi

import numpy as np

from gridward.engine.arrays import Bools, Floats
from gridward.engine.checks import require_between, require_not_negative, require_positive
from gridward.engine.errors import InputError
from gridward.engine.grid.commitment.plant import InitialState, Plant
from gridward.engine.grid.network import Network


@dataclass(frozen=True, kw_only=True)
class OperatingRules:
    """The value of lost load is Trakas's (2018). The other defaults are stand-ins."""

    value_of_lost_load_per_mwh: float = 5000.0
    """VoLL, at buses that have no value of their own."""
    spill_cost_per_mwh: float | None = None
    """Of output that a unit must give and no load can take. By default, as lost load."""
    reserve_share: float = 0.12
    is_reserve_firm: bool = True
    """If not, an hour for whose reserve the plant is too small just has all of it on."""
    start_ramp_factor: float = 1.0
    """A run's first and last hours are limited to this many hourly ramps."""
    angle_limit_rad: float = pi
    intermittent_share: float = 0.0
    """The part of wind and solar units' rating that can be relied on."""

    def __post_init__(self) -> None:
        require_positive("The value of lost load", self.value_of_lost_load_per_mwh)
        require_not_negative("The cost of spilled energy", self.spill_cost_per_mwh or 0.0)
        require_not_negative("The reserve share", self.reserve_share)
        require_positive("The start ramp factor", self.start_ramp_factor)
        require_positive("The angle limit", self.angle_limit_rad)
        require_between("The intermittent share", self.intermittent_share, 0, 1)


class Day:
    """Hours count from 0. Making one checks that some schedule meets demand and reserve."""

    def __init__(
        self,
        network: Network,
        demand_mw: Floats,
        rules: OperatingRules | None = None,
        initial: InitialState | None = None,
    ) -> None:
        self.network, self.rules = network, rules or OperatingRules()
        self.demand_mw = np.asarray(demand_mw, dtype=float)
        self.hours = len(self.demand_mw)
        if not (self.demand_mw.any() and (self.demand_mw >= 0).all()):
            raise InputError("Give a demand of 0 MW or more for each hour, and above 0 for one.")
        buses, price = network.buses, self.rules.value_of_lost_load_per_mwh
        if not buses.load_mw.sum() > 0:
            raise InputError("The grid's buses have no load, so there is nothing to schedule for.")
        self.load_mw: Floats = np.outer(self.demand_mw, buses.load_mw / buses.load_mw.sum())
        self.value_of_lost_load_per_mwh: Floats = np.nan_to_num(
            buses.value_of_lost_load_per_mwh, nan=price
        )
        spill = self.rules.spill_cost_per_mwh
        self.spill_cost_per_mwh = price if spill is None else spill
        self.plant = Plant.of(
            network.units,
            initial,
            start_ramp_factor=self.rules.start_ramp_factor,
            intermittent_share=self.rules.intermittent_share,
        )
        self.needed_mw: Floats = self.demand_mw * (1 + self.rules.reserve_share)
        if not self.rules.is_reserve_firm:
            most_mw = np.maximum(self.demand_mw, self.plant.max_mw.sum())
            self.needed_mw = np.minimum(self.needed_mw, most_mw)
        self._require_capacity(self.plant.most_on(self.hours))

    def least_conceivable_cost(self) -> float:
        """The merit order's cost with no network and no commitment, by its best clearing price."""
        cost, sheddable = self.plant.cost_per_mwh, np.maximum(self.load_mw, 0)
        prices = np.maximum(
            np.r_[0, cost, self.value_of_lost_load_per_mwh], -self.spill_cost_per_mwh
        )
        prices = np.unique(prices)[:, None]
        values = (
            prices * self.demand_mw
            + (np.minimum(cost - prices, 0) @ self.plant.max_mw)[:, None]
            + np.minimum(self.value_of_lost_load_per_mwh - prices, 0) @ sheddable.T
        )
        return float(values.max(axis=0).sum())

    def _require_capacity(self, most_on: Bools) -> None:
        capacity, whole = most_on @ self.plant.max_mw, float(self.plant.max_mw.sum())
        is_plant_short = self.needed_mw.max() > whole + 1e-6
        shortfall = self.needed_mw - (whole if is_plant_short else capacity)
        hour = int(shortfall.argmax())
        if shortfall[hour] <= 1e-6:
            return
        demand = self.demand_mw[hour]
        share = self.needed_mw[hour] / demand - 1
        needs = f"Hour {hour} needs {self.needed_mw[hour]:,.6g} MW of plant"
        if share:
            needs += f" ({demand:,.6g} MW of demand and {100 * share:.4g}% reserve)"
        if not is_plant_short:
            held = np.flatnonzero(~most_on[hour] & (self.plant.max_mw > 0))
            names = ", ".join(self.network.units.ids[unit] for unit in held[:8])
            raise InputError(
                f"{needs}, but only {capacity[hour]:,.6g} MW may be on: the initial state leaves "
                f"unit{'s' * (len(held) > 1)} {names}{' and more' * (len(held) > 8)} within the "
                "minimum down time. Check the hours in state, or lower the reserve or the demand."
            )
        way_out = "Lower the demand, or add units."
        if demand <= whole:
            most_share = np.floor((whole / demand - 1) * 1000) / 1000
            way_out = f"Lower the reserve share to {most_share:g} or less, or lower the demand."
        raise InputError(
            f"{needs}, but the usable units have {whole:,.6g} MW in all. {way_out}"
            + "".join(self._uncounted_supply())
        )

    def _uncounted_supply(self) -> Iterator[str]:
        units, buses = self.network.units, self.network.buses
        varies = units.in_service & np.isin(units.kind, ("wind", "solar"))
        references = np.flatnonzero(buses.is_reference)
        if len(references) and references[0] not in units.bus:
            yield (
                f" If the grid is fed at its reference bus, {buses.ids[references[0]]}, give the "
                "upstream power that it can buy there."
            )
        if (unused_mw := (units.max_mw - self.plant.max_mw)[varies].sum()) > 0:
            yield (
                f" Wind and solar units have another {unused_mw:,.6g} MW: the intermittent share "
                "says how much of their capacity to rely on."
            )
