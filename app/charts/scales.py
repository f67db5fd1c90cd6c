"""Colours by class for maps, so that the few worst stand apart from the many."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridward.app.charts.style import NEARLY_ZERO
from gridward.app.export.numbers import significant

RAMP = ("#86AECB", "#E8BE3F", "#EE8629", "#D22F27", "#650B3A")
"""From the least to the worst. Past the first it darkens, for grey print and colour-blind eyes."""
UNKNOWN = -1
_QUANTILES = (0.5, 0.75, 0.9, 0.97)
_FEW = 20
_DECADES = 3
_ROUND = np.array([1, 1.5, 2, 3, 4, 5, 6, 8, 10])
_LEAST_TOP_MS = 25
"""Or a breeze would be drawn like a hurricane."""
LEAST_RATE = 1e-6

Words = Callable[[float], str]


@dataclass(frozen=True)
class Scale:
    """Classes from the least to the worst. With `limits`, each begins at the one before it."""

    labels: Sequence[str]
    colours: Sequence[str]
    limits: Sequence[float] = ()

    def levels(self, values: ArrayLike) -> NDArray[np.int64]:
        """
        >>> between([1, 2], str).levels([0, 1, 5, None]).tolist()
        [0, 1, 2, -1]
        """
        figures = np.asarray(values, float)
        return np.where(np.isnan(figures), UNKNOWN, np.digitize(figures, self.limits))


def between(limits: Sequence[float], words: Words) -> Scale:
    """
    >>> between([1, 2], str).labels
    ['under 1', '1 to 2', '2 or more']
    """
    texts = [words(limit) for limit in limits]
    inner = [f"{low} to {high}" for low, high in pairwise(texts)]
    labels = [f"under {texts[0]}", *inner, f"{texts[-1]} or more"]
    return Scale(labels, [RAMP[0], *RAMP[-len(limits) :]], limits)


def ranked(values: ArrayLike, words: Words = significant, *, least: float = NEARLY_ZERO) -> Scale:
    """Round limits that leave about the worst 3% in the last class, and half in the first.

    Values under `least`, or under a thousandth of the highest, are in the first and set no limit.

    >>> ranked(range(1, 1001)).limits
    [500.0, 750.0, 900.0, 970.0]
    """
    figures = np.asarray(values, float)
    figures = figures[np.isfinite(figures) & (figures >= least)]
    if not len(figures):
        return Scale(["0" if least == NEARLY_ZERO else f"under {words(least)}"], RAMP[:1], [np.inf])
    top = figures.max()
    figures = figures[figures >= top / 10**_DECADES]
    wanted = np.unique(np.quantile(figures, _QUANTILES, method="higher"))
    if len(figures) < _FEW:  # the worst few have a class each
        distinct = np.unique(figures)
        wanted = distinct[min(1, len(distinct) - 1) :][-len(_QUANTILES) :]
    # The roundest limits that keep the classes apart. None is above its value, so none is empty.
    for steps in (_ROUND, np.arange(10, 101) / 10):
        limits = sorted({_rounded_down(value, steps) for value in wanted})
        if len(limits) == len(wanted):
            break
    return between(limits, words)


def of_winds(top_ms: float) -> Scale:
    """Even steps, up to the highest wind.

    >>> of_winds(57).limits, of_winds(9).limits
    ([20, 30, 40, 50], [10, 15, 20, 25])
    """
    top_ms = max(_LEAST_TOP_MS, top_ms)
    step = 10 if top_ms >= 50 else 5
    last = int(top_ms // step) * step
    return between([last - step * n for n in (3, 2, 1, 0)], significant)


def _rounded_down(value: float, steps: NDArray[np.float64]) -> float:
    decade = 10 ** np.floor(np.log10(value))
    candidates = [float(f"{step * decade:.2g}") for step in (0.99, *steps)]
    return max(each for each in candidates if each <= value)
