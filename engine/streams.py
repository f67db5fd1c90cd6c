"""Random streams that depend on neither the order of the work nor its split into pieces."""

import hashlib

import numpy as np

from gridward.engine.arrays import Floats, Ints


def generator(seed: int, subject: str, part: int) -> np.random.Generator:
    """The random stream of one part of the run for one subject, such as a line."""
    digest = hashlib.sha256(f"{seed} {part} {subject}".encode()).digest()
    return np.random.default_rng(int.from_bytes(digest))


def drawn_by_weight(weights: Floats, uniform: Floats) -> Ints:
    """The choice that each draw from 0 to 1 falls on.

    >>> drawn_by_weight(np.array([0.9, 0.1]), np.array([0, 0.89, 0.9, 1])).tolist()
    [0, 0, 1, 1]
    """
    return np.searchsorted(weights.cumsum()[:-1], uniform, side="right")
