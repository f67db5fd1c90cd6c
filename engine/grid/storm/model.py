"""What a storm simulation is given."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Literal, get_args

import numpy as np

from gridward.engine import limits
from gridward.engine.arrays import Floats, Ints
from gridward.engine.checks import (
    require_choice,
    require_not_negative,
    require_positive,
    require_weights,
    require_whole,
)
from gridward.engine.errors import InputError
from gridward.engine.grid.fragility import FailureChances
from gridward.engine.grid.network import Network
from gridward.engine.grid.trapezoid import require_recovery_target

RepairDistribution = Literal["exponential", "fixed"]
RepairOrder = Literal["failure", "quickest", "rating"]
RepairWind = Literal["failure", "peak"]
BothParts = Literal["longer", "sum"]
Interrupted = Literal["resumes", "restarts"]
ConnectedTo = Literal["branch", "main-island"]

CALM_HOURS = 96

_HOURLY_SAMPLES = 25
"""After a storm, curves are sampled every hour this often, and then in steps that grow by 4%."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Storm:
    chances: FailureChances
    wind_ms: Floats
    """By [hour, branch], like the chances. It sets how much a repair is slowed."""

    def __post_init__(self) -> None:
        parts = self.chances.conductor, self.chances.towers
        if not len(self.wind_ms) or any(part.shape != self.wind_ms.shape for part in parts):
            raise InputError("Give a storm's wind and chances for the same hours and branches.")
        if not all(((part >= 0) & (part <= 1)).all() for part in parts):
            raise InputError("Every chance of failure must lie from 0 to 1.")

    @property
    def members(self) -> Sequence["Storm"]:
        return (self,)

    @property
    def weights(self) -> Floats:
        return np.ones(1)


@dataclass(frozen=True, kw_only=True, eq=False)
class Ensemble:
    """Each trial meets one member, drawn by weight, so that its branches fail together."""

    members: Sequence[Storm]
    weights: Floats

    def __post_init__(self) -> None:
        if len({(each.wind_ms.shape, each.chances.shared_towers) for each in self.members}) != 1:
            raise InputError("Give an ensemble's members the same hours, branches and towers.")
        require_weights(self.weights, len(self.members))


@dataclass(frozen=True, kw_only=True, eq=False)
class Repairs:
    """A repair takes a base time, times a factor that is drawn for the wind that did the damage."""

    law: RepairDistribution = "exponential"
    """The distribution of repair times."""
    conductor_hours: float = 10.0
    tower_hours: float = 50.0
    tower_hours_are_whole: bool = False
    """Then neither the wind's factor nor a measured mean applies to towers."""
    measured_hours: Floats | None = None
    """By branch: a mean that takes the place of both, or NaN."""
    moderate_from_ms: float = 20.0
    severe_above_ms: float = 40.0
    moderate_factors: Sequence[float] = (2.0, 4.0)
    severe_factors: Sequence[float] = (5.0, 7.0)
    """Each pair bounds a uniform distribution. In less than moderate wind the factor is 1."""
    wind: RepairWind = "failure"
    """That of the hour of failure sets the factor, or the storm's highest on the branch."""
    both_parts: BothParts = "longer"
    """The base time of a branch whose conductors and towers fail in one hour."""
    order: RepairOrder = "failure"
    """Of one storm's repairs: the earliest failure, the quickest or the highest rating first."""
    interrupted: Interrupted = "resumes"
    """What work does after a further storm."""

    def __post_init__(self) -> None:
        require_choice("The distribution of repair times", self.law, get_args(RepairDistribution))
        require_choice("The wind that slows a repair", self.wind, get_args(RepairWind))
        require_choice("The repair of both parts", self.both_parts, get_args(BothParts))
        require_choice("The order of repairs", self.order, get_args(RepairOrder))
        require_choice("What interrupted work does", self.interrupted, get_args(Interrupted))
        require_positive("The mean repair time of conductors", self.conductor_hours)
        require_positive("The mean repair time of towers", self.tower_hours)
        require_not_negative("The wind from which damage is moderate", self.moderate_from_ms)
        if not self.severe_above_ms >= self.moderate_from_ms:
            raise InputError(
                f"Damage is severe above {self.severe_above_ms:g} m/s, but moderate only from "
                f"{self.moderate_from_ms:g}. Give the severe damage the higher wind."
            )
        for name, pair in (("moderate", self.moderate_factors), ("severe", self.severe_factors)):
            if len(pair) != 2 or not 0 < pair[0] <= pair[1] < np.inf:
                raise InputError(
                    f"Give two factors for {name} damage: the least, above 0, and then the most."
                )


@dataclass(frozen=True, kw_only=True, eq=False)
class Scenario:
    storms: Sequence[Storm | Ensemble]
    """One after another. A more robust grid is one with lower chances in the same wind."""
    repair_time_factor: float = 1.0
    crews: int | None = None
    """None for as many as there are repairs."""

    def __post_init__(self) -> None:
        if not self.storms:
            raise InputError("A scenario needs at least one storm.")
        require_positive("The factor on repair times", self.repair_time_factor)
        if self.crews is not None:
            require_whole("The number of crews", self.crews, least=1, most=limits.MOST_CREWS)


