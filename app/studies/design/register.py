"""What the register knows of a line that is being checked: its towers, curves and outages."""

from dataclasses import dataclass, fields, replace

import numpy as np

from gridward.app.core.options.towers import RoleOptions
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.inputs.ageing_remarks import ageing_warnings
from gridward.app.inputs.line_outages import read_logs
from gridward.app.inputs.lines import Strength, without_towers
from gridward.app.inputs.outages import read_window
from gridward.app.studies.design import DesignParams
from gridward.app.studies.estimates import with_interval
from gridward.engine.arrays import Bools, Floats
from gridward.engine.line import Tower
from gridward.engine.line.building import survey_line
from gridward.engine.line.towers import ROLES
from gridward.engine.reliability import failure_rates
from gridward.schema.results.design import DesignRate
from gridward.schema.sql import Row, fetch_rows, fetch_value


@dataclass(frozen=True, kw_only=True, eq=False)
class Towers:
    """In their order along the line."""

    ids: list[str]
    is_anchor: Bools
    site_factor: Floats
    wind_span_m: Floats
    """NaN where it is unknown."""
    conditions: list[str]
    strength_factor: Floats
    """Multiplies the median of a stored curve."""

    def only(self, index: int) -> "Towers":
        return Towers(**{name: column[index : index + 1] for name, column in vars(self).items()})


@dataclass(frozen=True, kw_only=True)
class RegisteredLine:
    line_id: str
    recorded: Row
    towers: Towers
    longest_span_m: float | None
    inferred_roles: int
    rows: list[Row]

    def on_curves(self, curves: Strength, inputs: Inputs) -> "RegisteredLine":
        """With the strength and terrain that the studies of storms give its towers."""
        settled = [
            row | {"role": ROLES[is_anchor], "bearing_deg": 0.0}  # no check takes a bearing
            for row, is_anchor in zip(self.rows, self.towers.is_anchor.tolist(), strict=True)
        ]
        line = curves.line_of(self.line_id, self.recorded, settled)
        inputs.warnings += ageing_warnings(curves.ageing, [line])
        for condition in sorted(set(line.conditions)):
            inputs.use("fragility", condition)
        towers = replace(
            self.towers,
            conditions=list(line.conditions),
            site_factor=line.site_factor,
            strength_factor=line.strength_factor,
        )
        return replace(self, towers=towers)


def laid_out(*, towers: int, anchor_every: int, site_factor: float) -> Towers:
    """A line that is known only from a description."""
    is_anchor = np.arange(towers) % anchor_every == 0
    is_anchor[-1] = True
    return Towers(
        ids=[f"T{number}" for number in range(1, towers + 1)],
        is_anchor=is_anchor,
        site_factor=np.full(towers, float(site_factor)),
        wind_span_m=np.full(towers, np.nan),
        conditions=[],
        strength_factor=np.ones(towers),
    )


def read_registered(inputs: Inputs, line_id: str, roles: RoleOptions) -> RegisteredLine:
    """Unlike the studies of storms, this needs no bearings."""
    inputs.use("towers", line_id)
    rows = fetch_rows(
        inputs.connection,
        "FROM towers WHERE line_id = ? AND retired IS NULL ORDER BY position, tower_id",
        [line_id],
    )
    if not rows:
        raise without_towers(inputs, line_id)
    recorded = [Tower(**{field.name: row[field.name] for field in fields(Tower)}) for row in rows]
    surveys = survey_line(recorded, roles.anchor_turn_deg)
    before = np.array([survey.span_m or np.nan for survey in surveys], dtype=float)
    after = np.append(before[1:], np.nan)
    return RegisteredLine(
        line_id=line_id,
        recorded=inputs.row("lines", line_id=line_id),
        towers=Towers(
            ids=[row["tower_id"] for row in rows],
            is_anchor=np.array([survey.role == "anchor" for survey in surveys]),
            site_factor=np.array([row["site_factor"] or 1 for row in rows], dtype=float),
            # Half of each span beside a tower. One that is unknown is taken to equal the other.
            wind_span_m=(np.fmin(before, after) + np.fmax(before, after)) / 2,
            conditions=[],
            strength_factor=np.ones(len(rows)),
        ),
        rows=rows,
        longest_span_m=max(filter(None, (survey.span_m for survey in surveys)), default=None),
        inferred_roles=sum(bool(survey.role_reason) or survey.role is None for survey in surveys),
    )


def read_observed(
    inputs: Inputs, line_id: str, params: DesignParams, said: Remarks
) -> DesignRate | None:
    """The line's failure rate, if the log knows the line or its period is given."""
    inputs.use("outage_records")
    query = (
        "SELECT count(*) FROM outages WHERE asset_id = $line OR starts_with(asset_id, $line || '/')"
    )
    is_logged = fetch_value(inputs.connection, query, {"line": line_id})
    if not (is_logged or (params.start and params.end)):
        return None
    window = read_window(inputs, params)
    (log,) = read_logs(
        inputs, window, [line_id], causes=params.cause, least_seconds=params.momentary_seconds
    )
    years = log.years
    if years <= 0:
        absent = (
            f"Line {line_id} was not in service and logged from {window}, so nothing was observed."
        )
        said.warn("not_in_service", absent)
        return None
    said.warnings.extend(window.warnings)
    count = int(np.sum(log.selected & log.inside))
    rate = failure_rates(failures=count, exposure_years=years, confidence=params.confidence)[0]
    return DesignRate(
        basis="observed",
        event=f"Sustained forced outages, {' or '.join(params.cause or ['any cause'])}",
        outages=count,
        exposure_years=years,
        **with_interval(rate, "per_year"),
    )
