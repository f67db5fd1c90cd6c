"""The fleet's loss in the years to come, as its towers corrode."""

from collections.abc import Mapping

import numpy as np

from gridward.app.core.options.corrosion import YearsAheadOptions
from gridward.app.inputs.fleet import Fleet, FleetData
from gridward.app.studies.fleet.roles import climates_of
from gridward.app.studies.years_ahead import State, risks_ahead, weakening
from gridward.engine.arrays import Floats
from gridward.engine.fleet import FleetRisk
from gridward.engine.fleet.inputs import line_offsets
from gridward.schema.results.fleet import FleetYearAhead, LineYearAhead
from gridward.schema.sql import Row


def fleet_ahead(
    risk: FleetRisk, fleet: Fleet, data: FleetData, options: YearsAheadOptions
) -> tuple[list[FleetYearAhead], list[LineYearAhead]]:
    """Today's figures, plus what each line's own have grown by. Knock-ons stay as they are."""
    members = [each.member for each in risk.lines]
    lines = [member.line for member in members]
    found = risks_ahead(lines, data, *climates_of(members, fleet), options)
    totals, by_line = [], []
    for states in zip(*found.values(), strict=True):
        then, when = dict(zip(found, states, strict=True)), states[0].row
        failures, loss, towers_lost = _grown(risk, {n: (found[n][0], then[n]) for n in found})
        for line, failed, lost in zip(lines, failures.tolist(), loss.tolist(), strict=True):
            if state := then.get(line.line_id):
                own: Row = {"failures_per_year": failed, "loss_per_year": lost}
                by_line.append(LineYearAhead(line_id=line.line_id, **state.row | own))
        figures: Row = {
            "failures_per_year": failures.sum(),
            "towers_lost_per_year": towers_lost,
            "loss_per_year": loss.sum(),
            **weakening([line.after(when["years_ahead"]) for line in lines]),
        }
        totals.append(FleetYearAhead(**when | figures))
    return totals, sorted(by_line, key=lambda row: row.line_id)


def _grown(
    risk: FleetRisk, states: Mapping[str, tuple[State, State]]
) -> tuple[Floats, Floats, float]:
    """From some lines' states now and then: failures and loss by line, and all towers lost."""
    structures, offsets = risk.structures, line_offsets([each.member for each in risk.lines])
    failures = np.array([each.failures_per_year for each in risk.lines])
    loss, by_row = np.array([each.loss_per_year for each in risk.lines]), np.zeros(offsets[-1])
    for number, member in enumerate(each.member for each in risk.lines):
        if pair := states.get(member.line.line_id):
            now, then = pair
            falls = then.tower_per_year - now.tower_per_year
            more = then.row["failures_per_year"] - now.row["failures_per_year"]
            by_row[offsets[number] : offsets[number + 1]] = falls
            failures[number] += more
            loss[number] += member.outage_cost(failures=more, towers=float(falls.sum()))
    falls = np.zeros(len(risk.structure_per_year))
    np.maximum.at(falls, structures.of_row, by_row)  # a shared tower is rebuilt once
    loss += np.add.reduceat(structures.shared_out(falls * structures.rebuild_price), offsets[:-1])
    return failures, loss, float((risk.structure_per_year + falls).sum())
