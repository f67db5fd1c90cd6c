"""What a refresh tells, and when it tells it again. The data are synthetic."""

import base64
import logging
import subprocess
import sys
from datetime import timedelta

import pytest

from gridward.app.report import briefing
from gridward.app.services.alerts import watch as watching
from gridward.app.services.maintenance import backups, refresh
from gridward.schema.errors import StoreError
from gridward.schema.store import utc_now
from tests.app.services.alerts.servers import HOOK, MAIL, SECRET, watch
from tests.app.services.maintenance.workspaces import (
    ASSETS,
    TOWERS,
    published_rows,
    tamper,
    weather_text,
    write,
)
from tests.stored import column, rows, run

FORECAST = "line_id,tower_id,time,wind_speed_ms\nL,T2,2030-03-{:02}T12:00Z,{}\n"
THRESHOLD = "[alerts.forecast]\npeak_ms = 20"
BAD_FILE = ["A refresh failed: in/bad.csv"]


class Killed(BaseException):
    pass


def raising(error):
    def fail(*_, **__):
        raise error

    return fail


def told(workspace, hook):
    workspace.refresh()
    return hook.titles()


def test_a_dropped_forecast_yields_a_briefing_and_one_alert(workspace, mail, capsys):
    workspace.import_files("towers", write(workspace, "towers.csv", TOWERS))
    watch(workspace, "winds", THRESHOLD, MAIL)
    write(workspace, "in/gale.csv", FORECAST.format(4, 30))

    assert [run(capsys, workspace, "refresh").status for _ in range(2)] == [0, 0]

    (sent,), (page,) = mail.received, workspace.path.glob("briefings/*")
    assert sent["Subject"] == "Gridward (workspace): The forecast gale is above a threshold"
    text, (attached,) = sent.get_body("plain").get_content(), sent.iter_attachments()
    assert f"Briefing: {page}" in text
    assert "Warning: No design wind" in text
    assert " --" not in text
    assert "Highest wind on a line: 30 m/s (threshold 20 m/s)." in text
    (verdict,) = column(workspace, "SELECT verdict FROM storm_briefing_results")
    assert verdict[verdict.index("Storm gale peaks") :] in text
    assert (attached.get_filename(), attached.get_payload(decode=True)) == (
        page.name,
        page.read_bytes(),
    )
    assert published_rows(workspace, "SELECT topic, status FROM outbox") == [("forecast", "sent")]


@pytest.mark.thorough
def test_later_forecasts_are_told_only_if_they_are_news(workspace, hook, monkeypatch):
    monkeypatch.setattr(briefing, "page_of", lambda result: result.verdict)  # drawing is slow
    workspace.import_files("towers", write(workspace, "towers.csv", TOWERS))
    watch(workspace, "winds", THRESHOLD, HOOK)

    def is_told(name, speed_ms, day=4):
        write(workspace, f"in/{name}.csv", FORECAST.format(day, speed_ms))
        titles = told(workspace, hook)
        assert titles in ([], [f"The forecast {name} is above a threshold"])
        return bool(titles)

    assert not is_told("a", 19.9)
    assert is_told("a", 20)
    assert not is_told("b", 25)  # the next file of the same storm
    assert not is_told("b", 29)
    assert is_told("c", 31)  # over half as much again as was told
    assert b"31 m/s" in base64.b64decode(hook.last[0]["attachments"][0]["base64"])
    assert not is_told("d", 21)
    assert not is_told("e", 33)
    assert not is_told("f", 10)
    assert is_told("g", 21)  # it had cleared
    assert is_told("g", 21, day=9)  # another storm under the same name

    write(workspace, "in/h.csv", FORECAST.format(20, 40))
    write(workspace, "in/i.csv", FORECAST.format(27, 5))
    assert told(workspace, hook) == ["The forecast h is above a threshold"]

    watch(workspace, "winds", "[alerts.forecast]\nexpected_lines_tripped = 1", HOOK)
    assert "has no expected_lines_tripped" in workspace.refresh().warnings[0]


def test_a_failure_is_told_once_to_each_and_waits_for_one_that_is_down(workspace, hook, mail):
    watch(workspace, "weather", HOOK, MAIL)
    write(workspace, "in/bad.csv", "nonsense\n")
    hook.answer = lambda posted: 503
    for _ in range(2):
        assert "code 503" in workspace.refresh().warnings[-1]
    outbox = "SELECT destination, status, attempts FROM outbox ORDER BY 1"
    assert rows(workspace, outbox) == [("hook", "waiting", 2), ("mail", "sent", 1)]
    assert "Alerts that could not be sent yet: 1." in " ".join(workspace.status().warnings)

    hook.answer = lambda posted: 200
    assert (told(workspace, hook), told(workspace, hook)) == (BAD_FILE, [])
    assert len(mail.received) == 1


