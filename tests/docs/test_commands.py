"""The manual's commands: all are parsed, and the `sh` blocks are run where a page says so."""

import re
from functools import cache

import pytest
import typer

from gridward.app.cli import program
from tests.docs.pages import PAGES, all_code, blocks_in, commands, inline_code, name_of, prose
from tests.stored import run

_FROM_HERE = re.compile(r"run\s+in\s+the\s+demo")
RUN_IN_THE_DEMO = [page for page in PAGES if _FROM_HERE.search(prose(page))]
_FLAG = re.compile(r"(?<![\w-])--[a-z][a-z0-9-]*")


def family(command):
    yield command
    for child in getattr(command, "commands", {}).values():
        yield from family(child)


@cache
def inert_program():
    """The real command line, with commands that do nothing."""
    root = typer.main.get_command(program)
    for command in family(root):
        command.callback = None
    return root


def parse(words):
    inert_program().main(words, prog_name="gridward", standalone_mode=False)


def flags_of(command):
    return {"--help"} | {
        flag
        for member in family(command)
        for parameter in member.params
        for flag in (*parameter.opts, *parameter.secondary_opts)
    }


def unknown_in(span):
    """What is wrong with a mention such as `grid storm --crews`, which need not be complete."""
    root = command = inert_program()
    words = span.removeprefix("gridward ").split()
    if not (span.startswith(("gridward ", "--")) or words[0] in root.commands):
        return []
    for word in words:
        if not hasattr(command, "commands") or not re.fullmatch("[a-z][a-z-]*", word):
            break
        if word not in command.commands:
            return [word]
        command = command.commands[word]
    return sorted(set(_FLAG.findall(span)) - flags_of(command))


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        ("line rsik L1", "No such command"),
        ("line risk L1 --no-such-flag", "No such option"),
        ("plan --budget much", "valid number"),
        ("line risk", "(?i)missing"),
    ],
)
def test_a_wrong_command_is_not_parsed(command, complaint):
    with pytest.raises(Exception, match=complaint):
        parse(command.split())


def test_a_wrong_mention_is_noticed():
    mentions = "gridward line rsik", "plan --crews 4", "--no-such-flag", "grid storm --crews"

    assert list(map(unknown_in, mentions)) == [["rsik"], ["--crews"], ["--no-such-flag"], []]


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_commands_parse_and_flags_exist(page):
    for words in commands(all_code(page)):
        parse(words)

    assert {span: wrong for span in inline_code(page) if (wrong := unknown_in(span))} == {}


@pytest.mark.parametrize("page", RUN_IN_THE_DEMO, ids=name_of)
def test_the_commands_run(demo_workspace, capsys, monkeypatch, tmp_path, page):
    monkeypatch.chdir(tmp_path)  # some write a file
    rest = _FROM_HERE.split(page.read_text("utf-8"), maxsplit=1)[1]
    listed = commands("\n".join(blocks_in(rest, "sh")))

    assert listed
    for words in listed:
        done = run(capsys, demo_workspace, *words)
        assert done.status == 0, f"{words}\n{done.err}"
