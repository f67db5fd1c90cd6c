"""The generated pages are current, and leave nothing out."""

import re

import typer

from gridward.app.cli import program
from tests.docs.pages import DOCS
from tests.docs.reference import generated
from tests.docs.reference.commands import leaves, options
from tests.stored import column

REFERENCE = DOCS / "reference"


def sections_of(name):
    parts = (REFERENCE / name).read_text("utf-8").split("\n### ")[1:]
    return dict(part.split("\n", 1) for part in parts)


def test_the_generated_pages_are_current(workspace):
    pages = generated(workspace)
    stale = [name for name in pages if (REFERENCE / name).read_text("utf-8") != pages[name]]

    assert stale == [], "run make reference"


def test_every_column_of_the_store_has_a_meaning(workspace):
    query = "SELECT column_name FROM data_dictionary WHERE coalesce(meaning, '') = ''"

    assert column(workspace, query) == []


def test_every_setting_and_option_has_a_meaning():
    for name in ("commands.md", "settings.md"):
        rows = (REFERENCE / name).read_text("utf-8").splitlines()

        assert [row for row in rows if row.count(" | ") == 1 and row.endswith("|  |")] == []


def flags_in(section):
    return set(re.findall(r"^\| `(--[\w-]+)", section, re.MULTILINE))


def test_a_reader_who_follows_the_links_finds_just_the_flags_of_each_command():
    sections = sections_of("commands.md")
    for name, command in leaves(typer.main.get_command(program)):
        found = flags_in(sections[name])
        for title, word, listed in re.findall(
            r"\[([^]]+)]\(#.*?\)(?:, (only|less) ([^;]+))?", sections[name]
        ):
            named = set(re.findall(r"--[\w-]+", listed))
            found |= named if word == "only" else flags_in(sections[title]) - named

        assert found == {option.opts[0] for option in options(command)}, name
