"""What the register, inspections and works say of each tower's steel, on any day."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime
from itertools import compress

import numpy as np

from gridward.app.core.instants import instant
from gridward.app.core.options.corrosion import grade_loss, grade_word
from gridward.app.core.options.towers import TowerOptions
from gridward.app.core.results import Inputs
from gridward.engine.line.building import DEFAULT_CONDITION
from gridward.engine.line.towers import DESIGN_WIND, Line
from gridward.engine.strength.corrosion import Event, History, Steel
from gridward.schema.sql import Row, fetch_rows, fetch_value
from gridward.schema.store import utc_now

COLUMNS = ("corrosion_category", "member_thickness_mm", "zinc_um")
"""What is read of each tower, or else of its line."""
STEEL_LOSS = "steel_loss_mm"
"""The item whose value is the thickness that a member has lost, from both faces together."""
GRADED_ITEMS = ("steelwork", "legs", "bracings", "crossarms", "peak")
_DAYS_PER_YEAR = 365.25

# A record under a line's id is of all its towers, and one of a shared tower is of all its rows.
OF_TOWERS = """
    WITH records AS MATERIALIZED ({records}), named AS (
        FROM (SELECT *, unnest([line_id, line_id || '/' || tower_id]) AS asset_id FROM towers)
        SEMI JOIN records USING (asset_id)
    ), reached AS (
        SELECT asset_id, line_id, tower_id FROM named
        UNION SELECT asset_id, towers.line_id, towers.tower_id
        FROM named JOIN towers USING (structure_id)
    )
    FROM records JOIN reached USING (asset_id)"""
_FINDINGS = """
    SELECT asset_id, date, item, grade, value, caveat FROM inspections
    WHERE item = $measured AND value IS NOT NULL
        OR list_contains($graded::VARCHAR[], item) AND grade IS NOT NULL"""
_WORKS = """
    SELECT asset_id, date, if(part = 'paint', 'paint', action) AS action, caveat FROM works
    WHERE action IN ('replace', 'refurbish', 'paint') AND (
        part IN ('steelwork', 'paint')
        OR part = 'whole' AND (action = 'paint' OR asset_id NOT IN (SELECT line_id FROM towers))
    )"""


def year_of(day: datetime) -> float:
    return day.toordinal() / _DAYS_PER_YEAR


class Ageing:
    """Make it under the lock. Its day is the study's `as_of`, or today."""

    def __init__(self, inputs: Inputs, options: TowerOptions, *, is_past: bool = False) -> None:
        """With `is_past`, each storm has its own day, and New Year's serves one with no date."""
        self.options, self.is_past = options, is_past
        as_of, now = vars(options).get("as_of"), utc_now()
        self.day = instant(as_of, "The date") if as_of else now
        if is_past:
            self.day = datetime(now.year, 1, 1)
        self.is_held = "years" in vars(options)
        """Whether the study spreads that day's risk over a horizon."""
        self._losses = dict(map(grade_loss, options.grade_losses or ()))
        self.passed_over: dict[str, Counter[str]] = defaultdict(Counter)
        """By line: the findings that give no loss, in words."""
        self.caveats: dict[str, set[str]] = defaultdict(set)
        self._records: dict[str, list[Row]] = defaultdict(list)
        for row in self._read(inputs):
            self._records[row["line_id"]].append(row)

    def _read(self, inputs: Inputs) -> list[Row]:
        """It relies on no record that cannot count, so that such imports leave results fresh."""
        graded = list(GRADED_ITEMS) if self._losses else []
        for item in (STEEL_LOSS, *graded):
            inputs.use("inspections", item)
        found, wanted = [], {"measured": STEEL_LOSS, "graded": graded}
        if fetch_value(inputs.connection, f"SELECT EXISTS ({_FINDINGS})", wanted):
            found = fetch_rows(inputs.connection, OF_TOWERS.format(records=_FINDINGS), wanted)
        has_category = """SELECT EXISTS (FROM towers WHERE corrosion_category > 0)
            OR EXISTS (FROM lines WHERE corrosion_category > 0)"""
        given = self.options.default_corrosion_category
        if not (found or given or fetch_value(inputs.connection, has_category)):
            return []
        inputs.use("works")
        if not (self.is_past or vars(self.options).get("as_of")):
            inputs.today()
        return found + fetch_rows(inputs.connection, OF_TOWERS.format(records=_WORKS))

    def applied(self, line: Line, recorded: Row, towers: Sequence[Row]) -> Line:
        history = self.history(line, recorded, towers)
        return line.with_steel(history.steel_in(year_of(self.day))) if history else line

    def history(self, built: Line, line: Row, towers: Sequence[Row]) -> History | None:
        """None if no tower has a corrosivity or a finding, but those of a named condition."""
        options, line_id = self.options, built.line_id
        records = self._records.get(line_id, [])
        ages = map(_ages, towers, built.conditions)
        place = {towers[n]["tower_id"]: n for n in compress(range(len(towers)), ages)}

        def column(name: str, default: float) -> list[float]:
            default = default if line.get(name) is None else line[name]
            return [default if row[name] is None else row[name] for row in towers]

        category = np.zeros(len(towers), np.int64)
        given = np.array(column("corrosion_category", options.default_corrosion_category or 0))
        category[list(place.values())] = given[list(place.values())]
        records = [row for row in records if row["tower_id"] in place]
        if not (category.any() or any("item" in row for row in records)):
            return None
        steel = Steel.of(
            category=category,
            thickness_mm=np.array(column("member_thickness_mm", options.member_thickness_mm)),
            zinc_um=np.array(column("zinc_um", options.zinc_um)),
            paint_life_years=options.paint_life_years,
            graded_items=len(GRADED_ITEMS) * bool(self._losses),
        )
        events = [
            (number, year_of(day), Event.REPLACE, 0, 0.0)
            for number in place.values()
            for day in _built(towers[number]["commissioned"], line.get("commissioned"), self.day)
        ]
        self.passed_over[line_id].clear()
        for row in records:
            number = place[row["tower_id"]]
            if event := self._event(row, steel.thickness_mm[number]):
                events.append((number, year_of(row["date"]), *event))
                self.caveats[line_id].update(filter(None, [row["caveat"]]))
        tower, year, kind, item, lost_mm = np.array(events, float).reshape(-1, 5).T
        tower, kind, item = (each.astype(np.int64) for each in (tower, kind, item))
        return History(steel, tower, year, kind, item, lost_mm)

    def _event(self, row: Row, thickness_mm: float) -> tuple[Event, int, float] | None:
        if "action" in row:
            return Event[row["action"].upper()], 0, 0.0
        if row["item"] == STEEL_LOSS and row["value"] >= 0:
            return Event.MEASURE, 0, row["value"]
        if row["item"] != STEEL_LOSS and (grade := grade_word(row["grade"])) in self._losses:
            lost_mm = self._losses[grade] * thickness_mm
            return Event.GRADE, GRADED_ITEMS.index(row["item"]), lost_mm
        what = "a loss below 0" if row["item"] == STEEL_LOSS else f"the grade {row['grade']}"
        self.passed_over[row["line_id"]][what] += 1
        return None


def _built(own: datetime | None, of_line: datetime | None, latest: datetime) -> list[datetime]:
    """A younger tower took the place of one as old as its line. One yet to be built is new."""
    days = [own] if own and of_line and own < of_line else [of_line, own]
    known = [day for day in days if day]
    return [latest, *known] if known and known[0] > latest else known


def _ages(tower: Row, condition: str) -> bool:
    """A named condition already says what state the tower is in. The sound default does not."""
    return condition == DESIGN_WIND or (condition == DEFAULT_CONDITION and not tower["condition"])
