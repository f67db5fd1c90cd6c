"""Whether a station is near enough to stand for a line."""

import numpy as np

from gridward.app.studies import Inputs
from gridward.engine.geodesy import distance_m
from gridward.schema.sql import fetch_rows

FAR_KM = 50.0


def warn_if_far(inputs: Inputs, line_id: str, station_id: str) -> None:
    """By the mean distance of its towers. Without coordinates there is nothing to say."""
    pairs = fetch_rows(
        inputs.connection,
        """SELECT [towers.latitude, towers.longitude] AS tower,
            [stations.latitude, stations.longitude] AS station
        FROM towers, stations WHERE line_id = ? AND station_id = ? AND retired IS NULL
            AND towers.latitude + stations.latitude + stations.longitude IS NOT NULL""",
        [line_id, station_id],
    )
    if not pairs:
        return
    towers = np.array([pair["tower"] for pair in pairs])
    if (km := distance_m(towers, np.array(pairs[0]["station"])).mean() / 1000) > FAR_KM:
        inputs.warnings.append(
            f"Station {station_id} is {km:,.0f} km from the towers of line {line_id}, so its wind "
            "may not be theirs. Import a nearer record."
        )
