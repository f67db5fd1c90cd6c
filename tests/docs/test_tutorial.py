"""Each tutorial runs from an empty folder, and prints what it says it does."""

import re
import shlex
import shutil
from datetime import datetime

import pytest

from tests.app.report.reading import Book
from tests.docs.pages import DOCS
from tests.stored import run

BLOCK = re.compile(r"(?:`([\w.]+)`:\n\n)?^```(\w+)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def follow(page, heading, folder, capsys):
    """Follows one section, and gives the number of verdicts that it checked."""
    section = (DOCS / page).read_text("utf-8").split(f"\n## {heading}\n")[1].split("\n## ")[0]
    printed, verdicts = "", 0
    for name, language, text in BLOCK.findall(section):
        if language == "csv":
            (folder / name).write_text(text, "utf-8")
        elif language == "text":
            assert " ".join(text.split()) in " ".join(printed.split())
            verdicts += 1
        else:
            printed = ""
            for command in text.replace("\\\n", "").splitlines():
                program, *words = shlex.split(command)
                done = run(capsys, folder, *words)
                assert (program, done.status) == ("gridward", 0), f"{command}\n{done.err}"
                printed += done.out
    return verdicts


def test_the_tutorial_runs_from_an_empty_folder(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    assert follow("first-look.md", "From your own files", tmp_path, capsys) == 4
    assert "made up" in (tmp_path / "north.html").read_text("utf-8")


@pytest.mark.thorough
def test_the_coasts_tutorial_runs_on_the_demos_files(demo_built, workspace, monkeypatch, capsys):
    examples = demo_built / "workspace" / "cyclone-coast" / "examples"
    monkeypatch.chdir(shutil.copytree(examples, workspace.path, dirs_exist_ok=True))
    # Its towers corrode, so its figures are those of the date that it names.
    monkeypatch.setattr("gridward.app.inputs.ageing.utc_now", lambda: datetime(2027, 1, 2))

    assert follow("storm-risk.md", "From a map to a plan", workspace.path, capsys) == 5
    summary = Book((workspace.path / "coast.xlsx").read_bytes()).sheets["Summary"]
    assert any("rests on synthetic data" in row[0] for row in summary)
