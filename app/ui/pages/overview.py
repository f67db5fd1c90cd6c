"""What is most at risk, and what comes first?

It computes nothing.
"""

import math
from collections.abc import Callable, Set
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

from gridward.app.export.names import described
from gridward.app.services.standing import Run, standing
from gridward.app.ui import navigation, reading, stored
from gridward.app.ui.maps import shadings
from gridward.app.ui.maps.features import Shading
from gridward.app.ui.maps.network import network
from gridward.app.ui.maps.show import ask_for_coordinates, show_map
from gridward.app.ui.pages import overview_panels, welcome
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.capital_plans import adopted_run
from gridward.app.ui.parts.guidance import show_next_step
from gridward.app.ui.parts.text import heading, show_warnings
from gridward.app.ui.workspace import current
from gridward.schema.results.upkeep import WorkspaceStatus

_PANELS_ACROSS = 3
_MAP_PX = (740, 600)
_STYLE = """<style>
ol.worst { list-style: none; counter-reset: worst; margin: 0; padding: 0; font-size: 0.95rem; }
ol.worst li { display: grid; grid-template-columns: auto 1fr auto; margin: 0; padding: 0.4rem 0;
  border-top: 1px solid #DDE3E9; counter-increment: worst; line-height: 1.35; }
ol.worst li::before { content: ""; grid-row: span 2; }
ol.pinned li::before { content: counter(worst); width: 1.3rem; height: 1.3rem; border-radius: 50%;
  margin-right: 0.6rem; background: #1F2933; color: white; font: 700 0.85rem/1.3rem "Source Sans";
  text-align: center; }
ol.pinned li.absent::before { background: #DDE3E9; color: #1F2933; }
ol.worst a { color: #0072B2; font-weight: 600; text-decoration: none; overflow-wrap: anywhere; }
ol.worst b { font-weight: 600; padding-left: 0.6rem; white-space: nowrap; }
ol.worst small { grid-column: 2 / 4; color: #59636E; font-size: 0.87rem; }
</style>"""


class Panel(NamedTuple):
    title: str
    show: Callable[[list[Run], Set[str], bool], None]
    run: Run | None = None
    colouring: str = ""
    """What the map's switch calls it."""
    shade: Callable[[Run], Shading] | None = None


def show() -> None:
    imported = reading.column(
        "SELECT DISTINCT kind FROM loads WHERE status = 'loaded' AND origin <> 'built-in'"
    )
    if not imported:
        welcome.show()
        return
    st.html(_STYLE)
    status = _status(reading.revision(), current().publisher.is_busy)
    show_warnings([each for each in status.warnings if not _can_wait(each)])
    held = {holding.kind for holding in status.holdings if holding.rows}
    runs = stored.runs()
    panels = _panels(runs, held)
    if network().is_empty:
        show_next_step()
        ask_for_coordinates()
    else:
        panels.remove(_show_map_and_its_panel(panels, runs, held))
    panels.sort(key=lambda panel: panel.run is None)
    rows = np.array_split(range(len(panels)), math.ceil(len(panels) / _PANELS_ACROSS))
    places = [place for row in rows for place in st.columns(len(row))]
    for place, panel in zip(places, panels, strict=True):
        with place.container(border=True, height="stretch"):
            heading(panel.title)
            panel.show(runs, held, False)
    show_warnings(list(filter(_can_wait, status.warnings)))
    navigation.link("basis", f"Basis · {described(current()._basis()) or 'the defaults'}")
    stale = f"{status.stale_results:,} of {status.results:,} results are stale"
    with st.expander(f"How fresh the data are: {stale}"):
        overview_panels.show_data(status, imported)
    if runs:
        with st.expander(
            "Latest verdicts of every study, trials included", "verdicts" in st.query_params
        ):
            overview_panels.show_verdicts(runs)


@st.cache_data(max_entries=4, ttl=60, show_spinner=False)
def _status(revision: str, is_publishing: bool) -> WorkspaceStatus:
    return current().status()


def _can_wait(warning: str) -> bool:
    """These stand under the map. A failed refresh stands above it."""
    return getattr(warning, "code", None) in (
        "results_stale",
        "results_stay_stale",
        "rows_in_quarantine",
    )


def _panels(runs: list[Run], held: Set[str]) -> list[Panel]:
    risk, plan, health = (standing(runs, study) for study in ("fleet_risk", "plan", "health"))
    storm, capital = overview_panels.latest_storm(runs), adopted_run()
    panels = [
        Panel("Most at risk", overview_panels.show_risk, risk, "Storm risk", _by_risk),
        Panel("What to do first", overview_panels.show_work, plan, "Strengthening", _by_work),
    ]
    if health or capital or held & {"assets", "inspections", "oil-tests"}:
        panels += [
            Panel("Asset health", overview_panels.show_health, health, "Health", _by_health),
            Panel("Capital plan", overview_panels.show_capital, capital, "Planned year", _by_year),
        ]
    if storm:
        panels.append(
            Panel("The storm last run", overview_panels.show_storm, storm, "Wind", _by_wind)
        )
    return [
        *panels,
        Panel("What fails most often", overview_panels.show_failures, standing(runs, "rates")),
    ]


def _show_map_and_its_panel(panels: list[Panel], runs: list[Run], held: Set[str]) -> Panel:
    offered = {panel.colouring: panel for panel in panels if panel.run and panel.shade}
    left, right = st.columns([2, 1], gap="medium")
    with left.container():  # in the column itself, the switch would not wrap on a phone
        chosen = next(iter(offered.values()), panels[0])
        if len(offered) > 1:
            chosen = offered[fields.tabs("Colour by", "colour", list(offered))]
        if chosen.run and chosen.shade:
            identity = chosen.colouring, chosen.run.result_id
            show_map(partial(chosen.shade, chosen.run), identity, size_px=_MAP_PX)
        else:
            show_map(size_px=_MAP_PX)
    with right:
        heading(chosen.title)
        chosen.show(runs, held, True)
        show_next_step()
    return chosen


def _ranking(run: Run, name: str, *columns: str) -> pd.DataFrame:
    rows: pd.DataFrame = stored.ranking(run.result_id, name, *columns).to_pandas()
    return rows


def _by_risk(run: Run) -> Shading:
    found = stored.brief(run)
    return shadings.line_losses(found["lines"], found["currency"])


def _by_work(run: Run) -> Shading:
    found = stored.brief(run)
    towers = pd.DataFrame(found["towers"] or None, columns=["line_id", "tower_id", "treatment"])
    first = [
        f"{work['line_id']}/{work['tower_ids'][0]}" for work in found["work"] if work["tower_ids"]
    ]
    shading = shadings.treatments(towers, [line["line_id"] for line in found["lines"]])
    return replace(shading, pins=first[: shadings.PINNED])


def _by_health(run: Run) -> Shading:
    return shadings.health(_ranking(run, "assets", *shadings.HEALTH), stored.brief(run)["currency"])


def _by_year(run: Run) -> Shading:
    work = _ranking(run, "work", *shadings.WORK)
    candidates = _ranking(run, "candidates", "asset_id")
    return shadings.planned_years(work, candidates, stored.brief(run)["currency"])


def _by_wind(run: Run) -> Shading:
    likeliest = [line["line_id"] for line in stored.brief(run)["lines"] if line["probability"]]
    shading = shadings.tower_winds(_ranking(run, "towers", *shadings.TOWERS_IN_A_STORM))
    return replace(shading, pins=likeliest[: shadings.PINNED])
