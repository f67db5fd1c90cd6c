"""A real Dask cluster of this test's own, on the loopback interface."""

import os
import signal
import socket
import sys
import time
from functools import partial

import dask
import pytest

from gridward.app.core import cluster as clusters
from gridward.app.core.cluster import connected
from gridward.engine.errors import InputError
from gridward.engine.fleet import catalogue, fleet_risk
from gridward.engine.hazard.shared_storms import shared_storms
from tests.app.studies.fleet.clusters import local_cluster
from tests.app.studies.fleet.test_cyclone_climates import FIXES, fixes
from tests.engine.fleet.fleets import numbers_of, random_fleet
from tests.engine.hazard.records import records
from tests.engine.line import cases


@pytest.fixture(scope="module")
def address():
    with local_cluster(2) as cluster:
        yield cluster.scheduler_address


def figures(result):
    return result.model_dump(exclude={"provenance"})


def test_the_fleet_has_the_same_numbers_on_a_cluster(demo_workspace, address):
    spread = demo_workspace.fleet_risk(scheduler=address, simulated_years=5000)
    alone = demo_workspace.fleet_risk(threads=1, simulated_years=5000)
    assert figures(spread) == figures(alone)
    assert spread.provenance.result_id == alone.provenance.result_id


def test_a_lines_catalogue_has_the_same_numbers_on_a_cluster(demo_workspace, address):
    run = partial(demo_workspace.line_risk, "synthetic-ridge", simulated_years=2_000_000)
    assert figures(run(method="catalogue", scheduler=address)) == figures(run(method="catalogue"))
    with pytest.raises(InputError, match="Only a catalogue"):
        run(method="exact", scheduler=address)


@pytest.mark.thorough
def test_cyclones_have_the_same_numbers_on_a_cluster(workspace, load, address):
    load(
        "tracks",
        FIXES,
        *(row for n in range(5) for row in fixes(f"C{n}", 1990 + n, east=8 + n / 4)),
    )
    run = partial(workspace.fleet_risk, cyclones=True, simulated_years=5000)
    assert figures(run(scheduler=address)) == figures(run(threads=1))


@pytest.mark.parametrize("size", [100, 2_000_000])
def test_the_work_is_done_by_the_workers_in_order(demo_workspace, address, size):
    table = bytes(range(100)).ljust(size)
    with connected(demo_workspace, address) as cluster:
        found = list(cluster.map(lambda number: (table[number], os.getpid()), range(100)))
    assert [number for number, _ in found] == list(range(100))
    assert os.getpid() not in {process for _, process in found}


@pytest.mark.thorough
def test_a_worker_killed_in_mid_run_changes_no_number(
    demo_workspace, address, monkeypatch, tmp_path
):
    members, stations = random_fleet(5, lines=12, stations=3)
    storms = shared_storms(records(sites=3, common=0.5))
    run = partial(fleet_risk, members, stations, cases.FRAGILITY, years=8000, shared=storms)
    monkeypatch.setattr(catalogue, "_YEARS_PER_PIECE", 1000)
    expected = numbers_of(run(threads=1))

    class Dying:
        """In each stage, the worker that first takes the middle piece dies in the midst of it."""

        def __init__(self, cluster):
            self.cluster = cluster

        def map(self, work, pieces):
            grave, middle = tmp_path / str(len(pieces)), len(pieces) // 2

            def fatal(numbered):
                if numbered[0] == middle and not grave.exists():
                    grave.touch()
                    os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
                return work(numbered[1])

            return self.cluster.map(fatal, list(enumerate(pieces)))

    with connected(demo_workspace, address) as cluster:
        assert numbers_of(run(cluster=Dying(cluster))) == expected
    assert len(list(tmp_path.iterdir())) == 2


def test_a_worker_with_another_version_is_refused(demo_workspace, address, monkeypatch):
    here = os.getpid()
    monkeypatch.setattr(clusters, "version", lambda _: "1" if os.getpid() == here else "2")
    with pytest.raises(InputError, match="lacks Gridward 1"), connected(demo_workspace, address):
        pass


def test_a_scheduler_without_workers_is_reported(demo_workspace, monkeypatch):
    monkeypatch.setattr(clusters, "WORKER_SECONDS", 0.3)
    with (
        local_cluster(0) as idle,
        pytest.raises(InputError, match="no worker"),
        connected(demo_workspace, idle.scheduler_address),
    ):
        pass


def test_losing_the_scheduler_in_mid_run_is_reported(demo_workspace, monkeypatch):
    monkeypatch.setattr(clusters, "CONNECT_SECONDS", 3)

    def run(doomed):
        with connected(demo_workspace, doomed.scheduler_address) as cluster:
            for _ in cluster.map(time.sleep, [0, *[0.5] * 15]):
                doomed.sync(doomed.scheduler.close)

    with (
        dask.config.set({"distributed.comm.timeouts.connect": "3s"}),
        local_cluster(1, processes=False, protocol="tcp://") as doomed,
        pytest.raises(InputError, match="could not finish"),
    ):
        run(doomed)


def test_a_scheduler_that_does_not_answer_is_reported(workspace, monkeypatch):
    monkeypatch.setattr(clusters, "CONNECT_SECONDS", 0.5)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match=r"No Dask scheduler answers at tcp://127\.0\.0\.1"):
            workspace.fleet_risk(scheduler=f"tcp://127.0.0.1:{held.getsockname()[1]}")


def test_a_missing_extra_and_an_empty_address_are_reported(workspace, monkeypatch):
    with pytest.raises(InputError, match="address is empty"):
        workspace.fleet_risk(scheduler=" ")
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"\.\[cluster\]"):
        workspace.fleet_risk(scheduler=" ")
