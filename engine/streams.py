"""Random streams that depend on neither the order of the work nor its split into pieces."""

import hashlib

import numpy as np


def generator(seed: int, subject: str, part: int) -> np.random.Generator:
    """The random stream of one part of the run for one subject, such as a line."""
    digest = hashlib.sha256(f"{seed} {part} {subject}".encode()).digest()
    return np.random.default_rng(int.from_bytes(digest))
