"""A row of a stored ranking, in sentences. Results of earlier versions lack the effects' keys."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from gridward.app.export.names import spoken
from gridward.app.export.numbers import money, significant
from gridward.engine.wording import counted
from gridward.schema.results.fleet import TOWERS_WITH_EFFECTS
from gridward.schema.results.why import Effect, Place, Ranking
from gridward.schema.sql import Row

_NOTABLE = 1.1
_LEAST_SHOWN, _MOST_SHOWN = 1e-3, 1e6


class Explained(NamedTuple):
    sentences: str
    place: Place
    effects: list[Effect]
    measure: str
    """What the effects are ratios to."""


def times(effect: float) -> str:
    """
    >>> [times(each) for each in (6.149, 0.25, 1234.0, 3e-7)]
    ['×6.1', '×0.25', '×1,200', 'under ×0.001']
    """
    if effect < _LEAST_SHOWN:
        return f"under ×{_LEAST_SHOWN:g}"
    return f"over ×{_MOST_SHOWN:,.0f}" if effect > _MOST_SHOWN else f"×{significant(effect, 2)}"


def chart_rows(explained: Explained) -> pd.DataFrame:
    effects = {each.cause.capitalize(): each.effect for each in explained.effects}
    effects["Together"] = explained.place.loss_ratio or 0
    rows = pd.DataFrame(effects.items(), columns=["cause", "effect"])
    return rows.assign(label=rows.effect.map(times))


def of_line(result_id: int, risk: Row, line_id: str) -> Explained | None:
    """None if the result leaves the line out."""
    lines, currency = risk["lines"], risk["currency"]
    if not (line := next((each for each in lines if each["line_id"] == line_id), None)):
        return None
    rate = significant(line["failures_per_year"])
    if None not in (ends := (line["failures_per_year_low"], line["failures_per_year_high"])):
        rate += f" ({100 * risk['confidence']:g}% interval {' to '.join(map(significant, ends))})"
    unpriced = ", for rebuilding only" if line["outage_cost_per_year"] is None else ""
    said = (
        f"In storms it ranks {line['rank']:,} of {counted(len(lines), 'line')}. It fails {rate} "
        f"times a year, at an expected {money(line['loss_per_year'], currency)} a year{unpriced}."
    )
    if (a_km := line.get("loss_per_km_year")) is not None:
        known = [each for each in lines if each["loss_per_km_year"] is not None]
        of_all = sum(e["loss_per_year"] for e in known) / sum(e["length_km"] for e in known)
        beside = f", against the fleet's {money(of_all, currency)}" * (len(known) > 1)
        said += f" A km of it loses {money(a_km, currency)}{beside}."
    meanings = _of_a_line(risk, line) if line.get("wind_effect") else {}
    place = _place("storms", result_id, line, len(lines), currency)
    return _explained(said, place.model_copy(update={"loss_per_km_year": a_km}), line, meanings)


def _of_a_line(risk: Row, line: Row) -> dict[str, str]:
    lines, currency = risk["lines"], risk["currency"]
    towers = sum(each["towers"] for each in lines)
    collapse_ms = sum(each["towers"] * each["collapse_wind_ms"] for each in lines) / towers
    a_failure, of_all = (e["loss_per_year"] / e["failures_per_year"] for e in (line, risk))
    unpriced = " Its outages are not priced." * (line["outage_cost_per_year"] is None)
    return {
        "wind": "What the fleet's lines would lose in its wind, over what they lose in their own. "
        "Wind includes its ground, the storms' direction and ice.",
        "strength": f"Its towers collapse at {line['collapse_wind_ms']:.1f} m/s on average, and "
        f"the weakest at {line['lowest_collapse_wind_ms']:.1f}. The fleet's average is "
        f"{collapse_ms:.1f} m/s.",
        "length": f"It has {counted(line['towers'], 'tower')}, and the average line "
        f"{significant(towers / len(lines))}.",
        "consequence": "Its prices and cascades against the fleet's. In all, a failure costs "
        f"{money(a_failure, currency)}, and the fleet's {money(of_all, currency)}.{unpriced}",
    }


def of_tower(result_id: int, risk: Row, tower: Row) -> Explained:
    currency, count = risk["currency"], risk["towers_studied"]
    said = (
        f"In storms it ranks {tower['rank']:,} of {counted(count, 'tower')}. It falls "
        f"{significant(tower['per_year'])} times a year, at an expected "
        f"{money(tower['loss_per_year'], currency)} a year."
    )
    meanings = {}
    if tower.get("wind_effect"):
        a_fall = money(tower["loss_per_year"] / tower["per_year"], currency)
        of_all = money(risk["loss_per_year"] / risk["towers_lost_per_year"], currency)
        meanings = {
            "wind": "How often the fleet's towers would collapse in its wind, over how often they "
            "do. Wind includes its ground, the storms' direction and ice.",
            "strength": "How often it collapses, over how often the fleet's towers would there.",
            "cascade": "Its falls for each collapse of its own, over the fleet's.",
            "consequence": f"With its share of outages, a fall costs {a_fall}, and the fleet's "
            f"{of_all}.",
        }
    return _explained(said, _place("storms", result_id, tower, count, currency), tower, meanings)


def of_asset(result_id: int, health: Row, asset: Row) -> Explained:
    currency, count = health["currency"], health["assets_scored"]
    own = next(each for each in health["classes"] if each["asset_class"] == asset["asset_class"])
    of_class = f" (its class {significant(own['failures_per_year'] / own['assets'])})"
    said = (
        f"On {str(health['as_of'])[:10]} it ranks {asset['rank']:,} of {count:,} by risk from "
        f"condition: {significant(asset['failures_per_year'])} failures a year"
        f"{of_class * (own['assets'] > 1)}, at an expected "
        f"{money(asset['risk_per_year'], currency)} a year. Its criticality is "
        f"{asset['criticality']}."
    )
    if is_unknown(asset["lacks"]):
        said += " It has no age or record of condition, so both are assumed."
    row = asset | {"loss_per_year": asset["risk_per_year"], "loss_ratio": asset.get("risk_ratio")}
    meanings = _of_an_asset(health, own, asset) if asset.get("class_effect") else {}
    return _explained(said, _place("condition", result_id, row, count, currency), row, meanings)


def is_unknown(lacks: str | None) -> bool:
    """Whether an asset's score rests on assumptions alone.

    >>> is_unknown("age, records"), is_unknown("records"), is_unknown(None)
    (True, False, False)
    """
    return {"age", "records"} <= {*(lacks or "").split(", ")}


def _of_an_asset(health: Row, own: Row, asset: Row) -> dict[str, str]:
    """`own` is its class."""
    count, lacks = own["assets"], (asset["lacks"] or "").split(", ")

    def amount(value: float) -> str:
        return money(value, health["currency"])

    def a_failure(row: Row) -> str:
        return amount(row["risk_per_year"] / row["failures_per_year"])

    driver = "" if asset["driver"] == "age" else f", driven by {spoken(asset['driver'])}"
    return {
        "class": f"The {count:,} of its class have an average risk of "
        f"{amount(own['risk_per_year'] / count)} a year, and all assets one of "
        f"{amount(health['risk_per_year'] / health['assets_scored'])}.",
        "age": f"It is {'taken to be ' * ('age' in lacks)}{asset['age_years']:.0f} years old, and "
        f"its class {own['mean_age_years']:.0f} on average. Site and duty count as age.",
        "condition": "It has no inspection or oil test. "
        * ("records" in lacks)
        + f"It scores {significant(asset['score'], 2)}{driver}, and its class "
        f"{significant(own['mean_score'], 2)} on average.",
        "size": "Its failures if it were new, by length and model, over its class's.",
        "consequence": f"A failure costs {a_failure(asset)} on average, and one in its class "
        f"{a_failure(own)}. One that ends its life costs {amount(asset['final_failure_cost'])}.",
    }


def _place(ranking: Ranking, result_id: int, row: Row, ranked: int, currency: str) -> Place:
    own = {name: row.get(name) for name in ("rank", "loss_per_year", "loss_ratio", "reason")}
    given = {"ranking": ranking, "result_id": result_id, "ranked": ranked, "currency": currency}
    return Place.model_validate(own | given)


def _explained(said: str, place: Place, row: Row, meanings: Mapping[str, str]) -> Explained:
    effects = [
        Effect(ranking=place.ranking, cause=cause, effect=row[f"{cause}_effect"], meaning=text)
        for cause, text in meanings.items()
    ]
    noun = "asset" if place.ranking == "condition" else "tower" if "tower_id" in row else "line"
    sentences = f"{said} {_because(place, effects, noun)}".rstrip()
    return Explained(sentences, place, effects, f"Times the average {noun}'s loss")


def _because(place: Place, effects: list[Effect], noun: str) -> str:
    if place.ranked == 1 or not place.loss_per_year:
        return ""
    if place.loss_ratio is None:
        return "This result was stored without reasons. Run its study again to get them."
    share = significant(place.loss_ratio, 2)
    size = f"under {_LEAST_SHOWN:g}" if place.loss_ratio < _LEAST_SHOWN else share
    if noun == "tower" and place.rank > TOWERS_WITH_EFFECTS:
        return f"Its loss is {size} times the average tower's: {place.reason}."
    if not effects:
        return "Its own wind and strength account for next to none of that."
    up = sorted((e for e in effects if e.effect >= _NOTABLE), key=lambda each: -each.effect)
    down = sorted((e for e in effects if e.effect <= 1 / _NOTABLE), key=lambda each: each.effect)
    sides = [
        f"{verb} by {_in_turn([f'{each.cause} ({times(each.effect)})' for each in side])}"
        for verb, side in [("raised", up), ("lowered", down)][:: -1 if place.loss_ratio < 1 else 1]
        if side
    ]
    causes = f": {'; '.join(sides)}" * bool(sides)
    return f"Its loss is {size} times the average {noun}'s{causes}."


def _in_turn(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
