"""The parts of the assets in service on a date: their ages, lives and rates."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from gridward.app.inputs.health.records import FAMILIES, NO_SUCH_PART, WHOLE, Condition
from gridward.engine.arrays import Bools, Floats, Ints, Times
from gridward.engine.health import Lookups, Parts, location_factor, years_between
from gridward.etl.formats.towers.presuming import USUAL_SPAN_M

PLACES = 3
"""The most parts that an asset has."""
PAINT = 1
"""Its place among a tower's parts."""
TRANSFORMER, BREAKER, TOWER, LINE, CABLE, OTHER = range(len(FAMILIES))

_OLD_DESIGN_UNTIL = np.datetime64("1980-01-01", "us")
_NEVER = np.datetime64("NaT", "us")


@dataclass(frozen=True, kw_only=True, eq=False)
class PartsOnDate:
    """A row for each asset in service, and a column for each part."""

    rows: Ints
    """In `Condition.assets`."""
    parts: Parts
    models: np.ndarray
    installed: Times
    """When the part was commissioned or last replaced. Earlier records are of another."""
    refurbished: Times
    is_age_known: Bools
    location_factor: Floats
    duty_factor: Floats
    new_life_years: Floats
    painted_life_years: Floats
    """NaN for all but a tower's paint."""


def dates_of(frame: pd.DataFrame, column: str) -> Times:
    return frame[column].to_numpy("datetime64[us]")


def records_until(date: np.datetime64) -> np.datetime64:
    """A date without a time takes in the whole of its day."""
    is_day = date == date.astype("datetime64[D]")
    return date + np.timedelta64(1, "D") - np.timedelta64(1, "us") if is_day else date


def parts_on(condition: Condition, date: np.datetime64) -> PartsOnDate:
    every = condition.assets
    is_out = (dates_of(every, "commissioned") > date) | (dates_of(every, "retired") <= date)
    rows = np.flatnonzero(~is_out)
    assets, lookups = every.iloc[rows], condition.tables.lookups
    family = assets["family"].to_numpy(np.int64)

    replaced, refurbished, is_painted = _last_works(condition, records_until(date))
    replaced, refurbished, is_painted = replaced[rows], refurbished[rows], is_painted[rows]
    installed = np.fmax(dates_of(assets, "commissioned")[:, None], replaced)
    is_painted &= installed == replaced
    is_undated = np.isnat(installed)
    built = np.where(is_undated, dates_of(assets, "usual_commissioned")[:, None], installed)

    table = condition.tables.models
    names = pd.Index(table["model"].unique())
    new_model = names.get_indexer(pd.Index(assets["model"]))
    is_old = (built[:, 0] < _OLD_DESIGN_UNTIL) & ~assets["is_model_named"].to_numpy(bool)
    is_old &= new_model == names.get_loc("transformer")
    model = np.where(is_old, names.get_indexer(pd.Index(["transformer_before_1980"])), new_model)

    def figure(column: str, absent: float, of: Ints = model) -> Floats:
        by_model = np.full((len(names), PLACES), float(absent))
        by_model[names.get_indexer(pd.Index(table["model"])), table["place"]] = table[column]
        return by_model[of]

    location, duty = _location(assets, family, lookups), _duty(assets, family, lookups)
    wear = location[:, None] * duty
    normal_life, painted_life = figure("normal_life_years", 1), figure("painted_life_years", np.nan)
    life = np.where(is_painted, painted_life, normal_life) / wear
    age = np.where(np.isnat(built), normal_life[:, :1] / 2, years_between(built, date).clip(min=0))
    size = _sizes(assets, family)
    counts = ("most_observed", "most_measured", "most_combined")
    return PartsOnDate(
        rows=rows,
        parts=Parts(
            age_years=age,
            life_years=life,
            highest_score=figure("highest_score", 0),
            most_factors=np.stack([figure(name, 1).astype(np.int8) for name in counts], axis=-1),
            k_per_year=figure("k_percent", 0) / 100 * size,
            # A failure ends the life of one km or one tower's fittings, not of the whole line.
            final_share=figure("final_percent", 0) / 100 / np.maximum(size, 1),
            fails_apart=family == LINE,
        ),
        models=names.to_numpy(object)[model],
        installed=installed,
        refurbished=refurbished,
        is_age_known=~is_undated[:, 0],
        location_factor=location,
        duty_factor=duty,
        new_life_years=figure("normal_life_years", 1, new_model) / wear,
        painted_life_years=painted_life / wear,
    )


