"""The fleet's loss in the years to come, as its towers corrode."""

import numpy as np

from gridward.app.core.options.corrosion import YearsAheadOptions
from gridward.app.inputs.fleet import Fleet, FleetData
from gridward.app.studies.fleet.roles import climates_of
from gridward.app.studies.years_ahead import risks_ahead, weakening
from gridward.engine.fleet import FleetRisk
from gridward.engine.fleet.inputs import line_offsets
from gridward.schema.results.fleet import FleetYearAhead, LineYearAhead


def fleet_ahead(
    risk: FleetRisk, fleet: Fleet, data: FleetData, options: YearsAheadOptions
) -> tuple[list[FleetYearAhead], list[LineYearAhead]]:
    """Today's figures, plus what each line's own have grown by. Knock-ons stay as they are."""
    members, structures = [each.member for each in risk.lines], risk.structures
    lines, offsets = [member.line for member in members], line_offsets(members)
    found = risks_ahead(lines, data, *climates_of(members, fleet), options)
    totals, by_line = [], []
    for step, some in enumerate(next(iter(found.values()), [])):
        then = {name: states[step] for name, states in found.items()}
        more = np.zeros(offsets[-1])
        for line, start in zip(lines, offsets, strict=False):
            if state := then.get(line.line_id):
                more[start : start + len(line)] = (
                    state.tower_per_year - found[line.line_id][0].tower_per_year
                )
        falls = np.full(len(risk.structure_per_year), -np.inf)  # a shared tower's, by its worst row
        np.maximum.at(falls, structures.of_row, more)
        rebuilding = np.add.reduceat(
            structures.shared_out(falls * structures.rebuild_price), offsets[:-1]
        )
        failures, loss = 0.0, 0.0
        for today, rebuilt in zip(risk.lines, rebuilding.tolist(), strict=True):
            name, own = (
                today.member.line.line_id,
                (today.failures_per_year, today.loss_per_year + rebuilt),
            )
            if state := then.get(name):
                failed, lost = (
                    state.row[figure] - found[name][0].row[figure]
                    for figure in ("failures_per_year", "towers_lost_per_year")
                )
                own = (
                    own[0] + failed,
                    own[1] + today.member.outage_cost(failures=failed, towers=lost),
                )
                row = state.row | {"failures_per_year": own[0], "loss_per_year": own[1]}
                by_line.append(LineYearAhead(line_id=name, **row))
            failures, loss = failures + own[0], loss + own[1]
        figures = {
            "failures_per_year": failures,
            "towers_lost_per_year": float((risk.structure_per_year + falls).sum()),
            "loss_per_year": loss,
            **weakening([line.after(some.row["years_ahead"]) for line in lines]),
        }
        totals.append(FleetYearAhead(**some.row | figures))
    return totals, sorted(by_line, key=lambda row: row.line_id)
