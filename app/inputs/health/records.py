"""The register, its condition records and the score's tables, read once for any date."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from gridward.app.core.results import Inputs
from gridward.app.inputs.families import FAMILY
from gridward.app.inputs.health.works import WORKS_DONE
from gridward.engine.arrays import Bools
from gridward.engine.health import GASES, Lookups
from gridward.etl.kinds.condition import as_word
from gridward.schema.sql import Connection, registered
from gridward.schema.tables.health import PARTS

GAS_COLUMNS = [f"{gas}_ppm" for gas in GASES]
OIL_COLUMNS = ["moisture_ppm", "acidity_mg_koh_per_g", "breakdown_kv"]
FAMILIES = tuple(PARTS)
WHOLE, NO_SUCH_PART = -1, -2
"""Beside a part's place among its family's."""

_VIEWS = (
    *("assets", "asset_classes", "substations", "lines", "towers"),
    *("inspections", "oil_tests", "works", "outage_records"),
    *("own_health_models", "own_health_grades", "own_health_lookups"),
)
_PLACES = " ".join(
    f"WHEN '{family} {part}' THEN {place}"
    for family, parts in PARTS.items()
    for place, part in enumerate(parts)
)


# The median is of the whole register, so that an asset scores the same alone as among all.
_ASSETS = f"""
    WITH models AS (SELECT DISTINCT model, family FROM health_models),
    spans AS (
        SELECT line_id AS asset_id, count(*) AS towers,
            avg(span_m) * (count(*) - 1) / 1000 AS spanned_km
        FROM tower_findings GROUP BY line_id
    ), named AS (
        SELECT register.* EXCLUDE (family, commissioned),
            coalesce(commissioned, delivered) AS commissioned,
            coalesce(own.family, of_class.family, of_family.family, 'other') AS family,
            coalesce(own.model, of_class.model, of_family.model, 'other') AS model,
            own.model IS NOT NULL AS is_model_named
        FROM register
        LEFT JOIN models AS own ON own.model = lower(health_model)
        LEFT JOIN models AS of_class ON of_class.model = lower(asset_class)
        LEFT JOIN models AS of_family ON of_family.model = {FAMILY}
    ), usual AS (
        SELECT asset_class, median(commissioned) AS usual_commissioned
        FROM named WHERE retired IS NULL GROUP BY asset_class
    )
    SELECT asset_id, asset_class, list_position({list(FAMILIES)}, family) - 1 AS family,
        CASE WHEN is_model_named THEN model
            WHEN model = 'breaker' AND siting = 'indoor' THEN 'breaker_indoor'
            WHEN model = 'cable' AND insulation = 'oil' THEN 'cable_oil'
            ELSE model END AS model,
        is_model_named, health_model IS NOT NULL AND NOT is_model_named AS is_model_unknown,
        coalesce(line_id, '') AS line_id, coalesce(substation_id, '') AS substation_id,
        voltage_kv, coalesce(nullif(length_km, 0), nullif(spanned_km, 0)) AS length_km,
        towers::DOUBLE AS towers, commissioned, usual_commissioned, retired,
        siting IS NOT DISTINCT FROM 'indoor' AS is_indoor, altitude_m, coast_distance_km,
        corrosion_category::DOUBLE AS corrosion_category, utilisation_percent, taps_per_day,
        frequent_operation IS TRUE AS frequent_operation, caveat
    FROM named LEFT JOIN usual USING (asset_class) LEFT JOIN spans USING (asset_id)
    WHERE $ids IS NULL OR asset_id IN (SELECT unnest($ids))
    ORDER BY asset_id"""

# A grade's own name goes before another's synonym, and the utility's words before ours.
# Each spelling has a map by family: given a join on the family, DuckDB may begin with that one,
# and pair every asset with every word.
_SHARED = f"""
    WITH scored_assets AS (
        SELECT index AS asset, asset_id::VARCHAR AS asset_id,
            {list(FAMILIES)}[family + 1] AS family FROM asset_rows
    ), words AS (
        SELECT family, {as_word("item")} AS item, {as_word("word")} AS word,
            arg_min(index, (word <> grade, is_built_in, index)) AS grade_row
        FROM (
            SELECT *, unnest(words) AS word
            FROM grade_rows JOIN health_grades USING (family, item, grade)
        ) GROUP BY ALL
    ), spellings AS MATERIALIZED (
        FROM (
            SELECT item AS written, grade, {as_word("item")} AS item, {as_word("grade")} AS word
            FROM (SELECT DISTINCT item, grade FROM inspections WHERE grade IS NOT NULL)
        ) LEFT JOIN (
            SELECT item, word, map(list(family), list(grade_row)) AS by_family
            FROM words GROUP BY ALL
        ) USING (item, word)
    ), graded AS (
        SELECT asset, family, date, item, grade, by_family[family] AS grade_row
        FROM (SELECT asset_id, date, item AS written, grade FROM inspections)
        JOIN scored_assets USING (asset_id) LEFT JOIN spellings USING (written, grade)
        WHERE grade IS NOT NULL
    )"""

_INSPECTIONS = """
    SELECT asset, date, grade_row,
        lead(date) OVER (PARTITION BY asset, item ORDER BY date, grade_row) AS superseded
    FROM graded WHERE grade_row IS NOT NULL"""

_UNMATCHED = """
    SELECT asset, date, item || ' ' || grade || ' (' || family || ')' AS words,
        (family, item) IN (SELECT (family, item) FROM words) AS is_item_known
    FROM graded WHERE grade_row IS NULL"""

_OIL_TESTS = f"""
    SELECT asset, (part = 'tap_changer')::INTEGER AS place, date,
        {", ".join(GAS_COLUMNS + OIL_COLUMNS)}, furan_ppm, co_ppm, co2_ppm
    FROM oil_tests JOIN scored_assets USING (asset_id)
    WHERE family = 'transformer' ORDER BY ALL"""

_WORKS = f"""
    SELECT asset, date, action = 'refurbish' AS is_refurbishment,
        CASE family || ' ' || CASE action WHEN 'paint' THEN 'paint' ELSE part END {_PLACES}
            ELSE CASE WHEN action <> 'paint' AND part = 'whole' THEN {WHOLE}
            ELSE {NO_SUCH_PART} END END AS place
    FROM ({WORKS_DONE}) JOIN scored_assets USING (asset_id)
    WHERE action <> 'repair' AND part <> 'other' ORDER BY date, asset, place, action"""

_CAVEATS = """
    SELECT asset, caveat, min(date) AS date FROM (
        SELECT asset_id, caveat, date FROM inspections
        UNION ALL SELECT asset_id, caveat, date FROM oil_tests
        UNION ALL SELECT asset_id, caveat, date FROM works
    ) JOIN scored_assets USING (asset_id) WHERE caveat IS NOT NULL GROUP BY ALL
    UNION ALL SELECT index, caveat::VARCHAR, NULL FROM asset_rows WHERE caveat IS NOT NULL"""


@dataclass(frozen=True, kw_only=True, eq=False)
class HealthTables:
    """The views `health_models`, `health_grades` and `health_lookups`. `place` is the part's."""

    models: pd.DataFrame
    grades: pd.DataFrame
    lookups: Lookups
    are_changed: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class Condition:
    """Records of all dates. Their column `asset` is a row of `assets`."""

    tables: HealthTables
    assets: pd.DataFrame
    """In the order of `asset_id`, retired ones too. `family` is a place in `FAMILIES`."""
    inspections: pd.DataFrame
    """Those with a grade that the tables know: `grade_row` is its row in them."""
    oil_tests: pd.DataFrame
    """Of transformers, by asset, part and date. `place` is 0 for the main tank."""
    works: pd.DataFrame
    """By date, without repairs. Painting is the replacement of the paint."""
    unmatched: pd.DataFrame
    """The inspections whose item or grade the tables lack."""
    caveats: pd.DataFrame
    """Those of the assets, and of their records from a date on."""

    def of(self, assets: Bools) -> "Condition":
        """Of some assets only, by a mask over `assets`."""
        renumbered = np.cumsum(assets) - 1

        def own(records: pd.DataFrame) -> pd.DataFrame:
            kept = records[assets[records["asset"].to_numpy()]].reset_index(drop=True)
            return kept.assign(asset=renumbered[kept["asset"].to_numpy()])

        return replace(
            self,
            assets=self.assets[assets].reset_index(drop=True),
            inspections=own(self.inspections),
            oil_tests=own(self.oil_tests),
            works=own(self.works),
            unmatched=own(self.unmatched),
            caveats=own(self.caveats),
        )


