"""A line's exact loss after each of many small changes, at a cost logarithmic in its length.

Let x and y be the chances that no collapse reaches a run of towers from its left and its right.
The run passes on `onward + through × x` to the right and `back + through × y` to the left, and
its expected loss is `fixed + by_x x + by_y y + by_xy x y`. Two neighbouring runs make one of the
same form, so a binary tree of runs holds the line, and a change redoes one path to its root.
"""

from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.compiled import kernel

LANES = 64
"""Storms are worked on this many at a time. A node holds each of its terms for all of them."""
_ONWARD, _BACK, _THROUGH, _FIXED, _BY_X, _BY_Y, _BY_XY, _INTACT = range(0, 8 * LANES, LANES)
_CACHE_LINE = 8
_NODE = 8 * LANES + 3 * _CACHE_LINE
"""Nodes exactly 4 kB apart would compete for the same places in the processor's cache."""


class Pieces(NamedTuple):
    """A line's anchors and runs of suspension towers, in order."""

    price: Floats
    """Of the piece's falling."""
    anchors: Ints
    """Which of the pieces they are."""
    anchors_before: Ints
    outage_price: float


class Steps(NamedTuple):
    """Step `i` makes the changes `offsets[i]:offsets[i + 1]`, in order along the line.

    The first step sets every piece.
    """

    offsets: Ints
    piece: Ints
    own: Ints
    """The row of the piece's new chance of collapse."""
    weak: Ints
    """The row of its chance when unbalanced, or -1 if it is no anchor."""


