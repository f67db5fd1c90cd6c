"""What any asset costs to renew, and what its failure costs.

A final failure costs the new unit and, on top of that, its consequence: the register's
`failure_cost` does not include the new unit.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from gridward.app.core.options.costs import EURO, ConsequenceOptions
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.inputs.asset_outages import SOURCES, AssetOutages, places
from gridward.app.inputs.class_prices import ClassPrices
from gridward.app.inputs.prices import Prices
from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.cost.assets import CRITICALITY_BANDS, criticality_bands, voltage_factor
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.wording import counted, listed

Words = NDArray[np.object_]
PRICE_SOURCES = ("own", "class", "rebuild_price", "stand_in")
FAILURE_SOURCES = (*SOURCES, "own", "class", "stand_in")
_MOST_SUBJECTS = 100


@dataclass(frozen=True, kw_only=True, eq=False)
class AssetCosts(Remarks):
    """An entry for each asset, in one currency. A line or a cable is priced whole."""

    currency: str
    new_unit: Floats
    refurbishing: Floats
    """NaN where there is no such work."""
    painting: Floats
    """NaN but for towers."""
    final_failure: Floats
    """The consequence of a failure that ends the unit's life, on top of the new unit."""
    defect: Floats
    """The whole cost of a failure that does not: the repair and the lost load."""
    outage_per_hour: Floats
    """The lost load in `final_failure`, for each hour out."""
    lead_time_years: Floats
    criticality: Words
    """C1 to C4: a final failure's whole cost against the median of its family in service."""
    price_source: Words
    """One of `PRICE_SOURCES`."""
    failure_source: Words
    """One of `FAILURE_SOURCES`."""

    def risk_per_year(self, final_per_year: Floats, defects_per_year: Floats) -> Floats:
        return (
            final_per_year * (self.new_unit + self.final_failure) + defects_per_year * self.defect
        )


class AssetConsequences:
    """Make it under the store's lock. Ask it outside, since it may solve a grid."""

    def __init__(self, inputs: Inputs, options: ConsequenceOptions) -> None:
        self._options, self._prices = options, Prices(options)
        self._classes = ClassPrices(inputs, self._prices)
        self._outages = AssetOutages(inputs, options, self._classes.register)

    def of(self, asset_ids: "Sequence[str] | NDArray[Any] | pa.Array") -> AssetCosts:
        """In the order of the ids. No figure depends on which other assets are asked for."""
        classes, said = self._classes, Remarks()
        if not isinstance(asset_ids, pa.Array | pa.ChunkedArray):
            asset_ids = pa.array(asset_ids, pa.string())
        chosen = places(asset_ids, classes.register["asset_id"])
        assert (chosen >= 0).all(), "only assets of the register have prices"
        family = np.asarray(classes.register["family"].combine_chunks().dictionary_encode().indices)
        group = family * (classes.kind.max(initial=0) + 1) + classes.kind
        in_service = classes.register["in_service"].to_numpy()
        needed = np.isin(group, group[chosen]) & in_service
        needed[chosen] = True

        is_long = classes.is_kind("line", "cable")
        length_km = classes.numbers("length_km")
        size = np.where(is_long & (length_km > 0), length_km, 1.0)
        new_unit, price_source = self._new_units(size, needed)

        def priced(column: str, share: str, *, whole: bool = False) -> Floats:
            """A failure strikes in one place, so it is priced from one km of a line."""
            each = _first(classes.given(column), classes.stand_in(share) * new_unit / size)[0]
            return each * size if whole else each

        hours = self._hours()
        own, of_class = classes.numbers("failure_cost"), classes.given("failure_cost")
        lost = self._outages.cost(hours, np.flatnonzero(needed & np.isnan(own)), said)
        damage = priced("damage_cost", "damage")
        stand_in = damage + classes.stand_in("lost_load") * new_unit / size
        final, rank = _first(own, damage + lost.cost[:, 0], of_class, stand_in)
        failure_source = np.where(rank == 1, lost.source, len(SOURCES) + np.maximum(rank - 1, 0))
        outage = np.maximum(final - damage, 0)
        per_hour = np.divide(outage, hours[:, 0], out=np.zeros(len(own)), where=hours[:, 0] > 0)
        short_outage = np.minimum(per_hour * hours[:, 1], outage)
        defect = priced("repair_cost", "repair") + _first(lost.cost[:, 1], short_outage)[0]
        whole = new_unit + final
        bands = criticality_bands(whole, _medians(whole, group, needed & in_service))
        lead_time, _ = _first(classes.given("lead_time_years"), classes.stand_in("lead_time_years"))

        price_words = np.array(PRICE_SOURCES, dtype=object)[price_source[chosen]]
        failure_words = np.array(FAILURE_SOURCES, dtype=object)[failure_source[chosen]]
        unmeasured = (is_long & ~(length_km > 0))[chosen] & (price_words != "own")
        said.warnings.extend(_stand_ins(asset_ids, price_words, failure_words, unmeasured))
        said.warnings.extend(classes.remarks(chosen))
        said.assumptions.extend(self._assumptions(chosen, price_words))
        painting = np.where(classes.is_kind("tower"), priced("painting_cost", "painting"), np.nan)
        return AssetCosts(
            currency=self._prices.currency,
            new_unit=new_unit[chosen],
            refurbishing=priced("refurbishment_cost", "refurbishment", whole=True)[chosen],
            painting=painting[chosen],
            final_failure=final[chosen],
            defect=defect[chosen],
            outage_per_hour=per_hour[chosen],
            lead_time_years=lead_time[chosen],
            criticality=np.array(CRITICALITY_BANDS, dtype=object)[bands[chosen]],
            price_source=price_words,
            failure_source=failure_words,
            warnings=list(dict.fromkeys(said.warnings)),
            assumptions=list(dict.fromkeys(said.assumptions)),
        )

    def _new_units(self, size: Floats, needed: Bools) -> tuple[Floats, Ints]:
        """A price in euros is converted only if it is used, as that needs an exchange rate."""
        classes, prices = self._classes, self._prices
        own, of_class = (
            classes.numbers("replacement_cost"),
            classes.given("replacement_cost") * size,
        )
        lacking, is_tower = needed & np.isnan(own) & np.isnan(of_class), classes.is_kind("tower")
        rebuilt, stand_in = np.full((2, len(own)), np.nan)
        is_anchor = classes.register["is_anchor"].to_numpy()
        for role, has_role in (("anchor", is_anchor), ("suspension", ~is_anchor)):
            if (rows := lacking & is_tower & has_role).any():
                rebuilt[rows] = prices.of(f"{role}_rebuild_price")
        if (lacking & ~is_tower).any():
            factor = prices.factor(EURO, "The stand-in price of an asset with none on record")
            by_voltage = voltage_factor(classes.numbers("voltage_kv"))
            stand_in = classes.stand_in("new_unit_eur") * by_voltage * size * factor
        return _first(own, of_class, rebuilt, stand_in)

    def _hours(self) -> Floats:
        """Out after a final failure, and after any other."""
        classes, options = self._classes, self._options
        of_line = options.outage_hours + options.outage_hours_per_tower * classes.is_kind("tower")
        final, other = (
            _first(classes.given(name), classes.stand_in(name), of_line)[0]
            for name in ("replacement_hours", "repair_hours")
        )
        return np.column_stack([final, other])

    def _assumptions(self, chosen: Ints, price_source: Words) -> Iterator[str]:
        yield "A failure that ends a unit's life costs a new unit, and its consequence on top."
        own = (self._classes.numbers(name)[chosen] for name in ("replacement_cost", "failure_cost"))
        if not all(np.isnan(each).all() for each in own):
            yield f"The register's own prices are taken to be in {self._prices.currency}."
        if (price_source == "rebuild_price").any():
            yield "A tower with no price of its own costs what rebuilding a fallen one does."
        columns = ("damage_cost", "repair_cost", "replacement_hours", "repair_hours")
        if any(np.isnan(self._classes.given(name)[chosen]).any() for name in columns):
            yield Diagnostic(
                "stand_in_shares",
                "Where a class has none on record, the prices of repair, damage, refurbishing and "
                "painting are stand-in shares of the new unit's, and times out are stand-ins.",
                fix="{command:import asset-prices} replaces them.",
                label="stand_in",
            )
        if rate := self._prices.exchange_rate:
            yield f"A euro is {rate:g} {self._prices.currency}."


