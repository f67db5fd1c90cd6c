"""Sources, schedule and alerts, set from outside the file. The data are synthetic."""

import copy
import io
import json
import os
import time
import tomllib
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from gridward.app.services.maintenance import refresh
from gridward.engine.errors import InputError
from gridward.schema.results.users import User
from tests.app.services.alerts.servers import SECRET, webhook
from tests.app.services.maintenance.workspaces import weather_text, write
from tests.stored import column, rows, run

BY_HAND = """\
# Ours.
[alerts.forecast]
peak_ms = 30  # the mast's limit

[[sources]]
kind = "weather"
path = "old"
[sources.units]
wind_speed_ms = "knots"

[[alerts.destinations]]
name = "desk"
url_variable = "DESK"

[[sources]]
# From the control room.
kind = "outages"
path = "logs"

# Nights.
[refresh]
settle_seconds = 0

# [[studies]]
# study = "storm briefing"
"""


def text_of(workspace):
    return (workspace.path / "gridward.toml").read_text("utf-8")


def signed_in(workspace, role):
    other = copy.copy(workspace)
    other._user = User(name=f"the {role}", role=role, signs_in_with="password")
    return other


def test_changes_keep_the_rest_of_the_file_and_are_audited(workspace):
    write(workspace, "gridward.toml", BY_HAND)
    editor = signed_in(workspace, "editor")
    editor.add_source("assets", "incoming/a.csv", codes={"asset_class": {"T": "line"}})
    editor.remove_source(2)
    editor.change_source(1, units={"wind_speed_ms": "mph"}, max_age_hours=6)
    editor.set_schedule("0 5 * * *", timezone="Asia/Kolkata")
    editor.set_alert_rules(expected_towers_lost=2, rejected_rows=3)
    editor.set_destination("desk", topics=["forecast"])
    text = text_of(workspace)
    assert tomllib.loads(text) == {
        "alerts": {
            "rejected_rows": 3,
            "forecast": {"peak_ms": 30, "expected_towers_lost": 2},
            "destinations": [{"name": "desk", "url_variable": "DESK", "topics": ["forecast"]}],
        },
        "sources": [
            {
                "kind": "weather",
                "path": "old",
                "units": {"wind_speed_ms": "mph"},
                "max_age_hours": 6,
            },
            {"kind": "assets", "path": "incoming/a.csv", "codes": {"asset_class": {"T": "line"}}},
        ],
        "refresh": {"settle_seconds": 0, "schedule": "0 5 * * *", "timezone": "Asia/Kolkata"},
    }
    assert all(line.partition("#")[2] in text for line in BY_HAND.splitlines())
    assert text.index("schedule =") < text.index("# [[studies]]")
    assert f"{workspace.sources().next_due_at:%H:%M}" == "23:30"
    audited = "SELECT loaded_by FROM audit_trail WHERE action = 'settings'"
    assert column(workspace, audited) == ["the editor"] * 6


def test_a_refusal_changes_nothing(workspace):
    write(workspace, "gridward.toml", BY_HAND)
    workspace.change_source(1, name="mast")
    before, viewer = text_of(workspace), signed_in(workspace, "viewer")
    refusals = {
        "wether": lambda: workspace.add_source("wether", "a"),
        "two sources": lambda: workspace.add_source("weather", "a", name="mast"),
        "already": lambda: workspace.add_source("outages", "logs"),
        "no address": lambda: workspace.add_source("weather", f"ftp://a:{SECRET}@host.test/x"),
        "no source 3": lambda: workspace.remove_source(3),
        "no source 0": lambda: workspace.remove_source(0),
        'mean "sheet"': lambda: workspace.change_source(1, sheat=None),
        "not a schedule": lambda: workspace.set_schedule("nightly"),
        "not a time zone": lambda: workspace.set_schedule(None, timezone="Mars"),
        "0.04 for 4%": lambda: workspace.set_alert_rules(shed_probability=5),
        "needs its URL": lambda: workspace.set_destination("new"),
        "is a secret": lambda: workspace.set_destination("new", url_file=f"json://{SECRET}"),
        "no URL": lambda: workspace.set_destination("new", url=SECRET),
        "topics": lambda: workspace.set_destination("new", url="json://host.test", topics=["x"]),
    }
    for words, act in refusals.items():
        with pytest.raises(InputError, match=words) as refusal:
            act()
        assert SECRET not in str(refusal.value)
    for act in (viewer.try_source, viewer.remove_source, viewer.remove_destination):
        with pytest.raises(InputError, match="Only an editor"):
            act(1)
    assert text_of(workspace) == before
    assert not (workspace.path / "alert-urls").exists()

    write(workspace, "gridward.toml", odd := 'sources = [{kind = "weather", path = "a"}]\n')
    with pytest.raises(InputError, match="Make this change in the file"):
        workspace.add_source("weather", "b")
    assert text_of(workspace) == odd


@pytest.mark.skipif(os.name == "nt", reason="links and modes are POSIX's")
def test_a_file_that_is_kept_elsewhere_stays_there_and_stays_private(workspace, tmp_path):
    link, kept = workspace.path / "gridward.toml", tmp_path / "under version control.toml"
    link.rename(kept).chmod(0o640)
    link.symlink_to(kept)
    workspace.set_schedule("0 5 * * *")
    workspace.set_basis(years=40)
    content = tomllib.loads(kept.read_text("utf-8"))
    assert (content["refresh"], content["costs"]) == ({"schedule": "0 5 * * *"}, {"years": 40})
    assert (link.is_symlink(), kept.stat().st_mode & 0o777) == (True, 0o640)


