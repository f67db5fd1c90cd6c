"""Messages spell no flag, and what they refer to exists."""

import ast
import re
from pathlib import Path

import pytest
import typer

from gridward.app.cli import program
from gridward.engine.diagnostics import flag, phrase
from gridward.schema.tables import TABLES

ROOT = Path(__file__).parents[2]
FLAG = re.compile(r"(?<![\w-])--[a-z]")
# Where a study declares its flags, and the example file that only a command writes.
FOR_THE_COMMAND_LINE = {"__init__.py", "examples.py"}


def modules(*folders):
    for path in sorted(path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        yield path.relative_to(ROOT), ast.parse(path.read_text(encoding="utf-8"))


def texts(node):
    """The string constants below a node, but for docstrings."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        for child in ast.iter_child_nodes(node):
            yield from texts(child)


def templates(tree):
    """What is given as one, and what has a placeholder that `str.format` would not take."""
    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
        given = [keyword.value for keyword in call.keywords if keyword.arg == "fix"]
        given += call.args[:1] * (getattr(call.func, "id", "") == "phrase")
        yield from (text for node in given for text in texts(node))
    yield from filter(re.compile(r"\{(command|column):|[Pp]ass \{|\{\w+=").search, texts(tree))


def commands(command, words=""):
    yield words.strip(), command
    for name, child in getattr(command, "commands", {}).items():
        yield from commands(child, f"{words} {name}")


@pytest.mark.parametrize(
    "folder", ["engine", "etl", "app/services", "app/report", "app/studies", "app/inputs"]
)
def test_no_flag_is_spelt_out(folder):
    spelt = [
        (str(path), text)
        for path, tree in modules(folder)
        for text in texts(tree)
        if FLAG.search(text) and path.name not in FOR_THE_COMMAND_LINE
    ]
    assert spelt == []


def test_every_placeholder_names_a_real_option_column_or_command():
    known = dict(commands(typer.main.get_command(program)))
    options = (option for command in known.values() for option in command.params)
    flags = {name for option in options for name in (*option.opts, *option.secondary_opts)}
    columns = {name for table in TABLES for name in table.model_fields}

    def exists(reference):
        kind, name = reference.kind, reference.name
        if kind != "command":
            return flag(name) in flags if kind == "option" else name in columns
        words = name.split()
        command = known.get(" ".join(words[:2])) or known.get(words[0])
        if not command or (hasattr(command, "commands") and len(words) > 1):
            return "$" in name and bool(command)
        option = reference.value.partition("=")[0]
        return not option or any(flag(option) in each.opts for each in command.params)

    found = [
        (str(path), reference)
        for path, tree in modules("engine", "etl", "app")
        for template in templates(tree)
        for reference in phrase(template).references
        if not reference.name.startswith("$")
    ]
    assert len(found) > 50
    assert [(path, each.name) for path, each in found if not exists(each)] == []
