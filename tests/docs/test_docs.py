"""The manual's generated pages are current, its examples run, and what it names exists."""

import doctest
import pkgutil
import re

import duckdb
import pytest

from gridward.app import Workspace
from gridward.app.ui.contents import PAGE_OF_VIEW
from gridward.app.ui.pages.sql import examples
from tests.docs import validation
from tests.docs.pages import DOCS, PAGES, blocks, inline_code, name_of, prose


def test_the_validation_table_is_current():
    text = validation.PAGE.read_text("utf-8")

    assert text == validation.filled(text), "run python -m tests.docs.validation"


def queries_in(page):
    return [query for block in blocks(page, "sql") for query in block.split(";\n") if query.strip()]


def test_a_dozen_example_queries_give_rows_in_an_analysts_own_client(demo_workspace):
    queries = [*queries_in(DOCS / "sql.md"), *examples().values()]

    assert len(queries) >= 12
    with duckdb.connect(demo_workspace.path / "analytics.duckdb", read_only=True) as client:
        for query in queries:
            assert client.execute(query).fetchall(), query
        for page in PAGES:  # the demo need not have rows for the other pages' queries
            for query in queries_in(page):
                client.execute(query)


# Those of the architecture are parts of the program, which tests/app/core builds.
WITH_EXAMPLES = [page for page in PAGES if blocks(page, "python") and page.stem != "architecture"]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=name_of)
def test_the_python_examples_run(demo_workspace, monkeypatch, capsys, tmp_path, page):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GRIDWARD_WORKSPACE", str(demo_workspace.path))
    monkeypatch.setattr(Workspace, "_publishes_each_change", False)
    names = {"workspace": demo_workspace}
    for block in blocks(page, "python"):
        if block.startswith(">>>"):
            session = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert not doctest.DocTestRunner().run(session).failed, capsys.readouterr().out
        else:
            exec(block, names)
            assert capsys.readouterr().out


def test_each_question_names_a_page_of_the_web_app():
    titles = {
        title for page in PAGE_OF_VIEW.values() for title in (page.title, *page.views.values())
    }
    tables = re.findall(
        r"^\| Question \| Command \| Page \|\n.*\n((?:\|.*\n)+)",
        "\n".join(map(prose, PAGES)),
        re.MULTILINE,
    )
    rows = [row.strip("| ").split(" | ") for row in "".join(tables).splitlines()]

    assert len(rows) > 30
    assert {title for *_, title in rows} - titles == set()


def leads_somewhere(page, link):
    file, _, anchor = link.partition("#")
    target = page.parent / file if file else page
    if not (anchor and target.exists()):
        return target.exists()
    headings = re.findall(r"^#+ (.*)", prose(target).lower(), re.MULTILINE)
    return anchor in [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_to_files_and_headings(page):
    links = re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page))

    assert [link for link in links if not leads_somewhere(page, link)] == []


def test_the_modules_and_files_that_it_names_exist():
    spans = {span for page in PAGES for span in inline_code(page)}
    files = [
        span for span in spans if re.fullmatch(r"(app|engine|etl|schema|tests)/[a-z_/.]+", span)
    ]

    assert [file for file in files if not (DOCS.parent / file).exists()] == []
    for span in spans:
        if re.fullmatch(r"gridward\.(app|engine|etl|schema)[\w.]*", span):
            pkgutil.resolve_name(span)
