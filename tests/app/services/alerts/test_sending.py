"""One message to one destination, and the settings that name it. None of this needs a store."""

import logging
import socket
import sys
from dataclasses import replace
from datetime import datetime

import pytest

from gridward.app import InputError
from gridward.app.core.settings import read_settings
from gridward.app.services.alerts.destinations import destinations_of
from gridward.app.services.alerts.messages import message, messages_of
from gridward.app.services.alerts.sending import send
from tests.app.services.alerts.servers import HOOK, MAIL, SECRET


def destination(folder, block):
    (folder / "gridward.toml").write_text(block)
    (found,) = destinations_of(folder, read_settings(folder))
    return found


@pytest.mark.parametrize("status", [301, 401, 500])
def test_a_refusal_or_a_redirect_is_a_failure_that_no_log_quotes(tmp_path, hook, caplog, status):
    caplog.set_level(logging.DEBUG)
    hook.answer = lambda posted: status
    failure = send(destination(tmp_path, HOOK), message(tmp_path, "Title", "error=404"))

    assert failure.reason == f"Its server answered with the code {status}."
    assert SECRET not in caplog.text
    logging.getLogger("urllib3").warning("heard again")
    assert "heard again" in caplog.text


def test_what_keeps_a_message_from_leaving_is_named(tmp_path, monkeypatch, caplog):
    caplog.set_level(logging.DEBUG)
    to, text = destination(tmp_path, HOOK), message(tmp_path, "Title", "Body")
    with socket.socket() as deaf:  # ours, and not listening
        deaf.bind(("127.0.0.1", 0))
        url = f"json://127.0.0.1:{deaf.getsockname()[1]}/{SECRET}"
        for given, reason in {
            "": "There is nothing in the environment variable TEST_HOOK.",
            f"{url}\n{url}": "There is more than one line",
            SECRET: "Apprise cannot use the URL in the environment variable TEST_HOOK.",
            url: "Its server refused the connection.",
        }.items():
            monkeypatch.setenv("TEST_HOOK", given)
            assert send(to, text).reason.startswith(reason)
        monkeypatch.setitem(sys.modules, "apprise", None)
        assert 'pip install ".[alerts]"' in send(to, text).reason
    assert SECRET not in caplog.text


def test_a_url_may_lie_in_a_file(tmp_path, hook):
    to = destination(tmp_path, '[[alerts.destinations]]\nname = "a"\nurl_file = "url.txt"')
    assert "Cannot read" in send(to, message(tmp_path, "Title", "Body")).reason

    (tmp_path / "url.txt").write_text(f"{hook.url}\r\n", "utf-8-sig")
    assert send(to, message(tmp_path, "Title", "Body")) is None
    assert hook.titles() == ["Title"]


def test_users_text_stays_text(tmp_path, mail, hook, monkeypatch):
    name = "<b>Łódź</b> **1**\r\nBcc: other@example.org @everyone <!channel>\x1b[2J"
    text, to = message(tmp_path, name, name), destination(tmp_path, MAIL)
    assert send(to, text) is None
    monkeypatch.setenv("TEST_MAIL", f"{mail.url}&format=html")
    assert send(to, text) is None

    plain, html = mail.received
    assert (plain["Bcc"], plain.get_content_type()) == (None, "text/plain")
    assert "<b>Łódź</b> **1** Bcc: other@example.org" in plain["Subject"]
    assert "<b>Łódź</b> **1**" in plain.get_content()
    assert [s for s in ("@everyone", "<!channel", "\x1b") if s in plain.get_content()] == []
    assert "&lt;b&gt;Łódź" in html.get_body("html").get_content()


def test_a_mail_servers_refusal_is_told_by_its_code(tmp_path, mail):
    mail.answer = f"451 Try {SECRET} later"
    failure = send(destination(tmp_path, MAIL), message(tmp_path, "Title", "Body"))
    assert failure.reason == "Its server answered with the code 451."


def test_a_briefing_is_attached_unless_it_is_too_large_gone_or_unwanted(tmp_path, hook):
    (page := tmp_path / "storm #1 100%20.html").write_text("<p>")
    to, text = destination(tmp_path, HOOK), replace(message(tmp_path, "T", "B"), attachment=page)
    send(to, text)
    send(replace(to, attach=False), text)
    send(to, replace(text, attachment=tmp_path / "gone.html"))
    hook.answer = lambda posted: 413 if posted["attachments"] else 200
    send(to, text)

    assert [len(posted["attachments"]) for posted in hook.received] == [1, 0, 0, 0]


def test_many_alerts_of_a_topic_are_one_message_but_forecasts_go_singly_and_first(tmp_path):
    def alert(number, topic, cleared_at=None):
        about = {"title": f"T{number}", "message": f"M{number}.", "cleared_at": cleared_at}
        file = "b.html" if topic == "forecast" else None
        when = datetime(2030, 1, 1)
        return about | {"alert_id": number, "topic": topic, "raised_at": when, "attachment": file}

    waiting = [alert(number, "oil_test") for number in range(25)]
    waiting += [alert(25, "forecast", datetime(2030, 1, 2)), alert(26, "forecast")]
    old, new, oil = messages_of(tmp_path, waiting)

    assert (old.attachment, new.attachment) == (None, tmp_path / "b.html")
    assert "No longer current since 2030-01-02" in old.body
    assert oil.title.endswith("25 oil tests have worsened")
    assert ("M19." in oil.body, "M20." in oil.body, "And 5 more" in oil.body) == (True, False, True)
    assert oil.alert_ids == list(range(25))


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (f'[[alerts.destinations]]\nname = "a"\nurl = "x://{SECRET}"', "holds a URL"),
        (f'[[alerts.destinations]]\nname = "a"\nurl_file = "x://{SECRET}"', "holds a URL"),
        (f'[[alerts.destinations]]\nname = "a"\nurl_variable = "{SECRET}"', "url_variable"),
        ('[[alerts.destinations]]\nname = "a"', "either url_variable or url_file"),
        ('[alerts.destinations]\nname = "a"', "double brackets"),
        (f"{HOOK}\n{HOOK}", 'two destinations have the name "hook"'),
        (f"{HOOK}\ntopics = []", "topics is empty"),
        (f'{HOOK}\ntopics = ["storms"]', "forecast"),
        ("[alerts.forecast]\npeak = 3", 'Did you mean "peak_ms"'),
        ("[alerts.forecast]\nshed_probability = 20", "as in 0.04 for 4%"),
        ('[parquet]\nviews = ["../outages"]', "views"),
    ],
)
def test_bad_settings_are_refused_without_quoting_a_secret(tmp_path, text, complaint):
    (tmp_path / "gridward.toml").write_text(text)
    with pytest.raises(InputError, match=complaint) as refusal:
        read_settings(tmp_path)
    assert SECRET not in str(refusal.value)
