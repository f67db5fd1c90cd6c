"""Computing results again after their data or the basis have changed."""

import json
from collections.abc import Callable, Iterator, Sequence

from gridward.app.core.basis import keep_up
from gridward.app.core.folder import Folder
from gridward.app.core.registry import study_named
from gridward.app.core.runner import run_study
from gridward.app.core.standing_studies import StandingStudy
from gridward.app.services.maintenance.standing_runs import run_standing
from gridward.engine.errors import InputError
from gridward.etl.refresh.bookkeeping import data_fingerprint
from gridward.etl.refresh.history import SETTLED_RESULTS, STALE_RESULTS, described
from gridward.schema.results import result_types
from gridward.schema.results.upkeep import Step
from gridward.schema.sql import Connection, Row, fetch_column, fetch_rows, fetch_value


def compute_stale(
    workspace: Folder,
    standing: Sequence[StandingStudy],
    checked_fingerprint: str | None,
    should_stop: Callable[[], bool],
) -> Iterator[Step]:
    """A step for each study that was run, the standing ones among them.

    A study that the data no longer allow, because its line was deleted for example, is reported
    once. After that it is tried in silence whenever the data change.
    """
    store, studies = workspace._store, Folder(workspace.path)
    studies._publishes_each_change = False
    keep_up(studies)
    with store.reading() as connection:
        is_new_data = data_fingerprint(connection) != checked_fingerprint
        rates = _default_rates(connection, is_new_data=is_new_data)
        stale = _stale_results(connection, even_impossible=is_new_data)
    if rates and not should_stop():  # first, as it may stand in for a stale result
        yield from _computed(studies, rates)
        with store.reading() as connection:
            stale = _stale_results(connection, even_impossible=is_new_data)
    of_basis = [name for name, result in result_types().items() if result.is_part_of_basis]
    for result in [result for result in stale if result["study"] in of_basis]:
        if not should_stop():  # next, as it makes the results that rest on it stale
            yield from _computed(studies, result)
            with store.reading() as connection:
                stale = _stale_results(connection, even_impossible=is_new_data)
    if standing:  # before the rest, since a briefing is waited for
        yield from run_standing(studies, standing, should_stop)
        with store.reading() as connection:
            stale = _stale_results(connection, even_impossible=is_new_data)
    for result in stale:
        if result["study"] not in of_basis and not should_stop():
            yield from _computed(studies, result)


def _default_rates(connection: Connection, *, is_new_data: bool) -> Row | None:
    """The study that every workspace with outages gets, if it is due."""
    if not fetch_column(connection, "SELECT 1 FROM outage_records LIMIT 1"):
        return None
    last_outcome = fetch_value(
        connection,
        """SELECT arg_max(outcome, refresh_id) FROM refresh_steps
        WHERE step = 'result' AND subject = 'rates'""",
    )
    if not is_new_data and last_outcome in ("computed", "impossible"):
        return None
    study = {"study": "rates", "subject": "", "choices": "{}", "result_id": None}
    return study | {"is_reported": last_outcome == "impossible"}


def _stale_results(connection: Connection, *, even_impossible: bool) -> list[Row]:
    return fetch_rows(
        connection,
        f"""SELECT result_id, study, subject, choices,
            result_id IN ({SETTLED_RESULTS}) AS is_reported
        {STALE_RESULTS} AND ({even_impossible} OR NOT is_reported)
        ORDER BY result_id""",
    )


def _computed(workspace: Folder, stale: Row) -> Iterator[Step]:
    about: Row = {
        "step": "result",
        "subject": f"{stale['study']} {stale['subject']}".strip(),
        "result_id": stale["result_id"],
    }
    try:
        result = run_study(workspace, study_named(stale["study"]), json.loads(stale["choices"]))
    except InputError as error:
        if not stale["is_reported"]:
            message = f"It cannot be computed from the present data. {described(error)}"
            yield Step(**about, outcome="impossible", message=message)
    except Exception as error:
        yield Step(**about, outcome="failed", message=described(error))
    else:
        about["result_id"] = result.provenance and result.provenance.result_id
        yield Step(**about, outcome="computed", message=result.verdict)
