import pytest
from streamlit.components.v2 import manifest_scanner

from gridward.app import Workspace
from gridward.app.ui import workspace as served
from tests.app.ui.workspaces import fresh_copy


@pytest.fixture(autouse=True)
def _without_waiting(monkeypatch):
    # Each test app would search all installed packages for custom components; we use none.
    monkeypatch.setattr(manifest_scanner, "scan_component_manifests", list)
    monkeypatch.setattr(served, "_PUBLISH_DELAY_SECONDS", 0)


@pytest.fixture
def demo(tmp_path_factory, monkeypatch):
    return _served(fresh_copy(tmp_path_factory), monkeypatch)


def _served(workspace, monkeypatch):
    monkeypatch.setenv("GRIDWARD_WORKSPACE", str(workspace.path))
    return workspace


@pytest.fixture
def empty(tmp_path_factory, monkeypatch):
    return _served(fresh_copy(tmp_path_factory, Workspace.create), monkeypatch)
