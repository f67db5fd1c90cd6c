"""Years in which like storms share a simulation, against those with every storm simulated."""

import math
import pickle
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from gridward.engine.cost import Costs
from gridward.engine.fleet import Station, catalogue, fleet_risk
from gridward.engine.fleet.like_storms import in_bands, refined_losses
from gridward.engine.hazard.shared_storms import shared_storms
from gridward.engine.line import exact
from tests.engine.fleet.fleets import member, standard_error
from tests.engine.hazard.records import records
from tests.engine.line import cases

WINDY = cases.climate_of(loc_ms=23, scale_ms=2, speed_ms=20, direction_deg=[0, 30, 60, 100, 140])
LEVELS = 0.5, 0.9, 0.99, 0.998


def fleet(lines, *, stations=1, dearest_people=5000):
    random, members = np.random.default_rng(0), []
    for number in range(lines):
        line = cases.line_of("A" + "SSSSSA" * (10 if number else 1))
        line = replace(line, bearing_deg=np.full(len(line), random.normal(40, 30)))
        costs = Costs(people=5000 if number else dearest_people)
        members.append(member(f"L{number}", line, station=f"S{number % stations}", costs=costs))
    return members, {f"S{number}": Station(climate=WINDY) for number in range(stations)}


def run(monkeypatch, given, *, grouped, **options):
    monkeypatch.setattr(catalogue, "_FEW_TOWERS", 0 if grouped else math.inf)
    return fleet_risk(*given, cases.FRAGILITY, threads=1, **options)


def by_runs(loss, *, dearest_collapse, years=20_000):
    """Storms with known losses: what each is given, and how many were looked at."""
    random, seen = np.random.default_rng(1), []
    simulate = lambda storms: seen.extend(storms) or loss[storms]  # noqa: E731
    bands = list(in_bands(np.arange(len(loss)), simulate, random))
    year = random.integers(years, size=len(loss))
    found = refined_losses(bands, year, years, dearest_collapse=dearest_collapse)
    assert len(set(seen)) == len(seen)
    return found, len(seen)


def test_few_storms_are_simulated_if_their_rank_tells_their_loss():
    loss = np.linspace(1e4, 1, 50_001)
    found, simulated = by_runs(loss, dearest_collapse=1)
    assert simulated < len(loss) / 10
    assert found == pytest.approx(loss, abs=128 * (loss[0] - loss[1]))
    assert found.sum() == pytest.approx(loss.sum(), rel=1e-3)


def test_all_are_simulated_if_it_tells_nothing():
    loss = np.random.default_rng(2).pareto(1, 20_000)
    found, _ = by_runs(loss, dearest_collapse=1)
    assert (found == loss).mean() > 0.9


def test_a_dear_collapse_is_not_missed_for_being_rare():
    loss = np.linspace(100, 1, 50_000)
    loss[30_000::2000] += 1e6
    found, _ = by_runs(loss, dearest_collapse=1e6)
    assert (found > 1e6).sum() == pytest.approx(10, abs=4)


def test_the_years_are_those_with_every_storm_simulated(monkeypatch):
    plain, ours = (run(monkeypatch, fleet(20), grouped=g, years=20_000) for g in (False, True))
    assert abs(ours.independent.mean - ours.loss_per_year) < 2 * standard_error(plain.independent)
    for level in LEVELS:
        beyond = ours.independent.loss > plain.independent.value_at_risk(level=level)
        error = math.sqrt(2 * level * (1 - level) / 20_000)
        assert abs(ours.independent.years[beyond].sum() / 20_000 - (1 - level)) < 3.5 * error


def test_knock_ons_still_come_from_every_storm(monkeypatch):
    pair = [member("Y", "ASSSA", structures="..x.."), member("Z", "ASSA", structures=".x..")]
    pair, (others, stations) = [replace(each, station_id="S0") for each in pair], fleet(5)
    alone = run(monkeypatch, (pair, stations), grouped=False, years=5000)
    among = run(monkeypatch, (others + pair, stations), grouped=True, years=5000)
    knock_ons = [line.knock_on_per_year for line in alone.lines]
    assert min(knock_ons) > 0
    assert [line.knock_on_per_year for line in among.lines] == [0] * 5 + knock_ons
    assert among.structure_per_year[-8:].tolist() == alone.structure_per_year.tolist()


@pytest.mark.thorough
@pytest.mark.parametrize(("stations", "dearest_people"), [(1, 5000), (1, 5e7), (2, 5000)])
def test_over_seeds_they_have_no_bias_and_no_more_scatter(monkeypatch, stations, dearest_people):
    given, seeds = fleet(20, stations=stations, dearest_people=dearest_people), 60
    shared = shared_storms(records(sites=2, common=0.7)) if stations > 1 else None

    def at_risk(seed, *, grouped):
        curve = run(monkeypatch, given, grouped=grouped, years=10_000, seed=seed, shared=shared)
        return [curve.shared.value_at_risk(level=level) for level in LEVELS]

    plain, ours = (
        np.array(list(map(partial(at_risk, grouped=grouped), range(seeds))))
        for grouped in (False, True)
    )
    error = np.hypot(plain.std(axis=0), ours.std(axis=0)) / math.sqrt(seeds)
    print((ours - plain).mean(axis=0) / error, ours.std(axis=0) / plain.std(axis=0))
    assert (abs((ours - plain).mean(axis=0)) < 3.5 * error).all()
    # A ratio of two standard deviations from 60 seeds each has an error of 13%.
    assert (ours.std(axis=0) < 1.3 * plain.std(axis=0)).all()


class Backwards:
    """As a cluster, it shares no object with the caller, and works in another order."""

    def map(self, work, pieces):
        sent = [pickle.loads(pickle.dumps((work, piece))) for piece in pieces]
        return reversed([its_work(piece) for its_work, piece in reversed(sent)])


def test_neither_threads_nor_order_nor_a_cluster_change_a_digit(monkeypatch):
    monkeypatch.setattr(catalogue, "_FEW_TOWERS", 0)
    monkeypatch.setattr(catalogue, "_YEARS_PER_PIECE", 700)
    monkeypatch.setattr(exact, "_FEWEST_SWEPT", 0)
    members, stations = fleet(8, stations=2)
    pair = [member("Y", "ASSSA", structures="..x.."), member("Z", "ASSA", structures=".x..")]
    members += [replace(each, station_id="S0") for each in pair]
    given = {"years": 2000, "shared": shared_storms(records(sites=2, common=0.7))}

    def figures(members, **how):
        risk = fleet_risk(members, stations, cases.FRAGILITY, **given, **how)
        found = risk.structure_loss_per_year, risk.independent.loss, risk.shared.loss
        return [each.tolist() for each in found]

    plain = figures(members, threads=1)
    assert figures(members[::-1], threads=3) == plain == figures(members, cluster=Backwards())
