"""A storm's wind as bands over the land, with its tracks."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gridward.app.charts import scales
from gridward.app.charts.scales import RAMP, UNKNOWN, Scale
from gridward.app.charts.style import INK, frame
from gridward.app.export.numbers import percent
from gridward.app.studies.fleet.briefing import charts
from gridward.app.studies.storm_map import StormMap
from gridward.app.ui.maps import backdrop, layers, shadings, texts, tiles
from gridward.app.ui.maps.features import Shading
from gridward.app.ui.maps.layers import rgb
from gridward.app.ui.maps.legend import Key
from gridward.app.ui.maps.show import Extras, show_map
from gridward.schema.results.briefing import StormBriefing

_CALM = "#FFFFFF"
_VIOLETS = (_CALM, "#E6E0F2", "#CBC0E6", "#A898D4", "#7F6BBB")  # unlike the lines, and the sea
_DOTS_FROM_ZOOM = 7.5
_FRAME = "The wind is drawn within the frame."


def show_wind_map(
    storm: StormMap, hour: int | None, measure: str, title: str, notes: list[str]
) -> None:
    winds = storm.winds(hour)
    rows = winds.assign(value=winds[measure])
    cells, towers = rows[rows.tower_id.isna()], rows[rows.tower_id.notna()]
    scale = scales.of_winds(storm.top_ms)
    if measure == "spread_ms":
        scale = scales.between([2, 5, 10, 20], str)
    scale = replace(scale, colours=[_CALM, *RAMP[1:]])
    dots = pd.DataFrame(
        {
            "id": shadings.tower_ids(towers),
            "name": "Tower "
            + towers.tower_id.astype("string")
            + " of line "
            + towers.line_id.astype("string"),
            "figure": towers.value.map("{:.1f} m/s".format, na_action="ignore"),
            "note": "",
            "level": scale.levels(towers.value),
        }
    ).fillna({"figure": "The storm gives no wind here"})
    fill = layers.colours_of(scale, layers.UNSTUDIED)
    look = layers.dots(radius_px=3, fill=fill, edge=rgb(INK, 0.6), edge_px=0.4)
    eye = layers.dots(radius_px=7, fill=rgb(INK), edge=rgb(_CALM), edge_px=2)
    under, over, keys = _weather(cells, scale, storm.tracks)
    dots = dots.join(towers[["latitude", "longitude"]])
    all_dots = tiles.of_points(texts.points(dots), dots, _DOTS_FROM_ZOOM)
    over += [
        layers.points("unknown winds", dots[dots.level == UNKNOWN], **look),
        *layers.tiled("winds", tiles.Tiles(all_dots, _DOTS_FROM_ZOOM), pickable=True, **look),
        layers.points("eyes", storm.centres(hour), **eye),
    ]
    keys += [Key("No wind known", layers.UNSTUDIED, "dot")] * bool(towers.value.isna().any())
    extras = Extras(under=under, over=over, title=title, keys=keys, notes=[*notes, _FRAME])
    show_map(around=cells, extras=extras, data=winds.copy)


def show_briefing_map(briefing: StormBriefing) -> None:
    def shade() -> Shading:
        scale = scales.between(charts.CHANCE_LIMITS, percent)
        chances = pd.Series(charts.chances(briefing), dtype=float)
        lines = shadings.marks(chances.index.to_series(), chances, scale, percent)
        return Shading(title=charts.chance_title(briefing), scale=scale, lines=lines)

    places = frame(briefing.places)
    cells, tracks = (places[places.feature == each] for each in ("wind", "track"))
    cells = cells.assign(value=cells.peak_ms.astype(float))
    scale = replace(scales.of_winds(np.nan_to_num(cells.value).max()), colours=_VIOLETS)
    under, over, keys = _weather(cells, scale, tracks)
    extras = Extras(under=under, over=over, title="Peak wind (m/s)", keys=keys, notes=[_FRAME])
    show_map(
        shade,
        briefing.provenance and briefing.provenance.result_id,
        around=cells,
        extras=extras,
        data=places.copy,
    )


def _weather(
    cells: pd.DataFrame, scale: Scale, tracks: pd.DataFrame
) -> tuple[list[layers.Layer], list[layers.Layer], list[Key]]:
    keys = [Key(*pair, "area") for pair in zip(scale.labels, scale.colours, strict=True)][::-1]
    if tracks.empty:
        return backdrop.wind(cells, scale), [], keys
    courses = [own for _, own in tracks.groupby("member")]
    return (
        backdrop.wind(cells, scale),
        [backdrop.tracks(courses)],
        [*keys, Key("Track of the eye", INK)],
    )
