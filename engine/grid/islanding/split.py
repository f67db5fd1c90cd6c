"""Fencing the vulnerable buses in while cutting little flow: constrained spectral clustering."""

from dataclasses import dataclass
from typing import get_args

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import csc_array, diags_array
from scipy.sparse.linalg import eigsh

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.checks import require_between, require_choice, require_positive
from gridward.engine.grid.flows import closed_branches, islands
from gridward.engine.grid.islanding.clustering import Linkage, two_groups
from gridward.engine.grid.network import Network

_MOST_DENSE_NODES = 300
_SHIFT = -1e-9  # just below the spectrum, so that the two smallest eigenvalues stand out


@dataclass(frozen=True, kw_only=True)
class SplitRules:
    min_quality: float = 2 / 3
    """The fenced part is split again until this share of its buses is vulnerable."""
    min_weight_mw: float = 1e-6
    """Of a branch in service that carries nothing."""
    linkage: Linkage = "average"
    """Groups of buses are as far apart as their mean, nearest or farthest pair (a stand-in)."""

    def __post_init__(self) -> None:
        require_choice("The linkage", self.linkage, get_args(Linkage))
        require_positive("The least weight of a branch", self.min_weight_mw)
        require_between("The least quality", self.min_quality, 0, 1)


@dataclass(frozen=True, kw_only=True, eq=False)
class Split:
    vulnerable: Bools
    fenced: Bools
    """Both by bus."""
    opened: Bools
    """By branch."""
    flow_mw: Floats
    """By branch, before the split."""

    @property
    def flow_cut_mw(self) -> float:
        return float(np.abs(self.flow_mw[self.opened]).sum())

    @property
    def quality(self) -> float | None:
        """The share of the fenced buses that are vulnerable."""
        return float(self.vulnerable.sum() / self.fenced.sum()) if self.fenced.any() else None


def spectral_split(
    network: Network,
    flow_mw: Floats,
    vulnerable: Bools,
    *,
    apparent_mva: Floats | None = None,
    out: Bools | None = None,
    rules: SplitRules,
) -> Split:
    """`vulnerable` marks buses. Each connected part that has some is split by itself.

    Branches weigh as their `apparent_mva`, or without it as the size of their flow.
    """
    closed, island = closed_branches(network, out), islands(network, out)
    starts, ends = network.branches.from_bus, network.branches.to_bus
    weight = np.maximum(
        np.abs(flow_mw) if apparent_mva is None else apparent_mva, rules.min_weight_mw
    )
    fenced = np.zeros_like(vulnerable)
    for label in np.unique(island[vulnerable]):
        inside = island == label
        count = int(vulnerable[inside].sum())
        while count < inside.sum():
            edges = closed & inside[starts] & inside[ends] & (starts != ends)
            place = inside.cumsum() - 1
            graph = Graph(place[starts[edges]], place[ends[edges]], weight[edges])
            inside[inside.copy()] = graph.side_of(vulnerable[inside], rules.linkage)
            if count / inside.sum() >= rules.min_quality:
                break
        fenced |= inside
    opened = closed & (fenced[starts] != fenced[ends])
    return Split(vulnerable=vulnerable, fenced=fenced, opened=opened, flow_mw=flow_mw)


@dataclass(frozen=True, eq=False)
class Graph:
    """Weighted edges between buses. It is connected once its vulnerable buses are merged."""

    starts: Ints
    ends: Ints
    weight: Floats

    def side_of(self, vulnerable: Bools, linkage: Linkage = "average") -> Bools:
        """The buses that one split leaves with the vulnerable ones."""
        node = _nodes(vulnerable)
        vectors = self.spectrum(vulnerable)[1]
        lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
        points = vectors / np.where(lengths > 0, lengths, 1)
        group = two_groups(points, node[self.starts], node[self.ends], linkage)
        return np.asarray(group[node] == 0)

    def spectrum(self, vulnerable: Bools) -> tuple[Floats, Floats]:
        """The two smallest eigenvalues, and their vectors by [node, 2]: the merged node first."""
        node = _nodes(vulnerable)
        here, there = np.append(self.starts, self.ends), np.append(self.ends, self.starts)
        weight = np.tile(self.weight, 2)
        degree = np.bincount(here, weight, len(node))
        # C'C is diagonal, so scaling by its root leaves an ordinary symmetric problem.
        members = np.bincount(node)
        scale = np.sqrt(degree * members[node])
        count = len(members)
        joined = csc_array(
            (weight / (scale[here] * scale[there]), (node[here], node[there])), shape=(count, count)
        )
        laplacian = (diags_array(np.ones(count)) - joined).tocsc()
        if count <= _MOST_DENSE_NODES:
            values, vectors = eigh(laplacian.toarray(), subset_by_index=(0, 1))
        else:
            values, vectors = eigsh(laplacian, k=2, sigma=_SHIFT, v0=np.linspace(1, 2, count))
        rising = np.argsort(values)
        return values[rising], vectors[:, rising] / np.sqrt(members)[:, None]


def _nodes(vulnerable: Bools) -> Ints:
    """Each bus's node: 0 for all the vulnerable ones, and the others in their order."""
    return np.where(vulnerable, 0, np.cumsum(~vulnerable))
