"""The parts of a layout, each as one row of a table."""

from dataclasses import dataclass

COMPONENT_KINDS = (
    "source",
    "load",
    "junction",
    "bus",
    "line",
    "cable",
    "transformer",
    "breaker",
    "disconnector",
    "other",
)
"""Only a breaker stops a fault. Sources and loads never fail."""


@dataclass(frozen=True, kw_only=True)
class Figures:
    """How a component fails and is maintained. By default it does neither."""

    failures_per_year: float = 0.0
    """Permanent failures, active and passive together."""
    active_failures_per_year: float | None = None
    """Those that trip protection; all of them unless given."""
    repair_hours: float = 0.0
    switching_hours: float | None = None
    """To isolate it after a fault or, if it is normally open, to close it."""
    maintenance_per_year: float = 0.0
    maintenance_hours: float = 0.0
    stuck_probability: float = 0.0
    """A breaker's chance of not opening when it should."""
    temporary_failures_per_year: float = 0.0
    """Further faults, which trip protection but need no repair."""
    temporary_hours: float = 0.0
    adverse_weather_share: float | None = None
    """The share of its failures that come in adverse weather; unless given, it is sheltered."""

    @property
    def active_per_year(self) -> float:
        given = self.active_failures_per_year
        return self.failures_per_year if given is None else given


@dataclass(frozen=True, kw_only=True)
class Component:
    id: str
    kind: str
    connects_to: tuple[str, ...] = ()
    """Naming a connection at one of its ends is enough."""
    figures: Figures = Figures()
    normally_open: bool = False
    interlock: str | None = None
    """Of the normally open components that share this name, only one may be closed at a time."""
    capacity_mw: float | None = None
    load_mw: float | None = None
    """A load's mean demand."""
    x: float | None = None
    y: float | None = None
    """The place in a drawing, with y upwards and neighbours about 1 apart."""


@dataclass(frozen=True, kw_only=True)
class CommonMode:
    """One outside cause that takes out several components at once."""

    id: str
    components: tuple[str, ...]
    events_per_year: float
    duration_hours: float
