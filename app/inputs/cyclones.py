"""Stored tracks as a storm's footprint, or as a climate of cyclones."""

from dataclasses import fields

from gridward.app.core.options.cyclones import CycloneOptions
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.inputs.tracks import read_storm_tracks
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.hazard.cyclone import Cyclone
from gridward.engine.hazard.tracks import CycloneSettings


def cyclone_settings(options: CycloneOptions) -> CycloneSettings:
    given, names = vars(options), (field.name for field in fields(CycloneSettings))
    return CycloneSettings(
        **{name: given[f"cyclone_{name}"] for name in names if f"cyclone_{name}" in given}
    )


def wind_model(settings: CycloneSettings) -> Diagnostic:
    text = (
        f"A cyclone's wind follows Holland's profile every {settings.step_minutes:g} minutes, with "
        f"these stand-ins: {settings.motion_share:g} of the storm's motion, an inflow of "
        f"{settings.inflow_deg:g}°, {settings.ambient_pressure_hpa:g} hPa far from the eye, "
        f"{settings.surface_factor:g} from gradient to surface wind, "
        f"{settings.three_minute_factor:g} and {settings.ten_minute_factor:g} from a 1-minute mean "
        f"to one of 3 and 10 minutes, and {settings.land_factor:g} from sea to open land. Inland, "
        "where a best track is already a land wind, that understates."
    )
    return Diagnostic("cyclone_wind_model", text, label="stand_in")


def read_cyclone(inputs: Inputs, storm: str, options: CycloneOptions) -> tuple[Cyclone, Remarks]:
    settings = cyclone_settings(options)
    stored = read_storm_tracks(inputs, storm, settings)
    remarks = Remarks(warnings=list(stored.warnings), assumptions=[wind_model(settings)])
    kept = [number for number, track in enumerate(stored.tracks) if track.has_wind]
    if windless := len(stored.tracks) - len(kept):
        remarks.warn(
            "members_without_wind",
            f"Members with fewer than two winds are left out: {windless} of {len(stored.tracks)}. "
            "If the storm dies out in them, the others overstate its chances.",
        )
    cyclone = Cyclone(
        {stored.members[number]: stored.tracks[number] for number in kept},
        settings,
        weights=stored.weights[kept].tolist(),
        averaging_minutes=stored.averaging_minutes,
    )
    return cyclone, remarks
