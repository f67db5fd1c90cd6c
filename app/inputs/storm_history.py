"""The storms that the towers have met: those with a record of damage, and the complete years'."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from gridward.app.core.options.storms import FootprintOptions
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.inputs.cyclones import cyclone_settings, wind_model
from gridward.app.inputs.damage import Damage, read_damage
from gridward.app.inputs.footprints import read_footprint
from gridward.app.inputs.recorded_storms import worst_storms
from gridward.app.inputs.tracks import read_archive
from gridward.app.inputs.wind_sources import tracks_by
from gridward.engine.errors import InputError
from gridward.engine.hazard.cyclone import Cyclone
from gridward.engine.hazard.footprint import Footprint
from gridward.engine.wording import listed
from gridward.schema.sql import fetch_column, fetch_rows
from gridward.schema.views.special_inputs import YEAR_OF_STORMS

_DATED_STORMS = """SELECT storm_id FROM imported_storms JOIN (
        SELECT storm_id, 'wind-grids' AS kind, first_time AS start_time FROM wind_grids
        UNION ALL SELECT storm_id, 'winds', min(time) FROM winds GROUP BY storm_id
    ) USING (storm_id, kind)
    WHERE members = 1 AND NOT is_set_aside AND start_time BETWEEN ? AND ?
    ORDER BY kind, load_id DESC, storm_id"""


class CompleteYears(NamedTuple):
    """In which a storm without a record of damage felled nothing."""

    start: datetime
    end: datetime
    archive: str | None
    """Of tracks. None leaves the choice to the record, and then to the basis."""
    recorded_storms: int
    """How many of the worst in the stored weather count."""


@dataclass(frozen=True, kw_only=True, eq=False)
class PastStorm:
    storm_id: str
    footprint: Footprint
    source: str
    damage: Damage | None = None
    remarks: Remarks = field(default_factory=Remarks)


def read_past_storm(
    inputs: Inputs, storm: str, options: FootprintOptions, damage: Damage | None = None
) -> PastStorm:
    """It leaves the study's `wind_sources` as they are."""
    own = Inputs(inputs.connection, used=inputs.used)
    footprint, remarks = read_footprint(own, storm, options)
    (source,) = own.wind_sources
    return PastStorm(
        storm_id=storm, footprint=footprint, source=source, damage=damage, remarks=remarks
    )


def read_history(
    inputs: Inputs, options: FootprintOptions, complete: CompleteYears | None
) -> list[PastStorm]:
    """Of a storm that several sources give, the one to take comes first."""
    record = read_damage(inputs)
    storms = [_with_damage(inputs, name, options, damage) for name, damage in record.items()]
    if complete:
        for view in ("tracks", "listed_winds", "wind_grids"):
            for year in range(complete.start.year, complete.end.year + 1):
                inputs.use(view, f"{YEAR_OF_STORMS}{year}")
        storms += _cyclones(inputs, options, complete, record)
        inputs.use("weather")
        period = complete.start, complete.end
        names = fetch_column(inputs.connection, _DATED_STORMS, list(period))
        worst = worst_storms(inputs.connection, complete.recorded_storms, options, within=period)
        names += [row["storm_id"] for row in worst]
        storms += [read_past_storm(inputs, name, options) for name in names if name not in record]
    return storms


def _with_damage(inputs: Inputs, name: str, options: FootprintOptions, damage: Damage) -> PastStorm:
    """Left out, such a storm could pass for one that felled nothing."""
    try:
        storm = read_past_storm(inputs, name, options, damage)
    except InputError as error:
        raise InputError("The record of damage cannot be used. " + error.diagnostic) from None
    if len(storm.footprint.members) > 1:
        raise InputError(
            f"Storm {name} has a record of damage, but is an ensemble of what might have blown.",
            fix="Take the record back with {command:undo}, and import it under the name of the "
            "storm as it was.",
        )
    return storm


def _cyclones(
    inputs: Inputs, options: FootprintOptions, complete: CompleteYears, record: Mapping[str, Damage]
) -> Iterator[PastStorm]:
    if (name := complete.archive or _usual_archive(inputs, record)) is None:
        return
    settings = cyclone_settings(options)
    # The years' subjects stand for it, or every new forecast would make the calibration stale.
    archive = read_archive(Inputs(inputs.connection), name, settings)
    if archive.nature != "historical":
        raise InputError(f"The tracks of {name} are synthetic, so no tower has met them.")
    query = "SELECT storm_id, coalesce(agency, archive) FROM cyclones"
    agency = dict(inputs.connection.execute(query).fetchall())
    for storm_id, track in zip(archive.storm_ids, archive.tracks, strict=True):
        start: datetime = track.times[0].astype("datetime64[s]").item()
        if storm_id not in record and complete.start <= start <= complete.end:
            yield PastStorm(
                storm_id=storm_id,
                footprint=Cyclone(track, settings),
                source=tracks_by(agency[storm_id]),
                remarks=Remarks(assumptions=[wind_model(settings)]),
            )


def _usual_archive(inputs: Inputs, record: Mapping[str, Damage]) -> str | None:
    """Only one is taken, or each storm would count by the agency that gave it the most wind."""
    rows = fetch_rows(
        inputs.connection,
        """SELECT archive, bool_or(list_contains(?::VARCHAR[], storm_id)) AS has_damage
        FROM cyclones WHERE nature = 'historical' AND archive IS NOT NULL
        GROUP BY archive ORDER BY archive""",
        [list(record)],
    )
    names: list[str] = [row["archive"] for row in rows if row["has_damage"]]
    if len(names := names or [row["archive"] for row in rows]) <= 1:
        return next(iter(names), None)
    if (of_basis := inputs.follow(["cyclone_archive"])["cyclone_archive"]) in names:
        return str(of_basis)
    raise InputError(
        f"There are {len(names)} archives of past tracks: {listed(names)}. A calibration takes the "
        "storms of its complete years from one.",
        fix="Name it with {archive}.",
        code="several_archives",
    )
