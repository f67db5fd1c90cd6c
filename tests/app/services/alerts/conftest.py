import pytest

from tests.app.services.alerts.servers import mail_server, webhook


@pytest.fixture
def hook(monkeypatch):
    with webhook() as server:
        monkeypatch.setenv("TEST_HOOK", server.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server


@pytest.fixture
def mail(monkeypatch):
    with mail_server() as mailbox:
        monkeypatch.setenv("TEST_MAIL", mailbox.url)
        yield mailbox
