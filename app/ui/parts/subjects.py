"""What an id stands for: a piece of equipment, a line, or a tower as LINE/TOWER."""

from dataclasses import dataclass

from gridward.app.export.names import title
from gridward.app.ui import reading
from gridward.app.ui.parts.codes import in_words
from gridward.app.ui.parts.tables import as_text
from gridward.schema.sql import Row

_FACTS = (
    *("name", "substation_id", "role", "condition", "voltage_kv", "length_km", "towers"),
    *("station_id", "people_served", "manufacturer", "commissioned", "retired"),
)
_TOWER = """SELECT towers.* REPLACE (coalesce(found.role, towers.role) AS role), lines.caveat
    FROM towers LEFT JOIN tower_findings AS found USING (line_id, tower_id)
    LEFT JOIN lines USING (line_id) WHERE line_id || '/' || tower_id = ?"""
_SUBSTATION_NAME = "SELECT name FROM substations WHERE substation_id = ? AND name <> substation_id"
_LINE = """SELECT *, line_id IN (SELECT line_id FROM lines) AS is_recorded,
        (SELECT list(tower_id) FROM towers WHERE line_id = $1) AS tower_ids
    FROM line_inventory WHERE line_id = $1"""


@dataclass(frozen=True, kw_only=True)
class Subject:
    asset_id: str
    asset_class: str
    row: Row
    logged_as: list[str]
    """The ids whose outages are its own."""
    registered_as: str | None
    """Its id in `register`, which lists a shared tower under one of its lines."""
    line_id: str | None = None
    tower_id: str | None = None
    has_towers: bool = False
    """Whether it is, or is part of, a line that storms can be run over."""
    is_recorded: bool = True
    """False for a line that is known only from its towers."""

    @property
    def substation_id(self) -> str | None:
        return self.row.get("substation_id")

    @property
    def caveats(self) -> list[str]:
        return [self.row["caveat"]] if self.row.get("caveat") else []

    @property
    def title(self) -> str:
        if self.tower_id:
            return f"Tower {self.tower_id} of line {self.line_id}"
        return f"{'Line' if self.line_id else in_words([self.asset_class])[0]} {self.asset_id}"

    @property
    def description(self) -> str:
        known = [name for name in _FACTS if self.row.get(name) is not None]
        facts = {name: as_text(name, self.row[name]) for name in known}
        for called in reading.column(_SUBSTATION_NAME, self.substation_id):
            facts["substation_id"] = f"{called} ({self.substation_id})"
        return " · ".join(f"{title(name)}: {text}" for name, text in facts.items())


def subject_named(name: str) -> Subject | None:
    asset = next(iter(reading.rows("FROM assets WHERE asset_id = ?", name)), {})
    own_class = asset["asset_class"] if asset and not asset["derived"] else None
    for line in reading.rows(_LINE, name):
        return Subject(
            asset_id=name,
            asset_class=own_class or "line",
            row=line,
            logged_as=[name, *(f"{name}/{tower_id}" for tower_id in line["tower_ids"] or [])],
            registered_as=name,
            line_id=name,
            has_towers=line["towers"] > 0,
            is_recorded=line["is_recorded"],
        )
    for tower in reading.rows(_TOWER, name) if "/" in name else []:
        return _tower(name, tower, own_class or "tower")
    if not asset:
        return None
    return Subject(
        asset_id=name,
        asset_class=asset["asset_class"],
        row=asset,
        logged_as=[name],
        registered_as=name,
    )


def _tower(name: str, tower: Row, asset_class: str) -> Subject:
    names, registered = [name], [name]
    if structure := tower["structure_id"]:
        query = "SELECT line_id || '/' || tower_id FROM towers WHERE structure_id = ?"
        names = reading.column(query, structure)
        query = "SELECT asset_id FROM register WHERE asset_id IN (SELECT unnest(?)) ORDER BY 1"
        registered = reading.column(query, names)
    return Subject(
        asset_id=name,
        asset_class=asset_class,
        row=tower,
        logged_as=names,
        registered_as=name if name in registered else next(iter(registered), None),
        line_id=tower["line_id"],
        tower_id=tower["tower_id"],
        has_towers=tower["retired"] is None,
    )