def walk(pieces: Pieces, steps: Steps, chance: Floats, weight: Floats) -> Floats:
    """Two rows, with a column for each step: the loss and the failures, summed over the storms.

    The number of storms is a multiple of `LANES`.
    """
    leaves = 1 << max(len(pieces.price) - 1, 1).bit_length()
    memory = np.zeros(2 * leaves * _NODE + _CACHE_LINE)
    aligned = memory[-memory.ctypes.data // 8 % _CACHE_LINE :]
    tree = aligned[: 2 * leaves * _NODE].reshape(-1, _NODE)
    tree[:, _THROUGH:_FIXED] = tree[:, _INTACT:] = 1
    totals = np.zeros((2, len(steps.offsets) - 1))
    relief, scratch = np.empty((len(pieces.anchors), LANES)), np.empty((3, LANES))
    _walk(pieces, steps, chance, weight, tree, relief, scratch, totals)
    return totals


@kernel
def _walk(
    pieces: Pieces,
    steps: Steps,
    chance: Floats,
    weight: Floats,
    tree: Floats,
    relief: Floats,
    scratch: Floats,
    totals: Floats,
) -> None:
    leaves, root, all_relief = len(tree) // 2, tree[1], scratch[0]
    for first in range(0, len(weight), LANES):
        relief[:], all_relief[:] = 0.0, 0.0
        for step in range(len(steps.offsets) - 1):
            start, end = steps.offsets[step], steps.offsets[step + 1]
            for change in range(start, end):
                piece, weak = steps.piece[change], steps.weak[change]
                own, price = chance[steps.own[change], first:], pieces.price[piece]
                if weak < 0:
                    _set_suspension(tree[leaves + piece], own, price)
                else:
                    _set_anchor(tree[leaves + piece], own, chance[weak, first:], price)
                # A node that is also above the next change waits for it.
                node = (leaves + piece) >> 1
                waiting = (leaves + steps.piece[change + 1]) >> 1 if change + 1 < end else 0
                while node != waiting:
                    _join(tree[2 * node], tree[2 * node + 1], tree[node])
                    node, waiting = node >> 1, waiting >> 1
            done = 0
            for change in range(start, end):
                before = pieces.anchors_before[steps.piece[change]]
                last = min(before + (steps.weak[change] >= 0), len(pieces.anchors) - 2)
                for anchor in range(max(before - 1, done + 1), last + 1):
                    _balance(pieces, tree[leaves:], anchor, relief[anchor], scratch)
                done = max(done, last)
            lost, failed = scratch[1], scratch[2]
            for s in range(LANES):
                whole = root[_FIXED + s] + root[_BY_X + s] + root[_BY_Y + s] + root[_BY_XY + s]
                lost[s] = whole - all_relief[s]
            for s in range(LANES):
                failed[s] = 1 - root[_INTACT + s]
            loss, failures = _dot(lost, weight[first:]), _dot(failed, weight[first:])
            totals[0, step] += loss + pieces.outage_price * failures
            totals[1, step] += failures


@kernel
def _set_suspension(node: Floats, own: Floats, price: float) -> None:
    for s in range(LANES):
        node[_THROUGH + s] = node[_INTACT + s] = 1 - own[s]
        node[_FIXED + s], node[_BY_XY + s] = price, -price * (1 - own[s])


@kernel
def _set_anchor(node: Floats, own: Floats, weak: Floats, price: float) -> None:
    for s in range(LANES):
        collapses = own[s]
        through = (1 - collapses) * weak[s]
        node[_ONWARD + s] = node[_BACK + s] = 1 - collapses - through
        node[_THROUGH + s], node[_INTACT + s] = through, 1 - collapses
        node[_FIXED + s], node[_BY_XY + s] = price * (collapses + through), -price * through


@kernel
def _join(left: Floats, right: Floats, both: Floats) -> None:
    for s in range(LANES):
        onward, through_left = left[_ONWARD + s], left[_THROUGH + s]
        back, through_right = right[_BACK + s], right[_THROUGH + s]
        left_y, left_xy = left[_BY_Y + s], left[_BY_XY + s]
        right_x, right_xy = right[_BY_X + s], right[_BY_XY + s]
        both[_ONWARD + s] = right[_ONWARD + s] + through_right * onward
        both[_BACK + s] = left[_BACK + s] + through_left * back
        both[_THROUGH + s] = through_left * through_right
        both[_FIXED + s] = left[_FIXED + s] + right[_FIXED + s] + left_y * back + right_x * onward
        both[_BY_X + s] = left[_BY_X + s] + left_xy * back + right_x * through_left
        both[_BY_Y + s] = right[_BY_Y + s] + right_xy * onward + left_y * through_right
        both[_BY_XY + s] = left_xy * through_right + right_xy * through_left
        both[_INTACT + s] = left[_INTACT + s] * right[_INTACT + s]


@kernel
def _balance(pieces: Pieces, leaves: Floats, anchor: int, relief: Floats, scratch: Floats) -> None:
    """What an anchor is spared when both its sections go down at once, which the tree omits."""
    all_relief, left, right = scratch[0], scratch[1], scratch[2]
    here = pieces.anchors[anchor]
    _intact(leaves[pieces.anchors[anchor - 1] : here], left)
    _intact(leaves[here + 1 : pieces.anchors[anchor + 1] + 1], right)
    node = leaves[here]
    for s in range(LANES):
        left[s] = -node[_BY_XY + s] * (1 - left[s]) * (1 - right[s])
    for s in range(LANES):
        all_relief[s] += left[s] - relief[s]
        relief[s] = left[s]


@kernel
def _intact(leaves: Floats, chance: Floats) -> None:
    for s in range(LANES):
        chance[s] = 1.0
    for piece in range(len(leaves)):
        node = leaves[piece]
        for s in range(LANES):
            chance[s] *= node[_INTACT + s]


@kernel
def _dot(values: Floats, weight: Floats) -> float:
    """In four sums, as one would keep the processor waiting for each addition."""
    a = b = c = d = 0.0
    for s in range(0, LANES, 4):
        a, b = a + values[s] * weight[s], b + values[s + 1] * weight[s + 1]
        c, d = c + values[s + 2] * weight[s + 2], d + values[s + 3] * weight[s + 3]
    return a + b + c + d
