"""The last commit installs outside the checkout, and runs the demo and every page there."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

pytestmark = pytest.mark.thorough

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
EXTRAS = ",".join(sorted(PROJECT["optional-dependencies"].keys() - {"dev"}))
OPEN_EVERY_PAGE = """
import sys
from importlib.util import find_spec

from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

from gridward.app.ui.contents import PAGE_OF_VIEW

script = find_spec("gridward.app.ui.launch.gridward_pages").origin
assert script.startswith(sys.prefix), script
assert bool(find_spec("xarray")) == bool(sys.argv[1])
for view in PAGE_OF_VIEW:
    app = AppTest.from_file(script, default_timeout=300)
    app._page_hash = calc_hash(view.replace("_", "-"))
    app.run()
    assert app.title[0].value == PAGE_OF_VIEW[view].title, view
    assert not app.exception, (view, app.exception[0].message)
    assert not app.error, (view, app.error[0].value)
"""


def run(*words, folder):
    outside = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(words, cwd=folder, env=outside, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sources")
    run("git", "clone", "--quiet", ROOT, "clone", folder=folder)
    run(sys.executable, "-m", "build", "--wheel", "--outdir", ".", "clone", folder=folder)
    (wheel,) = folder.glob("*.whl")
    return {"wheel": wheel.as_uri(), "git": f"git+file://localhost{folder / 'clone'}"}


@pytest.mark.parametrize("extras", ["", f"[{EXTRAS}]"], ids=["bare", "extras"])
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_runs_the_demo_and_every_page(sources, source, extras, tmp_path):
    programs = tmp_path / "venv" / "bin"
    run(sys.executable, "-m", "venv", "venv", folder=tmp_path)
    wanted = f"gridward{extras} @ {sources[source]}"
    run(programs / "pip", "install", "--quiet", "--no-compile", wanted, folder=tmp_path)

    run(programs / "gridward", "--workspace", "demo", "demo", folder=tmp_path)
    run(programs / "python", "-c", OPEN_EVERY_PAGE, extras, folder=tmp_path)
