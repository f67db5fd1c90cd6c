"""The last release as a baseline, taken from this repository's history into `build/`."""

import subprocess
import sys
import tempfile
from pathlib import Path

RELEASE = "b0e02a7"
_ROOT = Path(__file__).parents[2]
_MAIN = "from gridward.app.cli import main; main()"


def unpack(site):
    """Puts the release's package, with nothing compiled, in a folder for `PYTHONPATH`."""
    layers = "app", "engine", "etl", "schema"
    archive = ["git", "-C", _ROOT, "archive", "--prefix=gridward/", RELEASE, *layers]
    subprocess.run(["tar", "-x", "-C", site], input=subprocess.check_output(archive), check=True)


def python(*, released):
    """The words that start Python on the release, or on today's code."""
    if not released:
        return [sys.executable]
    if not (site := _ROOT / "build" / RELEASE).exists():
        site.parent.mkdir(exist_ok=True)
        unpack(partial := tempfile.mkdtemp(dir=site.parent))
        Path(partial).rename(site)
    return ["env", f"PYTHONPATH={site}", sys.executable]


def gridward(workspace, *words, released=False):
    """A command. Each version needs a workspace of its own, and a first run to compile."""
    return [*python(released=released), "-c", _MAIN, "--workspace", *map(str, (workspace, *words))]
