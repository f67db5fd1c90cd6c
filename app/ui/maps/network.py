"""Where the workspace's towers and substations stand."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from gridward.app.ui import reading

_TOWERS = """SELECT line_id, tower_id, line_id || '/' || tower_id AS id, towers.structure_id,
        latitude, longitude, found.role, found.span_m, coalesce(is_presumed, false) AS is_presumed
    FROM towers JOIN tower_findings AS found USING (line_id, tower_id)
    ORDER BY line_id, position, tower_id"""
_LINES = """SELECT line_id, name, voltage_kv, caveat FROM lines
    SEMI JOIN tower_findings USING (line_id) ORDER BY line_id"""
_SUBSTATIONS = """SELECT substation_id, name, latitude, longitude, caveat FROM substations
    ORDER BY substation_id"""
_USUAL_SPAN_M = 350


@dataclass(frozen=True, kw_only=True)
class Network:
    """All visitors share it, so do not change its tables."""

    towers: pd.DataFrame
    """Those in service that have coordinates, in their order along each line."""
    lines: pd.DataFrame
    """What the register says of them, by id."""
    substations: pd.DataFrame
    unplaced: dict[str, int]
    """How many towers and substations have no coordinates."""

    @property
    def is_empty(self) -> bool:
        return self.towers.empty and self.substations.empty

    def has(self, name: str) -> bool:
        """Whether a line, tower or substation is on the map."""
        named = self.towers.line_id, self.towers.id, self.substations.substation_id
        return any(each.eq(name).any() for each in named)

    @property
    def span_m(self) -> float:
        spans = self.towers.span_m[self.towers.span_m > 0]
        return float(spans.median()) if len(spans) else _USUAL_SPAN_M

    @property
    def caveats(self) -> list[str]:
        """They own up to synthetic data, and carry the credit that OpenStreetMap asks for."""
        lines = self.lines.caveat[self.lines.index.isin(self.towers.line_id.unique())]
        return sorted({*lines.dropna(), *self.substations.caveat.dropna()})


def network() -> Network:
    return _network(reading.revision())


@st.cache_resource(max_entries=2, show_spinner=False)
def _network(revision: str) -> Network:
    towers, lines, substations = (
        reading.later(query)().to_pandas() for query in (_TOWERS, _LINES, _SUBSTATIONS)
    )
    placed_towers, placed_substations = placed(towers), placed(substations)
    return Network(
        towers=placed_towers,
        lines=lines.set_index("line_id"),
        substations=placed_substations,
        unplaced={
            "tower": len(towers) - len(placed_towers),
            "substation": len(substations) - len(placed_substations),
        },
    )


def placed(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.dropna(subset=["latitude", "longitude"]).reset_index(drop=True)