def read_condition(inputs: Inputs, asset_ids: Sequence[str] | None = None) -> Condition:
    """Of the whole register, or of some assets in it."""
    for view in _VIEWS:
        inputs.use(view)
    connection = inputs.connection
    tables = _read_tables(connection)
    assets = connection.execute(_ASSETS, {"ids": None if asset_ids is None else [*asset_ids]}).df()
    grades, named = (
        tables.grades[["family", "item", "grade"]],
        assets[["asset_id", "family", "caveat"]],
    )
    with (
        registered(connection, "grade_rows", grades.reset_index()),
        registered(connection, "asset_rows", named.reset_index()),
    ):
        return Condition(
            tables=tables,
            assets=assets,
            inspections=connection.execute(_SHARED + _INSPECTIONS).df(),
            oil_tests=connection.execute(_SHARED + _OIL_TESTS).df(),
            works=connection.execute(_SHARED + _WORKS).df(),
            unmatched=connection.execute(_SHARED + _UNMATCHED).df(),
            caveats=connection.execute(_SHARED + _CAVEATS).df(),
        )


def _read_tables(connection: Connection) -> HealthTables:
    place = f"CASE family || ' ' || part {_PLACES} END AS place"
    models = connection.execute(f"SELECT *, {place} FROM health_models ORDER BY model, place").df()
    grades = connection.execute(
        f"""SELECT * EXCLUDE (words), {place} FROM health_grades
        ORDER BY family, item, factor, collar, cap, grade"""
    ).df()
    bands = connection.execute("SELECT lookup, lower_end, value, is_built_in FROM health_lookups")
    rows = bands.fetchall()
    built_in = [*models["is_built_in"], *grades["is_built_in"], *(row[3] for row in rows)]
    return HealthTables(
        models=models,
        grades=grades,
        lookups=Lookups.of(row[:3] for row in rows),
        are_changed=not all(built_in),
    )
