"""Each asset's chance of a final failure in the years ahead, and a new unit's."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
import pyarrow as pa

from gridward.app.core.options.lives import LifeOptions
from gridward.app.core.remarks import Remarks, by_group
from gridward.app.core.results import Inputs
from gridward.app.export.numbers import significant
from gridward.app.inputs.asset_consequences import Words
from gridward.app.inputs.health import ScoredAssets, score_assets
from gridward.app.inputs.health.scaling import History, read_history
from gridward.app.inputs.health.scored import Action
from gridward.app.inputs.replacements import with_replacements
from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.diagnostics import Level
from gridward.engine.reliability import LifeFit, fit_life, lifetimes
from gridward.engine.reliability.distributions import weibull_chance_by_year
from gridward.engine.wording import counted, listed, named
from gridward.etl.failures.lives import lives
from gridward.etl.failures.selection import select

SOURCES = ("own", "life_fit", "health")
_OWN, _LIFE_FIT, _HEALTH = range(len(SOURCES))
FEWEST_FAILURES = 5
"""For a class's fit to stand in for its health scores."""


class Ahead(NamedTuple):
    """A row an asset, and a column a year."""

    chance: Floats
    """That the life ends within the year, if it has lasted to the year's start."""
    defects: Floats
    """Failures a year that do not end it. A Weibull life knows of none."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Lives(Remarks):
    """Of the assets in service on the date, in the order of their ids."""

    scored: ScoredAssets
    """With rates scaled to the log."""
    source: Words
    """One of `SOURCES`."""
    shape: Floats
    scale_years: Floats
    """Of a Weibull life. Both are NaN where the health score gives the life."""
    evidence: Floats
    """The gamma shape of the rate's uncertainty, which a class shares. An own life has none."""

    @property
    def ids(self) -> Words:
        return self.scored.ids

    def ahead(self, years: int, after: Action | None = None, in_years: int = 0) -> Ahead:
        """From the year of the work on, so a new unit's columns are its ages."""
        on_score = np.isnan(self.shape)
        found = Ahead(*np.zeros((2, len(on_score), years)))
        if on_score.any():
            scored = self.scored if on_score.all() else self.scored.take(on_score)
            scored = scored.after(after, in_years) if after else scored
            middles = in_years + 0.5 + np.arange(years)
            final = scored.final_failures_per_year_at(middles)
            found.chance[on_score] = -np.expm1(-final)
            found.defects[on_score] = np.maximum(scored.failures_per_year_at(middles) - final, 0)
        found.chance[~on_score] = weibull_chance_by_year(
            shape=self.shape[~on_score],
            scale=self.scale_years[~on_score],
            age=(self.scored.age_years[~on_score] + in_years) * (after != "replace"),
            years=years,
        )
        return found

    def gains_from(self, action: Action) -> Bools:
        """Only a new unit changes a Weibull life."""
        return np.where(np.isnan(self.shape), self.scored.gains_from(action), action == "replace")

    def take(self, assets: Bools | Ints) -> Self:
        """The remarks stay those of all."""
        own = vars(self).items()
        arrays: dict[str, Any] = {
            name: each[assets] for name, each in own if isinstance(each, np.ndarray)
        }
        return replace(self, **arrays, scored=self.scored.take(assets))


