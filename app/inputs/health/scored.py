"""Assets' health scores on a date, and what works would do to them."""

from dataclasses import dataclass, replace
from datetime import UTC, date, datetime
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from gridward.app.core.instants import instant
from gridward.app.core.remarks import Remarks
from gridward.app.inputs.health.findings import findings_on
from gridward.app.inputs.health.in_service import AssetsInService
from gridward.app.inputs.health.parts import PLACES, parts_on, records_until
from gridward.app.inputs.health.records import Condition
from gridward.app.inputs.health.remarks import remarks_on
from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.health import Scores, health_scores
from gridward.schema.tables.health import PARTS

Action = Literal["replace", "refurbish", "paint"]

_PART_NAMES = np.array([(*parts, "", "")[:PLACES] for parts in PARTS.values()], dtype=object)


@dataclass(frozen=True, kw_only=True, eq=False)
class ScoredAssets(AssetsInService):
    """With their scores, now and ahead.

    The methods that end in `_at` take the years from `as_of`: a number gives a value for each
    asset, and a list a row. A line is its conductor and fittings; its towers are assets too.
    """

    scores: Scores
    mended: Scores
    """Without the defects that a refurbishment removes."""
    sources: tuple[str, ...]
    """The names of the drivers in `scores`."""
    location_factor: Floats
    duty_factor: Floats
    new_life_years: Floats
    painted_life_years: Floats
    outside_per_year: Floats
    """The failures that weather and the like bring, at any score. They end no life."""

    @property
    def age_years(self) -> Floats:
        """That of the first part: the main unit, the steelwork or the conductor."""
        return self.scores.age_years[:, 0]

    @cached_property
    def score(self) -> Floats:
        return np.asarray(self.scores.now.max(axis=1))

    @cached_property
    def band(self) -> Ints:
        return self.scores.lookups.band(self.score)

    @cached_property
    def part_names(self) -> np.ndarray:
        """For each column of `scores`; empty where the asset has no such part."""
        return np.asarray(_PART_NAMES[self.column("family")])

    @cached_property
    def part_drivers(self) -> np.ndarray:
        """An inspected item, oil, gases or furans; age where no finding raises the score."""
        return np.asarray(np.array(self.sources, dtype=object)[self.scores.driver])

    @cached_property
    def part(self) -> np.ndarray:
        """The worst."""
        return self._of_worst(self.part_names)

    @cached_property
    def driver(self) -> np.ndarray:
        return self._of_worst(self.part_drivers)

    @cached_property
    def failures_per_year(self) -> Floats:
        return self.failures_per_year_at(0)

    @cached_property
    def final_share(self) -> Floats:
        """Of the failures now, those that end the asset's life."""
        final, every = self.final_failures_per_year_at(0), self.failures_per_year
        return np.divide(final, every, out=np.zeros_like(final), where=every > 0)

    @cached_property
    def remarks(self) -> Remarks:
        return remarks_on(self)

    @property
    def warnings(self) -> list[Diagnostic]:
        return self.remarks.warnings

    @property
    def assumptions(self) -> list[str]:
        return self.remarks.assumptions

    def score_at(self, years: ArrayLike) -> Floats:
        return self.scores.score_at(years)

    def failures_per_year_at(self, years: ArrayLike) -> Floats:
        return np.asarray((self.scores.failures_per_year_at(years).T + self.outside_per_year).T)

    def final_failures_per_year_at(self, years: ArrayLike) -> Floats:
        return self.scores.final_failures_per_year_at(years)

    def after(self, action: Action, in_years: float = 0) -> Self:
        """As they would be from that work on. The years still count from `as_of`."""
        if action == "refurbish":
            return replace(self, scores=self.mended)
        is_paint = ~np.isnan(self.painted_life_years)
        if action == "replace":
            new = self.scores.renewed(self.new_life_years, in_years=in_years)
            return replace(self, scores=new, mended=new)
        life_years = np.where(is_paint, self.painted_life_years, self.new_life_years)
        new = self.scores.renewed(life_years, in_years=in_years)
        scores, mended = (each.with_parts_of(new, is_paint) for each in (self.scores, self.mended))
        return replace(self, scores=scores, mended=mended)

    def gains_from(self, action: Action) -> Bools:
        """Whether that work would lower the score of any part."""
        return np.asarray((self.after(action).scores.now < self.scores.now).any(axis=1))

    def scaled(self, factor: ArrayLike, outside_factor: ArrayLike = 0) -> Self:
        """With each asset's failures a year multiplied, now and after any work.

        `outside_factor` adds so many times the failures of a new unit, which no work changes.
        """
        outside = self.outside_per_year
        if np.any(outside_factor):
            outside = self.after("replace").failures_per_year * np.asarray(outside_factor, float)
        k_per_year = self.scores.k_per_year * np.reshape(factor, (-1, 1))
        scores, mended = (replace(s, k_per_year=k_per_year) for s in (self.scores, self.mended))
        return replace(self, scores=scores, mended=mended, outside_per_year=outside)

    def take(self, assets: Bools | Ints) -> Self:
        own = {name: getattr(self, name) for name in self.__dataclass_fields__}
        arrays: dict[str, Any] = {
            name: each[assets] for name, each in own.items() if isinstance(each, np.ndarray)
        }
        scores, mended = self.scores.take(assets), self.mended.take(assets)
        return replace(self, **arrays, scores=scores, mended=mended)

    def _of_worst(self, by_part: np.ndarray) -> np.ndarray:
        return np.asarray(by_part[np.arange(len(self)), self.scores.now.argmax(axis=1)])


def score_assets(condition: Condition, as_of: date | str | None = None) -> ScoredAssets:
    """From the records up to and including that day or moment. The default is today, in UTC."""
    moment = instant(as_of or datetime.now(UTC).date(), "The date")
    day = np.datetime64(moment, "us")
    fleet, lookups = parts_on(condition, day), condition.tables.lookups
    found = findings_on(condition, fleet, records_until(day))
    findings = found.findings
    scores = health_scores(fleet.parts, findings, lookups)
    mended = health_scores(fleet.parts, findings.take(~findings.is_mendable), lookups)
    # Gases that are high but falling lower a score, and their removal must not raise it.
    mended = scores.with_parts_of(mended, mended.now < scores.now)
    return ScoredAssets(
        condition=condition,
        as_of=moment,
        rows=fleet.rows,
        models=fleet.models,
        scores=scores,
        mended=mended,
        sources=tuple(found.sources),
        is_age_known=fleet.is_age_known,
        last_record=found.last_record,
        oldest_record=found.oldest_record,
        installed=fleet.installed,
        location_factor=fleet.location_factor,
        duty_factor=fleet.duty_factor,
        new_life_years=fleet.new_life_years,
        painted_life_years=fleet.painted_life_years,
        outside_per_year=np.zeros(len(fleet.rows)),
    )
