"""The lines of a capital plan: from the store to their options, and their towers' storm loss."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import compress
from typing import NamedTuple

import numpy as np
import pandas as pd

from gridward.app.core.cache import cache_of
from gridward.app.core.remarks import Remarks, gathered
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.inputs.consequences import Consequences
from gridward.app.inputs.cyclone_climate import Cyclones, read_cyclones
from gridward.app.inputs.fleet import FleetData, build_fleet, line_warnings, read_fleet
from gridward.app.inputs.joint_outages import price_fleet
from gridward.app.inputs.strategies import Strategies, stand_in_sequel
from gridward.app.studies.capital import LineParams
from gridward.app.studies.fleet.standing_towers import Record, contradiction, read_record
from gridward.app.studies.idle import gaps_of_lines
from gridward.app.studies.plan.tower_list import tower_rows
from gridward.app.studies.plausibility import judgement
from gridward.engine.arrays import Floats, Ints
from gridward.engine.capital.hardening import MOST_POINTS, Hardening, study_hardening
from gridward.engine.capital.lines import LineCandidates, LineOptions
from gridward.engine.cost import apply_strategy
from gridward.engine.strength.corrosion import Event
from gridward.engine.wording import named
from gridward.engine.workers import Workers
from gridward.schema.results.plan import PlanTower
from gridward.schema.sql import fetch_rows, fetch_value

_WORKS = {"replace": Event.REPLACE, "refurbish": Event.REFURBISH, "paint": Event.PAINT}


class StoredLines(NamedTuple):
    consequences: Consequences
    data: FleetData
    strategies: Strategies
    cyclones: Cyclones | None
    record: Record | None
    shared: dict[str, str]
    """By structure: the id under which the register lists a tower that has one."""


def read_lines(inputs: Inputs, params: LineParams) -> StoredLines | None:
    """None if no tower is in service."""
    if not fetch_value(inputs.connection, "SELECT count(*) FROM towers WHERE retired IS NULL"):
        inputs.use("towers")
        return None
    consequences = Consequences(inputs, params)
    data = read_fleet(inputs, params, params.lines, chooses=not params.station)
    data.ageing.is_held = False
    query = "SELECT structure_id, asset_id FROM register WHERE structure_id IS NOT NULL"
    return StoredLines(
        consequences,
        data,
        Strategies(inputs, vars(params).get("strategies"), params, consequences.prices),
        read_cyclones(inputs, params),
        read_record(inputs, params, params.lines),
        {row["structure_id"]: row["asset_id"] for row in fetch_rows(inputs.connection, query)},
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class StudiedLines:
    """Give towers their `tower_loss` as a running cost, price them, and then ask for `options`."""

    stored: StoredLines
    hardening: Hardening
    remarks: Remarks
    sequel: str
    """Ends a verdict, if the prices of hardening are stand-ins or the figures implausible."""
    gaps: Callable[[], list[str]]
    """Those of the data that may be why no strengthening pays."""
    skipped: dict[str, str]
    currency: str

    def tower_loss(self, ids: Sequence[str], work: str | None = None, year: int = 0) -> Floats:
        """By asset and year: the storm loss that corrosion adds. A new tower's is by its age."""
        asset, loss = self._assets(ids), np.zeros((len(ids) + 1, self._candidates.years))
        for rows, own in self._candidates.tower_loss(
            asset >= 0, _WORKS[work] if work else None, year
        ):
            loss[asset[rows]] += own
        return loss[:-1]

    def options(
        self, ids: Sequence[str], later_year: Ints, later_work: Sequence[str] | None = None
    ) -> LineOptions:
        """For the assets that carry their loss: what each gets after the plan, and when."""
        asset, never = self._assets(ids), self._candidates.years
        work = np.array(["replace"] * len(ids) if later_work is None else later_work, object)
        years = {
            event: np.append(np.where(work == name, later_year, never), never)[asset].astype(int)
            for name, event in _WORKS.items()
        }
        return self._candidates.options(asset >= 0, years)

    @cached_property
    def towers(self) -> pd.DataFrame:
        """A row for each point and each tower that it treats, with its `asset_id`."""
        works, point, piece = self._candidates.work()
        lines, stored = self.hardening.fleet.jobs.lines, self.stored.data.towers
        rows = [vars(row) for row in tower_rows(works, lines, stored, self.currency)]
        for row in rows:
            row["asset_id"] = self._asset_id(row["line_id"], row["tower_id"], row["structure_id"])
        towers = pd.DataFrame(rows, columns=["asset_id", *PlanTower.model_fields])
        pairs = pd.DataFrame({"point": point, "rank": piece + 1})
        return pairs.merge(towers.astype({"rank": int})).drop(columns=["rank", "pays_throughout"])

    @cached_property
    def _candidates(self) -> LineCandidates:
        return LineCandidates(self.hardening)

    @cached_property
    def _row_assets(self) -> tuple[Ints, pd.Index]:
        ids = [
            self._asset_id(member.line.line_id, *names)
            for member in self.hardening.fleet.members
            for names in zip(member.line.tower_ids, member.structure_ids, strict=True)
        ]
        return pd.factorize(pd.Index(ids, dtype=object))

    def _asset_id(self, line_id: str, tower_id: str, structure_id: str | None) -> str:
        return self.stored.shared.get(structure_id or "", f"{line_id}/{tower_id}")

    def _assets(self, ids: Sequence[str]) -> Ints:
        """For each tower of each line: its place among the ids, or -1."""
        row_asset, known = self._row_assets
        place = np.full(len(known) + 1, -1)
        place[known.get_indexer(pd.Index(ids, dtype=object))] = np.arange(len(ids))
        return place[row_asset]


