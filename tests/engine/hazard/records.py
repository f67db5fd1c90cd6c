"""Daily records whose sites share a known part of their storms."""

import numpy as np

from gridward.engine.hazard.shared_storms import SiteRecord
from gridward.engine.weather import Gumbel

GUMBEL = Gumbel(loc_ms=22, scale_ms=2)


def daily_levels(*, sites, common, years=60, seed=0):
    """By site and day. Each site's yearly maximum is a standard Gumbel."""
    draws = np.random.default_rng(seed).gumbel(-np.log(365), size=(sites + 1, 365 * years))
    with np.errstate(divide="ignore"):
        return np.maximum(draws[0] + np.log(common), draws[1:] + np.log(1 - common))


def record_of(level, *, start="1960-01-01", **weather):
    time = (np.datetime64(start) + np.arange(len(level))).astype("datetime64[s]")
    return SiteRecord.of(time, GUMBEL.loc_ms + GUMBEL.scale_ms * level, GUMBEL, **weather)


def records(**how):
    return {f"S{site}": record_of(level) for site, level in enumerate(daily_levels(**how))}
