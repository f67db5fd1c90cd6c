"""The health model's failure rates, scaled to the workspace's own outage log."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gridward.app.core.instants import instant
from gridward.app.core.options.health_scaling import ScalingOptions
from gridward.app.core.options.outages import PeriodOptions
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.inputs.health import Condition, ScoredAssets, read_condition
from gridward.app.inputs.health.scaling_remarks import (
    doubts_by_class,
    doubts_on_lives,
    how_scaled,
    how_split,
    why_not_scaled,
)
from gridward.app.inputs.health.spells import MOST_PERIODS, Log, read_log, spells_of
from gridward.app.inputs.outages import read_window
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.engine.health.scaling import PRIOR_FAILURES, Scales, scales
from gridward.etl.failures.selection import doubts, select
from gridward.etl.failures.window import NotCoveredError
from gridward.schema.sql import fetch_rows

Classes = Sequence[str] | NDArray[Any]

_SAID_BY_THE_SCORE = ("caveat", "assets_undated")


@dataclass(frozen=True, kw_only=True, eq=False)
class Scaling:
    log: Log | None
    classes: pd.Index
    """Those in it, in the order of `scales`."""
    scales: Scales
    outside_share: Floats
    """By class: the part of its scale that is owed to causes which no work prevents."""
    ageing: Floats
    """By class: what the tables expect of the log's units, over what they would of new ones."""
    spells: pd.DataFrame
    """As `spells_of` gives them, with their class's place in `classes` as `kind`.

    `peers` share a class and a period, or a log that grew more complete would pass for ageing.
    """
    is_applied: bool
    remarks: Remarks

    def factor_of(self, classes: Classes) -> Floats:
        """On the tables' failures a year, for the failures that are laid to condition."""
        return self._of(classes, self.scales.factor * (1 - self.outside_share), 1)

    def outside_factor_of(self, classes: Classes) -> Floats:
        """On the tables' failures a year of a new unit, for the others."""
        return self._of(classes, self.scales.factor * self.outside_share * self.ageing, 0)

    def shape_of(self, classes: Classes) -> Floats:
        """Of the gamma distribution of `factor_of`."""
        return self._of(classes, self.scales.shape * (1 - self.outside_share), PRIOR_FAILURES)

    def applied(self, assets: ScoredAssets) -> ScoredAssets:
        return assets.scaled(self.factor_of(assets.classes), self.outside_factor_of(assets.classes))

    def doubts_on_lives(self, classes: NDArray[Any], fix: str) -> list[Diagnostic]:
        """Of those of these classes that the log ends more often than the model does."""
        if self.log is None or not len(self.spells):
            return []
        modelled = np.bincount(self.spells.kind, self.spells.modelled_final, len(self.classes))
        by_class = pd.Series(modelled * self.factor_of(self.classes.to_numpy()), self.classes)
        return doubts_on_lives(self.log, by_class[self.classes.isin(pd.unique(classes))], fix)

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
        classes: pd.Index
        if log is None or not len(log.served):
            kinds, classes = np.zeros(0, np.int64), pd.Index([], dtype=str)
            columns = ("asset", "period", "failures", "outside", "modelled", "as_new")
            spells = pd.DataFrame(dict.fromkeys(columns, kinds))
        else:
            kinds, classes = pd.factorize(log.served.asset_class, sort=True)
            spells = spells_of(log, self.condition)
        spells["kind"] = kinds[spells.asset]
        spells["peers"] = spells.kind * MOST_PERIODS + spells.period
        failures, outside, modelled, as_new = (
            np.bincount(spells.kind, spells[name], len(classes)).astype(float)
            for name in ("failures", "outside", "modelled", "as_new")
        )
        found, said = scales(failures=failures, modelled_failures=modelled), Remarks()
        if log and is_applied and found.is_scaled.any():
            said.warnings.extend(self.log_warnings)
            said.assume(how_scaled(log, classes, found, self.options.cause))
            said.assume(how_split(log, classes[found.is_scaled]))
        else:
            said.assume(why_not_scaled(is_wanted=is_applied))
        if log and is_applied and len(spells):
            said.warnings.extend(doubts_by_class(classes, found, spells))
        return Scaling(
            log=log,
            classes=classes,
            scales=found,
            outside_share=found.outside_share(outside),
            ageing=np.divide(modelled, as_new, out=np.zeros(len(classes)), where=as_new > 0),
            spells=spells,
            is_applied=is_applied,
            remarks=said,
        )


def read_history(inputs: Inputs, options: ScalingOptions) -> History:
    """The log is cut at the date of the scores, so that a study of a past date knows no more."""
    condition = read_condition(inputs)
    as_of = instant(options.as_of or inputs.today().date(), phrase("{as_of}"))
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
    try:
        window = read_window(inputs, PeriodOptions(**period, as_of=data_end)).until(as_of)
        if window is None:
            return None, []
        selection = select(
            connection,
            window,
            where=[f"cause={'|'.join(options.cause)}"] if options.cause else (),
            momentary_seconds=options.momentary_seconds,
        )
    except NotCoveredError:
        return None, []
    warnings = [each for each in doubts(selection) if each.code not in _SAID_BY_THE_SCORE]
    return read_log(selection, options.outside_cause), warnings
