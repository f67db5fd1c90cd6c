"""A line's exact loss after each of many small changes, at a cost logarithmic in its length.

Let x and y be the chances that a collapse reaches a run of towers from its left and its right.
The run passes on `onward + through × x` to the right and `back + through × y` to the left, and
its expected loss is `fixed + by_x x + by_y y + by_xy x y`. Two neighbouring runs make one of the
same form, so a binary tree of runs holds the line, and a change redoes one path to its root.
Its leaves are the anchors, and the sections between them. Only they know the cascade rule.

Storms are worked on a block of lanes at a time, in single precision. No term is a difference from
1, so a tiny chance keeps its digits.
"""

from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.compiled import inner_kernel, kernel
from gridward.engine.lanes import LANES, Singles, empty_rows, filled, load, store

_NODE = 8
_ONWARD, _BACK, _THROUGH, _FIXED, _BY_X, _BY_Y, _BY_XY, _FAILS = range(_NODE)
"""A node's rows. It goes by the number of its first."""
_TINY = 2e-19
"""Keeps long products from underflowing, which many processors crawl on."""
_LONGEST_SUM = 32
"""Of blocks. Single precision would drop the small terms of a longer one."""
STORMS_PER_SUM = _LONGEST_SUM * LANES
"""Batches of a multiple of this round alike, so a plan has one loss in whatever script."""

SUSPENSION, ANCHOR, STOP = range(3)
"""What a piece is. An anti-cascade tower is a stop."""
SECTIONS, TABLE, RUNS = range(3)
"""The rules. Those without cascades are runs that never go on."""


class Pieces(NamedTuple):
    """A line's anchors and stretches of suspension towers, in order."""

    leaf: Ints
    leaf_offsets: Ints
    """Leaf `i` has the pieces `leaf_offsets[i]:leaf_offsets[i + 1]`."""
    anchors: Ints
    """Which of the pieces are anchors today."""
    anchors_before: Ints
    rule: int
    run_chance: float
    pulled: Floats
    """Under a table: by role, the chance of pulling each tower, with the tower in the middle."""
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
    """The row of its chance when unbalanced, for an anchor under the sections rule."""
    kind: Ints
    price: Floats
    """Of its falling."""


class _State(NamedTuple):
    change: Ints
    """By piece: the last that was made to it."""
    leaves: int
    nodes: Singles
    """The tree from its root at 1, and then a spare node."""
    relief: Singles
    """A tree of sums over the anchors. A running sum would drift with the way to a plan."""
    sums: Singles
    """Two rows a step."""


def in_blocks(chance: Floats) -> Singles:
    """From [trial, storm] to [block, trial, lane]."""
    by_block = chance.reshape(len(chance), -1, LANES).swapaxes(0, 1)
    return np.maximum(by_block, _TINY).astype(np.float32, order="C")


def walk(pieces: Pieces, steps: Steps, chance: Singles, weight: Floats) -> Floats:
    """The loss and the failures saved over all storms, by each step after the first."""
    saved = _walked(pieces, steps, chance, weight, np.zeros((0, 0, LANES), np.float32))
    saved[0] += pieces.outage_price * saved[1]
    return saved[:, 1:]


def walk_by_storm(pieces: Pieces, steps: Steps, chance: Singles) -> Floats:
    """By each step after the first, and storm: the loss that this step alone saves."""
    blocks, count = len(chance), len(steps.offsets) - 1
    by_block = np.empty((blocks, 2 * count, LANES), np.float32)
    _walked(pieces, steps, chance, np.zeros(blocks * LANES), by_block)
    saved = (by_block[:, :-2] - by_block[:, 2:]).swapaxes(0, 1).astype(float, order="C")
    money: Floats = saved[::2] + pieces.outage_price * saved[1::2]
    return money.reshape(count - 1, blocks * LANES)


def _walked(
    pieces: Pieces, steps: Steps, chance: Singles, weight: Floats, by_block: Singles
) -> Floats:
    leaves, count = _leaves_for(len(pieces.leaf_offsets) - 1), len(steps.offsets) - 1
    sizes = (2 * leaves + 1) * _NODE, 2 * _leaves_for(len(pieces.anchors)), 2 * count
    state = _State(np.zeros(len(pieces.leaf), np.int64), leaves, *map(empty_rows, sizes))
    state.nodes[:], state.nodes[_THROUGH::_NODE], state.relief[:] = 0, 1, 0
    weights, saved = weight.astype(np.float32).reshape(-1, LANES), np.zeros(2 * count)
    _walk(pieces, steps, chance, weights, state, saved, by_block)
    return saved.reshape(-1, 2).T


