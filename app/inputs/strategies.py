"""The strategies on offer: the stored ones, and those that the options of strengthening make."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from gridward.app.core.options.strengthening import STAND_IN_SHARE, StrengtheningOptions
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.core.validation import parsed, unknown
from gridward.app.inputs.calibration import Calibration
from gridward.app.inputs.prices import Prices
from gridward.engine.cost import Strategy
from gridward.engine.cost.treating import apply_strategy, towers_treated
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.line import Line
from gridward.engine.strength.published_curves import OF_ANY_DESIGN
from gridward.engine.wording import listed
from gridward.schema.sql import Row

_SUSPENSION, _ANCHOR = "suspension_strengthening_price", "anchor_strengthening_price"
BY_OPTIONS = {
    "strengthen-suspension": (_SUSPENSION,),
    "strengthen-anchors": (_ANCHOR,),
    "strengthen-all": (_SUSPENSION, _ANCHOR),
    "anti-cascade": ("anti_cascade_price",),
}
"""With the prices that each needs. A stored strategy of the same name goes before."""
Borrowed = set[tuple[str, str]]
_TELLING_THETA = 0.05


class Strategies:
    """Make it under the store's lock. Strategies that are named apply to every tower."""

    def __init__(
        self,
        inputs: Inputs,
        names: Sequence[str] | None,
        options: StrengtheningOptions,
        prices: Prices | None,
    ) -> None:
        """With `prices`, work is priced in the study's currency."""
        rows = {row["strategy"]: row for row in inputs.rows("strategies")}
        for name in names or ():
            if name not in rows and name not in BY_OPTIONS:
                raise unknown("strategy", name, [*rows, *BY_OPTIONS])
        self._names, self._options, self._prices = list(dict.fromkeys(names or ())), options, prices
        self._stored = {
            name: _of_row(row, prices) for name, row in rows.items() if not names or name in names
        }

    def offered(
        self, lines: Sequence[Line], borrowed: Borrowed, calibration: Calibration | None
    ) -> tuple[list[Strategy], Remarks]:
        """`borrowed` are the conditions and roles whose curves describe another tower design."""
        said, present = Remarks(), {name for line in lines for name in set(line.conditions)}
        if self._names:
            found = [self._stored.get(name) or self._made(name) for name in self._names]
        else:
            found = [*self._stored.values(), *self._by_options(lines)]
        foreign = [each for each in found if _brings(each) & borrowed and present & OF_ANY_DESIGN]
        if foreign and self._names:
            said.warnings.append(_replaced_by_borrowed(foreign))
        elif foreign:
            others = frozenset(present - OF_ANY_DESIGN)
            found = [
                replace(each, applies_to=others) if each in foreign else each
                for each in found
                if others or each not in foreign
            ]
            said.assume(
                "Towers with a design wind or a published curve are not offered "
                f"{listed([each.name for each in foreign], most=5)}, whose curves are borrowed "
                "from another tower design."
            )
        made = [each.name for each in found if each.name not in self._stored]
        said.assumptions.extend(self._descriptions(made))
        if unpriced := sorted({price for name in made for price in self._lacking(name)}):
            said.warnings.append(self._stand_in_prices(unpriced))
        if calibration:
            said.warnings.extend(_calibration_lost(found, lines, calibration))
        return found, said

    def _by_options(self, lines: Sequence[Line]) -> list[Strategy]:
        """Stand-in prices never compete with the user's, and leave named conditions alone."""
        names = [name for name in BY_OPTIONS if name not in self._stored]
        priced = [self._made(name) for name in names if not self._lacking(name)]
        if priced or any(map(_needs_no_curves, self._stored.values())):
            return priced
        if all(OF_ANY_DESIGN.isdisjoint(line.conditions) for line in lines):
            return []
        stand_ins = (replace(self._made(n), applies_to=OF_ANY_DESIGN) for n in names)
        return [each for each in stand_ins if any(towers_treated(line, each) for line in lines)]

    def _lacking(self, name: str) -> list[str]:
        return [price for price in BY_OPTIONS[name] if getattr(self._options, price) is None]

    def _made(self, name: str) -> Strategy:
        options, factor = self._options, self._options.strengthening_factor
        price = {each: self._price(each) for each in BY_OPTIONS[name]}
        return Strategy(
            name=name,
            suspension_strength_factor=factor if _SUSPENSION in price else 1,
            suspension_work_price=price.get(_SUSPENSION, 0),
            anchor_strength_factor=factor if _ANCHOR in price else 1,
            anchor_work_price=price.get(_ANCHOR, 0),
            anti_cascade_every=options.anti_cascade_every if name == "anti-cascade" else None,
            anti_cascade_price=price.get("anti_cascade_price", 0),
        )

    def _price(self, name: str) -> float:
        if (given := getattr(self._options, name)) is not None or not self._prices:
            return float(given or 0)
        role = "suspension" if name == _SUSPENSION else "anchor"
        share = 1 if name == "anti_cascade_price" else STAND_IN_SHARE
        return round(share * self._prices.of(f"{role}_rebuild_price"), 2)

    def _descriptions(self, made: Sequence[str]) -> Iterator[str]:
        if set(made) - {"anti-cascade"}:
            yield (
                "Strengthening multiplies the wind at which a tower collapses by "
                f"{self._options.strengthening_factor:g}."
            )
        if "anti-cascade" in made:
            yield (
                f"Anti-cascade towers leave at most {self._options.anti_cascade_every} suspension "
                "towers in a row. Each is as strong as an anchor, and no neighbour pulls it down."
            )

    def _stand_in_prices(self, names: Sequence[str]) -> Diagnostic:
        what = {
            _SUSPENSION: "strengthening a suspension tower",
            _ANCHOR: "strengthening an anchor",
            "anti_cascade_price": "an anti-cascade tower",
        }
        currency = self._prices.currency if self._prices else ""
        prices = [f"{self._price(n):,.0f} {currency} for {what[n]}" for n in what if n in names]
        return Diagnostic(
            "stand_in_work_prices",
            f"The prices of the work are stand-ins, from no real job: {listed(prices)}.",
            fix="Pass {suspension_strengthening_price}, {anchor_strengthening_price} or "
            "{anti_cascade_price}, and {strengthening_factor} for what the work achieves. Only "
            "the work that you price is then offered.",
            level=Level.DECISIVE,
            label="stand_in",
        )


