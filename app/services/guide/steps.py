"""Which questions can be answered now, and which file to bring next."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from gridward.app.core.basis import keep_up
from gridward.app.core.folder import Folder
from gridward.app.core.registry import STUDIES
from gridward.app.services.guide.assumptions import DESIGN_WIND, assumptions_of
from gridward.app.services.guide.notes import Recall, notes_of
from gridward.app.services.standing import LATEST_RUNS, Run, runs_of, standing
from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.engine.wording import counted
from gridward.schema.results.guide import AssumptionRow, Guide, QuestionRow
from gridward.schema.sql import Connection, Row, fetch_column, fetch_rows
from gridward.schema.views.questions import NEEDS, WIND_YEARS, questions_query
from gridward.schema.views.results import WEATHER_FINGERPRINT

_IMPORTED = "SELECT DISTINCT kind FROM loads WHERE status = 'loaded' AND origin <> 'built-in'"
_GIVEN_YEARS = "SELECT unnest(?::VARCHAR[]) AS station_id, unnest(?::INTEGER[]) AS years"
_BEGUN = ("wind", "cyclones", "line_stations", "damage_winds")
"""Needs without which a file that has come is of no use."""
_STEPS = {
    "cyclones": "Switch cyclones on in the basis, so that the tracks count.",
    "damage_winds": "The list of damage names a storm whose wind is not here. Bring that, or undo "
    "the list and import it under the name that its storm has here.",
}
_NARROWING = {"damage": "Bring a list of the towers that storms felled, to calibrate the strength."}
_LONGER_RECORD = "Bring a longer record of the wind."
_Step = tuple[Sequence[str], str | None]
"""The kinds of file that would do, and the sentence that asks for one."""


def guide(workspace: Folder) -> Guide:
    """Which questions can be answered, which assumption weighs most, and what to bring next."""
    keep_up(workspace)
    with notes_of(workspace._store) as recall, workspace._store.reading() as connection:
        asked = _asked(connection, recall)
        runs = runs_of(fetch_rows(connection, LATEST_RUNS))
        found = {row["study"]: standing(runs, row["study"]) for row in asked}
        answers = {study: run for study, run in found.items() if run}
        assumptions = assumptions_of(workspace._store, connection, answers, workspace._basis())
        imported = fetch_column(connection, _IMPORTED)
    questions = [_question(row, answers.get(row["study"])) for row in asked]
    kinds, step = _next_step(asked, assumptions, imported)
    answerable = sum(row["is_answerable"] for row in asked) or "None"
    return Guide(
        verdict=f"{answerable} of {len(asked)} main questions can be answered now."
        + _heaviest(assumptions, questions),
        warnings=_of_stale(questions),
        next_kinds=list(kinds),
        next_step=step,
        questions=questions,
        assumptions=assumptions,
    )


def _asked(connection: Connection, recall: Recall) -> list[Row]:
    """The view `questions`, with no pass over weather that has not changed."""
    inputs = WIND_YEARS, fetch_column(connection, WEATHER_FINGERPRINT)
    years = recall(inputs, lambda: dict(connection.execute(WIND_YEARS).fetchall()))
    return fetch_rows(connection, questions_query(_GIVEN_YEARS), [[*years], [*years.values()]])


def _question(asked: Row, run: Run | None) -> QuestionRow:
    lacks = [NEEDS[name] for name in asked["lacks"]]
    if lacks:
        state, run = "further away" if lacks[1:] else "one step away", None
    else:
        state = "ready" if run is None else "stale" if run.is_stale else "answered"
    return QuestionRow.model_validate(
        {
            "question": asked["question"],
            "study": asked["study"],
            "command": STUDIES[asked["study"]].command,
            "state": state,
            "needs": "; ".join(need.what for need in lacks) or None,
            "kinds": lacks[0].kinds if lacks else [],
            "result_id": run and run.result_id,
        }
    )


def _next_step(
    asked: Sequence[Row], assumptions: Sequence[AssumptionRow], imported: Collection[str]
) -> _Step:
    """What the files at hand still need; or what weighs most; or what helps most often."""
    opens = Counter(row["lacks"][0] for row in asked if len(row["lacks"]) == 1)
    if begun := [need for need in _BEGUN if need in opens]:
        return _opening(begun[0], opens)
    for first in assumptions[:1]:
        if first.assumption == DESIGN_WIND:
            return [str(first.kind)], first.remedy
        if first.low is not None and first.kind and first.kind not in imported:
            return [first.kind], _NARROWING.get(first.kind, _LONGER_RECORD)
    steps = [(_opening(need, opens), count) for need, count in opens.most_common()]
    steps += [(([row.kind], row.remedy), 1) for row in assumptions if row.kind and row.low is None]
    helps: Counter[str] = Counter()
    for (kinds, _), count in steps:
        helps[kinds[0]] += count
    return max((step for step, _ in steps), key=lambda step: helps[step[0][0]], default=([], None))


def _opening(name: str, opens: Mapping[str, int]) -> _Step:
    step = _STEPS.get(name, f"Bring {NEEDS[name].what}.")
    return NEEDS[name].kinds, f"{step} That opens {counted(opens[name], 'question')}."


def _heaviest(assumptions: Sequence[AssumptionRow], questions: Sequence[QuestionRow]) -> str:
    """A sentence to follow the count."""
    for first in assumptions[:1]:
        if first.assumption == DESIGN_WIND:
            return " Storm figures hang on the towers' design wind, which is missing."
        if first.low is not None:
            return f" In the storm loss, most is left open by {first.assumption.lower()}."
    is_unranked = any(row.study == "fleet_risk" and row.state == "ready" for row in questions)
    return " Rank the fleet to learn which assumption weighs most." * is_unranked


def _of_stale(questions: Sequence[QuestionRow]) -> list[str]:
    stale = sum(row.state == "stale" for row in questions)
    cause = f"Stale answers, whose assumptions are not listed: {stale}."
    fix = phrase("{command:refresh} computes them again.")
    return [Diagnostic("stale_answers", cause, fix=fix)] * bool(stale)
