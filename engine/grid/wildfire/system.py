"""The network near a fire, with the terms on which it is run."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.checks import (
    require_between,
    require_finite,
    require_not_negative,
    require_positive,
)
from gridward.engine.errors import InputError
from gridward.engine.grid.network import Network, Units
from gridward.engine.grid.wildfire.weather import FULL_SUN_W_M2


@dataclass(frozen=True, kw_only=True)
class Terms:
    """Prices and limits. Charges are shares of a store's energy."""

    value_of_lost_load_per_mwh: float = 1000.0
    """VoLL, at buses that have no cost of their own."""
    retail_price_per_mwh: float = 300.0
    min_charge: float = 0.1
    max_charge: float = 1.0
    final_charge: float = 0.3
    initial_charge: float = 0.5
    """Of stores that state none."""
    min_voltage_pu: float = 0.9
    max_voltage_pu: float = 1.1
    supply_voltage_pu: float = 1.0
    upstream_mw: float = 20.0
    """With the upstream grid, at each reference bus and in either direction."""
    upstream_mvar: float = 20.0
    unit_mvar_per_mw: float = 0.5
    """The reactive range of dispatchable units, in a grid that states it for none of them."""
    cut_in_ms: float = 4.0
    rated_wind_ms: float = 12.0
    cut_out_ms: float = 20.0

    def __post_init__(self) -> None:
        require_positive("The value of lost load", self.value_of_lost_load_per_mwh)
        require_not_negative("The retail price", self.retail_price_per_mwh)
        require_between("The highest charge", self.max_charge, 0, 1)
        require_between("The lowest charge", self.min_charge, 0, self.max_charge)
        require_between("The final charge", self.final_charge, 0, self.max_charge)
        require_between("The initial charge", self.initial_charge, 0, 1)
        require_between("The highest voltage", self.max_voltage_pu, 0.5, 2)
        require_between("The lowest voltage", self.min_voltage_pu, 0.1, self.max_voltage_pu)
        limits = self.min_voltage_pu, self.max_voltage_pu
        require_between("The supply's voltage", self.supply_voltage_pu, *limits)
        require_not_negative("The upstream limit in MW", self.upstream_mw)
        require_not_negative("The upstream limit in Mvar", self.upstream_mvar)
        require_not_negative("The units' Mvar per MW", self.unit_mvar_per_mw)
        require_finite("The cut-out wind speed", self.cut_out_ms)
        if not 0 <= self.cut_in_ms < self.rated_wind_ms <= self.cut_out_ms:
            raise InputError("The cut-in, rated and cut-out wind speeds must rise in that order.")


@dataclass(frozen=True, kw_only=True, eq=False)
class System:
    """Upstream power enters at the network's reference buses, if it has any."""

    network: Network
    branch: int
    """The index of the exposed branch."""
    terms: Terms

    def __post_init__(self) -> None:
        branches, name = self.network.branches, self.network.branches.ids[self.branch]
        if not branches.in_service[self.branch]:
            raise InputError(f"Branch {name} is out of service already. Choose another.")
        if branches.kind[self.branch] != "overhead":
            raise InputError(
                f"Branch {name} is a {branches.kind[self.branch]}, and the fire heats only "
                "overhead conductors. Choose an overhead line."
            )
        if not self.voltage_kv > 0:
            raise InputError(
                f"The current in branch {name} is unknown, as its buses have no voltage in kV. "
                "Give the line's voltage."
            )
        for place, store in enumerate(self.stores):
            self._check_store(store, self.initial_charge[place])

    def _check_store(self, store: int, initial: float) -> None:
        units, terms = self.units, self.terms
        name = f"store {units.ids[store]}"
        if not (units.energy_mwh[store] > 0 and 0 < units.efficiency[store] <= 1):
            raise InputError(
                f"The {name} needs an energy_mwh above 0, and an efficiency above 0 and at most 1."
            )
        if not terms.min_charge <= initial <= terms.max_charge:
            raise InputError(
                f"The {name} starts {initial:.0%} full, outside its limits of "
                f"{terms.min_charge:.0%} to {terms.max_charge:.0%}. Widen the limits on the charge."
            )

    @property
    def voltage_kv(self) -> float:
        branches = self.network.branches
        ends = [branches.from_bus[self.branch], branches.to_bus[self.branch]]
        return float(np.fmin.reduce(self.network.buses.voltage_kv[ends]))

    @property
    def amperes_per_mva(self) -> float:
        return float(1000 / (np.sqrt(3) * self.voltage_kv))

    @property
    def opened(self) -> Bools:
        """The mask of the exposed branch."""
        return np.isin(np.arange(len(self.network.branches)), self.branch)

    @property
    def lacks_reactive_limits(self) -> bool:
        units, plants = self.network.units, self.plants
        return bool(len(plants)) and not (units.max_mvar[plants] - units.min_mvar[plants]).any()

    @cached_property
    def units(self) -> Units:
        units = self.network.units
        if not self.lacks_reactive_limits:
            return units
        most, least = units.max_mvar.copy(), units.min_mvar.copy()
        most[self.plants] = self.terms.unit_mvar_per_mw * units.max_mw[self.plants]
        least[self.plants] = -most[self.plants]
        return replace(units, max_mvar=most, min_mvar=least)

    def _of_kind(self, *kinds: str) -> Ints:
        units = self.network.units
        return np.flatnonzero(np.isin(units.kind, kinds) & units.in_service)

    @cached_property
    def plants(self) -> Ints:
        """The units that are switched on and off."""
        return self._of_kind("dispatchable")

    @cached_property
    def stores(self) -> Ints:
        return self._of_kind("storage")

    @cached_property
    def renewables(self) -> Ints:
        return self._of_kind("wind", "solar")

    @cached_property
    def reactive_units(self) -> Ints:
        return np.concatenate([self.plants, self.stores])

    @cached_property
    def supplies(self) -> Ints:
        return np.flatnonzero(self.network.buses.is_reference)

    @cached_property
    def loads(self) -> Ints:
        buses = self.network.buses
        return np.flatnonzero((buses.load_mw != 0) | (buses.load_mvar != 0))

    @property
    def demand_mw(self) -> Floats:
        """By bus. A negative load is generation, which is curtailed at no cost."""
        return np.maximum(0, self.network.buses.load_mw)

    @property
    def value_of_lost_load_per_mwh(self) -> Floats:
        own = self.network.buses.value_of_lost_load_per_mwh
        return np.where(np.isnan(own), self.terms.value_of_lost_load_per_mwh, own)

    @property
    def initial_charge(self) -> Floats:
        own = self.units.initial_charge[self.stores]
        return np.where(np.isnan(own), self.terms.initial_charge, own)

    def renewable_mw(self, *, wind_ms: Floats, irradiance_w_m2: Floats) -> Floats:
        """What the weather offers, by [step, renewable unit]."""
        terms = self.terms
        wind = np.interp(wind_ms, [terms.cut_in_ms, terms.rated_wind_ms], [0, 1])
        wind[wind_ms > terms.cut_out_ms] = 0
        sun = np.minimum(1, irradiance_w_m2 / FULL_SUN_W_M2)
        is_wind = np.array(self.units.kind, dtype=str)[self.renewables] == "wind"
        return np.where(is_wind, wind[:, None], sun[:, None]) * self.units.max_mw[self.renewables]
