import socket
import threading

import pytest
from streamlit import config, net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from gridward.app import InputError, StoreError
from gridward.app.ui.server import forbid_address_lookups, serve, streamlit_flags
from gridward.app.ui.workspace import ServedWorkspace, current
from gridward.schema import copies
from tests.app.ui.driving import ROOT, texts, visit
from tests.app.ui.workspaces import import_text, towers_csv

pytestmark = pytest.mark.usefixtures("publishing")


def test_both_ways_of_starting_have_one_private_configuration():
    packaged = (ROOT / "app/ui/launch/streamlit.toml").read_text()
    assert (ROOT / ".streamlit/config.toml").read_text() == packaged
    flags = streamlit_flags()
    assert {name.replace("_", ".") for name in flags} <= set(config.get_config_options())
    assert flags["server_address"] == "127.0.0.1"
    assert flags["browser_gatherUsageStats"] is False
    assert flags["server_showEmailPrompt"] is False


def test_a_port_in_use_is_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(InputError, match=f"port {port}.*--port"):
            serve(tmp_path, port=port)


def test_checking_an_origin_looks_up_no_address(monkeypatch):
    asked = []
    for lookup in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, lookup, lambda: asked.append(1))
    assert not is_url_from_allowed_origins("http://other.test")
    assert len(asked) == 2
    forbid_address_lookups()
    assert not is_url_from_allowed_origins("http://other.test")
    assert len(asked) == 2


def test_changes_do_not_wait_for_the_copy_and_share_one(empty, monkeypatch):
    started, release, calls = threading.Event(), threading.Event(), []
    publish = copies.publish

    def slow_publish(store):
        calls.append(store)
        started.set()
        assert release.wait(60)
        publish(store)

    monkeypatch.setattr(copies, "publish", slow_publish)
    workspace = ServedWorkspace(empty.path)
    for line in ("A", "B", "C", "D"):
        import_text(workspace, "towers", towers_csv(line, 3))
        assert started.wait(60)
    assert workspace.publisher.is_busy
    assert not workspace.status().is_published
    release.set()
    workspace.publisher.wait()
    assert workspace.status().is_published
    assert len(calls) == 2


def test_a_failed_copy_shows_on_the_page_until_one_succeeds(empty, monkeypatch):
    def fail(store):
        raise StoreError("The disk is full.")

    workspace = current()
    with monkeypatch.context() as patch:
        patch.setattr(copies, "publish", fail)
        import_text(workspace, "towers", towers_csv("A", 3))
        workspace.publisher.wait()
    assert "The disk is full." in texts(visit("loads").error)[0]
    import_text(workspace, "towers", towers_csv("B", 3))
    workspace.publisher.wait()
    assert not visit("loads").error
