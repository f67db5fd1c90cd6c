"""Stored cyclone tracks as the engine's: one storm with its members, or a whole archive."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.engine.errors import InputError
from gridward.engine.hazard.tracks import CycloneSettings, Track
from gridward.engine.limits import LONGEST_GAP_HOURS
from gridward.schema.sql import Connection, Row, fetch_rows

_MEASURES = ("latitude", "longitude", "wind_speed_ms", "pressure_hpa", "radius_km")


@dataclass(frozen=True, kw_only=True)
class StormTracks:
    """One storm: a track for each member, with 1-minute winds. Some may not `has_wind`."""

    storm_id: str
    name: str | None
    agency: str | None
    archive: str | None
    nature: str
    averaging_minutes: float
    """Of the winds as given."""
    members: tuple[str, ...]
    tracks: tuple[Track, ...]
    weights: Floats
    warnings: tuple[Diagnostic, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Archive:
    """The tracks that give a wind, each with its storm's id, and the years that they stand for."""

    archive: str
    nature: str
    """historical or synthetic."""
    agencies: tuple[str, ...]
    first_year: int
    last_year: int
    years: int
    """From the first storm with winds to the last. A synthetic archive adds up its files."""
    storm_ids: tuple[str, ...]
    tracks: tuple[Track, ...]
    warnings: tuple[Diagnostic, ...] = ()


def read_storm_tracks(inputs: Inputs, storm_id: str, settings: CycloneSettings) -> StormTracks:
    """Of a storm that is stored."""
    inputs.use("tracks", storm_id)
    rows = "FROM tracks WHERE storm_id = ?"
    (about,) = fetch_rows(
        inputs.connection,
        f"""SELECT max(name) AS name, max(agency) AS agency, max(archive) AS archive,
            max(nature) AS nature, coalesce(mode(averaging_minutes), 1) AS averaging_minutes
        {rows}""",
        [storm_id],
    )
    pieces = _pieces(inputs.connection, rows, [storm_id], settings)
    members = {
        member: max((track for *_, track in own), key=_strength)
        for member, own in groupby(pieces, key=lambda piece: piece[1])
    }
    if not any(track.has_wind for track in members.values()):
        raise InputError(f'The track of "{storm_id}" has fewer than two fixes that give a wind.')
    gap = Diagnostic(
        "gap_in_track",
        f"The track has more than {LONGEST_GAP_HOURS} hours between two fixes. Only its strongest "
        "unbroken part is used.",
    )
    return StormTracks(
        storm_id=storm_id,
        **about,
        members=tuple(members),
        tracks=tuple(members.values()),
        weights=np.full(len(members), 1 / len(members)),
        warnings=(gap,) * (len(pieces) > len(members)),
    )


def archives(connection: Connection) -> list[Row]:
    """Those that can be a climate, each with its `archive`, `nature` and number of `storms`."""
    return fetch_rows(
        connection,
        """SELECT archive, max(nature) AS nature, count(DISTINCT storm_id) AS storms FROM tracks
        WHERE nature <> 'forecast' AND archive IS NOT NULL GROUP BY archive ORDER BY archive""",
    )


def read_archive(inputs: Inputs, archive: str, settings: CycloneSettings) -> Archive:
    """A storm that was loaded under two names counts once, as it was last loaded."""
    inputs.use("tracks")
    connection = inputs.connection
    storms = fetch_rows(
        connection,
        """SELECT storm_id, max(nature) AS nature, max(agency) AS agency, max(file) AS file,
            coalesce(min(year), year(min(time))) AS year, count(DISTINCT member) AS members
        FROM tracks WHERE archive = ? AND nature <> 'forecast' GROUP BY storm_id
        QUALIFY row_number() OVER (PARTITION BY coalesce(max(agency_storm_id), storm_id)
            ORDER BY max(load_id) DESC, storm_id) = 1 ORDER BY storm_id""",
        [archive],
    )
    if not storms:
        known = [row["archive"] for row in archives(connection)]
        way_out = phrase("Load best tracks or synthetic ones with {command:import tracks}.")
        raise unknown("archive of tracks", archive, known, way_out)
    if len({storm["nature"] for storm in storms}) > 1 or any(s["members"] > 1 for s in storms):
        raise InputError(
            f'The archive "{archive}" mixes historical and synthetic storms, or has ensembles.',
            fix="Import them under different names, with {values=archive=NAME}.",
        )
    rows = "FROM tracks WHERE storm_id IN (SELECT unnest(?))"
    pieces = _pieces(connection, rows, [[storm["storm_id"] for storm in storms]], settings)
    pieces = [piece for piece in pieces if piece[2].has_wind]
    windless = {storm["storm_id"] for storm in storms} - {piece[0] for piece in pieces}
    spans: dict[str, list[int]] = {}
    # Archives reach back further than their winds, and such years must not pass for calm ones.
    for storm in [storm for storm in storms if storm["storm_id"] not in windless] or storms:
        file = storm["file"] if storm["nature"] == "synthetic" else ""
        spans.setdefault(file, []).append(storm["year"])
    left_out = Diagnostic(
        "tracks_without_wind",
        f"Storms of {archive} with fewer than two winds are left out: {len(windless):,} of "
        f"{len(storms):,}. Years between the first storm with winds and the last all count.",
    )
    return Archive(
        archive=archive,
        nature=storms[0]["nature"],
        agencies=tuple(sorted({storm["agency"] for storm in storms} - {None})),
        first_year=min(map(min, spans.values())),
        last_year=max(map(max, spans.values())),
        years=sum(max(years) - min(years) + 1 for years in spans.values()),
        storm_ids=tuple(piece[0] for piece in pieces),
        tracks=tuple(piece[2] for piece in pieces),
        warnings=(left_out,) * bool(windless),
    )


def _strength(track: Track) -> tuple[bool, float]:
    return track.has_wind, float(np.nan_to_num(track.wind_ms).max())


def _pieces(
    connection: Connection, rows: str, values: Sequence[object], settings: CycloneSettings
) -> list[tuple[str, str, Track]]:
    """Each storm, member and unbroken part of its track."""
    table = connection.execute(
        f"""SELECT storm_id, member, time, {", ".join(_MEASURES)},
            coalesce(averaging_minutes, 1) AS minutes,
            coalesce(time - lag(time) OVER (PARTITION BY storm_id, member ORDER BY time)
                > INTERVAL {LONGEST_GAP_HOURS} HOURS, true) AS is_first
        {rows} ORDER BY storm_id, member, time""",
        values,
    ).to_arrow_table()
    times, minutes = table["time"].to_numpy(), table["minutes"].to_numpy()
    north, east, given_ms, pressure_hpa, radius_km = (table[n].to_numpy() for n in _MEASURES)
    wind_ms = given_ms.copy()
    for each in np.unique(minutes[~np.isnan(given_ms)]):
        wind_ms[minutes == each] *= settings.to_one_minute(float(each))
    starts = np.flatnonzero(table["is_first"].to_numpy())
    tracks = [
        Track(
            times=times[start:end],
            latitude=north[start:end],
            longitude=east[start:end],
            wind_ms=wind_ms[start:end],
            pressure_hpa=pressure_hpa[start:end],
            radius_km=radius_km[start:end],
        )
        for start, end in pairwise([*starts, len(table)])
    ]
    storms, members = (table[name].take(starts).to_pylist() for name in ("storm_id", "member"))
    return list(zip(storms, members, tracks, strict=True))
