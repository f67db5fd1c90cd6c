import shutil

import pytest
from streamlit.components.v2 import manifest_scanner

from gridward.app import Workspace
from gridward.schema import publisher


@pytest.fixture(autouse=True)
def _without_waiting(monkeypatch):
    # Each test app would search all installed packages for custom components; we use none.
    monkeypatch.setattr(manifest_scanner, "scan_component_manifests", list)
    monkeypatch.setattr(publisher, "QUIET_SECONDS", 0)


@pytest.fixture
def demo(demo_workspace, tmp_path, monkeypatch):
    return _served(Workspace(shutil.copytree(demo_workspace.path, tmp_path / "demo")), monkeypatch)


def _served(workspace, monkeypatch):
    monkeypatch.setenv("GRIDWARD_WORKSPACE", str(workspace.path))
    return workspace


@pytest.fixture
def empty(workspace, monkeypatch):
    return _served(workspace, monkeypatch)