def read_strategy(
    inputs: Inputs, name: str, borrowed: Borrowed, calibration: Calibration | None
) -> Callable[[Line], tuple[Strategy, Remarks]]:
    """For a study that prices nothing. The options of strengthening are the basis's."""
    shape = ("strengthening_factor", "anti_cascade_every") if name in BY_OPTIONS else ()
    options = parsed(StrengtheningOptions, inputs.follow(shape), "The basis")
    strategies = Strategies(inputs, [name], options, None)

    def for_line(line: Line) -> tuple[Strategy, Remarks]:
        (strategy,), said = strategies.offered([line], borrowed, calibration)
        said.warnings[:] = [each for each in said.warnings if each.code != "stand_in_work_prices"]
        return strategy, said

    return for_line


def stand_in_sequel(said: Remarks) -> str:
    """For the end of a verdict."""
    stands_in = any(each.code == "stand_in_work_prices" for each in said.warnings)
    return " The prices of the work are stand-ins: give your own." * stands_in


def _of_row(row: Row, prices: Prices | None) -> Strategy:
    rate = prices.factor(row["currency"], f"Strategy {row['strategy']}") if prices else 1
    return Strategy(
        name=row["strategy"],
        anchor_condition=row["anchor_condition"],
        suspension_condition=row["suspension_condition"],
        anchor_strength_factor=row["anchor_strength_factor"] or 1,
        suspension_strength_factor=row["suspension_strength_factor"] or 1,
        anchor_work_price=(row["anchor_work_cost"] or 0) * rate,
        suspension_work_price=(row["suspension_work_cost"] or 0) * rate,
        anti_cascade_every=row["anti_cascade_every"],
        anti_cascade_price=(row["anti_cascade_cost"] or 0) * rate,
    )


def _brings(strategy: Strategy) -> set[tuple[str | None, str]]:
    return {(strategy.anchor_condition, "anchor"), (strategy.suspension_condition, "suspension")}


def _needs_no_curves(strategy: Strategy) -> bool:
    factors = strategy.anchor_strength_factor, strategy.suspension_strength_factor
    return factors != (1, 1) or strategy.anti_cascade_every is not None


def _calibration_lost(
    strategies: Sequence[Strategy], lines: Sequence[Line], calibration: Calibration
) -> Iterator[Diagnostic]:
    """Where calibrated towers give way to a condition that no storm has tested."""
    theta, names, lost = calibration.median_theta, set[str](), set[float]()
    for strategy in strategies:
        for line in lines if strategy.anchor_condition or strategy.suspension_condition else ():
            after = apply_strategy(line, strategy)
            for old, new in set(zip(line.design_groups, after.design_groups, strict=True)):
                if old and old in theta and not new:
                    names.add(strategy.name)
                    lost.add(theta[old])
    if not names:
        return
    furthest = max(sorted(lost), key=abs)
    yield Diagnostic(
        "calibration_lost_by_work",
        f"Under {listed(sorted(names), most=5)}, calibrated towers get curves that no storm has "
        f"tested. If those are off by the same factor, of {math.exp(furthest):.3g}, the work saves "
        f"{'more' if furthest > 0 else 'less'} than is shown.",
        fix="Compare with {uncalibrated}, or strengthen by a factor, which keeps the calibration.",
        level=Level.DECISIVE if abs(furthest) > _TELLING_THETA else Level.CAUTION,
        subjects=sorted(names),
    )


def _replaced_by_borrowed(strategies: Sequence[Strategy]) -> Diagnostic:
    names = [each.name for each in strategies]
    return Diagnostic(
        "borrowed_replaces_design",
        f"Under {listed(names, most=5)}, towers with a design wind or a published curve get the "
        "curves of another tower design, which may well be weaker. The figures then compare two "
        "designs, and say nothing of the work.",
        fix="Use the strategy strengthen-all, or load curves with {command:import fragility}.",
        level=Level.DECISIVE,
        subjects=names,
    )
