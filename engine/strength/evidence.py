"""What one storm says of the towers' strength: the runs that fell, beside those expected.

A shift is e − θ: the logarithm of how much stronger the wind was, or how much weaker the towers
are, than was thought.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np
import scipy
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.special import log_ndtr, logsumexp

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.line.runs import fit_run_chance, mean_run

LOWEST_MARGIN = -1.0
"""A tower that met under exp(−1) of its median, or 37%, was not struck."""
_BIN_WIDTH = 0.002
"""Of margins and of dispersions. The towers of a bin are taken at its mean."""
_KNOTS_PER_DISPERSION = 3
_RARE_RUN = 1e-3
FEWEST_RUNS = 10
"""To which the chance of a run going on is fitted."""


@dataclass(frozen=True, kw_only=True, eq=False)
class StruckTowers:
    """A fleet in one storm. Rows are the towers of all lines, each line's in their order."""

    margin: Floats
    """ln(wind / median) in the reading that governs; -inf where the storm gives no wind."""
    dispersion: Floats
    groups: Sequence[str]
    group: Ints
    """It indexes `groups`."""
    line: Ints
    structure: Ints
    """The same in the rows of one physical tower."""
    counts_pulled: Bools
    """Whether the tower's curves already count the falls that a neighbour causes."""

    @property
    def is_struck(self) -> Bools:
        return self.margin > LOWEST_MARGIN

    def counted_rows(self) -> Ints:
        """For each structure that was struck, the row in which it is likeliest to fall."""
        rows = np.flatnonzero(self.is_struck)
        rows = rows[np.argsort(-self.margin[rows] / self.dispersion[rows], kind="stable")]
        return rows[np.sort(np.unique(self.structure[rows], return_index=True)[1])]


@dataclass(frozen=True, kw_only=True, eq=False)
class Losses:
    """What fell. A count includes the towers that are named, and a fleet's those of its lines."""

    has_fallen: Bools
    """By row."""
    by_line: Mapping[int, int] = field(default_factory=dict)
    in_fleet: int = 0


class Run(NamedTuple):
    """Neighbours that fell together."""

    likeliest_row: int
    towers: int


@dataclass(frozen=True, kw_only=True, eq=False)
class ExpectedRuns:
    """Of some towers: Σ weight × Φ((margin + shift) / dispersion)."""

    margin: Floats
    dispersion: Floats
    weight: Floats

    @classmethod
    def binned(cls, margin: Floats, dispersion: Floats, weight: Floats) -> Self:
        cell = np.floor(margin / _BIN_WIDTH) + 1j * np.round(dispersion / _BIN_WIDTH)
        _, number = np.unique(cell, return_inverse=True)
        total = np.bincount(number, weight).astype(float)
        return cls(
            margin=np.bincount(number, weight * margin) / total,
            dispersion=np.bincount(number, weight * dispersion) / total,
            weight=total,
        )

    def at(self, shift: float) -> float:
        return float(np.exp(self._logarithm(np.array([shift]))[0]))

    def log_table(self, shifts: Floats) -> Floats:
        """The logarithm, at many rising shifts. It is smooth, so a few of them are worked out."""
        knots = _KNOTS_PER_DISPERSION * np.ptp(shifts) / self.dispersion.min()
        at = np.linspace(shifts[0], shifts[-1], min(int(knots) + 4, len(shifts)))
        table: Floats = scipy.interpolate.CubicSpline(at, self._logarithm(at))(shifts)
        return table

    def _logarithm(self, shifts: Floats) -> Floats:
        chances = log_ndtr((self.margin + shifts[:, None]) / self.dispersion)
        found: Floats = logsumexp(chances + np.log(self.weight), axis=1)
        return found


class Count(NamedTuple):
    """Runs that fell among some towers, with what each design group among them expects."""

    runs: float
    expected: Mapping[str, ExpectedRuns]


@dataclass(frozen=True, kw_only=True, eq=False)
class StormEvidence:
    wind_error: float
    """The standard deviation of e."""
    expected: Mapping[str, ExpectedRuns]
    """Of each design group that the storm struck."""
    counts: Sequence[Count] = ()
    unexplained_towers: int = 0
    """Those that fell where the storm struck nothing. They are in no count."""
    merged_runs: int = 0
    """Those too long to come from one collapse, which count as several."""

    @property
    def observed_runs(self) -> float:
        return sum(count.runs for count in self.counts)

    def expected_runs(self, theta: Mapping[str, float], error: float = 0.0) -> float:
        return sum(own.at(error - theta.get(group, 0)) for group, own in self.expected.items())


