"""Column-and-constraint generation (Zeng and Zhao, 2013): propose a schedule, then attack it."""

from dataclasses import dataclass
from itertools import islice
from math import inf
from typing import Literal

from gridward.engine.arrays import Bools
from gridward.engine.errors import InputError
from gridward.engine.grid.commitment.dual import DualSearch
from gridward.engine.grid.commitment.graph import MOST_STATES, StateGraph, search_graph
from gridward.engine.grid.commitment.guesses import guess_by_cuts, guess_greedily, improve_locally
from gridward.engine.grid.commitment.hourly import bound_hour_by_hour
from gridward.engine.grid.commitment.master import Master
from gridward.engine.grid.commitment.sweep import SUITS, Sweep
from gridward.engine.grid.commitment.worst import Subproblem, WorstCase
from gridward.engine.grid.solving import SolveClock, relative_gap

Search = Literal["auto", "graph", "sweep", "dual", "enumerate"]

_MOST_ENUMERATED = 100_000
_FEW_STATES = 3000
_FIRST_GAP = 0.01
_SWEEP_GAP, _WIDER_GUESS_GAP = 0.02, 0.25
_SEARCH_SHARE_OF_GAP = 0.1
_ROUNDING = 1e-7
_LEAST_COST = 1e-5


@dataclass(frozen=True, kw_only=True)
class Round:
    """The bounds on the least worst-case cost after one schedule was proposed and attacked."""

    lower_bound: float
    upper_bound: float
    sequences: int
    seconds: float


