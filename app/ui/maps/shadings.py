"""What each stored result makes of the network."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from gridward.app.charts import scales
from gridward.app.charts.scales import RAMP, UNKNOWN, Scale, Words
from gridward.app.export.names import spoken
from gridward.app.export.numbers import money, percent, significant
from gridward.app.services.why.wording import is_unknown
from gridward.app.ui import reading
from gridward.app.ui.maps.features import Shading
from gridward.app.ui.maps.network import network
from gridward.schema.sql import Row

PINNED = 5
# The columns that the shadings read of each large ranking.
TOWER_LOSSES = ("line_id", "tower_id", "loss_per_year", "reason")
TOWER_FALLS = ("line_id", "tower_id", "per_year")
TOWERS_IN_A_STORM = ("line_id", "tower_id", "probability", "peak_ms")
HEALTH = ("asset_id", "substation_id", "score", "band", "risk_per_year", "reason", "lacks")
WORK = ("asset_id", "substation_id", "calendar_year", "action", "price")
_BANDS = {"HI1": "HI1, the best", "HI2": "HI2", "HI3": "HI3", "HI4": "HI4", "HI5": "HI5, the worst"}
_NO_WORK = "#B9C6D2"
_LEAST_CHANCE = 1e-4
_TREATMENTS = (RAMP[3], "#009E73", RAMP[1], RAMP[4], "#CC79A7")


def marks(
    ids: pd.Series, values: pd.Series, scale: Scale, words: Words, notes: Any = ""
) -> pd.DataFrame:
    figures = values.astype(float)
    rows = pd.DataFrame({"level": scale.levels(figures), "value": figures, "note": notes})
    rows = rows.assign(figure=_worded(figures, words)).set_axis(pd.Index(ids))
    return rows[rows.level != UNKNOWN]


def tower_ids(towers: pd.DataFrame) -> pd.Series:
    return towers.line_id.astype("string") + "/" + towers.tower_id.astype("string")


def reasons(rows: pd.DataFrame) -> pd.Series:
    """Results of the last release have none."""
    given = rows.reindex(columns=["reason"]).reason.astype("string")
    return ("Why: " + given + ".").fillna("")


def line_losses(lines: Sequence[Row], currency: str) -> Shading:
    rows = pd.DataFrame(lines).reindex(
        columns=["line_id", "rank", "loss_per_year", "outage_cost_per_year", "reason"]
    )
    scale = scales.ranked(rows.loss_per_year, lambda loss: money(loss, currency), least=1)
    found = marks(
        rows.line_id, rows.loss_per_year, scale, _yearly(currency), reasons(rows).to_numpy()
    )
    unpriced = np.where(rows.outage_cost_per_year.isna(), ", rebuilding only", "")
    found["figure"] += [
        f"{part}; rank {rank:,} of {len(rows):,}"
        for part, rank in zip(unpriced, rows["rank"], strict=True)
    ]
    pins = list(rows.line_id[:PINNED])
    return Shading(title="Line's loss a year", scale=scale, lines=found, pins=pins)


def tower_losses(towers: pd.DataFrame, currency: str) -> Shading:
    scale = scales.ranked(towers.loss_per_year, lambda loss: money(loss, currency), least=1)
    yearly = _yearly(currency)
    return _along("Tower's loss a year", towers, "loss_per_year", scale, yearly, reasons(towers))


def tower_falls(towers: pd.DataFrame) -> Shading:
    scale = scales.ranked(towers.per_year, significant, least=scales.LEAST_RATE)
    return _along(
        "Falls a year", towers, "per_year", scale, lambda rate: f"{significant(rate)} falls a year"
    )


def tower_chances(towers: pd.DataFrame) -> Shading:
    scale = scales.ranked(towers.probability, percent, least=_LEAST_CHANCE)
    return _along(
        "Tower's chance of falling",
        towers,
        "probability",
        scale,
        lambda chance: f"{percent(chance)} chance of falling",
        _worded(towers.peak_ms.astype(float), lambda wind: f"Peak wind {wind:.1f} m/s."),
    )


def tower_winds(towers: pd.DataFrame) -> Shading:
    scale = scales.of_winds(np.nan_to_num(towers.peak_ms.to_numpy(float)).max(initial=0))
    chances = _worded(towers.probability.astype(float), percent)
    notes = ("Chance of falling: " + chances + ".").where(chances != "", "")
    found = _along(
        "Peak wind at the tower (m/s)", towers, "peak_ms", scale, "{:.1f} m/s".format, notes
    )
    return replace(found, otherwise="No wind known", is_local=True)


def health(assets: pd.DataFrame, currency: str) -> Shading:
    """An asset with neither an age nor a record is drawn as unknown, whatever its score."""
    scale, pins = Scale(list(_BANDS.values()), RAMP), _places(assets[:PINNED])
    assets = assets[~assets.lacks.isin(list(filter(is_unknown, assets.lacks.dropna().unique())))]
    score = _worded(assets.score.astype(float), lambda score: f"Score {significant(score)}")
    risk = _worded(assets.risk_per_year.astype(float), lambda r: f"Risk {_yearly(currency)(r)}. ")
    rows = pd.DataFrame(
        {
            "level": pd.Index(list(_BANDS)).get_indexer(pd.Index(assets.band)),
            "value": assets.score,
            "figure": score + " (" + assets.band.astype("string") + ")",
            "note": risk + reasons(assets),
            "substation_id": assets.substation_id,
        }
    ).set_axis(pd.Index(assets.asset_id))
    shading = _of_assets(rows, "Health", scale, "Its worst asset")
    return replace(shading, otherwise="Condition unknown", pins=pins)


def planned_years(work: pd.DataFrame, candidates: pd.DataFrame, currency: str) -> Shading:
    """The sooner, the darker. The fourth year and those after it share a class."""
    years = sorted(work.calendar_year.unique())
    named = [str(year) for year in years[: len(RAMP) - 1]]
    if len(years) > len(named):
        named[-1] += f" to {years[-1]}"
    scale = Scale(["No work", *named[::-1]], [_NO_WORK, *RAMP[len(RAMP) - len(named) :]])
    work = work.sort_values("calendar_year", kind="stable")
    prices = _worded(work.price.astype(float), lambda price: f"Price {money(price, currency)}.")
    actions = work.action.map({each: spoken(each).capitalize() for each in work.action.unique()})
    rows = pd.DataFrame(
        {
            "level": np.maximum(len(named) - np.searchsorted(years, work.calendar_year), 1),
            "value": 10_000 - work.calendar_year,
            "figure": actions.astype("string") + " in " + work.calendar_year.astype("string"),
            "note": prices,
            "substation_id": work.substation_id,
        }
    ).set_axis(pd.Index(work.asset_id))
    rows = rows[~rows.index.duplicated()]
    idle = _idle(candidates.asset_id[~candidates.asset_id.isin(rows.index)].unique())
    homes = reading.table("SELECT asset_id, substation_id FROM assets").to_pandas()
    idle = idle.join(homes.set_index("asset_id"))
    return replace(
        _of_assets(pd.concat([rows, idle]), "Year of work", scale, "First"),
        otherwise="Not in the plan's scope",
        pins=_places(work[:PINNED]),
    )


def treatments(towers: pd.DataFrame, line_ids: Sequence[str]) -> Shading:
    """Of a budget's plan: the towers that it treats, on the lines that it weighed."""
    kinds = sorted(towers.treatment.unique())
    labels = [spoken(kind).capitalize() for kind in kinds]
    scale = Scale(["No work", *labels], [_NO_WORK, *np.resize(_TREATMENTS, len(kinds))])
    level = pd.Index(kinds).get_indexer(pd.Index(towers.treatment))
    rows = pd.DataFrame(
        {"level": level + 1, "value": level + 1.0, "figure": np.array(labels)[level], "note": ""}
    ).set_axis(pd.Index(tower_ids(towers)))
    return Shading(title="Work", scale=scale, lines=_idle(line_ids), towers=rows, is_local=True)


