"""A real server and the system's Chromium, which all these tests share: both start slowly."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import suppress

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.provider import mock_provider

CHROMIUM_FLAGS = [
    "--use-angle=swiftshader",  # maps need WebGL, here in software
    "--enable-unsafe-swiftshader",
    "--disable-gpu-compositing",  # or all of each page would be drawn that way too
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
_PATIENCE_SECONDS, _STOPPING_SECONDS = 60, 10


@pytest.fixture(scope="package")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("no chromium on the PATH")
    expect.set_options(timeout=1000 * _PATIENCE_SECONDS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)


@pytest.fixture(scope="module")
def workspace(browser, demo_workspace):
    return demo_workspace


@pytest.fixture(scope="package")
def provider():
    with mock_provider("desk@example.org") as server:
        yield server


@pytest.fixture(scope="package")
def home(tmp_path_factory):
    """Where the server runs. It holds no workspace, so the server looks for `demo` in it."""
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="package")
def address(home, provider):
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    (home / "secrets.toml").write_text(f"""[auth]
        redirect_uri = "http://127.0.0.1:{port}/oauth2callback"
        cookie_secret = "{secrets.token_hex(32)}"
        client_id = "gridward"
        client_secret = "of the mock"
        server_metadata_url = "{provider.url}/metadata"
        """)
    program = [sys.executable, "-c", "from gridward.app.cli import main; main()"]
    unnamed = {name: value for name, value in os.environ.items() if name != "GRIDWARD_WORKSPACE"}
    with subprocess.Popen([*program, "ui", "--port", str(port)], cwd=home, env=unnamed) as server:
        try:
            wait_for_server(server, port)
            yield f"http://127.0.0.1:{port}"
        finally:
            # Leaving the block waits for the server, which must not hold up the whole run.
            server.terminate()
            with suppress(subprocess.TimeoutExpired):
                server.wait(_STOPPING_SECONDS)
            server.kill()


def wait_for_server(server, port):
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    pytest.fail("the server did not start")


@pytest.fixture(scope="package")
def shared_context(browser, address):
    """One for all tests, so that the browser fetches and compiles the scripts once."""
    size = {"width": 1280, "height": 1000}
    with browser.new_context(base_url=address, viewport=size, reduced_motion="reduce") as shared:
        shared.set_default_timeout(1000 * _PATIENCE_SECONDS)
        yield shared


@pytest.fixture
def context(shared_context, home, workspace):
    """With nobody signed in, and the server showing this test's workspace."""
    (home / "demo").unlink(missing_ok=True)
    (home / "demo").symlink_to(workspace.path)
    shared_context.clear_cookies()
    return shared_context


@pytest.fixture
def page(context, address, provider):
    """Fails the test if the page shows a traceback, or asks any other host for anything."""
    asked = []
    with context.new_page() as opened:
        opened.on("request", lambda request: asked.append(request.url))
        yield opened
        assert opened.get_by_test_id("stException").all_inner_texts() == []
    ours = f"{address}/", f"{provider.url}/"
    assert [url for url in asked if url.startswith("http") and not url.startswith(ours)] == []
