"""The outage log cut into spells, each with the score that its asset had before it began."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np
import pandas as pd

from gridward.app.inputs.health import Condition, ScoredAssets, score_assets
from gridward.app.inputs.health.works import WORKS_DONE
from gridward.engine.arrays import Bools, Floats, Ints, Times
from gridward.engine.health.scaling import ScoreEffect, score_effect
from gridward.engine.units import HOURS_PER_YEAR
from gridward.etl.failures.selection import Selection
from gridward.etl.failures.window import Window

MOST_PERIODS = 12
_SHORTEST_PERIOD = timedelta(days=183)
_DAY, _YEAR = timedelta(days=1), timedelta(hours=HOURS_PER_YEAR)
# Towers are the most numerous, and their defects seldom make an outage.
_IS_COMPARED = "(asset_class <> 'tower' OR asset_class IN (SELECT asset_class FROM failed))"
_OUTSIDE_WORDS = (
    *("weather", "lightning", "(thunder)?storm", "wind", "ice", "icing", "snow", "flood(ing)?"),
    *("earthquake", "landslide", "(wild|bush|forest|range) ?fire", "smoke", "tree", "vegetation"),
    *("animal", "bird", "wildlife", "human", "vandal(ism)?", "theft", "gunshot", "vehicle"),
    *("aircraft", "third party", "foreign", "external", "other equipment"),
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Log:
    """Of every class, but of towers only if some failed in the window."""

    window: Window
    served: pd.DataFrame
    """asset_id, asset_class, since and until, in order of the ids."""
    gaps: pd.DataFrame
    """asset_id, since and until, of the times within those that no log covers."""
    failures: pd.DataFrame
    """asset_id, time, cause, is_outside for a cause that no work prevents, and is_final."""
    renewals: pd.DataFrame
    """asset_id, and the time from which the id stands for a new unit."""

    def of(self, classes: Collection[str]) -> "Log":
        served = self.served[self.served.asset_class.isin(classes)].reset_index(drop=True)
        ids = pd.Index(served.asset_id)
        gaps, failures, renewals = (
            rows[ids.get_indexer(pd.Index(rows.asset_id)) >= 0]
            for rows in (self.gaps, self.failures, self.renewals)
        )
        return replace(self, served=served, gaps=gaps, failures=failures, renewals=renewals)


def read_log(selection: Selection, outside_causes: list[str] | None) -> Log:
    connection = selection.connection
    connection.execute(f"CREATE OR REPLACE TEMP TABLE failed AS FROM {selection.failures}")
    served = f"""SELECT asset_id, asset_class, min(since) AS since, max(until) AS until FROM served
        WHERE {_IS_COMPARED} GROUP BY ALL ORDER BY asset_id"""
    gaps = f"""SELECT * FROM (
        SELECT asset_id, served.since AS until,
            lag(served.until) OVER (PARTITION BY asset_id ORDER BY served.since) AS since
        FROM served WHERE {_IS_COMPARED}
    ) WHERE since IS NOT NULL ORDER BY ALL"""
    # Works have no time of day, and a failure on the day of a replacement is the old unit's.
    renewals = f"""SELECT asset_id, date::DATE + INTERVAL 1 DAY AS time
        FROM ({WORKS_DONE}) JOIN ({served}) USING (asset_id)
        WHERE action = 'replace' AND part = 'whole'"""
    failures = r"""SELECT asset_id, start_time AS time, cause, CASE WHEN $named::VARCHAR[] IS NULL
            THEN regexp_matches(replace(lower(cause), '_', ' '), '\b(' || $words || ')s?\b')
            ELSE list_contains($named, lower(cause)) END IS TRUE AS is_outside,
            is_replacement OR (retired <= end_time + INTERVAL 30 DAY) IS TRUE AS is_final
        FROM (SELECT asset_id, start_time, end_time, cause, is_replacement FROM failed)
        JOIN (SELECT asset_id, retired FROM chosen_assets) USING (asset_id)"""
    named = [cause.lower() for cause in outside_causes] if outside_causes else None
    outside = {"named": named, "words": "|".join(_OUTSIDE_WORDS)}
    return Log(
        window=selection.window,
        served=connection.execute(served).df(),
        gaps=connection.execute(gaps).df(),
        failures=connection.execute(failures, outside).df(),
        renewals=connection.execute(renewals).df(),
    )


def spells_of(log: Log, condition: Condition) -> pd.DataFrame:
    """Has asset (a row of `log.served`), period, score, band, years, failures and is_informed.

    `modelled` is what the tables expect, and `as_new` what they would of a new unit.
    `modelled_final` is the part of it that ends lives.
    `outside` is the part of the failures that had an outside cause.
    """
    ids = pd.Index(log.served.asset_id)
    condition = condition.of(ids.get_indexer(pd.Index(condition.assets.asset_id)) >= 0)
    place = ids.get_indexer(pd.Index(condition.assets.asset_id))
    since, until = (log.served[end].to_numpy("datetime64[us]") for end in ("since", "until"))
    failed, failed_at = _events(log.failures, ids)
    is_outside = log.failures.is_outside.to_numpy(bool)
    renewed, renewed_at = _events(log.renewals, ids)
    gapped = ids.get_indexer(pd.Index(log.gaps.asset_id))
    gap_since, gap_until = (log.gaps[end].to_numpy("datetime64[us]") for end in ("since", "until"))
    parts: list[pd.DataFrame] = []
    for period, (start, end, before, after) in enumerate(_periods(log.window, condition)):
        first, last = np.maximum(since, np.datetime64(start)), np.minimum(until, np.datetime64(end))
        is_known = np.zeros(len(ids), bool)
        is_known[place[before.rows]] = True
        # Until `change` it is the unit that was scored, and from then on a new one.
        change = np.where(is_known, last, first)
        is_later = renewed_at > np.datetime64(start)
        np.minimum.at(change, renewed[is_later], renewed_at[is_later])
        change = np.maximum(change, first)
        entered = after.take(~is_known[place[after.rows]])
        middle = ((end - start) / 2 + _DAY) / _YEAR
        for units, ahead, begins, ends in (
            (before, middle, first, change),
            (before.take((change < last)[place[before.rows]]).after("replace"), 0, change, last),
            (entered.after("replace"), 0, change, last),
        ):
            is_within = (failed_at >= begins[failed]) & (failed_at < ends[failed])
            failures = np.bincount(failed[is_within], minlength=len(ids))
            outside = np.bincount(failed[is_within & is_outside], minlength=len(ids))
            watched = ends - begins
            lost = np.minimum(gap_until, ends[gapped]) - np.maximum(gap_since, begins[gapped])
            np.subtract.at(watched, gapped, np.maximum(lost, np.timedelta64(0, "us")))
            years = watched / np.timedelta64(_YEAR)
            asset = place[units.rows]
            spells = _spells(units, ahead, years[asset], failures[asset])
            spells = spells.assign(asset=asset, period=period, outside=outside[asset])
            parts.append(spells[years[asset] > 0])
    return pd.concat(parts, ignore_index=True)


def tested(spells: pd.DataFrame, *, against: str, confidence: float) -> ScoreEffect:
    """How failures rise with the score, beyond those of the column `against`. It needs `peers`."""
    spells = spells[spells.is_informed & (spells[against] > 0)]
    return score_effect(
        **{name: spells[name].to_numpy() for name in ("asset", "peers", "score", "failures")},
        exposure=spells[against].to_numpy(),
        confidence=confidence,
    )


def _events(rows: pd.DataFrame, ids: pd.Index) -> tuple[Ints, Times]:
    return ids.get_indexer(pd.Index(rows.asset_id)), rows.time.to_numpy("datetime64[us]")


def _periods(
    window: Window, condition: Condition
) -> Iterator[tuple[datetime, datetime, ScoredAssets, ScoredAssets]]:
    """Each with the scores on its eve, and on its last day. They begin at midnight."""
    start = datetime.combine(window.start, datetime.min.time())
    length = max(_SHORTEST_PERIOD, _DAY * math.ceil((window.end - start) / _DAY / MOST_PERIODS))
    before = score_assets(condition, start - _DAY)
    while start < window.end:
        end = min(start + length, window.end)
        after = score_assets(condition, end - _DAY if end < window.end else end)
        yield start, end, before, after
        start, before = end, after


def _spells(units: ScoredAssets, ahead: float, years: Floats, failures: Ints) -> pd.DataFrame:
    is_informed: Bools = units.has_model & (units.is_age_known | units.has_records)
    return pd.DataFrame(
        {
            "score": units.score,
            "band": units.band,
            "years": years,
            "failures": failures.astype(float),
            "modelled": years * units.failures_per_year_at(ahead),
            "modelled_final": years * units.final_failures_per_year_at(ahead),
            "as_new": years * units.after("replace").failures_per_year,
            "is_informed": is_informed,
        }
    )
