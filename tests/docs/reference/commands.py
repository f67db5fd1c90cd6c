"""Every command with its options, as `--help` has them. A shared group is given once."""

import inspect
from collections import Counter, defaultdict
from typing import Literal, NamedTuple, get_args, get_origin

import typer

from gridward.app import Workspace
from gridward.app.cli import program
from gridward.app.cli.commands import PANEL
from gridward.app.core.options.reading import number_text
from gridward.app.core.registry import STUDIES
from tests.docs.reference.markdown import GENERATED, codes, link, page, plain, sentences, table

INTRODUCTION = f"""\
# Commands

{GENERATED} `--help` says the same.
What holds without an option is in brackets, unless [the basis](settings.md#the-basis) has a value
for it. `…` marks an option that can be repeated. In Python, a study's option is the keyword of the
same name with underscores, or the one shown after it.

A command exits with 0 on success, 1 with a reason, and 2 on wrong usage. Results go to standard
output, and progress and warnings to standard error. These two options come before the command:
"""
HEADER = ("Option", "Meaning")
MOST_CHOICES = 12
BACKGROUND = "Background"


class Row(NamedTuple):
    flag: str
    spelling: str
    meaning: str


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
    if is_study and is_renamed and option.rich_help_panel != "Output":
        spelling += f" (`{option.name}`)"
    return Row(flag, spelling, meaning(option))


def rows_by_panel(command):
    is_study = any(option.name == "background" for option in options(command))
    found = defaultdict(list)
    for option in options(command):
        panel = BACKGROUND if option.name == "background" else option.rich_help_panel
        found[panel].append(row_of(option, is_study=is_study))
    return found


def shared_groups(panels):
    """By title, the rows that several commands have under it. Of a flag, its commonest wording."""
    counts = Counter(
        (title, row) for each in panels for title, rows in each.items() for row in rows if title
    )
    groups = defaultdict(dict)
    for (title, row), count in counts.items():
        rival = groups[title].get(row.flag)
        if count > 1 and (rival is None or count > counts[title, rival]):
            groups[title][row.flag] = row
    return {title: rows for title, rows in groups.items() if rows}


def section(name, command, panels, groups):
    own = [
        (f"`{word_of(each).strip('[].')}`", meaning(each))
        for each in arguments(command)
        if meaning(each)
    ]
    flags = {row.flag for rows in panels.values() for row in rows}
    taken = []
    for title, rows in panels.items():
        group = groups.get(title, {})
        apart = [row for row in rows if group.get(row.flag) != row]
        own += [row[1:] for row in apart]
        if len(apart) < len(rows):
            taken.append(_mention(title, group, flags))
    usage = " ".join(["gridward", name, *map(word_of, arguments(command))])
    return [
        f"### {name}",
        f"`{usage}`{in_python(name)}: {plain(command.help or '')}",
        table(HEADER, own),
        "Also takes: " + "; ".join(taken) + "." if taken else "",
    ]


def in_python(name):
    for method, entry in STUDIES.items():
        if f"{name} ".startswith(f"{entry.command} "):
            variant = name.removeprefix(entry.command).strip()
            return f", or `workspace.{method}({variant and repr(variant)})`"
    return ""


def other_methods():
    for name, method in inspect.getmembers(Workspace, callable):
        if not name.startswith("_") and name not in STUDIES:
            yield f"`{name}`", plain((inspect.getdoc(method) or "").partition("\n\n")[0])


def _mention(title, group, flags):
    has, lacks = [f for f in group if f in flags], [f for f in group if f not in flags]
    if not lacks:
        return link(title)
    return link(title) + (
        f", only {codes(has)}" if len(has) < len(lacks) else f", less {codes(lacks)}"
    )


def commands_text():
    root = typer.main.get_command(program)
    commands = dict(leaves(root))
    panels = {name: rows_by_panel(command) for name, command in commands.items()}
    groups = shared_groups(panels.values())
    parts = defaultdict(list)
    for name in commands:
        parts[root.commands[name.split()[0]].rich_help_panel or PANEL].append(name)
    blocks = [
        INTRODUCTION,
        table(HEADER, [row_of(option, is_study=False)[1:] for option in options(root)]),
        table(
            ("Part", "Commands"), [(p, ", ".join(map(link, names))) for p, names in parts.items()]
        ),
    ]
    for part, names in parts.items():
        blocks.append(f"## {part}")
        for name in names:
            blocks += section(name, commands[name], panels[name], groups)
    blocks += [
        "## Shared options",
        "A command's own wording of an option goes before the one here.",
    ]
    for title, rows in groups.items():
        blocks += [f"### {title}", table(HEADER, [row[1:] for row in rows.values()])]
    blocks += [
        "## Other methods in Python",
        "Beside the studies, a `Workspace` has these. `help` gives their keywords.",
        table(("Method", "Does"), other_methods()),
    ]
    return page(*blocks)
