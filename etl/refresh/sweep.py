"""Going through the sources' files, and loading those that are due."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from gridward.engine.errors import InputError
from gridward.etl.refresh.ordering import follow_entries
from gridward.etl.refresh.schedule import pause
from gridward.etl.refresh.seen import Seen, is_due, seen_files
from gridward.etl.refresh.sources import FoundFile, seconds_until_settled, source_failure
from gridward.schema.results.upkeep import Step
from gridward.schema.store import Store


@dataclass
class Swept:
    steps: list[Step] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    unchanged: int = 0


def load_due_files(
    store: Store,
    files: Sequence[FoundFile],
    *,
    settle_seconds: float,
    should_stop: Callable[[], bool],
) -> Swept:
    swept, seen = Swept(warnings=follow_entries(store, files)), _seen(store)
    due = [file for file in files if is_due(file, seen.get(file.key))]
    if not due:
        for file in files:
            _pass_over(swept, file, seen[file.key])
        return swept

    from gridward.etl.kinds import KINDS  # only now is it worth the time
    from gridward.etl.refresh.loading import load_file

    _refuse_unknown_kinds(swept, files)
    pause(seconds_until_settled(due, settle_seconds=settle_seconds), should_stop)
    for kind in KINDS:
        of_kind = [file for file in files if file.source.kind == kind]
        if of_kind and swept.steps:
            seen = _seen(store)  # an earlier kind may have earned these another try
        for file in of_kind:
            if not is_due(file, seen.get(file.key)):
                _pass_over(swept, file, seen[file.key])
            elif not should_stop():
                handled = load_file(store, file, seen.get(file.key))
                swept.steps += [handled.step] if handled.step else []
                swept.unchanged += handled.step is None
                swept.warnings += handled.warnings
    return swept


def _seen(store: Store) -> dict[tuple[str, str, str], Seen]:
    with store.reading() as connection:
        return seen_files(connection)


def _pass_over(swept: Swept, file: FoundFile, seen: Seen) -> None:
    if seen.failure is None:
        swept.unchanged += 1
    else:
        failure = Step(step="file", subject=file.name, outcome="failed", message=seen.failure)
        swept.steps.append(failure)


def _refuse_unknown_kinds(swept: Swept, files: Sequence[FoundFile]) -> None:
    from gridward.etl.kinds import kind_named

    for source in {id(file.source): file.source for file in files}.values():
        try:
            kind_named(source.kind)
        except InputError as error:
            swept.steps.append(source_failure(source, error.diagnostic))
