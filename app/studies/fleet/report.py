"""What the fleet's results have in common."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from gridward.app.export.numbers import money
from gridward.app.inputs.consequences import DEFAULT_UNITS, line_costs, outage_basis
from gridward.app.inputs.fleet import PlacedLine
from gridward.app.inputs.prices import Prices
from gridward.app.inputs.station_choice import Assignment
from gridward.engine.arrays import Floats
from gridward.engine.fleet import Member
from gridward.engine.fleet.structures import Structures
from gridward.engine.wording import named
from gridward.schema.results.fleet import SkippedLine
from gridward.schema.sql import Row


def member_of(
    placed: PlacedLine, station: Assignment | None, options: Mapping[str, Any], prices: Prices
) -> Member:
    return Member(
        line=placed.line,
        station_id=station.station_id if station else "",
        costs=line_costs(placed.recorded, options, prices),
        structure_ids=placed.structure_ids,
    )


def line_names(lines: Sequence[str] | None) -> list[str] | None:
    """As a result's parameters hold them."""
    return sorted(set(map(str, [lines] if isinstance(lines, str) else lines or ()))) or None


def scope_of(lines: Sequence[str] | None) -> str:
    names = line_names(lines)
    return named("line", names) if names else "all lines"


def line_row(placed: PlacedLine, station: Assignment | None, options: Mapping[str, Any]) -> Row:
    return {
        "line_id": placed.line.line_id,
        "towers": len(placed.line),
        "station_id": station and station.station_id,
        "station_choice": station and station.choice,
        "station_km": station and station.distance_km,
        "outage_priced_by": outage_basis(placed.recorded, options),
    }


def ranked(rows: list[Row], *by: str) -> list[Row]:
    rows = sorted(rows, key=lambda row: [-(row[name] or 0) for name in by])
    return [row | {"rank": rank} for rank, row in enumerate(rows, start=1)]


def tower_rows(
    lines: Sequence[PlacedLine], structures: Structures, *, by: Floats, **figures: Floats
) -> Iterator[Row]:
    """One for each structure, highest first. The figures are by structure."""
    order = np.argsort(-by, kind="stable")
    by_row: dict[str, Sequence[str | None]] = {
        "line_id": [each.line.line_id for each in lines for _ in each.line.tower_ids],
        "tower_id": [name for each in lines for name in each.line.tower_ids],
        "structure_id": [name for each in lines for name in each.structure_ids],
        "role": [role for each in lines for role in each.line.roles],
        "condition": [name for each in lines for name in each.line.conditions],
    }
    places = np.vstack([each.coordinates for each in lines]).T.tolist()
    rows = structures.leading_row[order].tolist()
    columns: dict[str, Sequence[Any]] = {
        "rank": range(1, len(order) + 1),
        "lines_carried": np.bincount(structures.of_row)[order].tolist(),
        **{name: [values[row] for row in rows] for name, values in by_row.items()},
        **{
            name: [None if math.isnan(degrees[row]) else degrees[row] for row in rows]
            for name, degrees in zip(("latitude", "longitude"), places, strict=True)
        },
        **{name: values[order].tolist() for name, values in figures.items()},
    }
    return (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))


def skipped_rows(skipped: Mapping[str, str]) -> list[SkippedLine]:
    return [SkippedLine(line_id=name, reason=skipped[name]) for name in sorted(skipped)]


def unpriced_warnings(lines: Sequence[PlacedLine], options: Mapping[str, Any]) -> list[str]:
    unpriced = [each for each in lines if outage_basis(each.recorded, options) is None]
    if not unpriced:
        return []
    way_out = "Give people_served or load_mw with `gridward import lines`, or --default-people."
    if any(each.recorded.get("load_mw") is not None for each in unpriced):
        way_out = "To price an outage by its load, pass --value-of-lost-load-per-mwh."
    names = named("line", [each.line.line_id for each in unpriced])
    return [
        f"Only rebuilding is priced on {names}, for want of people or a priced load, so the loss "
        f"and rank are understated there. {way_out}"
    ]


def default_assumptions(lines: Sequence[PlacedLine], options: Mapping[str, Any]) -> Iterator[str]:
    for name, unit in DEFAULT_UNITS.items():
        if ids := [e.line.line_id for e in lines if outage_basis(e.recorded, options) == name]:
            yield (
                f"For want of people or a priced load on record, {options[name]:,.10g} {unit} are "
                f"taken to lose supply with {named('line', ids)}."
            )


def price_assumptions(members: Sequence[Member], prices: Prices) -> list[str]:
    costs, currency = members[0].costs, prices.currency
    outage = f"An outage lasts {costs.outage_hours:g} hours"
    if costs.outage_hours_per_tower:
        outage += f", and {costs.outage_hours_per_tower:g} more for each tower lost"
    rates = {f"{m.costs.cost_per_person:,g} {currency} a person" for m in members if m.costs.people}
    per_mwh = {m.costs.value_of_lost_load_per_mwh for m in members if m.costs.load_mw}
    rates |= {f"{price:,g} {currency} a MWh" for price in per_mwh}
    priced = " or ".join(sorted(rates))
    suspension, anchor = (
        money(price, currency)
        for price in (costs.suspension_rebuild_price, costs.anchor_rebuild_price)
    )
    return [
        f"A fallen suspension tower is rebuilt for {suspension} and an anchor for {anchor}, no "
        "stronger than before.",
        *([f"{outage}. It costs {priced}, whichever other lines are down."] if rates else []),
        *([f"A euro is {prices.exchange_rate:g} {currency}."] if prices.exchange_rate else []),
    ]


def shared_count(structures: Structures) -> int:
    return int(np.count_nonzero(np.bincount(structures.of_row) > 1))
