"""The forecast that a briefing is compared with.

An earlier version of a storm has left the store, so only its briefing can speak for it. Another
storm is still there, and is studied on today's data unless its briefing still holds.
"""

import json
from collections.abc import Callable, Sequence
from importlib.metadata import version
from typing import NamedTuple

from gridward.app.core.requests import Request
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.core.validation import unknown
from gridward.app.inputs.forecasts import STORM_VIEWS, Forecast
from gridward.app.studies.fleet.briefing import STUDY, CrewOptions, Params
from gridward.app.studies.fleet.briefing.parts import computed, read_parts
from gridward.engine.errors import InputError
from gridward.schema.results.briefing import PreviousOutlook, StormBriefing, StormOutlook
from gridward.schema.sql import Row, fetch_rows, fetch_value

_BESIDE_THE_FIGURES = {"storm", "since", "timezone", *CrewOptions.model_fields}


class Previous(NamedTuple):
    outlook: PreviousOutlook
    chances: dict[str, tuple[float | None, float | None]]
    """Of a trip and of a collapse, by line."""


def version_of(storm: str, forecasts: Sequence[Forecast]) -> Row:
    own = next((each for each in forecasts if each.storm_id == storm), None)
    return {"storm": storm, "load_id": own and own.load_id, "loaded_at": own and own.loaded_at}


def read_previous(
    inputs: Inputs, params: Params, forecasts: Sequence[Forecast], grid: str | None
) -> Callable[[Run], Previous] | None:
    """Call it once the storm itself is read. What it gives raises if that one cannot be studied."""
    by_name, storm = {each.storm_id: each for each in forecasts}, params.since
    if storm == params.storm:
        raise InputError(f"Storm {storm} cannot be compared with itself.", fix="Leave out {since}.")
    if storm is not None and storm not in by_name:
        raise unknown("storm", storm, list(by_name))
    if storm is None and (own := by_name.get(params.storm)):
        if earlier := _earlier_version(inputs, params, own):
            return lambda _: earlier
        storm = next((each.storm_id for each in reversed(forecasts) if own.follows(each)), None)
    if storm is None:
        return None
    for view in STORM_VIEWS:
        inputs.use(view, storm)
    for row in _briefings(inputs, params, storm):
        if not row["is_stale"] and _is_asked_alike(row, params):
            stored = _figures_of(_content(inputs, row), is_like_for_like=True)
            return lambda _: stored
    aside = Inputs(inputs.connection, inputs.basis, inputs.workspace)  # its warnings are not ours
    parts, named = read_parts(aside, params, storm, grid), version_of(storm, forecasts)

    def studied(run: Run) -> Previous:
        found = computed(parts, run)
        return Previous(
            PreviousOutlook(**named, **found.figures(), is_like_for_like=True),
            {e.line_id: (e.trip_probability, e.collapse_probability) for e in found.lines()},
        )

    return studied


def _earlier_version(inputs: Inputs, params: Params, own: Forecast) -> Previous | None:
    """A briefing of this very version hands on its comparison, as the older one may be gone."""
    for row in _briefings(inputs, params, own.storm_id):
        briefing = _content(inputs, row)
        is_alike = _is_asked_alike(row, params) and _is_on_same_data(inputs, row)
        if (briefing.load_id or 0) < own.load_id:
            return _figures_of(briefing, is_like_for_like=is_alike)
        before = briefing.previous
        if briefing.load_id == own.load_id and before and before.storm == own.storm_id:
            is_alike &= before.is_like_for_like
            return Previous(
                before.model_copy(update={"is_like_for_like": is_alike}),
                {
                    e.line_id: (e.previous_trip_probability, e.previous_collapse_probability)
                    for e in briefing.lines
                },
            )
    return None


def _briefings(inputs: Inputs, params: Params, storm: str) -> list[Row]:
    """The stored ones with the same choices, the latest first."""
    query = "FROM results WHERE study = ? AND subject = ? ORDER BY result_id DESC"
    choices = _bearing(Request(STUDY, params, inputs.basis).choices)
    rows = fetch_rows(inputs.connection, query, [STUDY.name, storm])
    return [row for row in rows if _bearing(json.loads(row["choices"])) == choices]


def _bearing(options: Row) -> Row:
    return {name: value for name, value in options.items() if name not in _BESIDE_THE_FIGURES}


def _is_asked_alike(row: Row, params: Params) -> bool:
    then, now = json.loads(row["parameters"]), Request(STUDY, params, {}).parameters
    return _bearing(then) == _bearing(now) and row["program_version"] == version("gridward")


def _is_on_same_data(inputs: Inputs, row: Row) -> bool:
    """Storms aside. What no load gives, as the calibration, is compared with what was just read."""
    used = fetch_rows(
        inputs.connection,
        f"""SELECT view_name, subject, used.fingerprint, present.fingerprint AS present
        FROM result_inputs AS used LEFT JOIN (
            FROM input_fingerprints UNION ALL BY NAME
            SELECT 'basis' AS view_name, name AS subject, value AS fingerprint FROM basis
        ) AS present USING (view_name, subject)
        WHERE result_id = ? AND view_name NOT IN {STORM_VIEWS}""",
        [row["result_id"]],
    )
    return all(
        each["fingerprint"]
        == inputs.fingerprints.get((each["view_name"], each["subject"]), each["present"])
        for each in used
    )


def _content(inputs: Inputs, row: Row) -> StormBriefing:
    query = "SELECT content FROM stored_results WHERE result_id = ?"
    return StormBriefing.model_validate_json(
        fetch_value(inputs.connection, query, [row["result_id"]])
    )


def _figures_of(briefing: StormBriefing, *, is_like_for_like: bool) -> Previous:
    figures = briefing.model_dump(include=set(StormOutlook.model_fields))
    return Previous(
        PreviousOutlook(**figures, is_like_for_like=is_like_for_like),
        {e.line_id: (e.trip_probability, e.collapse_probability) for e in briefing.lines},
    )
