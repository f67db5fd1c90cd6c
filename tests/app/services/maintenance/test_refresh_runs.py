"""What a refresh does after loading, and how a run is recorded."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import pytest

from gridward.app import Workspace
from gridward.app.core.registry import study_named
from gridward.app.services.maintenance.refresh import refresh_unless_stopped
from gridward.etl.refresh import loading
from gridward.schema import store
from tests.app.services.maintenance.workspaces import (
    ASSETS,
    TOWERS,
    configure,
    copied,
    outcomes,
    published_rows,
    tamper,
    value,
    weather_text,
    write,
)
from tests.stored import rows

STALE = "SELECT count(*) FROM results WHERE is_latest AND is_stale"


@pytest.fixture(scope="module")
def studied_once(new_workspace):
    workspace = new_workspace()
    configure(workspace, ("towers", "towers.csv"), backups_kept=0)
    write(workspace, "towers.csv", TOWERS)
    workspace.refresh()
    for speed in (30, 35):
        workspace.line_event("L", speed_ms=speed, direction_deg=0)
    write(workspace, "towers.csv", TOWERS.replace(",90", ",10"))
    return workspace


@pytest.fixture
def studied(studied_once, tmp_path):
    """Two results on the line L, whose towers have since been turned to face the wind."""
    return copied(studied_once, tmp_path / "workspace")


def test_stale_results_are_computed_again_with_their_parameters(studied):
    chances = "SELECT failure_probability FROM line_event_results ORDER BY speed_ms"
    before = rows(studied, chances)
    assert studied.refresh().results_computed == 2
    after = published_rows(studied, chances)
    assert after != before
    assert after[1] == (studied.line_event("L", speed_ms=35, direction_deg=0).failure_probability,)
    assert value(studied, STALE) == 0
    assert not studied.refresh().steps


def test_a_study_that_breaks_stops_no_other_and_is_tried_again(studied, monkeypatch):
    work = study_named("line_event").work
    compute = work.compute

    def breaking(data, params, run):
        if params.speed_ms == 30:
            raise MemoryError("no room")
        return compute(data, params, run)

    with monkeypatch.context() as patch:
        patch.setattr(work, "compute", breaking)
        report = studied.refresh()
        assert [outcome for _, outcome in outcomes(report)] == ["loaded", "failed", "computed"]
        assert report.warnings[0] == "line_event L: MemoryError: no room."
        assert studied.refresh().failed
    assert outcomes(studied.refresh()) == [("line_event L", "computed")]


def test_a_result_whose_subject_is_gone_fails_once_and_comes_back_with_it(studied):
    configure(studied, ("towers", "towers.csv", "replace = true"), backups_kept=0)
    write(studied, "towers.csv", TOWERS.replace("L,", "M,"))
    report = studied.refresh()
    assert report.failed
    assert outcomes(report)[1:] == [("line_event L", "impossible")] * 2
    assert not studied.refresh().failed
    write(studied, "towers.csv", TOWERS.replace("L,", "N,"))
    assert not studied.refresh().failed
    (warning,) = studied.status().warnings
    assert warning.endswith("do not allow their study: line_event L.")

    write(studied, "towers.csv", TOWERS.replace(",90", ",45"))
    assert studied.refresh().results_computed == 2
    assert studied.status().warnings == []


def test_new_defaults_do_not_make_a_result_be_computed_every_night(studied):
    settings = (studied.path / "gridward.toml").read_text()
    write(studied, "gridward.toml", settings + '[towers]\ncascade = "simplified"\n')
    assert studied.refresh().results_computed == 2
    assert not studied.refresh().steps
    assert studied.status().warnings == []


def test_rates_are_computed_once_there_are_outages(workspace):
    configure(workspace, ("assets", "assets.csv"), ("outages", "outages.csv"))
    write(workspace, "assets.csv", ASSETS)
    log = "asset_id,start,end,kind\n"
    for year in (2019, 2020):
        log += f"A,{year}-03-01T00:00Z,{year}-03-02T00:00Z,forced\n"
        write(workspace, "outages.csv", log)
        results = [step for step in workspace.refresh().steps if step.step == "result"]
        assert [(step.subject, step.outcome) for step in results] == [("rates", "computed")]
    latest = published_rows(workspace, "SELECT study, is_stale FROM results WHERE is_latest")
    assert latest == [("rates", False)]
    assert not workspace.refresh().steps


def test_a_store_that_fails_its_check_is_neither_published_nor_backed_up(workspace):
    configure(workspace, ("weather", "in"))
    tamper(workspace, "UPDATE loads SET rows_read = rows_read + 1 WHERE load_id = 1")
    write(workspace, "in/a.csv", weather_text())
    for _ in range(2):
        assert outcomes(workspace.refresh())[-1] == ("Check of load counts", "failed")
    assert published_rows(workspace, "FROM weather") == []
    assert not any((workspace.path / "backups").iterdir())


@pytest.mark.thorough
def test_the_last_backup_of_each_of_the_latest_days_is_kept(workspace, monkeypatch):
    configure(workspace, ("weather", "in"), backups_kept=2)
    by_hand = workspace.backup().path
    for speed, (day, hour) in enumerate([(1, 3), (2, 3), (3, 3), (3, 4)]):
        monkeypatch.setattr(store, "utc_now", lambda d=day, h=hour: datetime(2030, 1, d, h))
        write(workspace, "in/a.csv", weather_text(speed=speed))
        workspace.refresh()
    monkeypatch.setattr(store, "utc_now", lambda: datetime(2030, 1, 4))
    workspace.refresh()  # nothing new, so nothing to back up
    names = [by_hand, *(f"store-2030010{stamp}0000000Z-daily.duckdb" for stamp in ("2T03", "3T04"))]
    expected = {workspace.path / "backups" / f"{n}{end}" for n in names for end in ("", ".toml")}
    assert set((workspace.path / "backups").iterdir()) == expected


@pytest.mark.parametrize(("name", "step"), [("analytics.duckdb", "publish"), ("backups", "backup")])
def test_a_copy_that_cannot_be_made_is_a_failure_and_is_made_later(workspace, name, step):
    configure(workspace, ("weather", "in"))
    write(workspace, "in/a.csv", weather_text())
    path = workspace.path / name
    swap = (path.unlink, path.mkdir) if path.is_file() else (path.rmdir, path.touch)
    for action in swap:
        action()
    assert workspace.refresh().steps[-1].step == step
    assert workspace.status().refreshes[0].status == "failed"
    path.unlink() if path.is_file() else path.rmdir()
    assert not workspace.refresh().failed
    assert len(published_rows(workspace, "FROM weather")) == 3
    assert any(workspace.path.glob("backups/*-daily.duckdb"))


def test_broken_settings_are_a_failed_run(workspace):
    write(workspace, "gridward.toml", "[[sources]\n")
    assert outcomes(workspace.refresh()) == [("gridward.toml", "failed")]
    assert published_rows(workspace, "SELECT status FROM refreshes") == [("failed",)]


def test_a_run_that_never_ended_shows_as_killed(workspace, monkeypatch):
    write(workspace, "in/a.csv", weather_text())
    seen_meanwhile = []

    def dying(*_, **__):
        seen_meanwhile.append(Workspace(workspace.path).status().refreshes[0].status)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(loading, "parse_file", dying)
        with pytest.raises(KeyboardInterrupt):
            workspace.refresh()
    assert seen_meanwhile == ["running"]
    assert "was killed" in workspace.status().warnings[0]
    report = workspace.refresh()
    assert not report.failed
    assert "was killed" in report.warnings[0]
    statuses = published_rows(workspace, "SELECT status FROM refreshes ORDER BY refresh_id")
    assert statuses == [("killed",), ("succeeded",)]
    assert workspace.status().warnings == []


def test_a_run_stops_between_files_when_asked(workspace):
    for name in "ab":
        write(workspace, f"in/{name}.csv", weather_text(name))
    report = refresh_unless_stopped(workspace, lambda: bool(rows(workspace, "FROM weather")))
    assert (report.failed, outcomes(report)) == (True, [("in/a.csv", "loaded")])
    assert "was stopped" in workspace.status().warnings[0]
    assert outcomes(workspace.refresh()) == [("in/b.csv", "loaded")]


@pytest.mark.detaching
@pytest.mark.thorough
def test_overlapping_runs_take_turns(workspace):
    for name in "ab":
        write(workspace, f"in/{name}.csv", weather_text(name))
    with ThreadPoolExecutor(3) as pool:
        reports = list(pool.map(lambda _: Workspace(workspace.path).refresh(), range(3)))
    assert sorted(report.files_loaded for report in reports) == [0, 0, 2]
    assert rows(workspace, "SELECT status FROM refreshes") == [("succeeded",)] * 3