def observed_runs(towers: StruckTowers, has_fallen: Bools) -> list[Run]:
    """Along any line that a tower carries, so a run on shared towers counts once."""
    rows = np.flatnonzero(np.isin(towers.structure, towers.structure[has_fallen]))
    structures, node = np.unique(towers.structure[rows], return_inverse=True)
    joined = np.flatnonzero((np.diff(rows) == 1) & (np.diff(towers.line[rows]) == 0))
    spans = np.ones(len(joined)), (node[joined], node[joined + 1])
    count, run = connected_components(coo_array(spans, (len(structures),) * 2), directed=False)
    likeliest_first = np.argsort(-towers.margin[rows] / towers.dispersion[rows], kind="stable")
    _, first = np.unique(run[node[likeliest_first]], return_index=True)
    sizes = np.bincount(run, minlength=count)
    return list(map(Run, rows[likeliest_first[first]].tolist(), sizes.tolist()))


def longest_run(run_chance: float) -> int:
    """One collapse fells more towers less than once in 1,000 times.

    >>> longest_run(0.392), longest_run(0)
    (10, 1)
    """
    towers = 1
    while run_chance**towers * (1 + towers * (1 - run_chance)) >= _RARE_RUN:
        towers += 1
    return towers


def fitted_run_chance(lengths: Sequence[int], start: float) -> float | None:
    """From the runs that one collapse can have made, by the chance itself. None with too few.

    >>> fitted_run_chance([1, 3] * 5 + [80], 0.392)
    0.3333333333333333
    """
    run_chance, longest = None, longest_run(start)
    while len(single := [towers for towers in lengths if towers <= longest]) >= FEWEST_RUNS:
        run_chance = fit_run_chance(single)
        if longest_run(run_chance) <= longest:
            break
        longest = longest_run(run_chance)
    return run_chance


def unnamed_losses(line: Ints, structure: Ints, losses: Losses) -> tuple[dict[int, int], int]:
    """The towers that were only counted: by line, and beyond those in the fleet."""
    named = np.isin(structure, structure[losses.has_fallen])
    by_line = {
        number: max(count - int(named[line == number].sum()), 0)
        for number, count in losses.by_line.items()
    }
    placed = len(set(structure[named].tolist())) + sum(by_line.values())
    return by_line, max(losses.in_fleet - placed, 0)


def towers_lost(line: Ints, structure: Ints, losses: Losses) -> int:
    """From each row's line and structure. A named tower counts once, whatever it carries."""
    by_line, elsewhere = unnamed_losses(line, structure, losses)
    return len(set(structure[losses.has_fallen].tolist())) + sum(by_line.values()) + elsewhere


def storm_evidence(
    towers: StruckTowers, losses: Losses, *, wind_error: float, run_chance: float
) -> StormEvidence:
    """Towers that were only counted make as many runs as they would on average.

    So does a run too long for one collapse, or a line that fell whole would look strong.
    """
    towers_a_run, longest = mean_run(run_chance), longest_run(run_chance)
    weight = np.where(towers.counts_pulled, 1 / towers_a_run, 1.0)

    def by_group(rows: Ints) -> dict[str, ExpectedRuns]:
        own = {number: rows[towers.group[rows] == number] for number in set(towers.group[rows])}
        return {
            towers.groups[number]: ExpectedRuns.binned(
                towers.margin[each], towers.dispersion[each], weight[each]
            )
            for number, each in sorted(own.items())
        }

    expected, is_struck = by_group(towers.counted_rows()), towers.is_struck
    runs, unexplained, merged = dict.fromkeys(expected, 0.0), 0, 0
    for row, size in observed_runs(towers, losses.has_fallen):
        if is_struck[row] and (group := towers.groups[towers.group[row]]) in runs:
            runs[group] += size / towers_a_run if towers.counts_pulled[row] or size > longest else 1
            merged += size > longest
        else:
            unexplained += size

    by_line, elsewhere = unnamed_losses(towers.line, towers.structure, losses)
    counted = [
        (count, by_group(np.flatnonzero(is_struck & (towers.line == line))))
        for line, count in by_line.items()
    ]
    mixed = []
    for count, among in [*counted, (elsewhere, expected)]:
        if not among:
            unexplained += count
        elif len(among) == 1 and among.keys() <= runs.keys():
            runs[next(iter(among))] += count / towers_a_run
        elif count:
            mixed.append(Count(count / towers_a_run, among))
    alone = [Count(count, {group: expected[group]}) for group, count in runs.items() if count]
    return StormEvidence(
        wind_error=wind_error,
        expected=expected,
        counts=[*alone, *mixed],
        unexplained_towers=unexplained,
        merged_runs=merged,
    )
