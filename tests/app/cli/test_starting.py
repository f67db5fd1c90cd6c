"""A command loads only what it needs, and answers as it would with everything loaded."""

import pkgutil
import subprocess
import sys

import pytest

from gridward.app import cli
from gridward.app.cli.commands import MODULES, declared_in
from gridward.app.core.options.basis import SECTIONS
from gridward.app.core.stored_basis import SECTION_NAMES, is_stored_as_written


def test_every_command_is_listed_with_its_module():
    names = {module.name for module in pkgutil.iter_modules(cli.__path__)} - {"program"}

    assert {word: name for name in names for word in declared_in(name)} == MODULES


def test_a_query_knows_every_section_of_the_basis():
    assert set(SECTION_NAMES) == set(SECTIONS)


def test_a_query_imports_no_options_results_or_tables(workspace):
    workspace.set_basis(discount_rate=0.03, start="2015-01-01")
    script = """import atexit, sys
from gridward.app.cli import main
heavy = "pandas sqlalchemy gridward.app.core.options gridward.schema.results".split()
atexit.register(lambda: print(*(name for name in heavy if name in sys.modules), file=sys.stderr))
main()"""
    words = ["-c", script, "-w", workspace.path, "sql", "FROM basis"]
    done = subprocess.run([sys.executable, *words], capture_output=True, text=True)

    assert (done.returncode, done.stderr.strip()) == (0, "")
    assert "0.03" in done.stdout


def test_the_fleets_studies_import_no_tables():
    """Defining them takes a third of the time that such a command needs to start."""
    script = """import sys, gridward.app.studies.plan.work, gridward.app.studies.fleet.risk.work
slow = {"sqlalchemy", "scipy.stats", "scipy.optimize", "scipy.spatial"}
sys.exit(" ".join(slow & set(sys.modules)) or 0)"""

    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@pytest.mark.thorough
def test_the_status_and_a_workspace_wait_for_no_engine(workspace):
    script = """import sys
from gridward.app.core.folder import Folder
from gridward.app.services.data.status import status
status(Folder(sys.argv[1]))
assert "sqlalchemy" not in sys.modules
from gridward.app import Workspace
assert not {"numba", "scipy"} & set(sys.modules)"""

    assert subprocess.run([sys.executable, "-c", script, workspace.path]).returncode == 0


@pytest.mark.parametrize(
    ("text", "is_stored", "names"),
    [
        ("[costs]\nyears = 30  # as before", True, ["years"]),
        ("[costs]\nyears = 31", False, ["years"]),
        ("[costs]\nyears = 30\n[outages]\nstart = 2015-01-01", False, ["start", "years"]),
        ("", False, []),
        ("costs = 3", False, ["years"]),
        ("[costs", False, ["years"]),
    ],
)
def test_a_query_hears_of_an_edit_to_the_basis(workspace, text, is_stored, names):
    workspace.set_basis(years=30)
    (workspace.path / "gridward.toml").write_text(text)
    with workspace._store.reading() as connection:
        assert is_stored_as_written(connection, workspace.path) is is_stored

    assert sorted(workspace.sql("FROM basis").name) == names
