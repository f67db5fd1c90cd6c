"""The manual's pages, and the code and commands in them."""

import re
import shlex
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"
PAGES = [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))]
_FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
# At the start of a line, or by its path, as in a crontab.
_COMMAND = re.compile(r"(?:^\s*|bin/|Scripts\\)gridward( .*)$", re.MULTILINE)


def name_of(page):
    return page.relative_to(DOCS.parent).as_posix()


def blocks_in(text, language):
    return [code for kind, code in _FENCED.findall(text) if kind == language]


def blocks(page, language):
    return blocks_in(page.read_text("utf-8"), language)


def prose(page):
    return _FENCED.sub("", page.read_text("utf-8"))


def all_code(page):
    """Every block, fenced or indented."""
    fenced = [code for _, code in _FENCED.findall(page.read_text("utf-8"))]
    return "\n".join([*fenced, *re.findall(r"^ {4}.*", prose(page), re.MULTILINE)])


def commands(code):
    """The words of each `gridward` command, less any comment or redirection."""
    lines = _COMMAND.findall(code.replace("\\\n", " "))
    return [shlex.split(line.split(" >> ")[0], comments=True) for line in lines]


def inline_code(page):
    return [" ".join(span.split()) for span in re.findall(r"`([^`]+)`", prose(page))]
