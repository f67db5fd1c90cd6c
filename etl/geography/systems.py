"""From a stated coordinate system to latitude and longitude on WGS 84."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.engine.errors import InputError
from gridward.etl.reading.findings import Findings, quoted

WGS84 = "EPSG:4326"
_NAMES_OF_WGS84 = r"(?i)(urn:ogc:def:crs:)?(ogc:[\d.]*:?crs84|epsg:+4326)|wgs ?84"
_AREA_MARGIN_DEG = 3
_WAY_OUT = "Name it with {crs}, as in {crs=EPSG:32634}."


@dataclass(frozen=True, kw_only=True)
class System:
    source: str
    """The file whose coordinates these are."""
    stated: str | None
    """What the file itself says."""
    given: str | None
    """`--crs`."""
    says_degrees: bool = False
    """Whether the headers do, as latitude does and y does not."""

    def places(self, xy: Floats, findings: Findings) -> Floats:
        """Rows of latitude and longitude from rows of east and north. NaN where there is none."""
        if self.stated and self.given:
            findings.warnings.append(
                phrase("{crs} is not used: $source states its own system.", source=self.source)
            )
        name = self.stated or self.given
        if name is None or re.fullmatch(_NAMES_OF_WGS84, name.strip()):
            self._refuse_unless_degrees(xy, name)
            if name is None:
                findings.notes.append(
                    Diagnostic(
                        "degrees_assumed",
                        f"{self.source} states no coordinate system, so its degrees are taken as "
                        "WGS 84.",
                        fix="{crs} changes that.",
                    )
                )
            places = xy[:, ::-1].copy()
        else:
            places = self._transformed(xy, name, findings)
        places[~((abs(places[:, 0]) <= 90) & (abs(places[:, 1]) <= 360))] = np.nan
        places[:, 1] -= 360 * np.trunc(places[:, 1] / np.nextafter(180, 181)).clip(-1, 1)
        return places

    def _refuse_unless_degrees(self, xy: Floats, name: str | None) -> None:
        known = xy[np.isfinite(xy).all(axis=1)]
        beyond = known[(abs(known) > (360, 90)).any(axis=1)]
        # Among degrees a stray number is one bad row. Where nothing says degrees, it is a sign.
        if len(beyond) <= (len(known) / 2 if name or self.says_degrees else 0):
            return
        start = f"{self.source}: x = {beyond[0, 0]:.10g}, y = {beyond[0, 1]:.10g} are not degrees"
        if (abs(beyond) <= (90, 180)).all():
            raise InputError(
                f"{start} east and north. If x is the latitude, exchange the two.",
                fix="If they are of another system, name it with {crs}.",
            )
        if name is None:
            raise InputError(f"{start}, and no coordinate system is stated.", fix=_WAY_OUT)
        if self.stated:
            raise InputError(f"{start}, though the file says so. Correct the system it states.")
        raise InputError(start + phrase(", though {crs} says so. Give the projected system."))

    def _transformed(self, xy: Floats, name: str, findings: Findings) -> Floats:
        import pyproj

        pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
        try:
            system = pyproj.CRS.from_user_input(name)
            is_map = system.is_projected or system.is_geographic
            transformer = pyproj.Transformer.from_crs(system, WGS84, always_xy=True)
        except (pyproj.exceptions.ProjError, ValueError):
            is_map = False
        if not is_map:
            origin = self.source if self.stated else phrase("{crs}")
            remove = " Remove it from the file." if self.stated else ""
            raise InputError(
                origin + f": {quoted(name)} is no known system of map coordinates.{remove}",
                fix=_WAY_OUT,
            )
        if system.is_geographic:
            self._refuse_unless_degrees(xy, name)
        east, north = transformer.transform(xy[:, 0].tolist(), xy[:, 1].tolist())
        places = np.column_stack([north, east])
        findings.notes.append(f"{self.source}: coordinates converted from {system.name}.")
        if "ballpark" in transformer.description.lower():
            findings.warnings.append(
                f"No shift from the datum of {system.name} to WGS 84 is known, so all towers may "
                "be some hundred metres off. Spans and bearings hardly change."
            )
        if (area := system.area_of_use) and (outside := _outside(places, area)):
            findings.warnings.append(
                f"Points far outside the area that {system.name} is meant for: {outside:,}. "
                "Check the system, and that x is east and y north."
            )
        return places


def _outside(places: Floats, area: Any) -> int:
    north, east = places[np.isfinite(places).all(axis=1)].T
    margin = _AREA_MARGIN_DEG
    width = area.east - area.west + 360 * (area.east < area.west)
    is_off = (east - area.west + margin) % 360 > width + 2 * margin
    return int((is_off | (north < area.south - margin) | (north > area.north + margin)).sum())
