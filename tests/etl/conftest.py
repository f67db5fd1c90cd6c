import pytest

from gridward.app.core.folder import Folder


@pytest.fixture(autouse=True)
def _without_the_analysts_copy(monkeypatch):
    """These tests read the store itself. A refresh still publishes."""
    monkeypatch.setattr(Folder, "_publishes_each_change", False)
