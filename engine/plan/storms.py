"""The terms of a line's exact integral, each a storm pattern at a peak speed, and fewer of them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from scipy.special import ndtr

from gridward.engine.arrays import Floats, Ints
from gridward.engine.cache import Arrays
from gridward.engine.cost.life_cycle import rebuilding
from gridward.engine.fleet.inputs import Member
from gridward.engine.lanes import LANES
from gridward.engine.line.exact import Integral
from gridward.engine.line.exposure import Exposure

NEGLIGIBLE_SHARE = 4e-6
"""Terms with less of the line's loss are pooled, even where the result counts as exact."""
WEIGHT_OF_DOUBT = 0.01


@dataclass(frozen=True, kw_only=True, eq=False)
class Terms:
    """Padded to a multiple of `LANES`, with like patterns together."""

    pattern: Ints
    log_peak: Floats
    per_year: Floats

    def __len__(self) -> int:
        return len(self.per_year)

    @classmethod
    def among(cls, arrays: Arrays) -> "Terms":
        return cls(**{each.name: arrays[each.name] for each in fields(cls)})

    @classmethod
    def joined(cls, parts: Sequence["Terms"]) -> "Terms":
        if len(parts) == 1:
            return parts[0]
        names = "pattern", "log_peak", "per_year"
        return cls(**{name: np.concatenate([vars(each)[name] for each in parts]) for name in names})


@dataclass(frozen=True, kw_only=True, eq=False)
class Importance:
    """Every term with its share of the loss, ordered so that neighbours are alike."""

    terms: Terms
    share: Floats

    def all_that_matter(self) -> Terms:
        return self._pooled(NEGLIGIBLE_SHARE)

    def count_that_matter(self) -> int:
        """About as many as `all_that_matter` gives."""
        return LANES + int(np.minimum(self.share, NEGLIGIBLE_SHARE).sum() / NEGLIGIBLE_SHARE)

    def about(self, count: int) -> Terms:
        """A summary of the climate, to search on."""
        return self._pooled(1 / (count - 1))

    def _pooled(self, least_share: float) -> Terms:
        """Each run of small terms that adds up to this share is stood for by its middle one."""
        fraction = np.minimum(self.share / least_share, 1)
        passed = np.floor(np.cumsum(np.where(fraction < 1, fraction, 0)) + 0.5)
        kept = np.flatnonzero((fraction == 1) | (np.diff(passed, prepend=0) > 0))
        kept = kept[np.argsort(self.terms.pattern[kept], kind="stable")]
        padding = -len(kept) % LANES if len(kept) else LANES
        return Terms(
            pattern=np.pad(self.terms.pattern[kept], (0, padding)),
            log_peak=np.pad(self.terms.log_peak[kept], (0, padding)),
            per_year=np.pad(self.terms.per_year[kept] / fraction[kept], (0, padding)),
        )


def storm_loss(member: Member, per_storm: Floats) -> Floats:
    """From rows of failures, suspension towers lost and anchors lost."""
    failures, suspension, anchors = per_storm
    outages = failures * member.outage_cost(failures=1.0, towers=0.0)
    outages += (suspension + anchors) * member.outage_cost(failures=0.0, towers=1.0)
    loss: Floats = rebuilding(member.costs, suspension, anchors) + outages
    return loss


def weigh(member: Member, today: Integral, variants: Exposure) -> Importance:
    loss_by_node = storm_loss(member, today.per_storm)
    patterns, log_peak = today.exposure.patterns, today.nodes.log_peak
    per_failure = loss_by_node / np.maximum(today.per_storm[0], 1e-300)
    per_failure = np.maximum(per_failure, per_failure[per_failure > 0].min(initial=np.inf))
    # A treatment may be weaker than today's tower in some storms, so those must not be left out.
    failure = today.failure_chance + WEIGHT_OF_DOUBT * _worst_chance(variants, log_peak)

    strongest = patterns.weather[patterns.offsets[:-1]]
    ice = np.maximum.reduceat(patterns.weather_ice[patterns.weather], patterns.offsets[:-1])
    direction_deg = patterns.weather_direction_deg[strongest]
    order = np.lexsort([ice, direction_deg, patterns.ice_mm[ice] > 0, patterns.profile])
    per_year = np.outer(today.storms_per_year, patterns.weight[order])
    loss = (per_year * np.nan_to_num(per_failure, posinf=1)[:, None] * failure[order].T).ravel()
    terms = Terms(
        pattern=np.tile(order, len(log_peak)),
        log_peak=log_peak.repeat(len(order)),
        per_year=per_year.ravel(),
    )
    return Importance(terms=terms, share=loss / (loss.sum() or 1))


def _worst_chance(variants: Exposure, log_peak: Floats) -> Floats:
    """By pattern and node: about the most that any one tower's chance of collapse can be."""
    layout, patterns = variants.layout, variants.patterns
    by_reading = np.log(variants.median_ms.min(axis=(0, 2)))[patterns.weather_ice[patterns.weather]]
    log_median = np.minimum.reduceat(by_reading - patterns.log_share, patterns.offsets[:-1])
    if layout.curve_wind:
        log_peak = layout.curve_wind.highest_log_peak(log_peak).max(axis=0)
    log_median, kind = np.unique(log_median, return_inverse=True)
    lead = log_peak + layout.curve_log_factor[layout.tower_curve].max() - log_median[:, None]
    chance: Floats = ndtr(lead / variants.dispersion.max())[kind]
    return chance
