"""What `gridward import` can load."""

from gridward.engine.errors import InputError
from gridward.etl.kinds import (
    condition,
    damage,
    grids,
    health,
    lines,
    masts,
    outages,
    prices,
    queries,
    register,
    substations,
    tracks,
    trials,
    weather,
    wind_grids,
    winds,
)
from gridward.etl.kinds.base import Kind

KINDS: dict[str, Kind] = {
    kind.name: kind
    for kind in (
        weather.STATIONS,
        weather.WEATHER,
        weather.ANNUAL_MAXIMA,
        weather.STORMS,
        lines.LINES,
        lines.TOWERS,
        lines.FRAGILITY,
        lines.CASCADES,
        lines.STRATEGIES,
        winds.WINDS,
        tracks.TRACKS,
        trials.TRIALS,
        masts.MAST_CURVES,
        masts.MASTS,
        register.CODES,
        register.ASSET_CLASSES,
        health.MODELS,
        health.GRADES,
        health.LOOKUPS,
        register.SUBSTATIONS,
        register.ASSETS,
        condition.INSPECTIONS,
        condition.OIL_TESTS,
        condition.WORKS,
        prices.ASSET_PRICES,
        outages.OUTAGES,
        outages.INTERRUPTIONS,
        outages.DISTURBANCES,
        outages.LIFETIMES,
        outages.PRIORS,
        substations.ENERGY,
        substations.LAYOUTS,
        queries.QUERIES,
        grids.GRID,
        grids.LINKS,
        grids.PROFILES,
        winds.GRID_WINDS,
        wind_grids.WIND_GRIDS,
        wind_grids.WIND_MAPS,
        damage.DAMAGE,
    )
}
"""Each comes after those that it refers to."""

STORED_KINDS = {kind.name: kind for kind in (grids.GRID, *grids.PARTS)} | KINDS
"""With those that a file only gives as part of another."""


def kind_named(name: str) -> Kind:
    if name not in KINDS:
        raise InputError(f'"{name}" is not a kind of file. Choose from {", ".join(KINDS)}.')
    return KINDS[name]
