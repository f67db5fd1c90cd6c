import sys

import pytest

from gridward.app.services.jobs import control
from tests.app.ui.workspaces import with_two_lines


@pytest.fixture(autouse=True)
def _main_module_put_back(monkeypatch):
    # Streamlit makes the app __main__, which a later test's child process would then run.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture
def processes(monkeypatch):
    """Every process that the test starts, none of which outlives it."""
    started, start = [], control.subprocess.Popen

    def noted(*arguments, **keywords):
        started.append(start(*arguments, **keywords))
        return started[-1]

    monkeypatch.setattr(control.subprocess, "Popen", noted)
    yield started
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def fleet_of_two(workspace):
    return with_two_lines(workspace)
