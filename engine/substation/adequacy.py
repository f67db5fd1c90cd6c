"""Whether generating units, each out now and then, can meet a load."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.reliability import checks

_KW_PER_MW = 1000
_MOST_LEVELS = 3_000_000


@dataclass(frozen=True, kw_only=True, eq=False)
class Adequacy:
    """Expectations over the period that the load covers."""

    loss_of_load_hours: float
    """Loss of load expectation (LOLE)."""
    energy_not_served_mwh: float
    """Expected energy not served (EENS)."""
    unit_energy_mwh: Floats
    """What each unit produces when they are loaded in the order given."""
    outage_mw: Floats
    outage_probability: Floats
    """The capacity outage probability table (COPT): the chance that exactly `outage_mw` is out."""


def generation_adequacy(
    *,
    capacity_mw: ArrayLike,
    unavailability: ArrayLike,
    load_mw: ArrayLike,
    load_hours: ArrayLike | None = None,
) -> Adequacy:
    """LOLE and EENS by exact convolution. Each load lasts `load_hours`, by default one hour.

    A unit's `unavailability` is its forced outage rate (FOR).

    >>> units = {"capacity_mw": [50, 50], "unavailability": [0.02, 0.02]}
    >>> round(generation_adequacy(**units, load_mw=70, load_hours=1000).loss_of_load_hours, 3)
    39.6
    """
    capacity = checks.amounts("capacity_mw", capacity_mw)
    chance_out = checks.amounts("unavailability", unavailability)
    load = checks.amounts("load_mw", load_mw)
    hours = np.ones(len(load)) if load_hours is None else checks.amounts("load_hours", load_hours)
    checks.same_length(capacity_mw=capacity, unavailability=chance_out)
    checks.same_length(load_mw=load, load_hours=hours)
    if (chance_out > 1).any():
        raise InputError("unavailability is a probability and cannot exceed 1: give 0.02 for 2%.")

    # Whole kilowatts, so that equal levels merge and a load equal to the capacity is met.
    available_kw, probability = np.zeros(1), np.ones(1)
    load_kw = np.round(load * _KW_PER_MW, 6)
    loss_hours, unserved = float(hours[load > 0].sum()), [float(load @ hours)]
    for unit_kw, out in zip(np.round(capacity * _KW_PER_MW), chance_out, strict=True):
        available_kw, level = np.unique(
            np.append(available_kw, available_kw + unit_kw), return_inverse=True
        )
        if len(available_kw) > _MOST_LEVELS:
            raise InputError("The units make too many capacity levels. Round them to 0.1 MW.")
        chances = np.append(probability * out, probability * (1 - out))
        probability = np.bincount(level, chances).astype(np.float64)
        short = np.searchsorted(available_kw, load_kw)
        chance_short = np.append(0, np.cumsum(probability))[short]
        served_kw = np.append(0, np.cumsum(probability * available_kw))[short]
        loss_hours = float(hours @ chance_short)
        unserved.append(float(hours @ (load_kw * chance_short - served_kw)) / _KW_PER_MW)
    return Adequacy(
        loss_of_load_hours=loss_hours,
        energy_not_served_mwh=unserved[-1],
        unit_energy_mwh=-np.diff(unserved),
        outage_mw=(available_kw[-1] - available_kw[::-1]) / _KW_PER_MW,
        outage_probability=probability[::-1],
    )
