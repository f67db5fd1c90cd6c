"""The studies of `gridward.toml`: once for each version of each forecast."""

import pytest

from gridward.app import InputError
from gridward.app.core.settings import read_settings
from gridward.app.core.standing_studies import standing_studies
from gridward.app.report import briefing
from gridward.app.services.maintenance import standing_runs
from tests.app.services.maintenance.workspaces import TOWERS, configure, value, write
from tests.stored import column

FORECAST = "line_id,tower_id,time,wind_speed_ms\nL,T2,2030-03-04T12:00Z,{}\n"
BRIEFING = '[[studies]]\nstudy = "storm briefing"'


class Killed(BaseException):
    pass


@pytest.fixture
def standing(workspace):
    """Gives what sets the blocks, after a source of forecasts in the folder `in`."""
    workspace.import_files("towers", write(workspace, "towers.csv", TOWERS))
    return lambda *blocks: configure(workspace, ("winds", "in", *blocks), backups_kept=0)


def drop(workspace, name, speed_ms=30):
    write(workspace, f"in/{name}.csv", FORECAST.format(speed_ms))


def ran(workspace):
    return [(s.subject, s.outcome) for s in workspace.refresh().steps if s.step != "file"]


def pages(workspace):
    return sorted(path.name for path in workspace.path.glob("briefings/*"))


def test_each_version_of_a_forecast_is_studied_and_briefed_once(workspace, standing):
    standing('[[studies]]\nstudy = "fleet storm"\nwind_multiplier = 1.1')
    both = [("storm_briefing a", "computed"), ("fleet_storm a", "computed")]
    drop(workspace, "a")
    assert (ran(workspace), pages(workspace)) == (both, ["a-1.html"])
    assert value(workspace, "SELECT wind_multiplier FROM fleet_storm_results") == 1.1

    workspace.edit("towers", line_id="L", tower_id="T2", bearing_deg=80)
    assert ran(workspace) == []  # they say what was known when the forecast came
    state = workspace.status(check=True)
    assert (state.stale_results, state.failed) == (0, False)
    assert not [text for text in state.warnings if "have changed" in text]

    drop(workspace, "a", 34)
    assert (ran(workspace), pages(workspace)) == (both, ["a-1.html", "a-3.html"])
    assert "4 m/s stronger" in (workspace.path / "briefings/a-3.html").read_text("utf-8")


def test_a_kill_or_a_failure_costs_no_briefing_and_doubles_none(workspace, standing, monkeypatch):
    def killed(*_):
        raise Killed

    standing(BRIEFING)
    monkeypatch.setattr(briefing, "page_of", lambda result: result.verdict)  # drawing is slow
    drop(workspace, "a")
    drop(workspace, "b")
    with monkeypatch.context() as patch:  # after the first page, before it is noted
        patch.setattr(standing_runs, "insert_rows", killed)
        with pytest.raises(Killed):
            workspace.refresh()
    (workspace.path / "briefings/b-2.html").mkdir()

    assert ran(workspace) == [("storm_briefing a", "computed"), ("storm_briefing b", "failed")]
    assert "Cannot write" in value(workspace, "SELECT max(failure) FROM standing_runs")
    (workspace.path / "briefings/b-2.html").rmdir()
    assert ran(workspace) == [("storm_briefing b", "computed")]
    assert (ran(workspace), pages(workspace)) == ([], ["a-1.html", "b-2.html"])
    assert column(workspace, "SELECT previous_storm FROM storm_briefing_results ORDER BY 1") == [
        "a",
        None,
    ]


@pytest.mark.parametrize(
    ("block", "complaint"),
    [
        ('[studies]\nstudy = "rates"', r"\[\[studies\]\], in double"),
        ("[[studies]]\ntrials = 3", "study 1: study is needed"),
        ('[[studies]]\nstudy = "storm breifing"', 'Did you mean "storm briefing"'),
        (f"{BRIEFING}\ntrails = 3", r'study 1 \(storm briefing\).*Did you mean "trials"'),
        (f"{BRIEFING}\ntrials = -1", "“trials” is -1"),
        ('[[studies]]\nstudy = "grid storm"', "“grid” is needed"),
        ('[[studies]]\nstudy = "rates"\nforecasts = "a*"', "not run for each forecast"),
        ('[[studies]]\nstudy = "fleet_storm"\nfolder = "x"', "writes no page"),
    ],
)
def test_a_bad_block_is_refused(tmp_path, block, complaint):
    (tmp_path / "gridward.toml").write_text(block)
    with pytest.raises(InputError, match=complaint):
        standing_studies(read_settings(tmp_path))


def test_a_bad_block_fails_the_refresh_and_the_status(workspace):
    (workspace.path / "gridward.toml").write_text(f"{BRIEFING}\ntrials = -1")
    assert ran(workspace) == [("gridward.toml", "failed")]
    with pytest.raises(InputError, match="study 1"):
        workspace.status()


def test_a_threshold_has_every_forecast_briefed_though_a_study_takes_only_some():
    blocks = [{"study": "fleet storm", "forecasts": "eps-*"}]
    found = standing_studies(
        {"basis": {}, "studies": blocks, "alerts": {"forecast": {"peak_ms": 9}}}
    )
    assert [each.study for each in found if each.takes("other")] == ["storm_briefing"]


@pytest.mark.thorough
def test_a_new_block_goes_back_only_for_the_latest_forecast_that_it_takes(workspace, standing):
    standing()
    for name in ("eps-1", "eps-2", "other"):
        drop(workspace, name)
    assert ran(workspace) == []
    standing(f'{BRIEFING}\nforecasts = "eps-*"\nfolder = "desk/storms"')
    assert ran(workspace) == [("storm_briefing eps-2", "computed")]
    assert column(workspace, "SELECT file FROM standing_runs") == ["desk/storms/eps-2-1.html"]
    assert ran(workspace) == []


@pytest.mark.thorough
def test_a_backlog_is_cut_to_the_latest_and_said_once(workspace, standing, monkeypatch):
    monkeypatch.setattr(standing_runs, "MOST_FORECASTS_AT_ONCE", 1)
    standing(BRIEFING)
    drop(workspace, "a")
    drop(workspace, "b")
    assert ran(workspace) == [("storm_briefing", "impossible"), ("storm_briefing b", "computed")]
    assert ran(workspace) == []


@pytest.mark.thorough
def test_a_failure_is_tried_until_a_later_forecast_succeeds(workspace, standing):
    standing(BRIEFING)
    write(workspace, "in/a.csv", "station_id,wind_speed_ms\nfar,30\n")
    assert ran(workspace) == ran(workspace) == [("storm_briefing a", "failed")]
    drop(workspace, "b")
    assert ran(workspace) == [("storm_briefing a", "failed"), ("storm_briefing b", "computed")]
    assert ran(workspace) == []


@pytest.mark.thorough
def test_a_study_of_no_storm_runs_at_once_and_then_when_stale(workspace):
    law = "station_id,gumbel_loc_ms,gumbel_scale_ms\nS,{},2\n"
    configure(workspace, ("stations", "in", '[[studies]]\nstudy = "hazard fit"\nstation = "S"'))
    write(workspace, "in/s.csv", law.format(20))
    assert (ran(workspace), ran(workspace)) == ([("hazard_fit", "computed")], [])
    write(workspace, "in/s.csv", law.format(21))
    assert ran(workspace) == [("hazard_fit S", "computed")]
