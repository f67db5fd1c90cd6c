"""The tutorial runs from an empty folder, and prints what it says it does."""

import re
import shlex

from tests.docs.dictionary import DOCS
from tests.stored import run

TUTORIAL = (DOCS / "tutorial.md").read_text("utf-8")
BLOCKS = re.findall(r"(?:`([\w.]+)`:\n\n)?^```(\w+)\n(.*?)^```", TUTORIAL, re.DOTALL | re.MULTILINE)


def test_the_tutorial_runs_from_an_empty_folder(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    printed, verdicts = "", 0
    for name, language, text in BLOCKS:
        if language == "csv":
            (tmp_path / name).write_text(text, "utf-8")
        elif language == "text":
            assert " ".join(text.split()) in " ".join(printed.split())
            verdicts += 1
        else:
            printed = ""
            for command in text.replace("\\\n", "").splitlines():
                program, *words = shlex.split(command)
                done = run(capsys, tmp_path, *words)
                assert (program, done.status) == ("gridward", 0), f"{command}\n{done.err}"
                printed += done.out

    assert verdicts == 4
    assert "made up" in (tmp_path / "north.html").read_text("utf-8")
