"""The generated pages are current, and leave nothing out."""

import re

from tests.docs.pages import DOCS
from tests.docs.reference import generated
from tests.docs.reference.options import is_study, leaves, options, root
from tests.stored import column

REFERENCE = DOCS / "reference"


def test_the_generated_pages_are_current(workspace):
    pages = generated(workspace)
    stale = [name for name in pages if (REFERENCE / name).read_text("utf-8") != pages[name]]

    assert stale == [], "run make reference"


def test_every_column_of_the_store_has_a_meaning(workspace):
    query = "SELECT column_name FROM data_dictionary WHERE coalesce(meaning, '') = ''"

    assert column(workspace, query) == []


def test_every_column_of_the_stored_data_is_described_in_a_page(workspace):
    pages = [(REFERENCE / name).read_text("utf-8") for name in ("files.md", "data-dictionary.md")]
    text = "".join(pages).replace("\\", "")
    query = """SELECT DISTINCT meaning FROM data_dictionary
        WHERE NOT starts_with(table_name, 'raw_')
        AND column_name NOT IN ('load_id', 'file', 'row_number') AND NOT EXISTS (
            FROM data_dictionary s WHERE ends_with(s.table_name, '_results')
            AND starts_with(data_dictionary.table_name, s.table_name[:-8]))"""
    meanings = [" ".join(meaning.split()) for meaning in column(workspace, query)]

    assert len(meanings) > 500
    assert [meaning for meaning in meanings if f"| {meaning} |" not in text] == []


def test_every_setting_and_option_has_a_meaning():
    for name in ("commands.md", "settings.md"):
        rows = (REFERENCE / name).read_text("utf-8").splitlines()

        assert [row for row in rows if row.count(" | ") == 1 and row.endswith("|  |")] == []


def flags_in(text):
    return set(re.findall(r"^\| `(--[\w-]+)", text, re.MULTILINE))


def linked_from(text, page):
    """The flags that the links to groups, and to sets of groups, lead to."""
    found = set()
    for title, anchor, word, listed in re.findall(
        r"\[([^]]+)]\(#(.*?)\)(?:, (only|less) ([^;\n]+))?", text
    ):
        named = set(re.findall(r"--[\w-]+", listed))
        if anchor == "sets":
            found |= linked_from(page.split(f"\n| {title} | ")[1].split("\n")[0], page) - named
        else:
            group = flags_in(page.split(f"\n### {title}\n")[1].split("\n#")[0])
            found |= named & group if word == "only" else group - named
    return found


def test_a_reader_who_follows_the_links_finds_just_the_flags_of_each_command():
    page = (REFERENCE / "commands.md").read_text("utf-8")
    without_output = re.search(r"their own or none: (.*?)\. ", page)[1]
    for name, command in leaves(root()):
        start = rf"^(?:\| \*\*)?`{name}(?: \[?[A-Z][^`]*)?`(?:\*\*|, or)"
        entry = re.search(rf"{start}.*?(?=^#|^\| \*\*)", page, re.MULTILINE | re.DOTALL)[0]
        found = flags_in(entry) | linked_from(entry, page)
        found |= {"--background"} if is_study(command) else set()
        found |= set() if f"`{name}`" in without_output else {"--format", "--output", "--table"}

        assert found == {option.opts[0] for option in options(command)}, name
