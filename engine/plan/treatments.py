"""What can be done to a tower, and at what price."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from gridward.engine.cost import Strategy
from gridward.engine.errors import InputError
from gridward.engine.line import Fragility, Role

_PRICE_DIGITS = 9


@dataclass(frozen=True, kw_only=True)
class Treatment:
    role: Role
    condition: str
    strategy: str
    """The one whose price it has."""
    ticks: int
    """For each tower."""


@dataclass(frozen=True, kw_only=True)
class PriceList:
    """Money for work is counted in whole ticks, so no rounding can carry a plan over its budget.

    An option is 0 for no work, or 1 + the index of a treatment.
    """

    treatments: tuple[Treatment, ...]
    tick: Fraction
    strategies: dict[str, tuple[int, int]]
    """The options of each strategy that does something: for suspension towers, and anchors."""

    def money(self, ticks: int) -> float:
        return float(int(ticks) * self.tick)

    def ticks_within(self, budget: float) -> int:
        return _as_written(budget) // self.tick


def price_list(strategies: Sequence[Strategy], fragility: Fragility) -> PriceList:
    """Where strategies bring a role to the same condition, the lowest price holds."""
    offers: dict[tuple[Role, str], tuple[float, str]] = {}
    wanted: dict[str, list[tuple[Role, str] | None]] = {}
    for strategy in sorted(strategies, key=_narrowest_first):
        if strategy.name in wanted:
            raise InputError(f'Two strategies are called "{strategy.name}". Rename one.')
        wanted[strategy.name] = []
        for role, condition, price in _parts(strategy):
            wanted[strategy.name].append((role, condition) if condition else None)
            if not condition:
                continue
            try:
                fragility.grid(condition, role)
            except InputError as error:
                raise InputError(f'Strategy "{strategy.name}": ' + error.diagnostic) from None
            if price < offers.get((role, condition), (math.inf,))[0]:
                offers[role, condition] = price, strategy.name
    dearest = max((price for price, _ in offers.values()), default=0) or 1
    tick = Fraction(10) ** (math.floor(math.log10(dearest)) + 1 - _PRICE_DIGITS)
    option: dict[object, int] = {key: index for index, key in enumerate([None, *sorted(offers)])}
    return PriceList(
        treatments=tuple(
            Treatment(
                role=role,
                condition=condition,
                strategy=name,
                ticks=round(_as_written(price) / tick),
            )
            for (role, condition), (price, name) in sorted(offers.items())
        ),
        tick=tick,
        strategies={
            name: (option[suspension], option[anchor])
            for name, (suspension, anchor) in wanted.items()
            if suspension or anchor
        },
    )


def _narrowest_first(strategy: Strategy) -> tuple[bool, str]:
    """At equal prices, work is named after a strategy that does nothing else."""
    return bool(strategy.anchor_condition and strategy.suspension_condition), strategy.name


def _parts(strategy: Strategy) -> list[tuple[Role, str | None, float]]:
    return [
        ("suspension", strategy.suspension_condition, strategy.suspension_work_price),
        ("anchor", strategy.anchor_condition, strategy.anchor_work_price),
    ]


def _as_written(amount: float) -> Fraction:
    """0.3 as three tenths, which the nearest float is just below."""
    return Fraction(repr(float(amount)))
