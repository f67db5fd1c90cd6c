"""The speed baseline: a storm catalogue simulated with plain vectorised NumPy.

It follows docs/methods/line-risk.md with no variance reduction: draw every storm, draw every tower.
Run it to see the time it needs for a 1% standard error on towers lost per year:

    python -m tests.benchmarks.plain_catalogue [TOWERS ...]
"""

import csv
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.special import ndtr
from scipy.stats import gumbel_r

FRAGILITY = Path(__file__).parents[2] / "etl/builtin/fragility.csv"
ICE_MM, ANGLES_DEG = np.array([0.0, 1, 5, 10, 15]), np.array([0.0, 45, 90])
GUMBEL, THRESHOLD_MS, UNBALANCED = gumbel_r(11.249, 2.534), 15.0, 0.7


@dataclass
class Workload:
    """A corroded line, and 300 equally likely one-step storms."""

    is_anchor: np.ndarray
    bearing_deg: np.ndarray
    wind_from_deg: np.ndarray
    ice_mm: np.ndarray


def workload(towers: int) -> Workload:
    rng = np.random.default_rng(towers)
    wind_from = rng.normal(250, 40, 300) % 360
    ice = np.where(rng.random(300) < 0.05, rng.uniform(1, 18, 300), 0.0)
    position = np.arange(towers)
    section = position // (3 if towers == 7 else 10)
    is_anchor = (np.diff(section, prepend=-1) > 0) | (position == towers - 1)
    bearing = (70 + rng.normal(0, 15, section[-1] + 1).cumsum())[section] % 180
    return Workload(is_anchor, bearing, wind_from, ice)


def curves(work: Workload) -> tuple[np.ndarray, np.ndarray]:
    """Log median and dispersion of every tower in every storm, each (storms, towers)."""
    angle = (work.wind_from_deg[:, None] - work.bearing_deg) % 180
    angle = np.minimum(angle, 180 - angle)
    log_median, dispersion = np.empty_like(angle), np.empty_like(angle)
    with FRAGILITY.open() as file:
        rows = [row for row in csv.DictReader(file) if row["condition"] == "corroded"]
    for role, chosen in (("anchor", work.is_anchor), ("suspension", ~work.is_anchor)):
        columns = ("ice_mm", "angle_to_line_deg", "median_ms", "dispersion")
        table = sorted([float(row[c]) for c in columns] for row in rows if row["role"] == role)
        grid = np.array(table).reshape(len(ICE_MM), len(ANGLES_DEG), -1)
        for storm, ice in enumerate(work.ice_mm):
            low = int(np.clip(np.searchsorted(ICE_MM, ice) - 1, 0, len(ICE_MM) - 2))
            share = (ice - ICE_MM[low]) / (ICE_MM[low + 1] - ICE_MM[low])
            medians = grid[low, :, 2] ** (1 - share) * grid[low + 1, :, 2] ** share
            at = angle[storm, chosen]
            log_median[storm, chosen] = np.log(np.interp(at, ANGLES_DEG, medians))
            dispersion[storm, chosen] = np.interp(at, ANGLES_DEG, grid[0, :, 3])
    return log_median, dispersion


def cascade(primary: np.ndarray, weak: np.ndarray, is_anchor: np.ndarray) -> np.ndarray:
    """Towers lost in each storm, given primary collapses and the anchors that fail unbalanced."""
    anchors = np.flatnonzero(is_anchor)
    fallen = primary[:, anchors]
    down = np.logical_or.reduceat(primary[:, :-1], anchors[:-1], axis=1) | fallen[:, 1:]
    weak = weak.copy()
    weak[:, 1:-1] &= ~(down[:, :-1] & down[:, 1:])
    for section in range(1, down.shape[1]):
        down[:, section] |= down[:, section - 1] & weak[:, section]
    for section in range(down.shape[1] - 2, -1, -1):
        down[:, section] |= down[:, section + 1] & weak[:, section + 1]
    beside = np.pad(down, ((0, 0), (1, 1)))
    fallen |= weak & (beside[:, :-1] | beside[:, 1:])
    return down @ (np.diff(anchors) - 1) + fallen.sum(axis=1)


def simulate(work: Workload, years: int, seed: int = 0) -> tuple[float, float]:
    """Towers lost per year, and its standard error."""
    rng = np.random.default_rng(seed)
    log_median, dispersion = curves(work)
    rate = GUMBEL.sf(THRESHOLD_MS)
    remaining, total, squares = rng.poisson(rate * years), 0.0, 0.0
    while remaining:
        count = min(remaining, 1 + 1_000_000 // len(work.is_anchor))
        remaining -= count
        storm = rng.integers(len(work.ice_mm), size=count)
        margin = np.log(GUMBEL.isf(rate * (1 - rng.random(count))))[:, None] - log_median[storm]
        spread = dispersion[storm]
        primary = rng.random(margin.shape) < ndtr(margin / spread)
        hit = primary.any(axis=1)
        at_anchors = np.ix_(hit, work.is_anchor)
        chance = ndtr((margin[at_anchors] - np.log(UNBALANCED)) / spread[at_anchors])
        lost = cascade(primary[hit], rng.random(chance.shape) < chance, work.is_anchor)
        total, squares = total + lost.sum(), squares + (lost**2).sum()
    return total / years, np.sqrt(squares) / years


if __name__ == "__main__":
    for size in [int(word) for word in sys.argv[1:]] or [7, 201, 2001]:
        start = time.perf_counter()
        mean, error = simulate(workload(size), years=1_000_000)
        seconds = (time.perf_counter() - start) * (error / mean / 0.01) ** 2
        print(f"{size} towers: {mean:.5f} ± {error:.5f} lost a year; {seconds:.3f} s for 1%")
