"""A substation's record, load and layout."""

from datetime import datetime

from gridward.schema.results.base import Record, Result


class SubstationRow(Record):
    substation_id: str
    """The substation."""
    outages: int
    """Outages of its assets that began in the window."""
    years: float
    """The window's length, cut to the time in which it had assets in service."""
    rate_per_year: float | None
    """Outages a year."""
    rate_low: float | None
    """Lower end of its interval."""
    rate_high: float | None
    """Upper end of its interval."""
    mean_outage_hours: float | None
    """Their mean length."""
    outage_hours_per_year: float
    """Hours out a year."""
    mean_load_lost_mw: float | None
    """The mean load lost; null if a month's energy is missing."""
    energy_not_served_mwh_per_year: float | None
    """ENS, as if every outage lost the whole load; null if a month's energy is missing."""


class MatchingOutage(Record):
    asset_id: str
    """The asset."""
    kind: str
    """forced or planned."""
    start_time: datetime
    """When it went out (UTC)."""
    end_time: datetime | None
    """When it was restored (UTC); null while it is open."""
    cause: str | None
    """What caused it."""


class SubstationIndices(Result):
    """Indices from the outage record, as if all of a substation's assets were in series."""

    study = "substation_indices"
    identity = ("selection", "mode", "window_start", "window_end")
    main_table = "substations"

    selection: str
    """The substation, or "all"."""
    mode: str
    """sum counts each outage in full; union first merges those that overlap."""
    window_start: datetime
    """The window's first instant (UTC)."""
    window_end: datetime
    """The instant after its last (UTC)."""
    confidence: float
    """The level of the intervals."""
    substations: list[SubstationRow]
    """Each substation's indices, the most hours out first."""
    outages: list[MatchingOutage]
    """The outages behind them, when one substation is chosen."""


class _OfSubstation(Record):
    substation_id: str
    """The substation."""


class EnergyYear(_OfSubstation):
    year: int
    """The year."""
    months: int
    """How many of its months are recorded. The figures cover those."""
    estimated_months: int
    """How many of them were scaled from another month."""
    energy_mwh: float
    """Their energy."""
    peak_mw: float | None
    """Their highest load."""
    peak_at: str | None
    """Its month, day and time, as far as they are known."""
    peak_month_energy_mwh: float | None
    """That month's energy."""
    load_factor: float | None
    """Energy over peak times hours."""


class EnergyMonth(_OfSubstation):
    month: int
    """The calendar month."""
    years: int
    """The years that have it."""
    mean_energy_mwh: float
    """Its mean energy."""
    peak_mw: float | None
    """Its highest load in any year."""
    peak_at: str | None
    """That peak's year, day and time, as far as they are known."""


class SubstationEnergy(Result):
    """Energy and peaks, by year and by calendar month."""

    study = "substation_energy"
    identity = ("selection",)
    main_table = "years"

    selection: str
    """The substation, or "all"."""
    years: list[EnergyYear]
    """Each year's energy, peak and load factor."""
    months: list[EnergyMonth]
    """Each calendar month across the years."""


class LoadIndices(Record):
    interruptions_per_year: float
    """Total losses of supply a year."""
    mean_outage_hours: float | None
    """Their mean length."""
    outage_hours_per_year: float
    """Hours without supply a year."""
    energy_not_served_mwh_per_year: float | None
    """EENS by total loss; null if a load's size is not given."""
    planned_outage_hours_per_year: float
    """Maintenance that cannot be done with the load supplied. It is in none of the indices."""


class _AtLoadPoint(Record):
    load_point: str
    """The load."""


class LoadPoint(LoadIndices, _AtLoadPoint):
    partial_loss_mwh_per_year: float | None
    """Energy lost for want of capacity; null unless a load curve was given."""


class LayoutEvent(_AtLoadPoint):
    headline = (
        "load_point",
        "category",
        "description",
        "per_year",
        "duration_hours",
        "hours_per_year",
    )

    category: str
    """The kind of event."""
    is_partial: bool
    """True if it loses only part of the load."""
    components: list[str]
    """The components involved."""
    description: str
    """What happens."""
    per_year: float
    """How often."""
    duration_hours: float
    """For how long."""
    hours_per_year: float
    """Their product."""
    energy_mwh_per_year: float | None
    """The energy that it loses."""


class Symbol(Record):
    layout_id: str
    """The layout or scheme."""
    component_id: str
    """The component."""
    kind: str
    """Its kind."""
    x: float
    """Its place in the drawing."""
    y: float
    """The same, upwards."""
    x_end: float
    """A bus is a bar from x to here."""
    normally_open: bool
    """True if it is closed only to restore supply."""


class WirePoint(Record):
    layout_id: str
    """The layout or scheme."""
    wire: int
    """Numbers the wires of the drawing."""
    step: int
    """Numbers the points along the wire."""
    x: float
    """The point's place."""
    y: float
    """The same, upwards."""
    is_tap: bool
    """True where the wire joins a bus. A crossing without a tap is no connection."""


class SubstationLayout(Result):
    """The reliability to expect at each load point of a layout."""

    study = "substation_layout"
    identity = ("layout_id",)
    main_table = "load_points"
    long_tables = ("symbols", "wires")

    layout_id: str
    """An imported layout, or a bus scheme."""
    energy_not_served_mwh_per_year: float | None
    """EENS over all load points, partial loss included."""
    load_points: list[LoadPoint]
    """Each load point's indices."""
    events: list[LayoutEvent]
    """The events behind them, the most hours a year first."""
    symbols: list[Symbol]
    """The single-line diagram's components."""
    wires: list[WirePoint]
    """The single-line diagram's wires."""


class _OfScheme(Record):
    scheme: str
    """The bus scheme."""
    breakers: int
    """How many it needs."""


class Scheme(LoadIndices, _OfScheme):
    """Rates and hours are the mean over the load points; energy is their sum."""


class SubstationSchemes(Result):
    """The usual bus schemes, built round the same circuits and compared."""

    study = "substation_schemes"
    identity = ("best", "sources", "loads")
    main_table = "schemes"
    long_tables = ("symbols", "wires")

    best: str
    """The scheme with the fewest hours without supply."""
    sources: int
    """Incoming lines."""
    loads: int
    """Load points."""
    schemes: list[Scheme]
    """Each scheme, best first: means over its load points, and their total energy."""
    symbols: list[Symbol]
    """The single-line diagrams' components."""
    wires: list[WirePoint]
    """The single-line diagrams' wires."""
