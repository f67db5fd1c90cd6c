"""The command line's options as rows of a table, and the groups of them that commands share."""

from collections import Counter, defaultdict
from functools import cache
from typing import Literal, NamedTuple, get_args, get_origin

import typer

from gridward.app.cli import program
from gridward.app.core.options.reading import number_text
from tests.docs.reference.markdown import codes, plain, sentences

MOST_CHOICES = 12
GENERAL = "General"  # stands for the options that `--help` puts under no title
OUTPUT = "Output"


class Row(NamedTuple):
    flag: str
    keyword: str
    spelling: str
    meaning: str

    @property
    def cells(self):
        return self.spelling, self.meaning


def leaves(command, words=()):
    if not hasattr(command, "commands"):
        yield " ".join(words), command
    for word, child in getattr(command, "commands", {}).items():
        yield from leaves(child, (*words, word))


def options(command):
    return [p for p in command.params if p.param_type_name == "option" and not p.hidden]


def arguments(command):
    return [p for p in command.params if p.param_type_name == "argument"]


def word_of(argument):
    return argument.metavar or argument.name.upper()


def choices_of(declared):
    if get_origin(declared) is list:
        return choices_of(get_args(declared)[0])
    return get_args(declared) if get_origin(declared) is Literal else ()


def meaning(parameter):
    choices = choices_of(parameter.type_descriptor.annotation)
    unnamed = any(str(choice) not in (parameter.help or "") for choice in choices)
    default = parameter.default
    text = parameter.help or ""
    if isinstance(default, str | int | float) and not isinstance(default, bool) and default != "":
        stated = default if isinstance(default, str) else number_text(default)
        text = f"{text.removesuffix('.')} ({stated})."
    more = sentences(
        f"one of {codes(choices)}" * (unnamed and len(choices) <= MOST_CHOICES),
        "required" * (parameter.required and parameter.param_type_name == "option"),
    )
    return plain(f"{text} {more}")


def row_of(option, *, is_study):
    flag = option.opts[0]
    first = f"{flag} {option.metavar}" if option.metavar else flag
    spelling = codes([first, *option.opts[1:], *option.secondary_opts]) + " …" * option.multiple
    is_renamed = f"--{option.name.replace('_', '-')}" not in option.opts
    if is_study and is_renamed and option.rich_help_panel != OUTPUT:
        spelling += f" (`{option.name}`)"
    return Row(flag, option.name, spelling, meaning(option))


def is_study(command):
    return any(option.name == "background" for option in options(command))


@cache
def root():
    return typer.main.get_command(program)


@cache
def rows_by_command():
    """Each command's rows, with the title under which its help has them."""
    return {
        name: [
            (option.rich_help_panel or GENERAL, row_of(option, is_study=is_study(command)))
            for option in options(command)
            if option.name != "background"
        ]
        for name, command in leaves(root())
    }


@cache
def shared_groups():
    """By title and flag, the row that several commands have. Of rival wordings, the commonest."""
    rows = [titled for each in rows_by_command().values() for titled in each]
    counts = Counter((title, row.flag, row.meaning) for title, row in rows)
    groups = defaultdict(dict)
    for title, row in rows:
        count = counts[title, row.flag, row.meaning]
        rival = groups[title].get(row.flag)
        # An untitled pair often leans on its neighbours, as "Of those two" does.
        is_shared = count >= (3 if title == GENERAL else 2)
        if is_shared and (rival is None or count > counts[title, rival.flag, rival.meaning]):
            groups[title][row.flag] = row
    return {title: group for title, group in groups.items() if group}


def is_shared(title, row):
    shared = shared_groups().get(title, {}).get(row.flag)
    return shared is not None and shared.meaning == row.meaning