@dataclass(frozen=True, kw_only=True)
class Timeline:
    """Sample t is the state at the start of hour t."""

    lead_hours: int = 50
    """Before the first storm."""
    calm_hours: Sequence[int] = (CALM_HOURS,)
    """From each storm's end to the next one's start. The last serves for any further storms."""
    follow_up_hours: int = 8760
    """After the last storm. A trial that is not repaired by then is censored."""
    curve_step_hours: int | None = None
    """Between the samples at which percentiles are kept. By default, ever wider after a storm."""

    def __post_init__(self) -> None:
        require_whole(
            "The number of hours before the storm",
            self.lead_hours,
            least=0,
            most=limits.MOST_TIMELINE_HOURS,
        )
        if not self.calm_hours:
            raise InputError("Give at least one number of hours between storms.")
        for hours in self.calm_hours:
            require_whole(
                "The number of hours between storms",
                hours,
                least=0,
                most=limits.MOST_TIMELINE_HOURS,
            )
        require_whole(
            "The follow-up in hours", self.follow_up_hours, least=1, most=limits.MOST_TIMELINE_HOURS
        )
        if self.curve_step_hours is not None:
            require_whole("The curves' step in hours", self.curve_step_hours, least=1)


@dataclass(frozen=True, kw_only=True, eq=False)
class StormStudy:
    """Scenarios that face the same draws. Their storms must be equally many and equally long."""

    network: Network
    """The order of its branches settles ties between repairs that wait for a crew."""
    scenarios: Sequence[Scenario]
    repairs: Repairs = Repairs()
    timeline: Timeline = Timeline()
    load_factors: Sequence[float] = (1.0,)
    """Multiply the buses' loads, hour by hour from the first storm's start. They repeat."""
    recovery_target: float = 1.0
    """The share of its initial level at which an indicator counts as recovered."""
    connected_to: ConnectedTo = "branch"
    """Capacity is connected if its bus has a branch, or lies in the island with most load."""
    trials: int = 1000
    seed: int = 0

    def __post_init__(self) -> None:
        require_whole("The number of trials", self.trials, least=2, most=limits.MOST_STORM_TRIALS)
        require_whole("The seed", self.seed, least=0)
        require_recovery_target(self.recovery_target)
        require_choice("What capacity is connected to", self.connected_to, get_args(ConnectedTo))
        shapes = {tuple(s.members[0].wind_ms.shape for s in each.storms) for each in self.scenarios}
        if len(shapes) != 1 or any(
            row[1:] != (len(self.network.branches),) for row in shapes.pop()
        ):
            raise InputError(
                "Give one or more scenarios, whose storms are equally many and equally long, and "
                "have a column for each branch."
            )
        factors = np.asarray(self.load_factors, float)
        if not (len(factors) and (np.isfinite(factors) & (factors > 0)).all()):
            raise InputError("Every hour's demand must be above 0. Check the factors on the load.")

    @cached_property
    def windows(self) -> list[tuple[int, int]]:
        """The samples at which each storm starts and ends."""
        start, calms, found = self.timeline.lead_hours, self.timeline.calm_hours, []
        for number, storm in enumerate(self.scenarios[0].storms):
            found.append((start, start + len(storm.members[0].wind_ms)))
            start = found[-1][1] + calms[min(number, len(calms) - 1)]
        return found

    @cached_property
    def hours_worked(self) -> list[int]:
        """For each storm, the calm hours between the first storm and it."""
        calms = [start - end for (_, end), (start, _) in pairwise(self.windows)]
        return [0, *accumulate(calms)]

    @property
    def last_sample(self) -> int:
        return self.windows[-1][1] + self.timeline.follow_up_hours

    @cached_property
    def demand_varies(self) -> bool:
        return len(set(self.load_factors)) > 1

    @cached_property
    def load_factor_at(self) -> Floats:
        """By sample."""
        hours = np.arange(self.last_sample + 1) - self.timeline.lead_hours
        return np.take(np.array(self.load_factors, float), hours % len(self.load_factors))

    @cached_property
    def curve_hours(self) -> Ints:
        """The samples at which every trial's state is kept."""
        if step := self.timeline.curve_step_hours:
            hours = [np.arange(0, self.last_sample, step), np.ravel(self.windows)]
        else:
            later = [0]
            while later[-1] < self.last_sample:
                later.append(later[-1] + max(1, later[-1] // _HOURLY_SAMPLES))
            after, hours = np.array(later), []
            for (start, end), until in zip(self.windows, self.window_ends, strict=True):
                hours += [np.arange(start, end), end + after[end + after < until]]
        return np.unique(np.concatenate([[0, self.last_sample], *hours]))

    @property
    def window_ends(self) -> list[int]:
        """For each storm, the last sample of its recovery: the next one's start, or the horizon."""
        return [*(start for start, _ in self.windows[1:]), self.last_sample]