def _leaves_for(count: int) -> int:
    return 1 << max(count - 1, 1).bit_length()


@kernel
def _walk(
    pieces: Pieces,
    steps: Steps,
    chances: Singles,
    weights: Singles,
    state: _State,
    saved: Floats,
    by_block: Singles,
) -> None:
    nodes, relief, sums, nothing = state.nodes, state.relief, state.sums, filled(0.0)
    for block in range(len(chances)):
        chance, weight = chances[block], load(weights, block)
        lost_at_first = failed_at_first = nothing
        for row in range(0 if block % _LONGEST_SUM else len(sums)):
            store(sums, row, nothing)
        for step in range(len(steps.offsets) - 1):
            start, end = steps.offsets[step], steps.offsets[step + 1]
            _make_changes(pieces, steps, chance, state, start, end)
            done = 0
            for change in range(start, end if pieces.rule == SECTIONS else start):
                before = pieces.anchors_before[steps.piece[change]]
                last = min(before + (steps.kind[change] != SUSPENSION), len(pieces.anchors) - 2)
                for anchor in range(max(before - 1, done + 1), last + 1):
                    node = len(relief) // 2 + anchor
                    store(relief, node, _relief(pieces, steps, chance, state, anchor))
                    while node := node >> 1:
                        store(relief, node, load(relief, 2 * node) + load(relief, 2 * node + 1))
                done = max(done, last)
            lost, failed = (
                load(nodes, _NODE + _FIXED) + load(relief, 1),
                load(nodes, _NODE + _FAILS),
            )
            if not step:
                lost_at_first, failed_at_first = lost, failed
            row = 2 * step
            store(sums, row, load(sums, row) + weight * (lost_at_first - lost))
            store(sums, row + 1, load(sums, row + 1) + weight * (failed_at_first - failed))
            if len(by_block):
                store(by_block[block], row, lost)
                store(by_block[block], row + 1, failed)
        if (block + 1) % _LONGEST_SUM == 0 or block + 1 == len(chances):
            for row in range(len(sums)):
                for lane in range(LANES):
                    saved[row] += sums[row, lane]


@inner_kernel
def _make_changes(
    pieces: Pieces, steps: Steps, chance: Singles, state: _State, start: int, end: int
) -> None:
    for change in range(start, end):
        state.change[steps.piece[change]] = change
        leaf = pieces.leaf[steps.piece[change]]
        node = state.leaves + leaf
        # A node that is also above the next change waits for it.
        waiting = state.leaves + pieces.leaf[steps.piece[change + 1]] if change + 1 < end else 0
        if node == waiting:
            continue
        if pieces.rule == TABLE:
            _set_by_table(pieces, steps, chance, state, leaf)
        else:
            _set_in_series(pieces, steps, chance, state, leaf)
        node, waiting = node >> 1, waiting >> 1
        while node != waiting:
            _join(state.nodes, 2 * node * _NODE, (2 * node + 1) * _NODE, node * _NODE)
            node, waiting = node >> 1, waiting >> 1


@inner_kernel
def _either(one: Singles, other: Singles) -> Singles:
    return one + (1 - one) * other


@inner_kernel
def _set_in_series(pieces: Pieces, steps: Steps, chance: Singles, state: _State, leaf: int) -> None:
    """Under the sections rule and in runs, each piece has the form of a node."""
    start, nodes = pieces.leaf_offsets[leaf], state.nodes
    whole, spare = (state.leaves + leaf) * _NODE, 2 * state.leaves * _NODE
    for piece in range(start, pieces.leaf_offsets[leaf + 1]):
        change, node = state.change[piece], spare if piece > start else whole
        own, kind, price = load(chance, steps.own[change]), steps.kind[change], steps.price[change]
        # A falling neighbour takes it along with one chance. Two of them do so with another.
        if pieces.rule == SECTIONS and kind == ANCHOR:
            through = by_both = (1 - own) * load(chance, steps.weak[change])
        else:
            pulled = 0.0 if kind == STOP else 1.0 if pieces.rule == SECTIONS else pieces.run_chance
            through = pulled * (1 - own)
            by_both = pulled * through
        by_one = price * through
        _set(nodes, node, own, through, price * own, by_one, by_one, -price * by_both)
        if piece > start:
            _join(nodes, whole, spare, whole)


