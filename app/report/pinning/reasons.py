"""Why a section's figures are no longer the pinned ones."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from gridward.app.core.options.outages import PeriodOptions
from gridward.app.export.names import described, spoken, title
from gridward.app.report.pinning.stored import Pin, standing_loads
from gridward.engine.wording import counted
from gridward.etl.failures.coverage import Period
from gridward.schema.sql import Connection, Row, fetch_column, fetch_rows, identifiers
from gridward.schema.tables import IMPORTED
from gridward.schema.views.coverage import LOGS

_TABLES = {table.view_name(): table for table in IMPORTED}
_LOG_VIEWS = {log.view for log in LOGS.values()}
_LOOKS_BACK = {"performance", "indices"}  # to the years before, and for the major event days
_ORIGINS = {"edit": "an edit", "order": "a new order of the sources"}
_UNKNOWN = "No load, edit, option or version accounts for it, so the program was changed in place."


@dataclass
class Reasons:
    connection: Connection
    pin: Pin
    options: Mapping[str, Any]
    basis: Mapping[str, Any]
    program_version: str
    year: Period

    def of(self, pinned_ids: Sequence[int], present_ids: Sequence[int]) -> list[str]:
        """For a section that rested on the first results, and now rests on the second."""
        then, now = self._runs(pinned_ids), self._runs(present_ids)
        inputs = fetch_rows(
            self.connection,
            "SELECT view_name, subject FROM result_inputs WHERE list_contains(?, result_id)",
            [[*pinned_ids, *present_ids]],
        )
        names = {row["subject"] for row in inputs if row["view_name"] == "basis"}
        for study in then.keys() | now.keys():
            names |= _differing(then.get(study, {}), now.get(study, {}))
        views = {row["view_name"] for row in inputs} or _LOG_VIEWS
        looks_back = bool(_LOOKS_BACK & {*then, *now})
        found = [
            *self._settings(names if inputs else set(PeriodOptions.model_fields)),
            *self._loads(self._bearing(views, looks_back=looks_back)),
        ]
        # A load can also act from afar, as when a later log moves the end that was guessed.
        return (
            found
            or self._loads({i: "" for i, load in self._changed.items() if views & {*load["views"]}})
            or self._loads(dict.fromkeys(self._changed, ""))
            or [_UNKNOWN]
        )

    def _runs(self, result_ids: Sequence[int]) -> dict[str, Row]:
        query = "SELECT study, parameters FROM stored_results WHERE list_contains(?, result_id)"
        rows = fetch_rows(self.connection, query, [list(result_ids)])
        return {row["study"]: json.loads(row["parameters"]) for row in rows}

    def _settings(self, names: set[str]) -> Iterator[str]:
        if self.program_version != self.pin.program_version:
            yield f"The version went from {self.pin.program_version} to {self.program_version}."
        for where, then, now in (
            ("In the basis", self.pin.basis, self.basis),
            ("In the report's options", self.pin.options, self.options),
        ):
            for name in sorted(names & _differing(then, now)):
                yield f"{where}, {_step(name, then.get(name), now.get(name), 'the default')}."

    @cached_property
    def _changed(self) -> dict[int, Row]:
        """The loads that stand now and did not then, and those that stood then and do not now."""
        ids = sorted({*self.pin.load_ids} ^ {*standing_loads(self.connection)})
        rows = fetch_rows(
            self.connection,
            """SELECT *, ARRAY(
                SELECT DISTINCT view_name FROM load_subjects WHERE load_id = loads.load_id
            ) AS views FROM loads WHERE list_contains(?, load_id)""",
            [ids],
        )
        return {row["load_id"]: row for row in rows}

    def _bearing(self, views: set[str], *, looks_back: bool) -> dict[int, str]:
        """Those of the changed loads that bear on the year, each with what it did to it."""
        since, until = datetime.min if looks_back else self.year[0], self.year[1]
        done: dict[int, list[str]] = {}
        for view in sorted(views):
            ids = [i for i, load in self._changed.items() if view in load["views"]]
            if ids and view not in _TABLES:
                done |= {i: done.get(i, []) for i in ids}
            elif ids:
                for load_id, count in self._rows_changed(view, ids, since, until):
                    done.setdefault(load_id, []).append(
                        f"{counted(count, 'row')} of {spoken(view)}"
                    )
            if ids and view in _LOG_VIEWS:
                for load_id in self._statements(view, ids, since, until):
                    done[load_id] = ["what a log covers"]
        return {load_id: " and ".join(parts) for load_id, parts in done.items()}

    def _statements(
        self, view: str, load_ids: list[int], since: datetime, until: datetime
    ) -> list[int]:
        """Those that state the coverage of a source which has, or had, to do with that time."""
        return fetch_column(
            self.connection,
            f"""WITH said AS (
                SELECT stated.*, source_id FROM stated_coverage AS stated
                JOIN loads ON loads.load_id = version_load_id
            )
            SELECT DISTINCT load_id FROM said WHERE list_contains($ids, load_id) AND source_id IN (
                SELECT source_id FROM said WHERE coalesce(covered_from, covered_until) IS NOT NULL
                    AND coalesce(covered_from < $until, true)
                    AND coalesce(covered_until > $since, true)
                UNION SELECT source_id FROM raw_{view} JOIN loads USING (load_id)
                WHERE start_time >= $since AND start_time < $until
            )""",
            {"ids": load_ids, "since": since, "until": until},
        )

    def _rows_changed(
        self, view: str, load_ids: list[int], since: datetime, until: datetime
    ) -> list[tuple[int, int]]:
        """How many rows each load gave or let go of, of which some version lies in that time."""
        table = _TABLES[view]
        key, columns = identifiers(table.key), table.data_columns()
        within = "true"
        if view in _LOG_VIEWS:
            within = f"start_time < '{until}' AND coalesce(end_time >= '{since}', true)"
        elif "time" in columns:
            within = f"time < '{until}' AND time >= '{since}'"
        elif "derived" in columns:  # one that only a later log names was not in service
            within = f"derived IS NOT TRUE OR load_id <= {max(self.pin.load_ids)}"
        return self.connection.execute(
            f"""SELECT load_id, count(*) FROM (
                SELECT load_id, {key} FROM raw_{view}
                WHERE list_contains($ids, load_id) AND row_id IS NOT NULL
                UNION
                SELECT claim.load_id, {key} FROM raw_claims AS claim JOIN raw_{view} USING (row_id)
                WHERE view_name = '{view}' AND list_contains($ids, claim.load_id)
                    AND claim.since_load_id IS NULL
            ) SEMI JOIN (FROM raw_{view} WHERE {within}) USING ({key}) GROUP BY load_id""",
            {"ids": load_ids},
        ).fetchall()

    def _loads(self, done: Mapping[int, str]) -> list[str]:
        return [self._told(self._changed[load_id], done[load_id]) for load_id in sorted(done)]

    def _told(self, load: Row, changed: str) -> str:
        what = _ORIGINS.get(load["origin"]) or f"the file {load['file']}"
        named = f"Load {load['load_id']}, {what}"
        if load["status"] == "loaded":
            said = f"{named} of {load['loaded_at']:%Y-%m-%d}, changed {changed or 'the data'}"
        else:
            when = f" on {load['undone_at']:%Y-%m-%d}" if load["undone_at"] else ""
            said = f"{named}, was undone{when}{changed and f', and with it {changed}'}"
        edits = fetch_rows(
            self.connection, "FROM edits WHERE load_id = ? LIMIT 2", [load["load_id"]]
        )
        return f"{said}{self._edit(edits[0]) if len(edits) == 1 else ''}."

    def _edit(self, edit: Row) -> str:
        key, then, now = (
            json.loads(edit[n] or "{}") for n in ("row_key", "old_values", "new_values")
        )
        if edit["view_name"] in _LOG_VIEWS:  # whose ids mean nothing to a reader
            log = next(log for log in LOGS.values() if log.view == edit["view_name"])
            query = f"""SELECT {log.asset}, strftime(start_time, '%Y-%m-%d %H:%M UTC')
                FROM raw_{log.view} WHERE {log.key} = ? ORDER BY load_id LIMIT 1"""
            key = next(iter(fetch_rows(self.connection, query, [key.get(log.key)])), key)
        row = ", ".join(str(value) for name, value in key.items() if name != "source_id")
        if edit["action"] in ("add", "delete"):
            return f": it {'added' if edit['action'] == 'add' else 'deleted'} {row}"
        steps = (
            _step(n, then.get(n), now.get(n), "nothing") for n in sorted(_differing(then, now))
        )
        return f": for {row}, {' and '.join(steps)}"


def _differing(then: Mapping[str, Any], now: Mapping[str, Any]) -> set[str]:
    return {name for name in {*then, *now} if then.get(name) != now.get(name)}


def _step(name: str, then: object, now: object, absent: str) -> str:
    """
    >>> _step("momentary_seconds", None, 300.0, "the default")
    '“Momentary below (s)” went from the default to 300'
    """
    first, second = (described({name: v}).removeprefix(f"{title(name)}: ") for v in (then, now))
    return f"“{title(name)}” went from {first or absent} to {second or absent}"
