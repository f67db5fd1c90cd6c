"""Random streams that depend on neither the order of the work nor its split into pieces."""

import hashlib

import numpy as np

from gridward.engine.arrays import Floats, Ints


def generator(seed: int, subject: str, part: int) -> np.random.Generator:
    """The random stream of one part of the run for one subject, such as a line."""
    digest = hashlib.sha256(f"{seed} {part} {subject}".encode()).digest()
    return np.random.default_rng(int.from_bytes(digest))


def uniform_at(key: int, places: Ints) -> Floats:
    """Any draws of a stream, without those before them. It is SplitMix64, whose seed is the key.

    >>> hex(int(uniform_at(0, np.array([0]))[0] * 2**32))
    '0xe220a839'
    """
    bits = (places + 1).astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(key)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        bits ^= bits >> np.uint64(shift)
        bits *= np.uint64(factor)
    bits ^= bits >> np.uint64(31)
    return np.asarray((bits >> np.uint64(11)).view(np.int64) * 2.0**-53)


def drawn_by_weight(weights: Floats, uniform: Floats) -> Ints:
    """The choice that each draw from 0 to 1 falls on.

    >>> drawn_by_weight(np.array([0.9, 0.1]), np.array([0, 0.89, 0.9, 1])).tolist()
    [0, 0, 1, 1]
    """
    return np.searchsorted(weights.cumsum()[:-1], uniform, side="right")
