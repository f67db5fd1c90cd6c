"""The temporary table `elements`: each chosen asset's kind of element and voltage class."""

from collections.abc import Sequence
from itertools import pairwise

from gridward.engine.errors import InputError
from gridward.etl.failures.columns import condition
from gridward.schema.sql import Connection, fetch_column, literal

NO_VOLTAGE = "voltage not given"
# A pole of a DC link is numbered; at lower voltages a numbered pole is a wooden one. DC alone
# would also take in the double circuits that many registers write so.
_NAMED_AS_DC = r"""regexp_matches(concat_ws(' ', asset_id, name),
    '(?i)(^|[^a-z])(hvdc|bipole|monopole dc|dc (link|tie|intertie|cable|pole))([^a-z]|$)|±')
    OR (asset_class <> 'tower' AND voltage_kv >= 250 AND regexp_matches(
        concat_ws(' ', asset_id, name), '(?i)(^|[^a-z])pole (no\.? ?)?\d([^\d]|$)'))"""


def band_names(edges_kv: Sequence[float]) -> list[str]:
    """
    >>> band_names([34.5, 69.5, 200])
    ['under 34.5 kV', '34.5 to under 69.5 kV', '69.5 to 199 kV', '200 kV and up']
    """
    between = [
        f"{low:g} to {high - 1:g} kV"
        if high % 1 == 0 and high - 1 > low
        else f"{low:g} to under {high:g} kV"
        for low, high in pairwise(edges_kv)
    ]
    return [f"under {edges_kv[0]:g} kV", *between, f"{edges_kv[-1]:g} kV and up"]


def voltage_classes(edges_kv: Sequence[float]) -> list[str]:
    """In the order of a table's rows."""
    bands = [*band_names(edges_kv), NO_VOLTAGE]
    return [f"{current} {band}" for current in ("AC", "DC") for band in bands]


def classify(
    connection: Connection, *, edges_kv: Sequence[float], dc: Sequence[str] | None
) -> list[str]:
    """Makes the table, and gives the DC assets. With no filters, their names tell."""
    *lower, highest = map(literal, band_names(edges_kv))
    bands = " ".join(
        f"WHEN voltage_kv < {edge!r} THEN {name}"
        for edge, name in zip(edges_kv, lower, strict=True)
    )
    is_dc = _NAMED_AS_DC if dc is None else " OR ".join(["false", *_tests(connection, dc)])
    connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE elements AS
        SELECT asset_id, coalesce(family, asset_class) AS element, ({is_dc}) IS TRUE AS is_dc,
            if(is_dc, 'DC ', 'AC ') || CASE WHEN nullif(voltage_kv, 0) IS NULL THEN '{NO_VOLTAGE}'
                {bands} ELSE {highest} END AS voltage_class
        FROM register SEMI JOIN served USING (asset_id)""")
    return fetch_column(connection, "SELECT asset_id FROM elements WHERE is_dc ORDER BY 1")


def _tests(connection: Connection, filters: Sequence[str]) -> list[str]:
    tests = []
    for text in filters:
        if found := condition(connection, text):
            if found[0] != "register":
                raise InputError(
                    f'"{text}" chooses among outages, not assets.',
                    fix="Give {dc_assets} a column of the register, as in voltage_kv=1000.",
                )
            tests.append(f"({found[1]})")
    return tests


def drop_idle_towers(connection: Connection) -> None:
    """A log that names no tower enters their failures under the line, so theirs would read 0."""
    connection.execute("""
        CREATE OR REPLACE TEMP TABLE idle AS SELECT asset_id FROM served
        WHERE asset_class = 'tower' AND EXISTS (FROM served WHERE asset_class <> 'tower')
            AND NOT EXISTS (
                FROM chosen_outages JOIN served USING (asset_id)
                WHERE asset_class = 'tower' AND start_time < until);
        DELETE FROM served WHERE asset_id IN (FROM idle);
        DELETE FROM chosen_assets WHERE asset_id IN (FROM idle)""")
