"""Where each command is declared. Importing and building them all would slow every one down."""

from collections import UserDict
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

import typer
from typer.core import TyperGroup

from gridward.app.core.registry import STUDIES

if TYPE_CHECKING:
    from gridward.app.core.folder import Folder

PANEL = "Studies"
MODULES = {
    "why": "why",
    "import": "data",
    "template": "data",
    "sql": "queries",
    "loads": "queries",
    "rejected": "queries",
    "undo": "data",
    "towers": "data",
    "report": "report",
    "refresh": "upkeep",
    "check": "upkeep",
    "backup": "upkeep",
    "restore": "upkeep",
    "prune": "upkeep",
    "pin": "upkeep",
    "unpin": "upkeep",
    "init": "workspace",
    "demo": "workspace",
    "ui": "workspace",
    "status": "workspace",
    "guide": "workspace",
    "sources": "sources",
    "alerts": "alerts",
    "basis": "basis",
    "capital-plans": "capital_plans",
    "coverage": "coverage",
    "curves": "saving",
    "design": "design",
    "grid": "grid",
    "jobs": "jobs",
    "register": "register",
    "storm": "storms",
    "substation": "saving",
    "users": "users",
}
"""Of the commands and groups that are no studies, in the order of the help."""
_SUBJECTS = {
    "hazard": "Wind and ice at a weather station.",
    "line": "What storms do to a line, and what to do about it.",
    "fleet": "What storms do to all lines together.",
    "mast": "What wind does to single masts.",
    "failures": "Repair times, trends, causes and the worst assets.",
    "life": "How long assets live, and when to replace them.",
}


class _OnDemand(UserDict[str, Any]):
    def __getitem__(self, word: str) -> Any:
        if isinstance(self.data[word], partial):
            self.data[word] = self.data[word]()
        return self.data[word]


class AllCommands(TyperGroup):
    """The program, with the studies' commands ahead of the others."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        words = [*(entry.command.partition(" ")[0] for entry in STUDIES.values()), *MODULES]
        self.commands = _OnDemand({word: partial(_built, word) for word in words})


def command_group(name: str, summary: str, *, panel: str = PANEL) -> typer.Typer:
    return typer.Typer(name=name, help=summary, no_args_is_help=True, rich_help_panel=panel)


def opened(context: typer.Context) -> "Folder":
    from gridward.app.core.folder import Folder

    return Folder(context.obj)


def declared_in(module: str) -> dict[str, Any]:
    """A module's groups, and the commands of its `Typer` that has no name."""
    found: dict[str, Any] = {}
    for each in vars(import_module(f"{__package__}.{module}")).values():
        if isinstance(each, typer.Typer):
            group = typer.main.get_group(each)
            group.rich_help_panel = each.rich_help_panel  # Typer passes it on only for a subgroup
            found |= {group.name: group} if group.name else group.commands
    return found


def _built(word: str) -> Any:
    studies = {
        entry.command.partition(" ")[2]: name
        for name, entry in STUDIES.items()
        if entry.command.partition(" ")[0] == word
    }
    if "" in studies:
        return _study(word, studies[""], panel=PANEL)
    if word in MODULES:
        command = declared_in(MODULES[word])[word]
    else:
        command = TyperGroup(
            name=word, help=_SUBJECTS.get(word), no_args_is_help=True, rich_help_panel=PANEL
        )
    if studies:
        within = {second: partial(_study, second, name) for second, name in studies.items()}
        command.commands = _OnDemand({**command.commands, **within})
    return command


def _study(word: str, name: str, *, panel: str | None = None) -> Any:
    from gridward.app.cli.studies import study_command

    return study_command(word, name, panel=panel)
