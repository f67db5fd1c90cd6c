"""The manual's examples run, and its links lead somewhere."""

import re
import shlex

import duckdb
import pytest

from gridward.app.ui.pages.sql import examples
from tests.docs.dictionary import DOCS, dictionary_text
from tests.stored import column, run

PAGES = [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))]
RUN_IN_THE_DEMO = [
    page for page in PAGES if "run in the demo" in " ".join(page.read_text("utf-8").split())
]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE
    )


def test_the_data_dictionary_is_current_and_complete(workspace):
    assert (DOCS / "data-dictionary.md").read_text("utf-8") == dictionary_text(workspace), (
        "run make dictionary"
    )
    assert (
        column(
            workspace,
            "SELECT column_name FROM data_dictionary WHERE coalesce(meaning, '') = ''",
        )
        == []
    )


def test_a_dozen_example_queries_give_rows_in_an_analysts_own_client(demo_workspace):
    (block,) = blocks(DOCS / "sql.md", "sql")
    queries = [*(query for query in block.split(";\n") if query.strip()), *examples().values()]

    assert len(queries) >= 12
    with duckdb.connect(demo_workspace.path / "analytics.duckdb", read_only=True) as client:
        for query in queries:
            assert client.execute(query).fetchall(), query


@pytest.mark.parametrize("page", RUN_IN_THE_DEMO, ids=lambda page: page.name)
def test_the_commands_run(demo_workspace, capsys, monkeypatch, tmp_path, page):
    monkeypatch.chdir(tmp_path)  # some write a file
    commands = [line for block in blocks(page, "sh") for line in block.splitlines()]

    assert commands
    for command in commands:
        program, *words = shlex.split(command, comments=True)
        done = run(capsys, demo_workspace, *words)
        assert (program, done.status) == ("gridward", 0), f"{command}\n{done.err}"


def test_the_python_examples_run(demo_workspace, monkeypatch, capsys):
    monkeypatch.setenv("GRIDWARD_WORKSPACE", str(demo_workspace.path))
    for block in blocks(DOCS / "python.md", "python"):
        exec(block, {})
        assert capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(DOCS.parent)))
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))

    assert [target for target in targets if not (page.parent / target).exists()] == []
