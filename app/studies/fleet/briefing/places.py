"""What a briefing's map shows, kept with its figures so that it outlasts the forecast."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from gridward.app.charts.map import View, thinned, unwrapped, view_of
from gridward.app.studies.storm_map import HEIGHT, backdrop
from gridward.engine.hazard.footprint import Footprint
from gridward.schema.results.briefing import BriefedLine, BriefingPlace
from gridward.schema.results.fleet_storm import FleetStorm

_MOST_TOWERS = 1500
_DECIMALS = 5


def places_of(
    storm: Footprint, found: FleetStorm, lines: Sequence[BriefedLine]
) -> list[BriefingPlace]:
    """Empty if no tower has coordinates."""
    towers = pd.DataFrame(
        [(each.line_id, each.latitude, each.longitude) for each in found.towers],
        columns=["line_id", "latitude", "longitude"],
    ).dropna()
    if towers.empty:
        return []
    towers = unwrapped(towers.astype({"latitude": float, "longitude": float}))
    towers["priority"] = towers.line_id.map({line.line_id: -line.rank for line in lines})
    view = view_of(towers, HEIGHT)
    behind = backdrop(storm, view, found.wind_multiplier)

    def rows(feature: str, frame: pd.DataFrame, name: str) -> list[BriefingPlace]:
        own = frame[["latitude", "longitude", name]].round(_DECIMALS).assign(feature=feature)
        records = own.astype(object).where(own.notna(), None).to_dict("records")
        return list(map(BriefingPlace.model_validate, records))

    return [
        *rows("wind", behind.winds(None).rename(columns={"mean_ms": "peak_ms"}), "peak_ms"),
        *rows("tower", thinned(towers, "priority", _MOST_TOWERS), "line_id"),
        *(
            place
            for _, track in behind.tracks.groupby("member")
            for place in rows("track", _passing(track, view), "member")
        ),
    ]


def _passing(track: pd.DataFrame, view: View) -> pd.DataFrame:
    """From the first leg that may cross the view to the last."""
    crosses = np.ones(len(track) - 1, bool)
    for name, low, high in (("latitude", *view[:2]), ("longitude", *view[2:])):
        ends = np.sort([track[name].to_numpy()[:-1], track[name].to_numpy()[1:]], axis=0)
        crosses &= (ends[0] <= high) & (ends[1] >= low)
    legs = np.flatnonzero(crosses)
    return track.iloc[legs[0] : legs[-1] + 2] if len(legs) else track.iloc[:0]
