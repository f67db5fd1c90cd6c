"""What a failure of a line costs: its towers, its repair time, and what prices the outage."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from gridward.app.core.options.costs import ConsequenceOptions
from gridward.app.core.options.grid_supply import GridPriceOptions
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.inputs.prices import Prices
from gridward.engine.cost import Costs
from gridward.engine.diagnostics import Diagnostic, Level, phrase
from gridward.engine.errors import InputError
from gridward.engine.fleet.joint_outages import Shed
from gridward.engine.wording import named
from gridward.schema.sql import Row

_DEFAULT_UNITS = {"default_people": "people", "default_load_mw": "MW"}


class Consequence(NamedTuple):
    priced_by: str | None
    """given, grid, the line's column or the default's option. None leaves only the rebuilding."""
    costs: Costs
    joint_load_mw: float | None = None
    """As a `Member` has it, where lines that fall in one storm are priced together."""


class Consequences:
    """Make it under the store's lock. Ask it outside, since it may solve a grid."""

    def __init__(
        self,
        inputs: Inputs,
        options: ConsequenceOptions,
        *,
        people: float | None = None,
        load_mw: float | None = None,
    ) -> None:
        """`people` or `load_mw` are those given for this run."""
        self.prices, self._options = Prices(options), options
        self._has_voll = options.value_of_lost_load_per_mwh is not None
        if options.default_people is not None and options.default_load_mw is not None:
            raise InputError(fix="Pass {default_people} or {default_load_mw}, not both.")
        if people and load_mw is not None:
            raise InputError(fix="Pass {people} or {load_mw}, not both.")
        if options.grid is None and (idle := list(options.changed(GridPriceOptions))):
            cause = phrase("{$name} applies only where a grid prices the outages.", name=idle[0])
            raise InputError(cause, fix="Pass {grid}, or leave it out.")
        by_load = options.grid or (load_mw, options.default_load_mw) != (None, None)
        if by_load and not self._has_voll:
            raise InputError("Lost load needs a price.", fix="Pass {value_of_lost_load_per_mwh}.")
        is_given = (people, load_mw) != (None, None)
        self._given = self.prices.costs(people=people, load_mw=load_mw) if is_given else None
        self._grid = None
        if options.grid and not is_given:
            # What solves grids is slow to import, and most fleets are priced without one.
            from gridward.app.inputs.grid.networks import read_grid

            self._grid = read_grid(inputs, options.grid)
        if self._grid and not self._grid.links:
            unlinked = f"No branch of grid {options.grid} is linked to a line."
            raise InputError(unlinked, fix="Link them with {command:import grid-links}.")
        self._said = Remarks()

    def of_lines(
        self, recorded: Mapping[str, Row], *, together: bool = False
    ) -> dict[str, Consequence]:
        """From each line's row in `lines`. `together`: the caller adds what they shed jointly."""
        shed_mw: dict[str, float] = {}
        if self._grid:
            from gridward.app.inputs.grid.outage_load import outage_loads

            how = self._options, self._said
            shed_mw = outage_loads(self._grid, list(recorded), *how, together=together)
        return {line: self._of(row, shed_mw.get(line)) for line, row in recorded.items()}

    def grid_shed(self) -> Shed:
        """Only where the grid prices some line."""
        from gridward.app.inputs.grid.outage_load import joint_shed

        assert self._grid
        return joint_shed(self._grid, self._options)

    def of_line(self, line_id: str, recorded: Row) -> Consequence:
        """For a study of one line, which cannot do without a price for its outages."""
        found = self.of_lines({line_id: recorded})[line_id]
        if found.priced_by is None:
            raise InputError(
                f"Nothing says what an outage of line {line_id} costs.",
                fix="Pass {people} (0 to leave outages out), or {load_mw} or {grid} with "
                "{value_of_lost_load_per_mwh}.",
                code="outages_unpriced",
            )
        return found

    def _of(self, recorded: Row, shed_mw: float | None) -> Consequence:
        """The one order of precedence: given, the grid's shed, the line's own, the default."""
        if self._given:
            return Consequence("given", self._given)
        for source, kind, amount in (
            ("grid", "load_mw", shed_mw),
            ("load_mw", "load_mw", recorded.get("load_mw") if self._has_voll else None),
            ("people_served", "people", recorded.get("people_served")),
            ("default_load_mw", "load_mw", self._options.default_load_mw),
            ("default_people", "people", self._options.default_people),
        ):
            if amount is not None:
                return Consequence(source, self.prices.costs(**{kind: amount}))
        return Consequence(None, self.prices.costs())

    def warnings(self, found: Mapping[str, Consequence]) -> Iterator[Diagnostic]:
        yield from self._said.warnings
        if self._given and self._options.grid:
            text = f"The people or load given price the outages, and not grid {self._options.grid}."
            yield Diagnostic("grid_overridden", text, level=Level.NOTE)
        if unpriced := _priced_by(None, found):
            yield Diagnostic(
                "outages_unpriced",
                f"Only rebuilding is priced on {named('line', unpriced)}, for want of people or a "
                "priced load, so the loss is understated there.",
                fix="Give {column:people_served} or {column:load_mw} with {command:import lines}, "
                "or pass {default_people}."
                + ("" if self._has_voll else " A load needs {value_of_lost_load_per_mwh}."),
                level=Level.DECISIVE,
                subjects=unpriced,
            )

    def sources(self, found: Mapping[str, Consequence]) -> Iterator[str]:
        """The assumptions on who loses supply."""
        for name, unit in _DEFAULT_UNITS.items():
            if lines := _priced_by(name, found):
                yield (
                    "For want of people or a priced load on record, "
                    f"{getattr(self._options, name):,.10g} {unit} are taken to lose supply with "
                    f"{named('line', lines)}."
                )
        yield from self._said.assumptions

    def assumptions(
        self, found: Mapping[str, Consequence], *, renewal: bool = False
    ) -> Iterator[str]:
        """The prices and times, and then the `sources`."""
        prices, options = self.prices, self._options
        as_new = "in new S355 steel, or to its own design wind or published curve"
        rebuilt = as_new if renewal else "no stronger than before"

        def price(name: str) -> str:
            return f"{prices.of(name):,.2f}".removesuffix(".00") + f" {prices.currency}"

        yield (
            f"A fallen suspension tower is rebuilt for {price('suspension_rebuild_price')} and an "
            f"anchor for {price('anchor_rebuild_price')}, {rebuilt}."
        )
        if rates := {
            f"{price('cost_per_person')} a person"
            if each.costs.load_mw is None
            else f"{price('value_of_lost_load_per_mwh')} a MWh"
            for each in found.values()
            if each.priced_by
        }:
            are_apart = len(found) > 1 and all(e.joint_load_mw is None for e in found.values())
            more = f"; each tower lost adds {options.outage_hours_per_tower:g} hours"
            yield (
                f"An outage lasts {options.outage_hours:g} hours and costs "
                f"{' or '.join(sorted(rates))}"
                f"{', whichever other lines are down' * are_apart}"
                f"{more if options.outage_hours_per_tower else ''}."
            )
        if prices.exchange_rate:
            yield f"A euro is {prices.exchange_rate:g} {prices.currency}."
        yield from self.sources(found)


def _priced_by(source: str | None, found: Mapping[str, Consequence]) -> list[str]:
    return [line for line, each in found.items() if each.priced_by == source]