@dataclass(frozen=True, kw_only=True, eq=False)
class StoredLives:
    """Read it under the lock, and ask it outside."""

    history: History
    own: pd.DataFrame
    """life_shape and life_scale_years, by asset id, where either is given."""
    records: dict[str, pa.Table] | None
    """Each class's lifetimes; None unless they are to be fitted."""

    def lives(self, among: Bools | None = None) -> Lives:
        """`among` marks the rows of `history.condition.assets` that are wanted."""
        history, said = self.history, Remarks()
        if among is None:
            condition, scaling = history.condition, history.scaling()
        else:
            condition = history.condition.of(among)
            scaling = history.scaling(only=list(condition.assets["asset_class"].unique()))
        scored = scaling.applied(score_assets(condition, history.as_of))
        shape, scale_years = np.array(self.own.reindex(scored.ids), dtype=np.float64).T
        if len(halves := scored.ids[np.isnan(shape) != np.isnan(scale_years)]):
            text = f"A life needs a shape and a scale, and {named('asset', halves)} gave only one."
            fix = "Give both {column:life_shape} and {column:life_scale_years}."
            said.warn("half_a_life", text, fix=fix, subjects=halves[:5])
        source = np.where(np.isnan(shape + scale_years), _HEALTH, _OWN)
        evidence = np.where(source == _OWN, math.inf, scaling.shape_of(scored.classes))
        if self.records is not None:
            for name, fit in self._fits(set(scored.classes[source == _HEALTH]), said):
                rows = (source == _HEALTH) & (scored.classes == name)
                shape[rows], scale_years[rows] = 1 / fit.law.spread, math.exp(fit.law.location)
                source[rows], evidence[rows] = _LIFE_FIT, fit.failures
        on_score = source == _HEALTH
        shape[on_score] = scale_years[on_score] = np.nan

        if on_score.any():
            of_scores = scored if on_score.all() else scored.take(on_score)
            said.include(of_scores.remarks, scaling.remarks)
            fix = "Pass {life_from=life-fit} to take their life from the log."
            said.warnings.extend(scaling.doubts_on_lives(of_scores.classes, fix))
        if not on_score.all():
            _on_weibull_lives(scored.take(~on_score), int((source == _OWN).sum()), said)
        return Lives(
            scored=scored,
            source=np.array(SOURCES, dtype=object)[source],
            shape=shape,
            scale_years=scale_years,
            evidence=evidence,
            warnings=list(dict.fromkeys(said.warnings)),
            assumptions=list(dict.fromkeys(said.assumptions)),
        )

    def _fits(self, classes: set[str], said: Remarks) -> Iterator[tuple[str, LifeFit]]:
        doubts = {}
        for name, rows in sorted((self.records or {}).items()):
            columns = {column: rows[column].to_numpy() for column in ("entry", "time", "event")}
            if name not in classes or columns["event"].sum() < FEWEST_FAILURES:
                continue
            fit = fit_life(lifetimes(**columns))
            if fit.basis != "estimated" or any(p.low is None for p in fit.parameters.values()):
                continue
            doubts[name] = fit.warnings
            said.assume(
                f"Class {name} has a Weibull life of shape {significant(1 / fit.law.spread)} and "
                f"scale {significant(math.exp(fit.law.location))} years, fitted to "
                f"{counted(fit.failures, 'final failure')} in {fit.units:,} lives."
            )
            yield name, fit
        said.warnings.extend(by_group(doubts))
        if unfitted := sorted(classes - set(doubts)):
            said.warn(
                "no_life_fit",
                f"The health score gives the life of {named('class', unfitted)}, for want of "
                f"{FEWEST_FAILURES} final failures that bound a fit.",
                fix="Load a group named after the class with {command:import lifetimes}.",
                level=Level.CAUTION if doubts else Level.DECISIVE,
                subjects=unfitted,
            )


def read_lives(inputs: Inputs, options: LifeOptions) -> StoredLives:
    history = read_history(inputs, options)
    own = inputs.connection.execute("""SELECT asset_id, life_shape, life_scale_years FROM register
        WHERE coalesce(life_shape, life_scale_years) IS NOT NULL""").df()
    records = dict(_lifetimes(inputs, history)) if options.life_from == "life-fit" else None
    return StoredLives(history=history, own=own.set_index("asset_id"), records=records)


def _lifetimes(inputs: Inputs, history: History) -> Iterator[tuple[str, pa.Table]]:
    """As `life fit` takes them: a group of the class's name, or else the register and the log."""
    connection, log = inputs.connection, history.log
    inputs.use("lifetimes")
    failing = set(log.served.asset_class) if log else set()
    for name in history.condition.assets["asset_class"].unique():
        rows = connection.execute(
            """SELECT entry_age_years AS entry, age_years AS time, failed AS event
            FROM lifetimes WHERE life_group = ? ORDER BY ALL""",
            [name],
        ).to_arrow_table()
        if log and name in failing and not len(rows):
            seconds = history.options.momentary_seconds
            own = select(
                connection, log.window, equal={"asset_class": [name]}, momentary_seconds=seconds
            )
            rows = lives(with_replacements(inputs, own), "final-failure")
        yield name, rows


def _on_weibull_lives(assets: ScoredAssets, own: int, said: Remarks) -> None:
    said.warnings.extend(each for each in assets.warnings if each.code == "caveat")
    if len(undated := assets.ids[~assets.is_age_known]):
        said.warn(
            "life_without_age",
            f"A Weibull life needs an age, which is assumed for {counted(len(undated), 'asset')} "
            f"({listed(list(undated), most=5)}): their class's median, or half their normal life.",
            fix="Give them a {column:commissioned} date.",
            level=Level.DECISIVE if 2 * len(undated) > len(assets) else Level.CAUTION,
            subjects=undated[:5],
        )
    if own:
        said.assume(f"The register gives the Weibull life of {counted(own, 'asset')}.")
    said.assume(
        f"A Weibull life goes by age alone, on {assets.as_of:%Y-%m-%d}. It has no failure but the "
        "last, and neither condition nor refurbishment changes it."
    )
