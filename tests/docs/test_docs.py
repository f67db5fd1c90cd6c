"""The manual's generated pages are current, its examples run, and what it names exists."""

import doctest
import pkgutil
import re

import duckdb
import pytest

from gridward.app import Workspace
from gridward.app.core.registry import STUDIES
from gridward.app.ui.contents import MENUS, PAGE_OF_VIEW, VIEW_OF_STUDY, way_to
from gridward.app.ui.pages.sql import examples
from tests.docs import validation
from tests.docs.pages import DOCS, PAGES, blocks, inline_code, name_of, prose


def test_the_validation_table_is_current():
    text = validation.PAGE.read_text("utf-8")

    assert text == validation.filled(text), "run python -m tests.docs.validation"


def queries_in(page):
    return [query for block in blocks(page, "sql") for query in block.split(";\n") if query.strip()]


def test_a_dozen_example_queries_give_rows_in_an_analysts_own_client(demo_workspace):
    queries = [*queries_in(DOCS / "sql-and-python.md"), *examples().values()]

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


def test_each_question_names_the_page_of_its_command():
    studies = {study.command: name for name, study in STUDIES.items()}
    text = "\n".join(map(prose, PAGES))
    rows = dict(re.findall(r"^\| [^|]+\? \| \[`(.+)`\]\S+ \| (.+) \|$", text, re.MULTILINE))
    named = {command: page for command, page in rows.items() if command in studies}

    assert len(named) > 30
    assert named == {command: way_to(VIEW_OF_STUDY[studies[command]]) for command in named}
    assert {*rows.values(), *re.findall(r"\*\*([\w ]+ › [\w ]+)\*\*", text)} <= {
        way_to(view) for view in PAGE_OF_VIEW
    }


def test_the_menus_are_those_of_the_web_app():
    text = prose(DOCS / "web-app.md")

    for menu, pages in MENUS.items():
        titles = ", ".join(page.title for page in pages)
        assert not menu or f"| {menu} | {titles} |" in text


def test_the_readme_leads_to_every_page_and_quotes_the_validation():
    readme = " ".join(prose(DOCS.parent / "README.md").split())
    own = [name_of(page) for page in PAGES[1:] if page.parent.name != "methods"]
    fani = re.search(r"median ([\d,]+); 90% range (\d+ to [\d,]+)", prose(validation.PAGE))

    assert [name for name in own if f"({name})" not in readme] == []
    assert f"a median of {fani[1]}, in a 90% range of {fani[2]}." in readme


def test_the_pages_that_the_code_names_exist():
    layers = "app", "engine", "etl", "schema", "tests"
    sources = [file for layer in layers for file in (DOCS.parent / layer).rglob("*.py")]
    text = "\n".join(file.read_text("utf-8") for file in sources)
    named = set(re.findall(r"\bdocs/[\w/-]+\.md", text))

    assert named
    assert named - set(map(name_of, PAGES)) == set()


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
