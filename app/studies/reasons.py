"""Why a row of a ranking stands where it does, as columns and in a few words."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from gridward.engine.arrays import Bools, Floats

Words = tuple[str, str]
"""For an effect that raises the loss, and for one that lowers it."""

_NOTABLE = 1.4
_MOST_NAMED = 3
_NEAR_THE_AVERAGE = "near the average"


def effect_columns(
    effects: Mapping[str, Floats],
    words: Mapping[str, Words],
    instead: Mapping[str, tuple[Bools, Words]],
    *,
    otherwise: Any = None,
) -> dict[str, Any]:
    """The first of `effects` is the ratio that the others multiply to.

    The reason names the largest that point its way, in `words` or on some rows `instead`. Rows
    with no effects have `otherwise`. A row by itself has nothing to be set against.

    >>> effects = {"loss": [3, 0.5, 1], "wind": [2, 2, 1], "length": [1.5, 0.25, 1]}
    >>> words = {"wind": ("windy", "calm"), "length": ("long", "short")}
    >>> effect_columns({k: np.array(v) for k, v in effects.items()}, words, {})["reason"].tolist()
    ['windy, long', 'short', 'near the average']
    """
    whole, *names = effects
    if len(effects[whole]) < 2:
        return {}
    is_low = effects[whole] < 1
    size = np.log([effects[name] for name in names]) * np.where(is_low, -1, 1)
    vocabulary, word = [""], np.zeros(size.shape, np.int64)
    for row, name in zip(word, names, strict=True):
        is_other, other = instead.get(name, (False, words[name]))
        row[:] = len(vocabulary) + is_low + 2 * is_other
        vocabulary += [*words[name], *other]
    is_far = (effects[whole] >= _NOTABLE) | (effects[whole] <= 1 / _NOTABLE)
    # Small effects can add up to a notable ratio.
    is_leading = is_far & (size >= size.max(axis=0) / 2)
    word[~((size >= np.log(_NOTABLE)) | is_leading)] = 0
    largest = np.take_along_axis(word, np.argsort(-size, axis=0, kind="stable"), 0)[:_MOST_NAMED]
    shape = (len(vocabulary),) * len(largest)
    codes, of_row = np.unique(np.ravel_multi_index(tuple(largest), shape), return_inverse=True)
    texts = [
        ", ".join(vocabulary[each] for each in np.unravel_index(code, shape) if each)
        or _NEAR_THE_AVERAGE
        for code in codes
    ]
    return {
        f"{whole}_ratio": effects[whole],
        **{f"{name}_effect": effects[name] for name in names},
        "reason": np.where(np.isnan(size[0]), otherwise, np.array(texts, object)[of_row]),
    }
