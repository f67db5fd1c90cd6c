"""Whether assets with worse scores did fail more, by the records from before each failure."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from gridward.app.export.numbers import significant
from gridward.app.inputs.health.scaling import Scaling
from gridward.app.inputs.health.spells import tested
from gridward.app.studies.rows import rows_of
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.health.scaling import ScoreEffect, expected_if_alike
from gridward.engine.reliability import failure_rates
from gridward.engine.reliability.estimate import known
from gridward.schema.results.health import BANDS, BandRecord
from gridward.schema.sql import Row

_UNTESTED = ScoreEffect(finding="untested", failures=0)


class Evidence:
    """Of whole classes, even where only some of their assets are listed."""

    def __init__(self, scaling: Scaling, confidence: float) -> None:
        self._scaling, self._confidence = scaling, confidence
        self.effect, self.bands = _UNTESTED, list[BandRecord]()
        self._of_class: dict[object, ScoreEffect] = {}
        if not len(scaling.spells):
            return
        spells = scaling.spells
        spells = spells[spells.is_informed & (spells.as_new > 0)]
        if spells.failures.any():
            test = partial(tested, against="as_new", confidence=confidence)
            self.effect, self.bands = test(spells), self._by_band(spells)
            self._of_class = {kind: test(own) for kind, own in spells.groupby("kind")}

    def of_class(self, name: str) -> Row:
        """Its columns of `ClassHealth`."""
        scaling, found = self._scaling, self._scaling.scales
        if name not in scaling.classes:
            return {"logged_failures": 0 if scaling.log else None}
        kind = list(scaling.classes).index(name)
        row = {
            "logged_failures": int(found.failures[kind]),
            "modelled_failures": found.modelled_failures[kind],
            **effect_columns(self._of_class.get(kind, _UNTESTED)),
        }
        if scaling.is_applied and found.is_scaled[kind]:
            low, high = (known(end[kind]) for end in found.interval(self._confidence))
            row |= {"scale": found.factor[kind], "scale_low": low, "scale_high": high}
            row["outside_share"] = scaling.outside_share[kind]
        return row

    def sentence(self) -> str:
        effect = self.effect
        if effect.finding == "unclear":
            return "The outage log does not show that worse scores failed more."
        lead = "In the outage log, worse scores " + (
            "did fail more" if effect.finding == "more" else "failed less"
        )
        if effect.ratio is None or effect.low is None or effect.high is None:
            return f"{lead}."
        ratio, low, high = map(significant, (effect.ratio, effect.low, effect.high))
        return (
            f"{lead}: {ratio} times as often for each point ({100 * self._confidence:g}% interval "
            f"{low} to {high})."
        )

    def warnings(self) -> Iterator[Diagnostic]:
        if self.effect.finding == "less":
            yield Diagnostic(
                "scores_contradicted",
                "Assets with worse scores failed less than their peers, so the log speaks against "
                "ranking by these scores. Check the ages, the grades and the record of works.",
                level=Level.DECISIVE,
            )

    def _by_band(self, spells: pd.DataFrame) -> list[BandRecord]:
        alike = expected_if_alike(
            peers=spells.peers.to_numpy(),
            exposure=spells.as_new.to_numpy(),
            failures=spells.failures.to_numpy(),
        )
        classes = self._scaling.classes.to_numpy()
        modelled = spells.modelled * self._scaling.factor_of(classes)[spells.kind]
        modelled += spells.as_new * self._scaling.outside_factor_of(classes)[spells.kind]
        sums = spells.assign(alike=alike, modelled=modelled).groupby("band").sum()
        ratio = failure_rates(
            failures=sums.failures, exposure_years=sums.alike, confidence=self._confidence
        )
        return rows_of(
            BandRecord,
            band=np.array([BANDS[band - 1] for band in sums.index]),
            exposure_years=sums.years,
            failures=sums.failures,
            modelled_failures=sums.modelled,
            failures_if_alike=sums.alike,
            ratio=ratio.value,
            ratio_low=ratio.low,
            ratio_high=ratio.high,
        )


def effect_columns(effect: ScoreEffect) -> Row:
    return {
        "worse_failed": effect.finding,
        "ratio_per_point": effect.ratio,
        "ratio_per_point_low": effect.low,
        "ratio_per_point_high": effect.high,
    }
