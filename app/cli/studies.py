"""A command for each study of the registry."""

from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperGroup

from gridward.app.cli.answering import answers, progress_bar, teller
from gridward.app.cli.signals import stopping_on_signal
from gridward.app.core.options.reading import options_of
from gridward.app.core.registry import study_named
from gridward.app.core.solves import news
from gridward.app.core.study import HOOKS, Study, StudyParams
from gridward.engine.diagnostics import flag

if TYPE_CHECKING:
    from gridward.app.core.folder import Folder

_STOPPING = "\n\nCtrl+C stops the solve, and keeps its best answer so far."
_Background = Annotated[
    bool,
    typer.Option("--background", help="Return at once, and run it as a job."),
]


def study_command(word: str, name: str, *, panel: str | None) -> Any:
    """With a command for each of the study's variants, if it has any."""
    study = study_named(name)
    if not study.variants:
        alone = typer.Typer(add_completion=False)
        _add(alone, word, study, {}, panel)
        return typer.main.get_command(alone)
    methods = typer.Typer()
    for method in study.variants:
        _add(methods, method, study, {"method": method}, None)
    return TyperGroup(
        name=word,
        help=study.summary,
        commands=dict(typer.main.get_group(methods).commands),
        no_args_is_help=True,
        rich_help_panel=panel,
    )


def _add(
    group: typer.Typer, word: str, study: Study[Any, Any], fixed: dict[str, str], panel: str | None
) -> None:
    params: type[StudyParams] = study.params_for(fixed)
    options = [each for name, each in options_of(params).items() if name not in (*HOOKS, *fixed)]

    def command(context: typer.Context, *, background: _Background = False, **given: Any) -> Any:
        from gridward.app.core.folder import Folder

        workspace = Folder(context.obj)
        for option in options:
            if option.is_required and option.name not in given | workspace._basis():
                raise typer.BadParameter("it is needed.", param_hint=flag(option.name))
        if background:
            from gridward.app.services.jobs.control import start_job

            return start_job(workspace, study.name, **fixed, **given)
        return _run_here(workspace, study, fixed | given)

    paragraphs = (" ".join(each.split()) for each in (params.__doc__ or "").split("\n\n"))
    text = "\n\n".join(paragraphs) + _STOPPING * study.is_long_solve
    answering = answers(*options, study=study.name)
    group.command(word, help=text, rich_help_panel=panel)(answering(command))


def _run_here(workspace: "Folder", study: Study[Any, Any], given: dict[str, Any]) -> Any:
    from gridward.app.core.runner import run_study

    if not study.is_long_solve:
        with progress_bar(study.name.replace("_", " ").capitalize()) as progress:
            return run_study(workspace, study, given | {"progress": progress})
    tell = teller()
    with stopping_on_signal() as should_stop:

        def watcher(progress: Any) -> bool:
            tell(news(progress.stage, seconds=progress.seconds, gap=progress.gap))
            return should_stop()

        return run_study(workspace, study, given | {"watcher": watcher})