@pytest.mark.thorough
def test_a_failure_that_cleared_unsent_is_not_lost_and_is_told_again_on_return(workspace, hook):
    watch(workspace, "weather", HOOK)
    write(workspace, "in/bad.csv", "nonsense\n")
    hook.answer = lambda posted: 503
    workspace.refresh()
    write(workspace, "in/bad.csv", weather_text())
    assert workspace.refresh().files_loaded == 1
    hook.answer = lambda posted: 200
    assert (workspace.send_alerts().verdict, hook.titles()) == ("Sent 1 message.", BAD_FILE)
    assert "No longer current" in hook.last[0]["message"]

    write(workspace, "in/bad.csv", "nonsense\n")
    assert told(workspace, hook) == BAD_FILE


def test_no_secret_reaches_any_file_or_output(workspace, hook, capsys, caplog):
    caplog.set_level(logging.DEBUG)
    in_a_source = '[[alerts.destinations]]\nname = "file"\nurl_file = "in/url.txt"'
    parquet = '[parquet]\nviews = ["outbox", "refresh_steps"]'
    watch(workspace, "weather", HOOK, in_a_source, parquet, backups_kept=1)
    secret = write(workspace, "in/url.txt", hook.url)
    write(workspace, "in/bad.csv", "nonsense\n")
    hook.answer = lambda posted: 401
    runs = [run(capsys, workspace, *w.split()) for w in ("refresh", "alerts test", "alerts list")]
    assert [each.status for each in runs] == [1, 1, 0]
    assert column(workspace, "SELECT path FROM source_files") == ["in/bad.csv"]
    assert (
        column(workspace, "SELECT failure FROM outbox")
        == ["Its server answered with the code 401."] * 2
    )

    files = {path for path in workspace.path.rglob("*") if path.is_file()}
    assert {"backups", "parquet"} <= {path.parent.name for path in files}
    assert {path for path in files if SECRET.encode() in path.read_bytes()} == {secret}
    assert SECRET not in repr(runs) + caplog.text + repr(rows(workspace, "FROM refresh_steps"))


@pytest.mark.thorough
def test_a_url_in_the_settings_is_not_backed_up(workspace, hook):
    watch(workspace, "weather", f'[[alerts.destinations]]\nname = "a"\nurl = "{hook.url}"')
    assert "holds a URL" in workspace.refresh().warnings[0]
    assert "not in this backup" in workspace.backup().warnings[0]
    assert list(workspace.path.glob("backups/*.toml")) == []
    assert SECRET not in repr(rows(workspace, "FROM refresh_steps"))


def test_a_quiet_feed_and_many_rejected_rows(workspace, hook, monkeypatch):
    watch(workspace, "weather", "max_age_hours = 6", HOOK)
    bad_rows = "".join(f"S,never{number},5\n" for number in range(10))
    write(workspace, "in/a.csv", weather_text(hours=190) + bad_rows)
    assert told(workspace, hook) == ["Many rows of in/a.csv were rejected"]
    assert "10 of 200 rows were rejected (5%)" in hook.last[0]["message"]

    monkeypatch.setattr(watching, "utc_now", lambda: utc_now() + timedelta(hours=6.1))
    assert told(workspace, hook) == ["The feed in (weather) is quiet"]
    assert told(workspace, hook) == []


@pytest.mark.thorough
def test_only_new_rows_are_a_sign_of_life(workspace, hook):
    def after_a_day():
        tamper(workspace, "UPDATE loads SET loaded_at = loaded_at - INTERVAL 1 DAY")
        return told(workspace, hook)

    watch(workspace, "weather")
    write(workspace, "in/a.csv", weather_text(hours=191) + "S,never,5\n" * 10)  # under 5%
    workspace.refresh()
    watch(workspace, "weather", "max_age_hours = 25", HOOK)
    assert workspace.refresh().steps == []  # the age is no option of the import
    assert (after_a_day(), after_a_day()) == ([], ["The feed in (weather) is quiet"])

    write(workspace, "in/b.csv", weather_text(hours=2) + "S,never,5\n" * 9)  # under 10 rows
    assert told(workspace, hook) == []
    assert "no new rows since" in workspace.status(check=True).verdict
    write(workspace, "in/c.csv", weather_text(first_hour=500))
    assert (told(workspace, hook), workspace.status(check=True).failed) == ([], False)
    assert (after_a_day(), after_a_day()) == ([], ["The feed in (weather) is quiet"])


def oil_tests(workspace, *acetylene_ppm):
    tests = (f"A,{2010 + n}-05-01,10,5,5,5,{ppm}\n" for n, ppm in enumerate(acetylene_ppm))
    header = "asset_id,date,h2_ppm,ch4_ppm,c2h6_ppm,c2h4_ppm,c2h2_ppm\n"
    write(workspace, "in/oil.csv", header + "".join(tests))


@pytest.fixture
def transformer(workspace):
    workspace.import_files("assets", write(workspace, "assets.csv", ASSETS))
    watch(workspace, "oil-tests", HOOK)
    return workspace


