"""Every study has what follows from the registry, and so has the new one of the manual."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import gridward.app
from gridward.app.core.options.basis import SECTIONS
from gridward.app.core.options.reading import options_of, summary_of
from gridward.app.core.registry import STUDIES, study_named
from gridward.schema.results import result_types
from tests.docs.pages import DOCS
from tests.public.stub import STUB, stub

ROOT = Path(gridward.app.__file__).resolve().parents[1]

USING_IT = """
from gridward.app import Workspace
from gridward.app.cli import program
from tests.app.ui.driving import press, verdict, visit

workspace = Workspace()
print(workspace.line_count("A").towers, workspace.line_count("A", role="anchor").towers)
program(["line", "count", "B", "--format", "csv"], standalone_mode=False)
job = workspace.start_job("line_count", line="B", role="anchor")
print(workspace.wait_for_job(job.job_id).towers)
print(workspace.sql("SELECT sum(towers)::INT AS n FROM line_count_results").n[0])
print(verdict(press(visit("line-count", line="A", role="suspension"), "Compute")))
workspace.retire("towers", line_id="A", tower_id="T1", on="2020-01-01")
print(workspace.refresh().results_computed)
"""


def test_the_registry_has_each_result_under_its_own_name():
    assert {name: study_named(name).result for name in STUDIES} == result_types()


def test_editors_are_told_of_every_method():
    assert STUB.read_text("utf-8") == stub(), "Run `make surface`."


def test_no_help_text_holds_a_default_or_a_flag():
    texts = {
        (study, name): summary_of(option.declared)
        for study in STUDIES
        for name, option in options_of(study_named(study).params).items()
    }

    assert len(texts) > 500
    assert [key for key, text in texts.items() if re.search(r"\([\d.,]+\)\.$|--\w", text)] == []


def test_what_follows_the_basis_can_be_set_in_it():
    settable = {name for group in SECTIONS.values() for name in group.model_fields}
    following = {
        name
        for study in STUDIES
        for name, option in options_of(study_named(study).params).items()
        if option.follows_basis
    }

    assert following == settable


def test_the_manuals_new_study_has_a_method_a_command_a_job_views_and_a_page(
    fleet_of_two, tmp_path
):
    package = tmp_path / "site" / "gridward"
    for layer in ("app", "schema"):
        shutil.copytree(ROOT / layer, package / layer)
    for layer in ("etl", "engine"):
        (package / layer).symlink_to(ROOT / layer, target_is_directory=True)
    manual = (DOCS / "architecture.md").read_text("utf-8")
    files = dict(re.findall(r"```python\n# (\S+\.py)\n(.*?)```", manual, re.DOTALL))
    assert len(files) == 4
    for name, code in files.items():
        file = package / name
        if file.exists():
            code = file.read_text("utf-8").replace("STUDIES = {\n", "STUDIES = {\n" + code)
        file.parent.mkdir(exist_ok=True)
        file.write_text(code, "utf-8")

    paths = os.pathsep.join(map(str, (package.parent, ROOT)))
    done = subprocess.run(
        [sys.executable, "-P", "-c", USING_IT],
        env=os.environ | {"PYTHONPATH": paths, "GRIDWARD_WORKSPACE": str(fleet_of_two.path)},
        capture_output=True,
        text=True,
    )

    assert done.returncode == 0, done.stderr
    by_method, heading, by_command, by_job, in_sql, on_the_page, refreshed = (
        done.stdout.splitlines()
    )
    assert dict(zip(heading.split(","), by_command.split(","), strict=True))["towers"] == "4"
    assert (by_method, by_job, in_sql, refreshed) == ("4 2", "2", "12", "3")
    assert on_the_page == "Line A has 2 such towers."
