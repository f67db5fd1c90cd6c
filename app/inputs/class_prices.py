"""Prices and times by class and voltage: the user's `asset_prices`, and behind them stand-ins."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.app.core.results import Inputs
from gridward.app.inputs.families import FAMILY
from gridward.app.inputs.prices import Prices
from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.cost.assets import STAND_IN_KV, STAND_INS
from gridward.engine.diagnostics import Diagnostic, caveat

KINDS = tuple(STAND_INS)
_KIND = f"""CASE WHEN 'cable' IN (asset_class, family) THEN {KINDS.index("cable")}
    {" ".join(f"WHEN family = '{kind}' THEN {n}" for n, kind in enumerate(KINDS))}
    ELSE {KINDS.index("other")} END"""


class ClassPrices:
    """The whole register as arrays, with what each asset's class says of it."""

    def __init__(self, inputs: Inputs, prices: Prices) -> None:
        for view in ("assets", "lines", "towers", "asset_classes"):
            inputs.use(view)
        self._prices, self._rows = prices, inputs.rows("asset_prices")
        self.register: pa.Table = inputs.connection.execute(f"""
            SELECT asset_id, asset_class, coalesce(family, asset_class) AS family, {_KIND} AS kind,
                line_id, structure_id, substation_id, name, retired IS NULL AS in_service,
                coalesce(voltage_kv, {STAND_IN_KV})::DOUBLE AS voltage_kv,
                coalesce(length_km, spans_km) AS length_km,
                coalesce(found_role, role, '') = 'anchor' AS is_anchor,
                replacement_cost, failure_cost
            FROM (SELECT * REPLACE ({FAMILY} AS family) FROM register) LEFT JOIN (
                SELECT line_id || '/' || tower_id AS asset_id, role AS found_role
                FROM tower_findings
                UNION ALL BY NAME
                SELECT line_id AS asset_id, sum(span_m::DECIMAL(18, 3))::DOUBLE / 1000 AS spans_km
                FROM tower_findings GROUP BY line_id
            ) USING (asset_id) ORDER BY asset_id""").to_arrow_table()
        self.kind: Ints = self.register["kind"].to_numpy().astype(np.int64)
        self._voltage_kv = self.numbers("voltage_kv")

    def numbers(self, column: str) -> Floats:
        """NaN where it is null."""
        return np.array(self.register[column].to_numpy(), dtype=np.float64)

    def is_kind(self, *kinds: str) -> Bools:
        return np.isin(self.kind, [KINDS.index(kind) for kind in kinds])

    def stand_in(self, name: str) -> Floats:
        """A field of `StandIn`, for each asset."""
        return np.array([getattr(STAND_INS[kind], name) for kind in KINDS], np.float64)[self.kind]

    def given(self, column: str) -> Floats:
        """From the nearest row that has it: the class's before the family's, then by voltage."""
        found = np.full(len(self.register), np.nan)
        rows = [row for row in self._rows if row[column] is not None]
        for level in ("family", "asset_class"):
            for row in sorted(rows, key=lambda row: row["from_voltage_kv"]):
                applies = self._named(level, row["asset_class"])
                applies &= self._voltage_kv >= row["from_voltage_kv"]
                if not applies.any():
                    continue
                found[applies] = row[column]
                if column.endswith("_cost"):
                    what = f"The price of class {row['asset_class']}"
                    found[applies] *= self._prices.factor(row["currency"], what)
        return found

    def remarks(self, chosen: Ints) -> list[Diagnostic]:
        """The caveats of the rows for these assets, and the rows that fit no asset at all."""
        said, idle = [], []
        for row in self._rows:
            name = row["asset_class"]
            applies = self._named("family", name) | self._named("asset_class", name)
            if not applies.any():
                idle.append(name)
            elif row["caveat"] and applies[chosen].any():
                said.append(caveat(row["caveat"]))
        if idle:
            names = sorted(set(idle))
            text = f"No asset is of the class or family that has prices: {', '.join(names)}."
            said.append(Diagnostic("prices_unused", text, subjects=names))
        return list(dict.fromkeys(said))

    def _named(self, level: str, name: str) -> Bools:
        is_named = np.array(pc.equal(self.register[level], name).to_numpy(), dtype=np.bool_)
        if level == "family" and name == "line":  # whose price for a km is far from a cable's
            is_named &= ~self.is_kind("cable")
        return is_named
