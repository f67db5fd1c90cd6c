"""Every command with its options, as `--help` has them. What commands share is given once."""

import inspect
from collections import Counter, defaultdict
from functools import cache
from itertools import groupby

from gridward.app import Workspace
from gridward.app.cli.commands import PANEL
from gridward.app.core.registry import STUDIES
from tests.docs.reference import options as cli
from tests.docs.reference.markdown import GENERATED, codes, link, page, plain, table
from tests.docs.reference.options import GENERAL, OUTPUT, rows_by_command, shared_groups

INTRODUCTION = f"""\
# Commands

{GENERATED} A command's `--help` has all of its
options in one place. Here, those that commands share are given once, under
[shared options](#shared-options).

What holds without an option is in brackets, unless [the basis](settings.md#the-basis) has a value
for it. `…` marks an option that can be repeated. In Python, a study's option is the keyword of the
same name with underscores, or the one shown after it.

A command exits with 0 on success, 1 with a reason, and 2 on wrong usage. Results go to standard
output, and progress and warnings to standard error.
"""
HEADER = ("Option", "Meaning")
# Groups that many studies take together: a command that has just so much of them, then the titles.
SETS = {
    "Towers": (
        "fleet risk",
        "How towers fail",
        "Corrosion of towers with no named condition",
        "Strength from a design wind, and terrain",
        "Towers with no condition or design wind on record",
        "Roles that are not on record",
    ),
    "Prices": (
        "fleet risk",
        "Costs",
        "Lines with no people or load on record",
        "Outages priced by a grid",
        "The grid's load and supply",
    ),
    "Climate": (
        "fleet risk",
        "Choice of stations",
        "Wind climate",
        "Cyclone climate",
        "A cyclone's wind",
    ),
    "One storm": ("storm wind", "Wind climate", "A cyclone's wind", "Wind grids"),
    "A storm over a grid": (
        "grid sri",
        "Storm: a peak wind, an imported storm, or a period of the stored weather",
        "Shape of a storm with a peak wind",
        "Where the wind blows",
        "Hourly fragility of branches; the defaults are stand-ins",
    ),
}
MOST_LACKED_OF_A_SET = 3


def shared_of(name, titles):
    return [
        (title, row.flag)
        for title, row in rows_by_command()[name]
        if title in titles and cli.is_shared(title, row)
    ]


def mentions(taken, flags):
    """Links to the groups of `taken`, saying which of their options are among `flags`."""
    for title in dict.fromkeys(title for title, _ in taken):
        group = shared_groups()[title]
        has = [flag for each, flag in taken if each == title]
        lacks = [flag for flag in group if flag not in flags]
        if lacks and (title == GENERAL or len(has) < len(lacks)):
            yield f"{link(title)}, only {codes(has)}"
        else:
            yield link(title) + f", less {codes(lacks)}" * bool(lacks)


def also_takes(name):
    flags = {row.flag for _, row in rows_by_command()[name]}
    left = shared_of(name, shared_groups().keys() - {OUTPUT})
    named = []
    for title, (model, *titles) in SETS.items():
        members = shared_of(model, titles)
        lacks = [flag for _, flag in members if flag not in flags]
        if len(lacks) <= MOST_LACKED_OF_A_SET and len(set(left) & set(members)) > len(members) / 2:
            named.append(f"[{title}](#sets)" + f", less {codes(lacks)}" * bool(lacks))
            left = [member for member in left if member not in members]
    named += mentions(left, flags)
    return f" Also takes {'; '.join(named)}." if named else ""


def argument_rows(command):
    return [(f"`{cli.word_of(a).strip('[].')}`", cli.meaning(a)) for a in cli.arguments(command)]


@cache
def usual_arguments():
    """The commonest row of each argument that recurs, unless some command leaves it unexplained."""
    counts = Counter(row for _, command in cli.leaves(cli.root()) for row in argument_rows(command))
    unexplained = {word for word, meaning in counts if not meaning}
    commonest = {row[0]: row for row in sorted(counts, key=counts.get) if counts[row] > 1}
    return sorted(row for word, row in commonest.items() if word not in unexplained)