def test_a_worsening_oil_test(transformer, hook):
    oil_tests(transformer, 0.5, 30, 31)
    assert told(transformer, hook) == ["The gases of A have worsened"]
    assert "tested on 2011-05-01: C₂H₂ 30 ppm, from 0.5 on 2010-05-01." in hook.last[0]["message"]
    assert "discharges of low energy (D1)" in hook.last[0]["message"]


@pytest.mark.thorough
def test_oil_is_told_again_only_when_worse_and_an_idle_refresh_stays_light(transformer, hook):
    history = [0.5, 0.6, 120, 130, 900, 0.5, 8]
    counts = []
    for tests in range(1, len(history) + 1):
        oil_tests(transformer, *history[:tests])
        counts.append(len(told(transformer, hook)))
    assert counts == [0, 0, 1, 0, 1, 0, 1]

    published = (transformer.path / "analytics.duckdb").stat().st_ino
    program = """if True:
        import sys
        from gridward.app.core.folder import Folder
        from gridward.app.services.maintenance.refresh import refresh
        print(refresh(Folder(sys.argv[1])).verdict)
        print({"numpy", "pandas", "apprise"} & set(sys.modules))"""
    printed = subprocess.check_output([sys.executable, "-c", program, transformer.path], text=True)
    assert printed == "Everything is up to date.\nset()\n"
    assert (transformer.path / "analytics.duckdb").stat().st_ino == published


@pytest.mark.thorough
def test_broken_settings_are_told_to_the_last_good_destinations_and_clear_nothing(workspace, hook):
    watch(workspace, "weather", HOOK)
    write(workspace, "in/bad.csv", "nonsense\n")
    assert told(workspace, hook) == BAD_FILE
    write(workspace, "gridward.toml", "[[alerts")
    assert told(workspace, hook) == ["A refresh failed: gridward.toml"]
    assert told(workspace, hook) == []
    watch(workspace, "weather", HOOK)
    assert told(workspace, hook) == []


@pytest.mark.thorough
@pytest.mark.detaching
def test_a_damaged_store_is_told_once_and_a_restore_repeats_nothing(workspace, hook):
    watch(workspace, "weather", HOOK, backups_kept=1)
    write(workspace, "in/bad.csv", "nonsense\n")
    assert told(workspace, hook) == BAD_FILE
    for _ in range(2):
        workspace._store.path.write_bytes(b"not a store" * 1000)
        for _ in range(2):
            with pytest.raises(StoreError):
                workspace.refresh()
        assert hook.titles() == ["A refresh broke down"]
        assert "gridward restore" in hook.last[0]["message"]
        workspace.restore()
        assert told(workspace, hook) == []


@pytest.mark.thorough
def test_a_kill_is_told_even_if_every_refresh_is_killed(workspace, hook, monkeypatch):
    watch(workspace, "weather", HOOK)
    write(workspace, "in/a.csv", weather_text())
    with monkeypatch.context() as patch:
        patch.setattr(refresh, "load_due_files", raising(Killed))
        for _ in range(3):
            with pytest.raises(Killed):
                workspace.refresh()
    assert hook.titles() == ["A refresh was killed"]
    assert (told(workspace, hook), told(workspace, hook)) == ([], [])
    assert column(workspace, "SELECT cleared_at IS NULL FROM alerts") == [False]


@pytest.mark.thorough
def test_a_failed_backup_is_told_by_the_same_refresh_and_once(workspace, hook, monkeypatch):
    watch(workspace, "weather", HOOK, backups_kept=1)
    write(workspace, "in/a.csv", weather_text())
    monkeypatch.setattr(backups, "keep_daily", raising(OSError("No space left")))
    assert told(workspace, hook) == ["A refresh failed: Backup"]
    assert published_rows(workspace, "SELECT status FROM outbox") == [("sent",)]
    assert told(workspace, hook) == []


@pytest.mark.thorough
def test_destinations_take_their_topics_and_may_come_and_go(workspace, hook, mail, capsys):
    write(workspace, "in/bad.csv", "nonsense\n")
    watch(workspace, "weather")
    assert (told(workspace, hook), column(workspace, "SELECT count(*) FROM alerts")) == ([], [0])
    assert "Alerts are off" in run(capsys, workspace, "alerts", "test").err

    hook.answer = lambda posted: 503
    watch(workspace, "weather", HOOK, MAIL, 'topics = ["forecast"]')
    workspace.refresh()
    watch(workspace, "weather", MAIL)
    workspace.refresh()
    outbox = [(entry.destination, entry.status) for entry in workspace.alerts().alerts]
    assert (outbox, len(mail.received)) == ([("hook", "dropped"), ("mail", "sent")], 1)

    hook.answer = lambda posted: 200
    watch(workspace, "weather", HOOK, MAIL)
    assert told(workspace, hook) == BAD_FILE
    assert run(capsys, workspace, "alerts", "test", "hook").status == 0
    assert (hook.titles(), len(mail.received)) == (["Test"], 1)
    assert 'Did you mean "hook"' in run(capsys, workspace, "alerts", "test", "hok").err
