"""The maps of the pages that show one result or one subject."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from gridward.app.charts.style import BLUE, INK
from gridward.app.services.standing import Run, standing
from gridward.app.ui import reading, stored
from gridward.app.ui.maps import backdrop, layers, shadings
from gridward.app.ui.maps.features import Shading
from gridward.app.ui.maps.layers import rgb
from gridward.app.ui.maps.legend import Key
from gridward.app.ui.maps.network import network, placed
from gridward.app.ui.maps.show import Extras, show_map
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.findings import show_labels
from gridward.app.ui.parts.subjects import Subject
from gridward.app.ui.parts.text import heading
from gridward.schema.results.base import Result
from gridward.schema.results.calibration import FleetHindcast
from gridward.schema.results.capital import CapitalPlan
from gridward.schema.results.fleet import FleetRisk
from gridward.schema.results.fleet_storm import FleetStorm
from gridward.schema.results.plan import Plan

_STATION = "#009E73"
_MOST_STATIONS, _MOST_NAMED = 300, 25
_EXTENTS = ("Where it struck", "The whole fleet")
_LIKELY_SHARE = 0.1
_NEIGHBOURS = 6
_SUBJECT_PX = (900, 340)
_AROUND_DEG = 0.08


def show_fleet_map(result: FleetRisk | FleetStorm) -> None:
    towers, every_column = partial(_rows, result, "towers"), stored.table_later(result, "towers")
    shades: dict[str, Callable[[], Shading]]
    if isinstance(result, FleetRisk):
        lines = [vars(line) for line in result.lines]
        shades = {
            "Loss by line": lambda: shadings.line_losses(lines, result.currency),
            "Loss by tower": lambda: shadings.tower_losses(
                towers(*shadings.TOWER_LOSSES), result.currency
            ),
            "Falls a year": lambda: shadings.tower_falls(towers(*shadings.TOWER_FALLS)),
        }
    else:
        shades = {
            "Chance of falling": lambda: shadings.tower_chances(
                towers(*shadings.TOWERS_IN_A_STORM)
            ),
            "Peak wind": lambda: shadings.tower_winds(towers(*shadings.TOWERS_IN_A_STORM)),
        }
    heading("Map")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width="content"):  # lets the switch wrap on a phone
            colouring = fields.tabs("Colour by", "colour", list(shades))
        with st.container(width=300):
            names = sorted(line.line_id for line in result.lines)
            only = fields.optional_choice("Go to a line", "focus", names, otherwise="All lines")
    show_map(
        shades[colouring],
        _identity(result, colouring),
        around=_towers_of([only] if only else names),
        extras=_stations({line.station_id for line in result.lines}),
        data=lambda: every_column().to_pandas(),
    )


def show_hindcast_map(result: FleetHindcast) -> None:
    heading("Map", "The predicted chances, and a ring on each tower that fell.")
    is_whole = fields.tabs("Show", "extent", _EXTENTS) == _EXTENTS[1]
    towers = _rows(result, "towers")
    rows = placed(towers)
    fallen = rows[rows.has_fallen]
    struck = rows[rows.has_fallen | (rows.probability >= _LIKELY_SHARE * rows.probability.max())]
    look = layers.dots(radius_px=6, fill=rgb(BLUE), edge=rgb(BLUE), edge_px=1.5)
    rings = layers.points("fallen", fallen[["latitude", "longitude"]], filled=False, **look)
    show_map(
        lambda: shadings.tower_chances(towers),
        _identity(result),
        around=None if is_whole else struck,
        extras=Extras(over=[rings], keys=[Key("Fell", BLUE, "ring")] * bool(len(fallen))),
        data=towers.copy,
    )


def show_plan_map(plan: Plan) -> None:
    names = [line.line_id for line in plan.lines]
    if plan.work and len(around := _towers_of(names)):
        heading("Where the work is")
        towers = _rows(plan, "towers")
        if len(treated := placed(towers)[["latitude", "longitude"]]):
            around = pd.concat([treated - _AROUND_DEG / 2, treated + _AROUND_DEG / 2])
        show_map(
            lambda: shadings.treatments(towers, names),
            _identity(plan),
            around=around,
        )


def show_capital_map(plan: CapitalPlan) -> None:
    def shade() -> Shading:
        work = _rows(plan, "work", *shadings.WORK)
        candidates = _rows(plan, "candidates", "asset_id")
        return replace(shadings.planned_years(work, candidates, plan.currency), pins=())

    if plan.work and not network().is_empty:
        heading("Where and when")
        show_map(shade, _identity(plan))


def show_mast_map(sites: pd.DataFrame, colours: Mapping[str, str]) -> None:
    """`colours` are by `standing`, the worst first."""
    if (sites := placed(sites)).empty:
        st.caption("There is no map, because no mast has coordinates.")
        return
    level = pd.Index(list(colours)).get_indexer(pd.Index(sites.standing))
    design = sites.design_wind_ms.map("Design wind {:.1f} m/s. ".format, na_action="ignore")
    rows = sites[["latitude", "longitude"]].assign(
        level=level,
        label=sites.caption if sites.caption.ne("").sum() <= _MOST_NAMED else "",
        name="Mast " + sites.mast_id,
        figure=sites.wind_50_year_ms.map("50-year wind {:.1f} m/s".format),
        note=design.astype("string").fillna("") + sites.caveat.astype("string").fillna(""),
    )
    fill = layers.by_level(rgb(INK), *map(rgb, colours.values()))
    look = layers.dots(radius_px=6, fill=fill, edge=rgb("#FFFFFF"))
    look |= layers.words(INK, beside_px=10) | {"point_type": "circle+text"}
    masts = layers.points("masts", rows.sort_values("level", ascending=False), **look)
    keys = [Key(name, colours[name], "dot") for name in colours if sites.standing.eq(name).any()]
    extras = Extras(over=[masts], keys=keys)
    show_map(around=sites, extras=extras, has_network=False, data=sites.copy)


def show_subject_map(subject: Subject, runs: Sequence[Run]) -> None:
    """It and its surroundings, by the risk of each tower, or for equipment by health."""
    if subject.line_id:
        own = _towers_of([subject.line_id])
        at = own.index[own.tower_id == subject.tower_id]
        if subject.tower_id and at.empty:
            return
        around = own.loc[at[0] - _NEIGHBOURS : at[0] + _NEIGHBOURS] if len(at) else own
        own = own.loc[at] if len(at) else own
    else:
        stations = network().substations
        own = stations[stations.substation_id == subject.substation_id][["latitude", "longitude"]]
        around = pd.concat([own - _AROUND_DEG, own + _AROUND_DEG])
    if own.empty:
        return
    halo = backdrop.halo(own)
    text = (
        "Its substation"
        if not subject.line_id
        else f"This {'tower' if subject.tower_id else 'line'}"
    )
    extras = Extras(under=[halo], keys=[Key(text, layers.HALO, "area")])
    shown = partial(show_map, around=around, extras=extras, size_px=_SUBJECT_PX)
    shading: Callable[[pd.DataFrame, str], Shading]
    if subject.line_id:
        run = standing(runs, "fleet_risk", line=subject.line_id)
        colouring, shading = "Loss by tower", shadings.tower_losses
        table = ["towers", *shadings.TOWER_LOSSES]
    else:
        run = standing(runs, "health")
        colouring, shading = "Health, with no pins", shadings.health
        table = ["assets", *shadings.HEALTH]
    if not run:
        shown()
        return

    def shade() -> Shading:
        rows = stored.ranking(run.result_id, *table).to_pandas()
        return replace(shading(rows, stored.brief(run)["currency"]), pins=())

    shown(shade, (colouring, run.result_id), label=partial(show_labels, run))


def _rows(result: Result, name: str, *columns: str) -> pd.DataFrame:
    rows: pd.DataFrame = stored.table(result, name, *columns).to_pandas()
    return rows


def _identity(result: Result, colouring: str = "") -> tuple[str, object]:
    return colouring, result.provenance.result_id if result.provenance else result.verdict


def _towers_of(line_ids: Sequence[str]) -> pd.DataFrame:
    towers = network().towers
    return towers[towers.line_id.isin(line_ids)]


def _stations(used: set[str | None]) -> Extras:
    rows = placed(reading.table("SELECT station_id, latitude, longitude FROM stations").to_pandas())
    rows = rows[rows.station_id.isin(used)]
    if not 0 < len(rows) <= _MOST_STATIONS:  # a wind grid has one in each cell
        return Extras()
    rows = rows.assign(name="Weather station " + rows.station_id, figure="", note="")
    look = layers.dots(radius_px=5, fill=rgb(_STATION), edge=rgb(INK))
    return Extras(
        over=[layers.points("stations", rows, **look)],
        keys=[Key("Weather station", _STATION, "dot")],
    )