def _last_works(condition: Condition, date: np.datetime64) -> tuple[Times, Times, Bools]:
    """When each part of every asset was last replaced and refurbished, and whether it is paint."""
    works, count = condition.works, len(condition.assets)
    works = works[(dates_of(works, "date") <= date) & (works["place"] != NO_SUCH_PART)]
    # The last column takes the work on the whole asset.
    latest = np.full((2, count, PLACES + 1), _NEVER)
    where = tuple(works[name].to_numpy(np.int64) for name in ("is_refurbishment", "asset", "place"))
    np.maximum.at(latest.view(np.int64), where, dates_of(works, "date").view(np.int64))
    replaced, refurbished = np.fmax(latest[:, :, :PLACES], latest[:, :, [WHOLE]])

    is_tower = condition.assets["family"].to_numpy() == TOWER
    painted = latest[0, :, PAINT]
    # New steelwork comes galvanised.
    replaced[is_tower, PAINT] = np.fmax(replaced[:, 0], replaced[:, PAINT])[is_tower]
    is_painted = np.zeros((count, PLACES), dtype=bool)
    is_painted[:, PAINT] = is_tower & (painted == replaced[:, PAINT]) & (painted != replaced[:, 0])
    return replaced, refurbished, is_painted


def _location(assets: pd.DataFrame, family: Ints, lookups: Lookups) -> Floats:
    """A buried cable has none."""
    factor = np.ones(len(assets))
    columns = ("coast_distance_km", "altitude_m", "corrosion_category")
    site = {name: assets[name].to_numpy(float) for name in columns}
    is_indoor = assets["is_indoor"].to_numpy(bool)
    for each in (TRANSFORMER, BREAKER, TOWER, LINE, OTHER):
        own = family == each
        factor[own] = location_factor(
            lookups,
            FAMILIES[BREAKER if each == OTHER else each],
            **{name: values[own] for name, values in site.items()},
            is_indoor=is_indoor[own],
        )
    return factor


def _duty(assets: pd.DataFrame, family: Ints, lookups: Lookups) -> Floats:
    factor = np.ones((len(assets), PLACES))
    for each, place, lookup, column in (
        (TRANSFORMER, 0, "transformer_utilisation", "utilisation_percent"),
        (TRANSFORMER, 1, "taps_per_day", "taps_per_day"),
        (CABLE, 0, "cable_utilisation", "utilisation_percent"),
    ):
        own = family == each
        factor[own, place] = lookups(lookup, assets[column].to_numpy(float)[own], unknown=1)
    is_busy = (family == BREAKER) & assets["frequent_operation"].to_numpy(bool)
    factor[is_busy, 0] = lookups.constant("frequent_operation")
    return factor


def _sizes(assets: pd.DataFrame, family: Ints) -> Floats:
    """The km of conductor or cable, and the towers that carry fittings. Either gives the other."""
    span_km = USUAL_SPAN_M / 1000
    km, towers = assets["length_km"].to_numpy(float), assets["towers"].to_numpy(float)
    km = np.where(np.isnan(km), np.nan_to_num(towers * span_km, nan=1), km)
    size = np.ones((len(assets), PLACES))
    size[:, 0] = np.where((family == LINE) | (family == CABLE), km, 1)
    size[:, 1] = np.where(family == LINE, np.where(np.isnan(towers), km / span_km, towers), 1)
    return size
