"""A refresh's step `studies`: the standing studies, once for each version of each forecast.

What is due follows from the store and not from what this refresh loaded, so one that was killed
leaves nothing undone. A run is noted last; repeated, it finds its result and writes the same file.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from gridward.app.core.folder import Folder
from gridward.app.core.registry import STUDIES, study_named
from gridward.app.core.requests import Request, as_key
from gridward.app.core.runner import run_study
from gridward.app.core.standing_studies import StandingStudy
from gridward.app.inputs.forecasts import Forecast, read_forecasts
from gridward.engine.limits import MOST_FORECASTS_AT_ONCE
from gridward.engine.wording import named
from gridward.etl.refresh.bookkeeping import constant, insert_rows
from gridward.etl.refresh.history import described
from gridward.schema.results.base import Result
from gridward.schema.results.upkeep import Step
from gridward.schema.sql import Row, fetch_rows, fetch_value
from gridward.schema.store import utc_now

_LONGEST_STEM = 50
_LAST_LOAD_SEEN_THROUGH = """SELECT coalesce(max(load_id), 0) FROM refresh_steps
    JOIN refreshes USING (refresh_id) WHERE status IN ('succeeded', 'failed')"""


def run_standing(
    workspace: Folder, studies: Sequence[StandingStudy], should_stop: Callable[[], bool]
) -> Iterator[Step]:
    if not studies:
        return
    with workspace._store.reading() as connection:
        forecasts = [f for f in read_forecasts(connection) if f.entry and not f.is_of_archive]
        seen_through = fetch_value(connection, _LAST_LOAD_SEEN_THROUGH)
    for standing in studies:
        if not standing.is_per_forecast:
            if not should_stop():
                yield from _run_once(workspace, standing)
            continue
        own = [each for each in forecasts if standing.takes(each.storm_id)]
        due = _due(own, _outcomes(workspace, standing), seen_through)
        if passed := [each.storm_id for each in due[:-MOST_FORECASTS_AT_ONCE]]:
            message = (
                f"Only the latest {MOST_FORECASTS_AT_ONCE} forecasts were studied, and not "
                f"{named('forecast', passed)}. Run those by hand, or set `forecasts` to a pattern."
            )
            yield Step(
                step="studies", subject=standing.study, outcome="impossible", message=message
            )
        for forecast in due[-MOST_FORECASTS_AT_ONCE:]:
            if not should_stop():
                yield _run_for(workspace, standing, forecast)


def _outcomes(workspace: Folder, standing: StandingStudy) -> dict[tuple[str, int], bool]:
    """Whether it succeeded, for each version of a forecast that was tried."""
    query = f"""FROM standing_runs
        WHERE study = {constant(standing.study)} AND options = {constant(standing.options_json)}"""
    with workspace._store.reading() as connection:
        rows = fetch_rows(connection, query)
    return {(row["storm_id"], row["load_id"]): row["failure"] is None for row in rows}


def _due(
    forecasts: Sequence[Forecast], outcomes: Mapping[tuple[str, int], bool], seen_through: int
) -> list[Forecast]:
    """The new ones, and each source's latest, which is all that a new block goes back for.

    One that failed is tried until a later one of that cyclone, or of its source, has succeeded.
    """
    ordered = sorted(forecasts, key=lambda each: (each.load_id, each.arrival))
    latest = {each.entry: each for each in ordered}
    due, overtaken = [], set()
    for each in reversed(ordered):
        succeeded, line = outcomes.get((each.storm_id, each.load_id)), (each.entry, each.series)
        if succeeded:
            overtaken.add(line)
        elif (
            each.load_id > seen_through
            or each is latest[each.entry]
            or (succeeded is False and line not in overtaken)
        ):
            due.append(each)
    return due[::-1]


def _run_for(workspace: Folder, standing: StandingStudy, forecast: Forecast) -> Step:
    storm, file = forecast.storm_id, None
    key: Row = {"study": standing.study, "options": standing.options_json, "storm_id": storm}
    key["load_id"] = forecast.load_id
    try:
        given = {**standing.options, "storm": storm}
        result = run_study(workspace, study_named(standing.study), given)
        if STUDIES[standing.study].page:
            file = _write_page(workspace, standing, storm, result)
    except Exception as error:  # one study's fault must not cost the rest of the refresh
        outcome: Row = {"result_id": None, "file": None, "failure": described(error)}
        message = outcome["failure"]
    else:
        outcome = {"result_id": _number(result), "file": file, "failure": None}
        message = result.verdict + f" Wrote {file}." * bool(file)
    same = " AND ".join(f"{name} = {constant(value)}" for name, value in key.items())
    with workspace._store.writing() as connection:
        connection.execute(f"DELETE FROM standing_runs WHERE {same}")
        insert_rows(connection, "standing_runs", [key | outcome | {"ran_at": utc_now()}])
    return Step(
        step="studies",
        subject=f"{standing.study} {storm}",
        outcome="failed" if outcome["failure"] else "computed",
        message=message,
        result_id=outcome["result_id"],
    )


def _write_page(workspace: Folder, standing: StandingStudy, storm: str, result: Result) -> str:
    from gridward.app.services.pages import write_page  # with Arrow, which is slow to load

    stem = re.sub(r"\W+", "-", storm)[:_LONGEST_STEM].strip("-") or "storm"
    file = Path(standing.folder).expanduser() / f"{stem}-{_number(result)}.html"
    (workspace.path / file).parent.mkdir(parents=True, exist_ok=True)
    write_page(result, workspace.path / file)
    return file.as_posix()


def _run_once(workspace: Folder, standing: StandingStudy) -> Iterator[Step]:
    """From then on it is computed again whenever it is stale, like any result."""
    study = study_named(standing.study)
    about: Row = {"step": "studies", "subject": standing.study}
    try:
        choices = as_key(Request.of(study, standing.options, workspace._basis()).choices)
        query = f"""SELECT count(*) FROM results
            WHERE study = {constant(study.name)} AND choices = {constant(choices)}"""
        with workspace._store.reading() as connection:
            if fetch_value(connection, query):
                return
        result = run_study(workspace, study, standing.options)
    except Exception as error:
        yield Step(**about, outcome="failed", message=described(error))
    else:
        yield Step(**about, outcome="computed", message=result.verdict, result_id=_number(result))


def _number(result: Result) -> int:
    assert result.provenance
    return result.provenance.result_id