@inner_kernel
def _set(
    nodes: Singles,
    node: int,
    fails: Singles,
    through: Singles,
    fixed: Singles,
    by_x: Singles,
    by_y: Singles,
    by_xy: Singles,
) -> None:
    """A leaf that passes on its own collapse to both sides."""
    for row in (_ONWARD, _BACK, _FAILS):
        store(nodes, node + row, fails)
    store(nodes, node + _THROUGH, through)
    store(nodes, node + _FIXED, fixed)
    store(nodes, node + _BY_X, by_x)
    store(nodes, node + _BY_Y, by_y)
    store(nodes, node + _BY_XY, by_xy)


@inner_kernel
def _set_by_table(pieces: Pieces, steps: Steps, chance: Singles, state: _State, leaf: int) -> None:
    """Nothing pulls an anchor or passes one, so x and y are the chances that a section's fall."""
    start, end = pieces.leaf_offsets[leaf], pieces.leaf_offsets[leaf + 1]
    reach = pieces.pulled.shape[1] // 2
    fails = fixed = by_x = by_y = by_xy = nothing = filled(0.0)
    for tower in range(start, end):
        change, by_left, by_right = state.change[tower], 0.0, 0.0
        falls, price = load(chance, steps.own[change]), steps.price[change]
        fails = _either(fails, falls)
        for side in range(-1, 2 if steps.kind[change] == SUSPENSION else -1, 2):
            for other in range(tower + side, tower + side * (reach + 1), side):
                if not start <= other < end:
                    by_anchor = pieces.pulled[1, reach + tower - other]
                    by_left, by_right = (by_anchor, 0.0) if side < 0 else (by_left, by_anchor)
                    break
                is_stop = steps.kind[state.change[other]] != SUSPENSION
                pulled = pieces.pulled[int(is_stop), reach + tower - other]
                falls = _either(falls, pulled * load(chance, steps.own[state.change[other]]))
                if is_stop:
                    break
        at_stake, fixed = price * (1 - falls), fixed + price * falls
        by_x, by_y = by_x + by_left * at_stake, by_y + by_right * at_stake
        by_xy = by_xy - by_left * by_right * at_stake
    _set(state.nodes, (state.leaves + leaf) * _NODE, fails, nothing, fixed, by_x, by_y, by_xy)


@inner_kernel
def _join(nodes: Singles, left: int, right: int, both: int) -> None:
    """`both` may be `left`: each row is read before it is written."""
    onward, through_left = load(nodes, left + _ONWARD), load(nodes, left + _THROUGH)
    back, through_right = load(nodes, right + _BACK), load(nodes, right + _THROUGH)
    store(nodes, both + _ONWARD, load(nodes, right + _ONWARD) + through_right * onward)
    store(nodes, both + _BACK, load(nodes, left + _BACK) + through_left * back)
    store(nodes, both + _THROUGH, through_left * through_right + _TINY)
    left_y, right_x = load(nodes, left + _BY_Y), load(nodes, right + _BY_X)
    apart = load(nodes, left + _FIXED) + load(nodes, right + _FIXED)
    store(nodes, both + _FIXED, apart + left_y * back + right_x * onward)
    left_xy, right_xy = load(nodes, left + _BY_XY), load(nodes, right + _BY_XY)
    by_x = load(nodes, left + _BY_X) + left_xy * back + right_x * through_left
    store(nodes, both + _BY_X, by_x)
    by_y = load(nodes, right + _BY_Y) + right_xy * onward + left_y * through_right
    store(nodes, both + _BY_Y, by_y)
    store(nodes, both + _BY_XY, left_xy * through_right - _TINY + right_xy * through_left)
    store(nodes, both + _FAILS, _either(load(nodes, left + _FAILS), load(nodes, right + _FAILS)))


@inner_kernel
def _relief(pieces: Pieces, steps: Steps, chance: Singles, state: _State, anchor: int) -> Singles:
    """Negative: what an anchor is spared when both its sections go down, which the tree omits."""
    here = pieces.anchors[anchor]
    relief = load(state.nodes, (state.leaves + pieces.leaf[here]) * _NODE + _BY_XY)
    for side in range(-1, 2, 2):
        is_down, piece, kind = filled(0.0), here, SUSPENSION
        while kind == SUSPENSION:
            piece += side
            is_down = _either(is_down, load(chance, steps.own[state.change[piece]]))
            kind = steps.kind[state.change[piece]]
        relief = relief * is_down - _TINY
    return relief
