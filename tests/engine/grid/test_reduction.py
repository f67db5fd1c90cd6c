from fractions import Fraction
from itertools import product
from math import prod

import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.grid.reduction import reduce_scenarios


def reduced_in_fractions(vectors, chances, keep):
    """The rule in exact arithmetic, on squares so that no root is taken."""

    def apart(a, b):
        return sum((Fraction(x) - Fraction(y)) ** 2 for x, y in zip(a, b, strict=True))

    squared = {(a, b): apart(a, b) for a in vectors for b in vectors}
    left = dict(sorted(zip(vectors, chances, strict=True)))
    while len(left) > keep:
        nearest = {a: min((b for b in left if b != a), key=lambda b: squared[a, b]) for a in left}
        deleted = min(left, key=lambda a: left[a] ** 2 * squared[a, nearest[a]])
        left[nearest[deleted]] += left.pop(deleted)
    return {vector: float(chance) for vector, chance in left.items()}


def reduced(vectors, chances, keep):
    kept, carried = reduce_scenarios(vectors, [float(chance) for chance in chances], keep=keep)
    assert kept.tolist() == sorted(kept)
    assert carried.sum() == pytest.approx(1, abs=1e-12)
    return {vectors[row]: chance for row, chance in zip(kept, carried, strict=True)}


@pytest.mark.parametrize("keep", [1, 4, 13, 31, 32, 40])
@pytest.mark.parametrize("tenths", [(1, 1, 1, 1, 1), (3, 1, 3, 7, 9), (5, 5, 5, 5, 5)])
def test_ties_fall_as_in_exact_arithmetic_whatever_the_order_of_rows(tenths, keep):
    vectors = list(product((0, 1), repeat=5))
    np.random.default_rng(keep).shuffle(vectors)
    factors = [[n if down else 10 - n for n, down in zip(tenths, v, strict=True)] for v in vectors]
    exact = [Fraction(prod(row), 10**5) for row in factors]
    rounded = [prod(n / 10 for n in row) for row in factors]
    assert reduced(vectors, rounded, keep) == pytest.approx(
        reduced_in_fractions(vectors, exact, keep)
    )


def test_real_vectors_reduce_as_in_exact_arithmetic():
    vectors = [tuple(row) for row in np.random.default_rng(1).normal(size=(30, 3))]
    chances = [Fraction(1, 30)] * 30
    assert reduced(vectors, chances, 5) == pytest.approx(reduced_in_fractions(vectors, chances, 5))


def test_copies_merge_before_anything_is_lost():
    assert reduced([(1.5,), (0.0,), (1.5,)], [0.45, 0.1, 0.45], 2) == {(0.0,): 0.1, (1.5,): 0.9}


@pytest.mark.parametrize(
    ("vectors", "chances", "keep", "message"),
    [
        ([[0], [1]], [0.5, 0.5], 0, "whole number of 1 or more"),
        ([[0], [1]], [1], 1, "one probability for each"),
        ([[0], [np.nan]], [0.5, 0.5], 1, "finite values"),
        ([[0], [1]], [1.5, -0.5], 1, "0 or more"),
        (np.zeros((9000, 1)), np.ones(9000), 1, "too many to reduce"),
    ],
)
def test_bad_input_is_refused(vectors, chances, keep, message):
    with pytest.raises(InputError, match=message):
        reduce_scenarios(vectors, chances, keep=keep)


def test_the_city_block_distance_can_choose_another_neighbour():
    vectors, chances = [[0, 0], [2, 2], [3, 0]], [0.1, 0.45, 0.45]
    assert reduce_scenarios(vectors, chances, keep=2)[1] == pytest.approx([0.55, 0.45])
    by_blocks = reduce_scenarios(vectors, chances, keep=2, metric="cityblock")
    assert by_blocks[1] == pytest.approx([0.45, 0.55])
