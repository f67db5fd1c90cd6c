from itertools import combinations, product

import numpy as np
import pytest
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.linalg import block_diag, eigh
from scipy.spatial.distance import cdist

from gridward.engine.grid.flows import islands
from gridward.engine.grid.islanding.calibration import Calibration, best_threshold, calibrate
from gridward.engine.grid.islanding.cascade import CascadeRules
from gridward.engine.grid.islanding.clustering import two_groups
from gridward.engine.grid.islanding.defence import Defence
from gridward.engine.grid.islanding.split import Graph, SplitRules, spectral_split
from gridward.engine.grid.network import Network
from gridward.engine.grid.severity.contingencies import Threat
from gridward.engine.grid.severity.forecast import Hour
from gridward.engine.grid.severity.scenarios import ScenarioRules
from tests.engine.grid.networks import triangle
from tests.engine.grid.storm_hours import nothing_out

TRIANGLES = [(0, 1, 100), (0, 2, 100), (1, 2, 100), (3, 4, 100), (3, 5, 100), (4, 5, 100)]
BRIDGED = [*TRIANGLES, (2, 3, 10)]


def graph(edges):
    starts, ends, weight = np.array(edges).T
    return Graph(starts.astype(int), ends.astype(int), weight.astype(float))


def marked(count, chosen):
    return np.isin(np.arange(count), chosen)


def split_of(edges, vulnerable, **rules):
    count = max(max(a, b) for a, b, _ in edges) + 1
    network = Network.from_rows(
        buses=[{"bus_id": bus} for bus in range(count)],
        branches=[
            {"branch_id": number, "from_bus": a, "to_bus": b, "reactance_pu": 1}
            for number, (a, b, _) in enumerate(edges)
        ],
        units=[],
    )
    flow_mw = graph(edges).weight
    return spectral_split(network, flow_mw, marked(count, vulnerable), rules=SplitRules(**rules))


