"""The health model's failure rates, scaled to the workspace's own outage log."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gridward.app.core.instants import instant
from gridward.app.core.options.health_scaling import ScalingOptions
from gridward.app.core.options.outages import PeriodOptions
from gridward.app.core.remarks import Remarks, by_group
from gridward.app.core.results import Inputs
from gridward.app.export.numbers import significant
from gridward.app.inputs.health import Condition, ScoredAssets, read_condition
from gridward.app.inputs.health.spells import Log, read_log, spells_of
from gridward.app.inputs.outages import read_window
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level, phrase
from gridward.engine.health.scaling import FEWEST_FAILURES, PRIOR_FAILURES, Scales, scales
from gridward.engine.wording import counted, listed
from gridward.etl.failures.selection import doubts, select
from gridward.etl.failures.window import resolve_window
from gridward.schema.sql import fetch_rows, fetch_value
from gridward.schema.store import utc_now

Classes = Sequence[str] | NDArray[Any]

_FAR = 10
_OUTSIDE_CAUSES = ("weather", "human_factor", "other_equipment_failure")
_SAID_BY_THE_SCORE = ("caveat", "assets_undated")


@dataclass(frozen=True, kw_only=True, eq=False)
class Scaling:
    log: Log | None
    classes: pd.Index
    """Those that have failures in it, in the order of `scales`."""
    scales: Scales
    spells: pd.DataFrame
    """As `spells_of` gives them, with their class's place in `classes` as `kind`."""
    is_applied: bool
    remarks: Remarks

    def factor_of(self, classes: Classes) -> Floats:
        """On the tables' failures a year."""
        return self._of(classes, self.scales.factor, 1)

    def shape_of(self, classes: Classes) -> Floats:
        """Of that factor's gamma distribution."""
        return self._of(classes, self.scales.shape, PRIOR_FAILURES)

    def applied(self, assets: ScoredAssets) -> ScoredAssets:
        return assets.scaled(self.factor_of(assets.classes))

    def _of(self, classes: Classes, values: Floats, otherwise: float) -> Floats:
        places = self.classes.get_indexer(pd.Index(classes))
        return np.append(values, otherwise)[np.where(self.is_applied, places, -1)]


@dataclass(frozen=True, kw_only=True, eq=False)
class History:
    """The records and the outage log. Read it under the lock, and ask it outside."""

    condition: Condition
    as_of: datetime
    log: Log | None
    log_warnings: list[Diagnostic]
    options: ScalingOptions

    def scaling(self, only: Collection[str] | None = None) -> Scaling:
        """Of every class, or of `only` these. A class's scale does not depend on the others."""
        log, is_applied = self.log, not self.options.unscaled
        log = log.of(only) if log and only is not None else log
        if log is None or not len(log.failures):
            kinds, classes = np.zeros(0, np.int64), pd.Index([], dtype=str)
            spells = pd.DataFrame(dict.fromkeys(("asset", "failures", "modelled"), kinds))
        else:
            kinds, classes = pd.factorize(log.served.asset_class, sort=True)
            spells = spells_of(log, self.condition)
        spells["kind"] = kinds[spells.asset]
        failures, modelled = (
            np.bincount(spells.kind, spells[name], len(classes)).astype(float)
            for name in ("failures", "modelled")
        )
        found, said = scales(failures=failures, modelled_failures=modelled), Remarks()
        if log and is_applied and found.is_scaled.any():
            said.warnings.extend([*self.log_warnings, *by_group(_doubts(log, classes, found))])
            said.assume(_how_scaled(log, classes, found, self.options))
        else:
            said.assume(_why_not_scaled(is_applied))
        return Scaling(
            log=log,
            classes=classes,
            scales=found,
            spells=spells,
            is_applied=is_applied,
            remarks=said,
        )


def read_history(inputs: Inputs, options: ScalingOptions) -> History:
    """The log is cut at the date of the scores, so that a study of a past date knows no more."""
    condition = read_condition(inputs)
    as_of = instant(options.as_of or utc_now().date(), phrase("{as_of}"))
    log, warnings = _read_log(inputs, options, as_of)
    return History(
        condition=condition, as_of=as_of, log=log, log_warnings=warnings, options=options
    )


def _read_log(
    inputs: Inputs, options: ScalingOptions, as_of: datetime
) -> tuple[Log | None, list[Diagnostic]]:
    connection = inputs.connection
    inputs.use("outage_records")
    data_end = inputs.follow(["as_of"])["as_of"]
    if not fetch_rows(connection, "FROM log_period"):
        return None, []
    period = options.model_dump(include={"start", "end", "timezone"})
    window = read_window(inputs, PeriodOptions(**period, as_of=data_end))
    if as_of < window.end:
        if as_of <= window.start:
            return None, []
        start = window.start if options.start else None
        window = resolve_window(connection, start=start, end=as_of, as_of=window.as_of)
    in_service = """SELECT count(*) FROM register
        WHERE greatest(commissioned, $1) < least(retired, $2)"""
    if not fetch_value(connection, in_service, [window.start, window.end]):
        return None, []
    selection = select(
        connection,
        window,
        where=[f"cause={'|'.join(options.causes)}"] if options.causes else (),
        momentary_seconds=options.momentary_seconds,
    )
    warnings = [each for each in doubts(selection) if each.code not in _SAID_BY_THE_SCORE]
    return read_log(selection), warnings


def _doubts(log: Log, classes: pd.Index, found: Scales) -> dict[str, list[Diagnostic]]:
    failures = log.failures.merge(log.served, on="asset_id")
    outside = failures.cause.isin(_OUTSIDE_CAUSES).groupby(failures.asset_class).mean()
    return {
        classes[n]: list(_doubts_of_class(found.factor[n], outside[classes[n]]))
        for n in np.flatnonzero(found.is_scaled)
    }


def _doubts_of_class(factor: float, outside_share: float) -> Iterator[Diagnostic]:
    if not 1 / _FAR <= factor <= _FAR:
        yield Diagnostic(
            "scale_far_from_tables",
            f"The log has {significant(factor)} times the failures that the tables expect, so it "
            "may count other events than they do. Failures that end a life are scaled alike.",
            fix="Pass {causes} to count only some, or {unscaled}.",
            level=Level.DECISIVE,
            severity=abs(np.log(factor)),
            values={"scale": factor},
        )
    if outside_share > 0.5:
        yield Diagnostic(
            "scaled_to_outside_causes",
            f"Weather, people or other equipment caused {outside_share:.0%} of the logged "
            "failures. The scale lays them to condition, and so overstates what renewal gains.",
            fix="Pass {causes} to count only the others.",
            severity=outside_share,
            values={"share": outside_share},
        )


def _how_scaled(log: Log, classes: pd.Index, found: Scales, options: ScalingOptions) -> str:
    factors = [
        f"{classes[n]} × {significant(found.factor[n])}" for n in np.flatnonzero(found.is_scaled)
    ]
    of_causes = f", of the causes {listed(options.causes)}" if options.causes else ""
    failures = counted(found.failures[found.is_scaled].sum(), "failure")
    return (
        f"Failure rates are scaled to the {failures} logged from {log.window}{of_causes}: "
        f"{listed(factors, most=12)}. A class with under {FEWEST_FAILURES} keeps the tables' rates."
    )


def _why_not_scaled(is_wanted: bool) -> str:
    if not is_wanted:
        return "Failure rates are the tables' own, and are not scaled to the outage log."
    return phrase(
        "Failure rates are the tables' own, as no class has $fewest failures on record. With "
        "{command:import outages} they are scaled to yours.",
        fewest=FEWEST_FAILURES,
    )
