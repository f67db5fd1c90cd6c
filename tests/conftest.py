import gc
import os
import shutil
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")

# The tests already run one process a core, where further threads would only spin.
os.environ.setdefault("OMP_NUM_THREADS", "1")


def pytest_collection_finish():
    gc.freeze()  # or every collection of garbage walks all that the tests have imported


@pytest.fixture(scope="session")
def public_data():
    """The folder of real public files, which are not ours to ship."""
    folder = os.environ.get("GRIDWARD_PUBLIC_DATA")
    if not folder:
        pytest.skip("set GRIDWARD_PUBLIC_DATA to the folder of public data files")
    return Path(folder)


def _built_once(tmp_path_factory, name, build):
    """A workspace folder that all of a run's processes share, as building one takes seconds."""
    root = tmp_path_factory.getbasetemp()
    root = root.parent if os.environ.get("PYTEST_XDIST_WORKER") else root
    with FileLock(root / f"{name}.lock"):
        if not (root / f"{name}.built").exists():
            build(root / name)
            (root / f"{name}.built").touch()
    return root / name


@pytest.fixture(scope="session")
def new_workspace(tmp_path_factory):
    """Makes fresh, empty workspaces, for fixtures that outlive one test."""
    from gridward.app import Workspace

    original = _built_once(tmp_path_factory, "empty", Workspace.create)
    return lambda: Workspace(shutil.copytree(original, tmp_path_factory.mktemp("w") / "workspace"))


@pytest.fixture
def workspace(new_workspace):
    fresh = new_workspace()
    yield fresh
    shutil.rmtree(fresh.path, ignore_errors=True)  # a whole run's would take gigabytes


@pytest.fixture(scope="module")
def demo_workspace(tmp_path_factory):
    """A copy of the demo, which one module's tests share."""
    from gridward.app import Workspace
    from gridward.app.demo import run_demo

    original = _built_once(tmp_path_factory, "examples", run_demo)
    folder = shutil.copytree(original, tmp_path_factory.mktemp("demo") / "workspace")
    yield Workspace(folder)
    shutil.rmtree(folder, ignore_errors=True)


@pytest.fixture
def load(workspace, tmp_path):
    """Imports rows of text, the first of them the header, as a CSV file."""

    def load(kind, *rows, name=None, **options):
        file = tmp_path / (name or f"{kind}.csv")
        file.write_text("\n".join(rows) + "\n", encoding="utf-8")
        return workspace.import_files(kind, file, **options)

    return load
