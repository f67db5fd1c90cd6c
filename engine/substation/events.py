"""The contingencies that cut a load point off: minimal cut sets, and faults that trip more."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations, product
from types import MappingProxyType

from gridward.engine.substation.components import CommonMode
from gridward.engine.substation.network import Network, group_of, members
from gridward.engine.substation.overlap import (
    AdverseWeather,
    Outage,
    during_maintenance,
    failures,
    together,
)

EVENT_CATEGORIES: Mapping[str, str] = MappingProxyType(
    {
        "A": "One failure",
        "B": "Two failures overlap",
        "C": "A failure during maintenance",
        "D": "A fault trips healthy equipment",
        "E": "A fault with a stuck breaker",
        "F": "A fault trips healthy equipment during a repair",
        "G": "A fault trips healthy equipment during maintenance",
        "T": "Three failures overlap",
        "M": "A common-mode event",
    }
)


@dataclass(frozen=True, kw_only=True)
class Event:
    category: str
    """A key of `EVENT_CATEGORIES`."""
    components: tuple[str, ...]
    description: str
    per_year: float
    duration_hours: float
    load_lost_mw: float | None
    ended_by_switching: bool = False
    """Whether closing a normally open path ends it before the repair would."""

    @property
    def hours_per_year(self) -> float:
        return self.per_year * self.duration_hours

    @property
    def energy_mwh_per_year(self) -> float | None:
        return None if self.load_lost_mw is None else self.hours_per_year * self.load_lost_mw


@dataclass(frozen=True, kw_only=True)
class ContingencyModel:
    """A network with the options that apply to it."""

    network: Network
    common_modes: Sequence[CommonMode]
    highest_order: int
    temporary: bool
    weather: AdverseWeather | None

    def failures(self, index: int, *, active: bool = False) -> list[Outage]:
        return failures(self.network.parts[index], temporary=self.temporary, active=active)

    def ever_out(self) -> int:
        return group_of(
            index
            for index, part in enumerate(self.network.parts)
            if self.failures(index) or part.figures.maintenance_per_year
        )

    def ways_out(self, group: int) -> Iterator[tuple[str, str, float, float]]:
        """Each way for all these to be out: category, description, rate a year and hours."""
        parts = self.network.parts
        indices = sorted(members(group), key=lambda index: parts[index].id)
        for outages in product(*map(self.failures, indices)):
            names = " and ".join(outage.label for outage in outages)
            description = f"{names} {'fails' if len(indices) == 1 else 'fail together'}"
            yield "ABT"[len(indices) - 1], description, *together(outages, self.weather)
        if len(indices) == 2:
            for failed, maintained in permutations(indices):
                for outage in self.failures(failed):
                    description = f"{outage.label} fails while {parts[maintained].id} is maintained"
                    yield "C", description, *during_maintenance(outage, parts[maintained])


class Interruptions:
    """Finds one load point's events."""

    def __init__(self, model: ContingencyModel, load: int) -> None:
        self._model, self._network, self._load = model, model.network, load
        self._ever_out = model.ever_out()
        self._cuts = self._minimal_cuts(switched=False)
        # A cut that switching gets round still lasts in full if the way round is out as well.
        self._lasting_cuts = self._minimal_cuts(switched=True)
        self._singles = sum(cut for cut in self._cuts if cut.bit_count() == 1)

    def _minimal_cuts(self, *, switched: bool) -> set[int]:
        return self._network.minimal_cuts(
            self._load, among=self._ever_out, order=self._model.highest_order, switched=switched
        )

    def unmaintainable(self) -> int:
        """The components that cannot be taken out of service without cutting supply."""
        return sum(cut for cut in self._lasting_cuts if cut.bit_count() == 1)

    def events(self) -> Iterator[Event]:
        for cut in self._cuts | self._lasting_cuts:
            for category, description, rate, hours in self._model.ways_out(cut):
                yield self._switchable(category, cut, description, rate, hours)
        for failed in members(self._ever_out & ~self._singles):
            for fault in self._model.failures(failed, active=True):
                yield from self._trips(failed, fault)
        for mode in self._model.common_modes:
            yield from self._common_mode(mode)

    def _trips(self, failed: int, fault: Outage) -> Iterator[Event]:
        network, parts = self._network, self._network.parts
        zone, own = network.zone(failed), 1 << failed
        cause = f"a fault on {fault.label} trips supply"
        path = network.path(self._load, zone)
        if not path:
            yield self._event("D", own, cause, fault.per_year, fault.hours)
            return
        for breaker in members(zone & network.breakers & ~own):
            if not network.path(self._load, network.zone(failed, stuck=1 << breaker)):
                rate = fault.per_year * parts[breaker].figures.stuck_probability
                description = f"{cause} as {parts[breaker].id} sticks"
                yield self._event("E", own | 1 << breaker, description, rate, fault.hours)
        for other in members(path & self._ever_out & ~self._singles):
            out = 1 << other
            dead = network.zone(failed, isolated=out) | out
            if own | out not in self._cuts and not network.path(self._load, dead):
                for category, state, rate, hours in self._while_out(fault, other):
                    yield self._event(category, own | out, f"{cause} while {state}", rate, hours)

    def _common_mode(self, mode: CommonMode) -> Iterator[Event]:
        network = self._network
        out = group_of(network.index[id_] for id_ in mode.components)
        outage = Outage(label=mode.id, per_year=mode.events_per_year, hours=mode.duration_hours)
        cause = f"{mode.id} takes out {' and '.join(network.ids(out))}"
        path = network.path(self._load, out)
        if not path:
            yield self._switchable("M", out, cause, outage.per_year, outage.hours)
        for other in members(path & self._ever_out & ~self._singles):
            both = out | 1 << other
            if not network.path(self._load, both):
                for _, state, rate, hours in self._while_out(outage, other):
                    yield self._switchable("M", both, f"{cause} while {state}", rate, hours)

    def _while_out(self, outage: Outage, other: int) -> Iterator[tuple[str, str, float, float]]:
        part = self._network.parts[other]
        for repair in self._model.failures(other):
            yield "F", f"{repair.label} is out", *together([outage, repair], self._model.weather)
        yield "G", f"{part.id} is maintained", *during_maintenance(outage, part)

    def _switchable(self, category: str, out: int, text: str, rate: float, hours: float) -> Event:
        restoration = self._network.restoration_hours(self._load, out)
        return self._event(category, out, text, rate, min(hours, restoration), restoration < hours)

    def _event(
        self, category: str, out: int, text: str, rate: float, hours: float, switched: bool = False
    ) -> Event:
        return Event(
            category=category,
            components=self._network.ids(out),
            description=text,
            per_year=rate,
            duration_hours=hours,
            load_lost_mw=self._network.parts[self._load].load_mw,
            ended_by_switching=switched,
        )