def study_lines(
    stored: StoredLines,
    params: LineParams,
    run: Run,
    *,
    plan_years: int,
    workers: Workers | None = None,
) -> StudiedLines:
    """The slow part. Call it outside the lock."""
    consequences, data, strategies, cyclones, record, _ = stored
    fleet = build_fleet(run.workspace, data, params, params.station, cyclones)
    members, priced, joint, together = price_fleet(fleet, data, consequences, params.station_years)
    lines = [each.line for each in fleet.lines]
    offered, said = strategies.offered(lines, data.borrowed, data.calibration)
    with cache_of(run.workspace) as cache:
        hardening = study_hardening(
            members,
            fleet.stations,
            data.fragility,
            offered,
            plan_years=plan_years,
            model=data.model,
            cyclones=(fleet.cyclones.climate, fleet.places) if fleet.cyclones else None,
            workers=workers or Workers(run.threads, run.progress),
            cache=cache,
        )
    today = zip(lines, hardening.fleet.today, strict=True)
    treated = (apply_strategy(line, strategy) for strategy in offered for line in lines)
    direct = [own.direct_per_year for own in hardening.fleet.today]
    _, sequel, doubts = judgement(data, members, direct, contradiction(record))
    sequel = stand_in_sequel(said) + sequel
    said.warnings.extend(
        [
            *doubts,
            *data.curve_warnings([*lines, *treated]),
            *line_warnings(data, fleet.lines, fleet.skipped),
            *fleet.warnings,
            *consequences.warnings(priced),
            *gathered("Line", {line.line_id: own.warnings for line, own in today}),
        ]
    )
    said.assumptions.extend(_assumptions(hardening, is_joint=joint is not None))
    said.assumptions.extend([*consequences.assumptions(priced), *fleet.assumptions])
    said.include(together)
    return StudiedLines(
        stored=stored,
        hardening=hardening,
        remarks=said,
        sequel=sequel,
        gaps=partial(gaps_of_lines, lines, offered, priced),
        skipped=fleet.skipped,
        currency=params.currency,
    )


def _assumptions(hardening: Hardening, *, is_joint: bool) -> Iterator[str]:
    lines = hardening.fleet.jobs.lines
    yield (
        f"A line is hardened in one year of the plan at most, by one of up to {MOST_POINTS} sets "
        "of work, at its median strength. What else pays is done after the plan."
    )
    if searched := [line.line_id for line in compress(lines, ~hardening.exhaustive)]:
        yield f"Those sets are the best that a search found on {named('line', searched)}."
    if any(line.steel for line in lines):
        yield (
            "A tower bears the storm loss that its corrosion adds, as its share of the line's. "
            "That is exact if all of a line's corroded towers are mended, and may be too much "
            "for one alone, since its neighbours fail in the same storms."
        )
    if is_joint:
        yield "The load that lines shed together is priced as it is today, whatever the work."