def random_edges(random, count):
    """A tree, and half as many edges again."""
    pairs = [(random.integers(bus), bus) for bus in range(1, count)]
    pairs += [random.choice(count, 2, replace=False) for _ in range(count // 2)]
    return [(int(a), int(b), random.uniform(1, 100)) for a, b in pairs]


def test_the_two_triangles():
    assert graph(BRIDGED).spectrum(marked(6, [0, 1]))[0] == pytest.approx([0, 0.031407], abs=5e-7)
    split = split_of(BRIDGED, [0, 1])
    assert np.flatnonzero(split.fenced).tolist() == [0, 1, 2]
    assert np.flatnonzero(split.opened).tolist() == [6]
    assert (split.quality, split.flow_cut_mw) == (2 / 3, 10)


def test_a_quality_short_of_the_least_splits_again():
    assert np.flatnonzero(split_of(BRIDGED, [0, 1], min_quality=0.67).fenced).tolist() == [0, 1]


def test_parallel_circuits_add_up_whichever_way_they_flow():
    path = [(0, 1, 500), (1, 2, 30), (2, 1, -30), (2, 3, 500), (3, 4, 1), (4, 5, 500)]
    split = split_of([*path, (1, 1, 900)], [0, 1])
    assert np.flatnonzero(split.opened).tolist() == [1, 2]
    assert split.flow_cut_mw == 60


def test_a_part_that_is_all_vulnerable_or_all_safe_is_not_split():
    assert not split_of(BRIDGED, range(6)).opened.any()
    assert split_of(BRIDGED, []).quality is None
    apart = split_of([*BRIDGED, (6, 7, 5), (8, 9, 5)], [0, 1, 6, 7])
    assert np.flatnonzero(apart.fenced).tolist() == [0, 1, 2, 6, 7]
    assert np.flatnonzero(apart.opened).tolist() == [6]


@pytest.mark.parametrize("count", [12, 330])  # the second takes the sparse solver
def test_the_spectrum_is_that_of_the_generalised_problem(count):
    edges, weights = random_edges(np.random.default_rng(count), count), np.zeros((count, count))
    for a, b, weight in edges:
        weights[[a, b], [b, a]] += weight
    root = np.sqrt(weights.sum(axis=0))
    merge = block_diag(np.ones((4, 1)), np.eye(count - 4))
    laplacian = np.eye(count) - weights / np.outer(root, root)
    values, vectors = eigh(merge.T @ laplacian @ merge, merge.T @ merge, subset_by_index=(0, 1))
    found = graph(edges).spectrum(marked(count, range(4)))
    assert found[0] == pytest.approx(values, abs=1e-10)
    assert np.abs(found[1]) == pytest.approx(np.abs(vectors), abs=1e-8)


@pytest.mark.parametrize("seed", range(12))
def test_the_first_split_is_the_least_normalised_cut_where_a_link_is_clearly_weak(seed):
    random = np.random.default_rng(seed)
    left, right = random.integers(3, 6, 2)
    count = left + right
    edges = [
        (a, b, random.uniform(50, 150))
        for side in (range(left), range(left, count))
        for a, b in combinations(side, 2)
    ]
    edges.append((random.integers(left), random.integers(left, count), random.uniform(1, 10)))

    def normalised_cut(side):
        cut = sum(weight for a, b, weight in edges if side[a] != side[b])
        volumes = [sum(w * ((side[a] == s) + (side[b] == s)) for a, b, w in edges) for s in (0, 1)]
        return cut / volumes[0] + cut / volumes[1]

    sides = [(1, 1, *rest) for rest in product((0, 1), repeat=count - 2) if 0 in rest]
    assert tuple(split_of(edges, [0, 1], min_quality=0).fenced) == min(sides, key=normalised_cut)


@pytest.mark.parametrize("way", ["average", "single", "complete"])
def test_with_every_edge_the_clustering_is_plain_linkage(way):
    points = np.random.default_rng(2).normal(size=(25, 2))
    ours = two_groups(points, *np.triu_indices(25, 1), way)
    theirs = fcluster(linkage(points, way), 2, "maxclust")
    assert ((ours == ours[0]) == (theirs == theirs[0])).all()


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("way", "pooled"), [("average", np.mean), ("single", np.min), ("complete", np.max)]
)
def test_only_groups_that_an_edge_joins_are_merged(seed, way, pooled):
    random = np.random.default_rng(seed)
    points, edges = random.normal(size=(20, 2)), random_edges(random, 20)
    group = np.arange(20)
    while len(set(group)) > 2:
        joined = [(group[a], group[b]) for a, b, _ in edges if group[a] != group[b]]
        pair = min(joined, key=lambda p: pooled(cdist(*(points[group == g] for g in p))))
        group[group == max(pair)] = min(pair)
    assert (two_groups(points, graph(edges).starts, graph(edges).ends, way) == group).all()


@pytest.mark.parametrize("seed", range(10))
def test_any_split_fences_the_vulnerable_buses_in_at_the_least_quality(seed):
    random = np.random.default_rng(seed)
    edges = [(a, b, mw * (random.random() < 0.8)) for a, b, mw in random_edges(random, 30)]
    vulnerable = random.choice(30, random.integers(2, 12), replace=False)
    split = split_of(edges, vulnerable)
    assert split.fenced[vulnerable].all()
    assert split.quality >= 2 / 3
    assert split.opened.tolist() == [split.fenced[a] != split.fenced[b] for a, b, _ in edges]


def defence(network, output_mw=None, **rules):
    return Defence(
        network,
        scenario_rules=ScenarioRules(**rules),
        cascade_rules=CascadeRules(),
        split_rules=SplitRules(),
        output_mw=output_mw,
    )


def compared(network, probability, output_mw=None, **rules):
    hour = Hour(threat=Threat.of(network, probability))
    return defence(network, output_mw, **rules).compare(hour, out=nothing_out(network))


def test_the_hand_case_with_cascades_and_with_a_cut_off():
    found = compared(triangle(), {"a": 0.2, "b": 0.1})
    assert (found.index.sri_mwh, found.gain_mwh) == (42, 0)  # any failure loses all 150 MW
    assert not found.split.opened.any()
    cut = compared(triangle(), {"a": 0.2, "b": 0.1}, cut_off=0.05).index
    assert (cut.sri_mwh, cut.scenarios.probability.sum()) == pytest.approx(
        (0.26 * 150, 0.26 + 0.72)
    )


def town():
    """A cheap station exports over two circuits, and a weak tie, to a town with a dear one."""
    wiring = {"a": (1, 2, 100), "b": (1, 2, 100), "tie": (2, 3, 160), "street": (3, 4, 200)}
    return Network.from_rows(
        buses=[{"bus_id": n, "load_mw": mw} for n, mw in ((1, 0), (2, 20), (3, 0), (4, 150))],
        branches=[
            {"branch_id": name, "from_bus": a, "to_bus": b, "reactance_pu": 0.1, "rating_mw": mw}
            for name, (a, b, mw) in wiring.items()
        ],
        units=[
            {"unit_id": "cheap", "bus_id": 1, "max_mw": 200, "cost_per_mwh": 1},
            {"unit_id": "dear", "bus_id": 3, "max_mw": 145, "cost_per_mwh": 9},
        ],
    )


def test_the_split_spares_a_cascade_and_pays_for_its_own_shed():
    found = compared(town(), {"a": 0.5})
    # Whole: b trips, and 145 MW are left for 170. Split: the town is 5 MW short either way.
    assert found.index.shed_mw == pytest.approx([0, 25])
    assert found.islanded.shed_mw == 5
    assert found.islanded_index.shed_mw == pytest.approx([5, 5])
    assert found.gain_mwh == pytest.approx(7.5)
    assert islands(town(), found.islanded.out).tolist() == [0, 0, 1, 1]


def test_a_given_dispatch_is_balanced_and_then_decides_the_cascade():
    found = compared(town(), {"a": 0.5}, np.array([100.0, 100.0]))
    assert found.whole.point.output_mw == pytest.approx([85, 0, 85, 0])
    assert found.index.sri_mwh == 0


def test_the_threshold_is_the_best_of_all_and_the_highest_of_equals():
    random = np.random.default_rng(0)
    for _ in range(100):
        sri, saved = random.integers(1, 8, 10) * 1.0, random.integers(-3, 4, 10) * 1.0
        gain, threshold = max((saved[sri > level].sum(), level) for level in (0, *sri))
        assert best_threshold(sri, saved) == (threshold, gain)
    assert best_threshold(np.array([]), np.array([])) == (0, 0)


def test_held_out_storms_expose_a_gain_that_is_luck():
    calibration = Calibration(
        trials=4,
        trial=np.array([0, 1, 2]),
        hour=np.zeros(3, int),
        sri_mwh=np.array([5.0, 9, 7]),
        shed_mwh=np.array([30.0, 0, 0]),
        islanded_shed_mwh=np.array([0.0, 10, 10]),
    )
    assert calibration.best == (0, 10)
    assert calibration.held_out_gains_mwh().tolist() == [0, -10, -10, 0]
    assert calibration.threshold_interval_mwh(confidence=0.95, seed=0) == (0, 9)


def test_calibration_finds_the_threshold_that_the_expected_gains_imply():
    network = town()
    hours = [Hour(threat=Threat.of(network, {"a": chance})) for chance in (0.04, 0.8)]
    found = calibrate(defence(network), hours, out=nothing_out(network), trials=30)
    # Splitting costs 5 MWh, against an index of 1 in the first hour and 20 in the second.
    assert found.best[0] == pytest.approx(1)
    assert found.held_out_gains_mwh().mean() > 5