def own_rows(name, command):
    return [
        *(row for row in argument_rows(command) if row[1] and row not in usual_arguments()),
        *(row.cells for title, row in rows_by_command()[name] if not cli.is_shared(title, row)),
    ]


def usage(name, command):
    return f"`{' '.join([name, *map(cli.word_of, cli.arguments(command))])}`"


def listing(commands):
    """One table, in which each command is followed by its options."""
    rows = []
    for name, command in commands:
        rows.append((f"**{usage(name, command)}**", plain(command.help or "") + also_takes(name)))
        rows += own_rows(name, command)
    return table(("Command or option", "Meaning"), rows)


def study_section(method, commands):
    title = STUDIES[method].command
    (name, command), *variants = commands
    if variants:
        word = name.removeprefix(title).strip()
        call = f"In Python the second word is an argument, as in `workspace.{method}({word!r})`."
        return [f"### {title}", call, listing(commands)]
    about = f"{usage(name, command)}, or `workspace.{method}()`: {plain(command.help or '')}"
    return [f"### {title}", about + also_takes(name), table(HEADER, own_rows(name, command))]


def method_of(name):
    return next((m for m, s in STUDIES.items() if f"{name} ".startswith(f"{s.command} ")), None)


def for_all():
    lacking = [name for name in rows_by_command() if not shared_of(name, [OUTPUT])]
    before = [cli.row_of(option, is_study=False) for option in cli.options(cli.root())]
    return [
        "## For all commands",
        "The first two options come before the command, and the next three go with every "
        f"command but these, which have their own or none: {codes(lacking)}. A command's own "
        "wording of an argument goes before the one here.",
        table(
            ("Option or argument", "Meaning"),
            [
                *(row.cells for row in (*before, *shared_groups()[OUTPUT].values())),
                ("`--background`", "For any study: return at once, and run it as a job."),
                *usual_arguments(),
            ],
        ),
    ]


def shared_options():
    sets = []
    for title, (model, *titles) in SETS.items():
        members = shared_of(model, titles)
        sets.append((title, "; ".join(mentions(members, {flag for _, flag in members}))))
    yield "## Shared options"
    yield "A command's own wording of an option goes before the one here."
    yield from ("### Sets", table(("Set", "Stands for these groups"), sets))
    for title, rows in shared_groups().items():
        if title != OUTPUT:
            yield from (f"### {title}", table(HEADER, [row.cells for row in rows.values()]))


def other_methods():
    for name, method in inspect.getmembers(Workspace, callable):
        if not name.startswith("_") and name not in STUDIES:
            yield f"`{name}`", plain((inspect.getdoc(method) or "").partition("\n\n")[0])


def part_of(name):
    """The heading under which a command that is no study is listed."""
    panel = cli.root().commands[name.split()[0]].rich_help_panel or PANEL
    return "Around the studies" if panel == PANEL else panel


def commands_text():
    studies, parts = defaultdict(list), defaultdict(list)
    for name, command in cli.leaves(cli.root()):
        if method := method_of(name):
            studies[method].append((name, command))
        else:
            parts[part_of(name)].append((name, command))
    contents = [("[Studies](#studies)", ", ".join(link(STUDIES[m].command) for m in studies))]
    for part, commands in parts.items():
        words = (word for word, _ in groupby(name.split()[0] for name, _ in commands))
        contents.append((link(part), codes(words)))
    blocks = [INTRODUCTION, table(("Part", "Commands"), contents), *for_all(), "## Studies"]
    for method, commands in studies.items():
        blocks += study_section(method, commands)
    for part, commands in parts.items():
        blocks += [f"## {part}", listing(commands)]
    return page(
        *blocks,
        *shared_options(),
        "## Other methods in Python",
        "Beside the studies, a `Workspace` has these. `help` gives their keywords.",
        table(("Method", "Does"), other_methods()),
    )