@pytest.mark.parametrize(
    "text",
    ["costs.years = 40\n", "costs = {years = 40}\n", "[costs]\r\nyears = 40\r\n# [[sources]]\r\n"],
)
def test_the_basis_is_changed_in_any_layout(workspace, text):
    (workspace.path / "gridward.toml").write_bytes(text.encode())
    workspace.set_basis(discount_rate=0.05)
    above_the_comment = text_of(workspace).partition("#")[0]
    assert tomllib.loads(above_the_comment) == {"costs": {"years": 40, "discount_rate": 0.05}}


def test_editors_at_once_lose_nothing_of_each_others(workspace):
    acts = [partial(workspace.add_source, "weather", f"in/{n}") for n in range(3)]
    acts += [partial(workspace.set_basis, years=40), partial(workspace.set_schedule, "0 5 * * *")]
    with ThreadPoolExecutor(len(acts)) as editors:
        list(editors.map(lambda act: act(), acts))
    content = tomllib.loads(text_of(workspace))
    assert sorted(block["path"] for block in content["sources"]) == ["in/0", "in/1", "in/2"]
    assert (content["refresh"], content["costs"]) == ({"schedule": "0 5 * * *"}, {"years": 40})


def test_an_editor_is_kept_to_the_folders_and_urls_that_the_server_offers(workspace, tmp_path):
    feeds, private = tmp_path / "feeds", write(workspace, "private/a.csv", weather_text())
    write(workspace, feeds / "a.csv", weather_text())
    write(workspace, "gridward.toml", f"source_folders = [{json.dumps(str(feeds))}]\n")
    write(workspace, "uploads/url.txt", "json://host.test")
    write(workspace, "alert-urls/desk.txt", "json://host.test")
    closed = [private, "private", "*/a.csv", "incoming/../private", "uploads/*/../../private", "."]
    if os.name != "nt":
        (workspace.path / "uploads/link").symlink_to(private.parent)
        closed += ["uploads/link", "uploads/*/a.csv"]
    editor = signed_in(workspace, "editor")
    for path in closed:
        with pytest.raises(InputError, match="must lie within"):
            editor.try_source(kind="weather", path=path)
    assert editor.add_source("weather", feeds / "*.csv").sources[0].files == 1
    with pytest.raises(InputError, match="must lie within"):
        editor.change_source(1, path="private")
    for where in ({"url": "json://a.test"}, {"url_file": "uploads/url.txt"}, {"url_variable": "A"}):
        with pytest.raises(InputError, match="in place already"):
            editor.set_destination("desk", **where)
    assert len(editor.set_destination("desk", url_file="alert-urls/desk.txt").destinations) == 1

    write(workspace, "gridward.toml", 'source_folders = [".."]\n')
    for secret in ("users.json", "secrets.toml", "alert-urls/desk.txt"):
        write(workspace, secret, weather_text())
        for path in (secret, secret[:-2] + "*"):
            with pytest.raises(InputError, match="must lie within"):
                editor.try_source(kind="weather", path=path)


def test_a_trial_reads_as_the_refresh_does_and_stores_nothing(workspace, capsys):
    write(workspace, "gridward.toml", "[refresh]\nsettle_seconds = 0\nbackups_kept = 0\n")
    write(workspace, "in/a.csv", weather_text(speed=36).replace("wind_speed_ms", "w"))
    words = ["--column", "wind_speed_ms=w", "--unit", "wind_speed_ms=km/h", "--strict"]
    assert "Added in." in run(capsys, workspace, "sources", "add", "weather", "in", *words).out
    run(capsys, workspace, "sources", "change", "1", "--unset", "strict")
    assert "strict" not in text_of(workspace)
    assert "Would load 3 of 3" in run(capsys, workspace, "sources", "try", "1").out
    assert rows(workspace, "FROM weather") == []
    workspace.refresh()
    assert column(workspace, "SELECT wind_speed_ms FROM weather") == pytest.approx([10] * 3)
    assert workspace.sources().sources[0].last_loaded_at


def test_a_url_reaches_its_server_and_is_kept_nowhere_else(workspace, capsys, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with webhook() as hook:
        monkeypatch.setattr("sys.stdin", io.StringIO(hook.url + "\n"))
        said = run(capsys, workspace, "alerts", "set", "Night desk", "--ask-url")
        assert not workspace.send_test_alert().failed
    assert hook.titles() == ["Test"]
    (file,) = (workspace.path / "alert-urls").iterdir()
    assert os.name == "nt" or file.stat().st_mode & 0o077 == 0
    elsewhere = [said.out, said.err, text_of(workspace), rows(workspace, "FROM audit_trail")]
    assert SECRET not in str(elsewhere)
    assert workspace.remove_destination("Night desk").destinations == []


def test_it_says_what_a_storms_alert_still_lacks(workspace):
    assert len(workspace.set_destination("desk", url_variable="DESK").warnings) == 2
    (lack,) = workspace.set_alert_rules(peak_ms=30).warnings
    assert lack.startswith("No source brings")
    workspace.add_source("tracks", "incoming")
    assert workspace.alert_rules().warnings == []


def test_a_running_scheduler_follows_the_schedule(workspace, monkeypatch):
    workspace.set_schedule("0 0 1 1 *")
    changes = iter([None, "0 0 1 7 *"])
    monkeypatch.setattr(refresh, "pause", lambda *_: workspace.set_schedule(next(changes)))
    times = refresh.due_times(workspace, None, lambda: False)
    assert [due and due.month for due in (next(times), next(times), next(times))] == [None, 1, 7]
    later = time.time() + 400 * 86_400
    monkeypatch.setattr(refresh.time, "time", lambda: later)
    assert next(times) is None
