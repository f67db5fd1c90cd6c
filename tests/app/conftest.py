import pytest

from gridward.app.jobs import control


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
