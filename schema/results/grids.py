"""What the stored grids hold."""

from gridward.schema.results.base import Record, Report


class GridSummary(Record):
    headline = ("grid_id", "buses", "branches", "units", "load_mw", "capacity_mw", "links", "file")

    grid_id: str
    name: str | None
    buses: int
    branches: int
    units: int
    load_mw: float
    capacity_mw: float
    """Of the units in service."""
    links: int
    """Branches that are linked to a line of the register."""
    profile_steps: int
    file: str
    """Where its latest version came from."""


class GridList(Report):
    main_table = "grids"
    is_list = True

    grids: list[GridSummary]


class GridRegion(Record):
    region: str
    buses: int
    load_mw: float
    capacity_mw: float
    """Of the units in service."""


class BranchLink(Record):
    branch_id: str
    from_bus: str | None
    to_bus: str | None
    line_id: str
    fault: str | None
    """Why the link is not used, or is in doubt."""


class GridDescription(Report):
    main_table = "regions"

    grid_id: str
    name: str | None
    buses: int
    branches: int
    branches_in_service: int
    units: int
    units_in_service: int
    load_mw: float
    capacity_mw: float
    """Of the units in service."""
    islands: int
    """Parts that no branch in service joins."""
    branches_with_rating: int
    branches_with_length: int
    branches_with_rate: int
    """Those that have both a failure rate and a repair time of their own."""
    units_with_rate: int
    profile_hours: float
    """The length of its profile, or 0."""
    publisher: str | None
    simplifications: list[str]
    """How the stored grid differs from its files."""
    regions: list[GridRegion]
    links: list[BranchLink]

    def remarks(self) -> dict[str, list[str]]:
        return {"Simplified on import": self.simplifications}


class GridExport(Report):
    grid_id: str
    files: list[str]
