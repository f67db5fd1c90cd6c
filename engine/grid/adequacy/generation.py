"""Generation adequacy: the loss of load that the units would cause, were the network perfect."""

import math
from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.grid.adequacy.components import NEVER_FAILS, Components
from gridward.engine.grid.adequacy.load import LoadCycle
from gridward.engine.grid.network import Network
from gridward.engine.substation.adequacy import generation_adequacy

_MOST_LEVELS = 200_000


@dataclass(frozen=True, kw_only=True, eq=False)
class GenerationOnly:
    """Exact, by convolution."""

    loss_hours_per_year: float
    """LOLE."""
    energy_mwh_per_year: float
    """EENS."""
    capacity_mw: Floats
    """By unit, as it was counted."""
    rounded_to_mw: float | None
    """Set if capacities had to be rounded, to keep the table of their sums small."""


def generation_only(network: Network, components: Components, load: LoadCycle) -> GenerationOnly:
    capacity_mw = np.maximum(network.units.max_mw, 0) * network.units.in_service
    fails = components.of_unit != NEVER_FAILS
    rounded_to_mw = None
    if 2 ** int(fails.sum()) > _MOST_LEVELS and capacity_mw[fails].any():
        grain_mw = 10.0 ** math.ceil(math.log10(capacity_mw[fails].sum() / _MOST_LEVELS))
        rounded_mw = np.where(fails, np.round(capacity_mw / grain_mw) * grain_mw, capacity_mw)
        if np.abs(rounded_mw - capacity_mw).max() > 1e-9:
            capacity_mw, rounded_to_mw = rounded_mw, grain_mw
    exact = generation_adequacy(
        capacity_mw=np.append(capacity_mw[~fails].sum(), capacity_mw[fails]),
        unavailability=np.append(0, components.unavailability[components.of_unit[fails]]),
        load_mw=load.factors * max(network.buses.load_mw.sum(), 0),
        load_hours=np.full(len(load.factors), load.year_hours / len(load.factors)),
    )
    return GenerationOnly(
        loss_hours_per_year=exact.loss_of_load_hours,
        energy_mwh_per_year=max(exact.energy_not_served_mwh, 0.0),
        capacity_mw=capacity_mw,
        rounded_to_mw=rounded_to_mw,
    )
