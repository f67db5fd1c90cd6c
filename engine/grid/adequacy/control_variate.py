"""Means over trials, with the shortage of generation as a control variate."""

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.means import Mean

# With fewer trials short of generation, the ratio below would add more noise than it removes.
_FEWEST_SHORT_TRIALS = 30


class ControlVariate:
    """Sums of several quantities, each in two parts: what a shortage of generation explains,
    and the rest.

    The shortage itself, the control, has a mean that is known exactly. The first part is scaled
    by that mean over the sampled one, which is a ratio estimator.
    """

    def __init__(self, columns: int, *, exact_control: float) -> None:
        self._exact_control = exact_control
        self._sums = np.zeros((3, columns))
        self._products = np.zeros((3, 3, columns))
        self._short_trials = 0

    def add(self, *, whole: Floats, short: Floats, control: Floats) -> None:
        """A row for each trial. Trials with nothing but zeros may be left out."""
        parts = np.array(np.broadcast_arrays(whole - short, short, control[:, None]))
        self._sums += parts.sum(axis=1)
        self._products += np.einsum("itc,jtc->ijc", parts, parts)
        self._short_trials += int(np.count_nonzero(control))

    def means(self, trials: int) -> list[Mean]:
        """One for each quantity."""
        rest, short, control = means = self._sums / trials
        weights = np.zeros(means.shape)
        weights[:2] = 1
        if self._short_trials >= _FEWEST_SHORT_TRIALS:
            weights[1] = self._exact_control / control
            weights[2] = -weights[1] * short / control
        covariance = (self._products - trials * means[:, None] * means) / (trials - 1)
        variance = np.einsum("ic,ijc,jc->c", weights, covariance, weights)
        value = rest + weights[1] * short
        # Below this, a variance is what rounding left of a difference between equal sums.
        variance[variance < 1e-12 * value**2] = 0
        pairs = zip(value.tolist(), np.sqrt(variance / trials).tolist(), strict=True)
        return [Mean(value=mean, error=error) for mean, error in pairs]
