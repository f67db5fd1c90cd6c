"""What an asset's outage costs in lost load: by its line, its substation's layout or the grid."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.app.core.options.costs import ConsequenceOptions
from gridward.app.core.options.grid_supply import GridPriceOptions
from gridward.app.core.options.outages import LogOptions
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.inputs.consequences import Consequences
from gridward.app.inputs.grid.networks import read_grid
from gridward.app.inputs.grid.outage_load import joint_shed
from gridward.app.inputs.layouts import class_figures, classes_of, layout_with
from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.cost import Costs
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.substation import Layout
from gridward.engine.substation.consequence import FailureLosses
from gridward.engine.wording import counted, named
from gridward.schema.sql import Row, fetch_rows

SOURCES = ("line", "layout", "grid")
_LINE, _LAYOUT, _GRID = range(len(SOURCES))


class LostLoad(NamedTuple):
    cost: Floats
    """Shaped as the hours. NaN where nothing prices it."""
    source: Ints
    """Places in `SOURCES`, or -1."""


def places(ids: "pa.Array | pa.ChunkedArray", among: "pa.Array | pa.ChunkedArray") -> Ints:
    """Where each id stands among the others, or -1."""
    found = pc.index_in(ids.cast(pa.string()), value_set=among.cast(pa.string()))
    return np.asarray(found.fill_null(-1).to_numpy(), dtype=np.int64)


class AssetOutages:
    """Make it under the store's lock. Ask it outside, since it may solve a grid."""

    def __init__(self, inputs: Inputs, options: ConsequenceOptions, register: pa.Table) -> None:
        self._options, self._register = options, register
        self._measured: list[str] = []
        self._unusable: list[tuple[Ints, Diagnostic]] = []
        self._voll = options.value_of_lost_load_per_mwh
        self._grid = read_grid(inputs, options.grid) if options.grid else None
        if self._grid and self._voll is None:
            raise InputError("Lost load needs a price.", fix="Pass {value_of_lost_load_per_mwh}.")
        if self._grid and not self._grid.links:  # which may still price transformers
            options = options.model_copy(update=dict(GridPriceOptions()))
        self._of_lines = Consequences(inputs, options)
        self._lines = {row["line_id"]: row for row in inputs.rows("lines")}
        self._shared = inputs.connection.execute("""
            SELECT DISTINCT register.asset_id, towers.line_id
            FROM register JOIN towers USING (structure_id)
            WHERE towers.line_id <> register.line_id AND towers.retired IS NULL
            ORDER BY ALL""").to_arrow_table()
        self._layouts = list(self._read_layouts(inputs))

    def cost(self, hours: Floats, wanted: Ints, said: Remarks) -> LostLoad:
        """`hours` has a row for each asset of the register. Only the `wanted` are worked out."""
        found = LostLoad(np.full(hours.shape, np.nan), np.full(len(hours), -1))
        is_open = np.zeros(len(hours), dtype=np.bool_)
        is_open[wanted] = True
        said.warnings.extend(why for rows, why in self._unusable if is_open[rows].any())
        for source, rows, cost in (
            *self._by_lines(hours, is_open, said),
            *self._by_layouts(hours, is_open, said),
            *self._by_grid(hours, is_open, said),
        ):
            # A layout and a grid may both count the same load, so the dearer one stands.
            dearer = (found.source[rows] < 0) | (cost[:, 0] > found.cost[rows, 0])
            found.cost[rows[dearer]], found.source[rows[dearer]] = cost[dearer], source
        return found

    def _by_lines(
        self, hours: Floats, is_open: Bools, said: Remarks
    ) -> Iterator[tuple[int, Ints, Floats]]:
        register, shared = self._register, self._shared
        rows = np.flatnonzero(is_open & register["line_id"].is_valid().to_numpy())
        carried = places(shared["asset_id"], register["asset_id"])
        others = shared["line_id"].filter(is_open[carried]).combine_chunks()
        line_ids = pa.concat_arrays([register["line_id"].take(rows).combine_chunks(), others])
        rows = np.concatenate([rows, carried[is_open[carried]]])
        if not len(names := line_ids.unique().sort()):
            return
        found = self._of_lines.of_lines({n: self._lines.get(n, {}) for n in names.to_pylist()})
        priced = {line: each for line, each in found.items() if each.priced_by}
        said.warnings.extend(self._of_lines.warnings(priced))
        said.assumptions.extend(self._of_lines.sources(priced))
        of_line = np.array([_per_hour(e.costs) if e.priced_by else np.nan for e in found.values()])
        per_hour = of_line[places(line_ids, names)]
        rows, per_hour = rows[~np.isnan(per_hour)], per_hour[~np.isnan(per_hour)]
        total, rows = np.bincount(rows, per_hour), np.unique(rows)
        yield _LINE, rows, total[rows, None] * hours[rows]

    def _by_layouts(
        self, hours: Floats, is_open: Bools, said: Remarks
    ) -> Iterator[tuple[int, Ints, Floats]]:
        count = 0
        for layout, components, rows in self._layouts:
            if not (parts := [(c, n) for c, n in zip(components, rows, strict=True) if is_open[n]]):
                continue
            losses, count = FailureLosses(layout), count + len(parts)
            mwh = np.array([losses.energy_mwh(component, hours[n]) for component, n in parts])
            said.warnings.extend(each for each in layout.warnings if each not in said.warnings)
            yield _LAYOUT, np.array([n for _, n in parts]), mwh * (self._voll or 0.0)
        if count:
            said.assumptions.extend(self._measured)
            said.assume(
                f"For {counted(count, 'asset')} the substation's layout gives the load lost, with "
                "loads at their mean and up to one other component out."
            )

    def _by_grid(
        self, hours: Floats, is_open: Bools, said: Remarks
    ) -> Iterator[tuple[int, Ints, Floats]]:
        if not self._grid:
            return
        ids = [id_ for id_ in self._grid.network.branches.ids if id_ not in self._grid.links]
        rows = places(pa.array(ids, pa.string()), self._register["asset_id"])
        own = {id_: n for id_, n in zip(ids, rows.tolist(), strict=True) if n >= 0 and is_open[n]}
        if not own:
            if not self._grid.links:
                text = f"Grid {self._grid.grid_id} prices nothing: no branch has an asset's id."
                fix = "Link its branches to lines with {command:import grid-links}."
                said.warn("grid_prices_nothing", text, fix=fix, level=Level.DECISIVE)
            return
        shed = joint_shed(replace(self._grid, links={id_: id_ for id_ in own}), self._options)
        load_mw = np.array([shed(frozenset([id_])) for id_ in own]).round(6)
        rows = np.array(list(own.values()))
        said.warnings.extend(each for each in self._grid.warnings if each not in said.warnings)
        said.assume(
            f"For {named('asset', list(own))} the load lost is what grid {self._grid.grid_id} "
            "sheds without the branch of that id, as a mean over the year, with no other out."
        )
        yield _GRID, rows, load_mw[:, None] * hours[rows] * (self._voll or 0.0)

    def _read_layouts(self, inputs: Inputs) -> Iterator[tuple[Layout, list[str], list[int]]]:
        """Each with the components that are assets, and their rows in the register."""
        inputs.use("layouts")
        rows = fetch_rows(
            inputs.connection,
            """WITH parts AS (FROM layouts WHERE kind NOT IN ('source', 'load', 'common_mode')),
            linked AS (
                SELECT layout_id, component_id, arg_min(asset_id, (rank, asset_id)) AS asset_id
                FROM (
                    SELECT layout_id, component_id, asset_id, 0 AS rank FROM parts JOIN assets
                        ON asset_id = component_id
                    WHERE substation_id IS NULL OR substation_id = layout_id
                        OR layout_id NOT IN (SELECT substation_id FROM substations)
                    UNION ALL
                    SELECT layout_id, component_id, asset_id, 1 FROM parts JOIN assets
                        ON substation_id = layout_id AND name = component_id AND retired IS NULL
                ) GROUP BY ALL
            )
            FROM layouts LEFT JOIN linked USING (layout_id, component_id)
            WHERE layout_id IN (SELECT layout_id FROM linked) ORDER BY layout_id, component_id""",
        )
        by_id = {id_: list(own) for id_, own in groupby(rows, lambda row: row["layout_id"])}
        found = places(pa.array([r["asset_id"] for r in rows]), self._register["asset_id"])
        if by_id and self._voll is None:
            text = f"Lost load has no price, so {named('layout', list(by_id))} cannot price it."
            why = Diagnostic("layouts_unpriced", text, fix="Pass {value_of_lost_load_per_mwh}.")
            self._unusable.append((found[found >= 0], why))
            return
        for row, place in zip(rows, found.tolist(), strict=True):
            row["place"] = place
        measured: dict[str, Row] = {}
        for name, own in by_id.items():
            linked = {row["component_id"]: row["place"] for row in own if row["place"] >= 0}
            try:
                layout = self._layout(inputs, own, measured)
            except InputError as error:
                text = f"Layout {name} prices no outage. " + error.diagnostic
                why = Diagnostic("layout_unusable", text, subjects=[name])
                self._unusable.append((np.array(list(linked.values()), np.int64), why))
            else:
                yield layout, list(linked), list(linked.values())

    def _layout(self, inputs: Inputs, rows: list[Row], measured: dict[str, Row]) -> Layout:
        if any(row["kind"] == "load" and row["load_mw"] is None for row in rows):
            raise InputError("A load has no size.", fix="Give it a {column:load_mw}.")
        if lacking := classes_of(rows) - set(measured):
            window = inputs.follow(LogOptions.model_fields)
            options = LogOptions(**{name: v for name, v in window.items() if v is not None})
            figures, notes = class_figures(inputs, lacking, options)
            measured |= figures
            self._measured += notes
        return layout_with(rows, measured)


def _per_hour(costs: Costs) -> float:
    if costs.load_mw is None:
        return costs.people * costs.cost_per_person / costs.outage_hours
    return costs.load_mw * (costs.value_of_lost_load_per_mwh or 0.0)
