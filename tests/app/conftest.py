import sys

import pytest

from gridward.app.services.jobs import control
from tests.app.ui.workspaces import import_text, towers_csv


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
    """Lines A and B in a stated climate. Only A has people on record."""
    towers = towers_csv("A", 4) + towers_csv("B", 4).partition("\n")[2]
    import_text(workspace, "towers", towers)
    import_text(workspace, "stations", "station_id,gumbel_loc_ms,gumbel_scale_ms\nS,17,2\n")
    import_text(workspace, "lines", "line_id,station_id,people_served\nA,S,20000\nB,S,\n")
    return workspace