def _first(*choices: Floats) -> tuple[Floats, Ints]:
    """The first value that is not NaN, and which choice gave it."""
    value, rank = choices[-1], np.full(len(choices[-1]), len(choices) - 1)
    for place in reversed(range(len(choices) - 1)):
        is_known = ~np.isnan(choices[place])
        value, rank = np.where(is_known, choices[place], value), np.where(is_known, place, rank)
    return value, rank


def _medians(cost: Floats, group: Ints, counts: Bools) -> Floats:
    """Of each asset's group. One whose group has none that counts is its own median."""
    typical = cost.copy()
    for each in np.unique(group[counts]):
        typical[group == each] = np.median(cost[counts & (group == each)])
    return typical


def _stand_ins(
    ids: pa.Array, price_source: Words, failure_source: Words, unmeasured: Bools
) -> Iterator[Diagnostic]:
    for code, rows, text, fix in (
        (
            "stand_in_prices",
            price_source == "stand_in",
            "The price of a new unit is a stand-in, by family and voltage,",
            "Give {column:replacement_cost} with {command:import assets}, or by class with "
            "{command:import asset-prices}.",
        ),
        (
            "stand_in_consequences",
            failure_source == "stand_in",
            "Nothing prices the lost load, so the cost of a failure is a stand-in",
            "Give {column:failure_cost}, a layout or a grid, or a line's {column:people_served}.",
        ),
        (
            "priced_as_one_km",
            unmeasured,
            "With no length on record, one km is priced",
            "Give {column:length_km}.",
        ),
    ):
        if count := int(rows.sum()):
            names = ids.take(np.flatnonzero(rows)[:_MOST_SUBJECTS]).to_pylist()
            some = listed(names[:3]) + (" and others" if count > 3 else "")
            yield Diagnostic(
                code,
                f"{text} for {counted(count, 'asset')}: {some}.",
                fix=fix,
                level=Level.DECISIVE if 2 * count > len(rows) else Level.CAUTION,
                subjects=names,
                values={"assets": count},
                label="stand_in",
            )