class Rounds:
    """`is_blind` marks rounds that allow for no failure: their best cost bounds nothing else."""

    def __init__(
        self, master: Master, subproblem: Subproblem, *, gap: float, is_blind: bool = False
    ) -> None:
        self.master, self.subproblem, self.gap, self._is_blind = master, subproblem, gap, is_blind
        self.lower = -inf
        self.history: list[Round] = []
        self.search: Search = "enumerate"
        self._dual = DualSearch(subproblem)
        self._graph: StateGraph | None = None
        self._sweep: Sweep | None = None
        self._swept: list[WorstCase] = []
        self._bounded: WorstCase | None = None
        self._known: list[WorstCase] = []

    def choose_search(self, search: Search, clock: SolveClock) -> None:
        plausible = self.subproblem.plausible
        if search in ("auto", "graph"):
            self._graph = StateGraph.of(plausible, clock)
            if search == "graph" and not self._graph and not clock.stopped():
                raise InputError(
                    f"{len(plausible.fragile)} branches can fail, in more than {MOST_STATES:,} "
                    "states over the hours: too many for the graph search. Choose the sweep, "
                    "raise the threshold, or expose fewer branches."
                )
        if search == "sweep" or (search == "auto" and not self._graph):
            self._sweep = Sweep.of(self.subproblem, clock)
            if search == "sweep" and not self._sweep and not clock.stopped():
                raise InputError(f"The sweep needs {SUITS}. Choose the dual search.")
        if search != "enumerate":
            search = "graph" if self._graph else "sweep" if self._sweep else "dual"
        if search == "enumerate" and next(islice(plausible.sequences(), _MOST_ENUMERATED, None), 0):
            raise InputError(
                f"More than {_MOST_ENUMERATED:,} sequences of failures are plausible: too many to "
                "enumerate. Leave the search to be chosen automatically."
            )
        self.search = search

    @property
    def best(self) -> WorstCase:
        """The schedule with the lowest proven cost."""
        return min(reversed(self._known), key=lambda worst: worst.total_bound)

    @property
    def is_solved(self) -> bool:
        return self._is_within_gap(self.best.total_bound)

    def run(self, on: Bools, clock: SolveClock, *, lower: float) -> None:
        """From a first schedule and bound, until the gap is reached or the work must end.

        Early masters are solved roughly, since what they teach will change them. One that teaches
        nothing is solved more closely, and if an exact one teaches nothing, rounding is to blame.
        """
        day, self.lower = self.subproblem.day, lower
        self._take_up(day.plant.most_on(day.hours))
        final_gap = (1 - _SEARCH_SHARE_OF_GAP) * self.gap
        gap, last_gap = max(_FIRST_GAP, final_gap), inf
        while True:
            is_new = self._examine(on, clock)
            self._note(clock)
            if self.is_solved or clock.stopped() or (last_gap == 0 and not is_new):
                return
            likeliest = self._settled_likeliest() if self._sweep else self._likeliest()
            if self._sweep and self._awaits_proof(likeliest) and likeliest.on is not on:
                on, last_gap = likeliest.on, inf  # The lower bound has come up to it.
                continue
            left = relative_gap(lower=self.lower, upper=likeliest.total)
            if self._sweep and is_new:
                # Sequences of so many failures make a close master slow, so it closes in by steps.
                gap = max(final_gap, min(left / 3, _SWEEP_GAP))
            elif left < 2 * _FIRST_GAP:
                gap = min(gap, final_gap)
            if not is_new and last_gap <= gap:
                gap = final_gap if gap > final_gap else 0.0
            self._report(clock, "choosing a schedule")
            proposal, bound = self.master.propose(clock, gap=gap, start=likeliest.on)
            on, self.lower, last_gap = proposal, max(self.lower, bound), gap

    def answer(self) -> WorstCase:
        """The best proven schedule, unless the work was cut short with a far better one in hand."""
        proven = self.settled(self.best.on)
        if self.is_solved:
            return proven
        likeliest = self._settled_likeliest()
        far = _SWEEP_GAP if proven in self._swept else _FIRST_GAP
        is_far_better = relative_gap(lower=likeliest.total, upper=proven.total) > far
        return likeliest if is_far_better else proven

    def bound_answer(self, clock: SolveClock) -> None:
        """Give the schedule that would be returned an upper bound that is easier than a proof."""
        worst = self.settled(self.answer().on)
        if worst is not self._bounded and not (self._is_proven(worst) or clock.stopped()):
            self._bounded = worst
            self._report(clock, "bounding its worst case, hour by hour")
            bound_hour_by_hour(self.subproblem, clock)
            self._note(clock)

    def settled(self, on: Bools) -> WorstCase:
        """What is known of a schedule, once it has met every sequence that was stored."""
        worst = self._take_up(on)
        for outages in self.master.sequences or [self.subproblem.plausible.calm]:
            if outages not in worst.costs:
                self.subproblem.price(outages)
        return worst

    def _likeliest(self) -> WorstCase:
        """The schedule whose dearest sequence so far is cheapest."""
        return min((each for each in self._known if each.outages), key=lambda each: each.total)

    def _settled_likeliest(self) -> WorstCase:
        likeliest, last = self._likeliest(), None
        while likeliest is not last:
            last, likeliest = self.settled(likeliest.on), self._likeliest()
        return likeliest

    def _take_up(self, on: Bools) -> WorstCase:
        if (worst := self.subproblem.take_up(on)) not in self._known:
            self._known.append(worst)
        return worst

    def _examine(self, on: Bools, clock: SolveClock) -> bool:
        """Whether the master learnt anything."""
        subproblem, worst = self.subproblem, self.settled(on)
        self._report(clock, "seeking its worst case")
        if not self._is_proven(worst):
            self._attack(clock)
        telling = [
            each
            for each in self.master.sequences
            if worst.switching_cost + worst.costs[each] > self.lower
        ]
        news = [self.master.learn(each, subproblem.solver) for each in [*telling, worst.outages]]
        return any(news)

    def _attack(self, clock: SolveClock) -> None:
        subproblem, worst = self.subproblem, self.subproblem.worst
        if self.search == "enumerate":
            for outages in subproblem.plausible.sequences():
                if clock.stopped():
                    return
                subproblem.price(outages)
            subproblem.prove(worst.cost)
            return
        guess_greedily(subproblem, clock)
        if self._sweep:
            if not self._attack_by_sweep(self._sweep, clock):
                return
        elif not self._graph or len(self._graph.states) > _FEW_STATES:
            guess_by_cuts(subproblem, clock)
            improve_locally(subproblem, clock)
            # A slow proof is kept for a schedule that might be the answer.
            if not self._is_within_gap(worst.total):
                return
        if self._is_proven(worst) or clock.stopped():
            return
        if self._graph:
            search_graph(self._graph, subproblem, clock, tolerance=self._tolerance)
        else:
            enough = worst.cost + 2 * max(self.gap, _ROUNDING) * abs(worst.total) + _LEAST_COST
            self._dual(clock, tolerance=self._tolerance, enough=enough)

    def _attack_by_sweep(self, sweep: Sweep, clock: SolveClock) -> bool:
        """Whether only the doubt that its bands leave keeps this schedule from being the answer."""
        worst = self.subproblem.worst
        if worst not in self._swept:
            sweep.guess(clock)
            if relative_gap(lower=self.lower, upper=worst.total) < _WIDER_GUESS_GAP:
                sweep.guess_wider(clock)
            if self._awaits_proof(worst):
                self._swept.append(worst)
                self._report(clock, "bounding its worst case")
                sweep.prove(clock, tolerance=self._tolerance / 2)
        return self._is_within_gap(worst.total) and not self.is_solved

    def _awaits_proof(self, worst: WorstCase) -> bool:
        """A sweep's proof is slow, so it must promise a small gap, and far smaller than so far."""
        if worst in self._swept or self._is_proven(worst):
            return False
        most = min((self.best.total_bound - self.lower) / 3, _SWEEP_GAP * abs(worst.total))
        return worst.total - self.lower < most or self._is_within_gap(worst.total)

    @property
    def _tolerance(self) -> float:
        return _SEARCH_SHARE_OF_GAP * max(self.gap, _ROUNDING) * abs(self.lower) + _LEAST_COST / 2

    def _is_proven(self, worst: WorstCase) -> bool:
        return worst.bound <= worst.cost + self._tolerance

    def _is_within_gap(self, upper: float) -> bool:
        return upper - self.lower <= max(self.gap, _ROUNDING) * abs(upper) + _LEAST_COST

    def _note(self, clock: SolveClock) -> None:
        upper = self.best.total_bound
        self.history.append(
            Round(
                lower_bound=min(self.lower, upper),
                upper_bound=upper,
                sequences=len(self.master.sequences),
                seconds=clock.seconds,
            )
        )

    def _report(self, clock: SolveClock, stage: str) -> None:
        if self._is_blind:
            clock.report("Finding the wind-blind schedule", lower=self.lower)
        else:
            stage = f"Iteration {len(self.history) + 1}: {stage}"
            clock.report(stage, lower=self.lower, upper=self.best.total_bound)