def roles(towers: pd.DataFrame, colours: Mapping[str, str]) -> Shading:
    used = [name for name in colours if towers.shown_role.eq(name).any()]
    level = pd.Index(used).get_indexer(pd.Index(towers.shown_role))
    rows = pd.DataFrame(
        {"level": level, "value": level, "figure": towers.shown_role, "note": towers.why}
    ).set_axis(pd.Index(tower_ids(towers)))
    scale = Scale(used, [colours[name] for name in used])
    return Shading(title="Role", scale=scale, towers=rows, colours_lines=False)


def _along(
    title: str, towers: pd.DataFrame, name: str, scale: Scale, words: Words, notes: Any = ""
) -> Shading:
    found = marks(tower_ids(towers), towers[name], scale, words, notes)
    return Shading(title=title, scale=scale, towers=found)


def _of_assets(rows: pd.DataFrame, title: str, scale: Scale, speaker: str) -> Shading:
    """Equipment has no place of its own, so the worst of a substation's speaks for it."""
    known = network()
    worst = rows[rows.value.to_numpy() == rows.groupby("substation_id").value.transform("max")]
    worst = worst.sort_index().drop_duplicates("substation_id", keep="last")
    names = pd.Series(worst.index, worst.index, "string").where(worst.value > 0)
    notes = f"{speaker}: " + names + ". " + worst.note.astype("string")
    worst = worst.assign(opens=names, note=notes.fillna(""))
    return Shading(
        title=title,
        scale=scale,
        lines=rows[rows.index.isin(known.towers.line_id.unique())],
        towers=rows[pd.Index(known.towers.id).unique().get_indexer(rows.index) >= 0],
        substations=worst.set_index("substation_id"),
    )


def _idle(ids: Any) -> pd.DataFrame:
    return pd.DataFrame(
        {"level": 0, "value": 0.0, "figure": "No work", "note": ""}, pd.Index(ids, dtype="string")
    )


def _places(assets: pd.DataFrame) -> list[str]:
    return list(assets.substation_id.fillna(assets.asset_id))


def _yearly(currency: str) -> Callable[[float], str]:
    return lambda amount: f"{money(amount, currency)} a year"


def _worded(values: pd.Series, words: Words) -> pd.Series:
    """Of 100,000 figures a few thousand differ in their first three digits, so those are worded."""
    known = values.dropna()
    exponent = np.floor(np.log10(known.abs().clip(lower=1e-30)))
    alike = known.groupby([exponent, (known / 10**exponent).round(2)]).transform("min")
    texts = alike.map({each: words(each) for each in alike.unique()})
    return texts.reindex(values.index).astype("string").fillna("")
