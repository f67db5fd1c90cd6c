"""Refresh, check, backup, restore, pins and prune from the web app. The data are synthetic."""

import pytest

from tests.app.services.alerts.servers import HOOK, watch, webhook
from tests.app.services.maintenance.workspaces import (
    configure,
    result_ids,
    superseded,
    tamper,
    weather_text,
    write,
)
from tests.app.ui.driving import press, run, table_with, texts, visit
from tests.stored import column

pytestmark = pytest.mark.usefixtures("publishing")


def test_a_refresh_loads_the_sources_and_shows_what_failed(empty):
    configure(empty, ("weather", "inbox/*.csv"), backups_kept=0)
    write(empty, "inbox/good.csv", weather_text(hours=3))
    write(empty, "inbox/bad.csv", "colour\nred\n")
    app = press(visit("upkeep"), "Refresh now")
    assert column(empty, "SELECT count(*) FROM weather") == [3]
    assert texts(app.error) == ["Files loaded: 1. Failures: 1."]
    assert list(table_with(app, "refresh_id")["status"]) == ["failed"]
    steps = table_with(app, "outcome")
    assert dict(zip(steps["subject"], steps["outcome"], strict=True)) == {
        "inbox/bad.csv": "failed",
        "inbox/good.csv": "loaded",
    }


def test_a_check_finds_damage_that_a_restore_takes_away(empty):
    app = press(visit("upkeep", task="Backups"), "Back up now")
    (backup,) = (empty.path / "backups").glob("*.duckdb")
    assert backup.name in texts(app.success)[0]

    tamper(empty, "DELETE FROM raw_fragility")
    assert "Failed" in texts(press(visit("upkeep", task="Check"), "Check now").error)[0]

    app = visit("upkeep", task="Backups")
    app.selectbox[0].set_value(backup)
    app = press(run(app), "Restore")
    assert column(empty, "SELECT count(*) FROM fragility") == [0], "it asks first"
    app.button("confirm").click()
    assert f"Restored {backup.name}" in texts(run(app).success)[0]
    assert "passes" in texts(press(visit("upkeep", task="Check"), "Check now").success)[0]


@pytest.mark.thorough
def test_a_result_is_pinned_and_outlasts_a_prune(empty):
    superseded(empty, runs=4)
    app = visit("upkeep", task="Results")
    app.selectbox[0].set_value(1)
    app = press(run(app), "Pin")
    assert list(table_with(app, "state")["state"]) == [
        *("Latest", "Superseded", "Superseded", "Superseded, pinned")
    ]

    app = press(visit("upkeep", task="Prune"), "See what would go")
    assert texts(app.info)[0].startswith("A prune would remove 1 result and 0 rows")
    app = press(app, "Prune")
    assert result_ids(empty) == [1, 2, 3, 4], "it asks first"
    app.button("confirm").click()
    assert texts(run(app).success)[0].startswith("Removed 1 result")
    assert result_ids(empty) == [1, 3, 4]


def test_a_result_is_pinned_on_its_own_page(empty):
    superseded(empty, runs=1)
    app = press(visit("weather"), "Pin this result")
    assert column(empty, "SELECT is_pinned FROM results") == [True]
    press(app, "Unpin")
    assert column(empty, "SELECT is_pinned FROM results") == [False]


@pytest.mark.thorough
def test_the_outbox_shows_what_waits_and_sends_it(empty, monkeypatch):
    assert "alerts are off" in " ".join(texts(visit("alerts").caption))
    watch(empty, "weather", HOOK)
    monkeypatch.delenv("TEST_HOOK", raising=False)
    empty.refresh()
    app = visit("alerts")
    assert list(table_with(app, "alert_id")["status"]) == ["waiting"]
    assert texts(press(app, "Send a test").error) == ["Could not send to hook."]

    with webhook() as hook:
        monkeypatch.setenv("TEST_HOOK", hook.url)
        app = press(app, "Send what waits")
    assert hook.titles() == ["A refresh failed: Source in (weather)"]
    assert list(table_with(app, "alert_id")["status"]) == ["sent"]
