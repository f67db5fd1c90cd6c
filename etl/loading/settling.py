"""Working out which rows stand, after claims on them have come or gone."""

from collections.abc import Mapping, Sequence

from gridward.etl.kinds.base import OTHER_COLUMNS, Kind
from gridward.etl.loading.claims import (
    fields_in,
    gather_layers,
    header_of,
    same_values,
    states,
    top_turn,
    value_of,
)
from gridward.schema.sql import (
    Connection,
    fetch_column,
    fetch_rows,
    identifier,
    identifiers,
    literal,
)
from gridward.schema.tables.weather import Weather

_PROVENANCE = ("load_id", "part_number", "row_number")
WITH_THE_SPEED = ("wind_speed_ms", "wind_direction_deg", "height_m", "averaging_minutes")


def settle(connection: Connection, kind: Kind, units: str) -> list[str]:
    """Apply the rule to the keys, or groups, in a relation. Returns the subjects that changed.

    Afterwards `stood` has those rows as they were, and `settled` as they are.
    """
    table, unit = kind.table, identifiers(kind.unit)
    raw, columns = table.table_name(), identifiers(table.data_columns())
    connection.execute(f"CREATE OR REPLACE TEMP TABLE unsettled AS SELECT DISTINCT {unit} {units}")
    among = gather_layers(connection, kind, "unsettled")
    if kind.group:
        outcome = _top_groups(kind)
    elif table is Weather:
        outcome = _best_readings(connection, kind)
    else:
        outcome = _latest_values(kind, among)
    connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE settled AS {outcome};
        CREATE OR REPLACE TEMP TABLE stood AS
        SELECT row_id, {identifiers(_PROVENANCE)}, {columns}
        FROM {raw} SEMI JOIN unsettled USING ({unit}) WHERE stands;

        UPDATE {raw} SET stands = NOT stands WHERE row_id IN (
            SELECT row_id FROM (SELECT row_id FROM stood UNION ALL SELECT row_id FROM settled)
            GROUP BY row_id HAVING count(*) = 1);
        DELETE FROM {raw} WHERE row_id IS NULL
            AND ({unit}) IN (SELECT {unit} FROM stood WHERE row_id IS NULL);
        INSERT INTO {raw} BY NAME
        SELECT *, false AS is_deleted, true AS stands FROM settled WHERE row_id IS NULL""")
    return fetch_column(
        connection,
        f"""SELECT DISTINCT {table.subject or "''"}
        FROM stood FULL JOIN settled USING ({identifiers(table.key)})
        WHERE NOT {same_values(table.data_columns(), "stood", "settled")}""",
    )


def _top_groups(kind: Kind) -> str:
    """Rows that only make sense together come from one claim."""
    return f"""
        SELECT row_id, {identifiers((*_PROVENANCE, *kind.table.data_columns()))}
        FROM layers SEMI JOIN (
            SELECT {identifiers(kind.group)}, {top_turn()} AS turn FROM layers GROUP BY ALL
        ) USING ({identifiers(kind.group)}, turn) WHERE NOT is_deleted"""


def _latest_values(kind: Kind, among: Sequence[str | None]) -> str:
    """An edit of some columns gives no key, so it does not keep a row that its files let go."""
    key = kind.table.key
    fields = sorted({field for stated in among for field in fields_in(stated)} - {*key})
    gives_the_row = states(key[0], among)

    def gives(field: str) -> str:
        is_known = f"({field} IS NOT NULL OR origin = 'edit')"
        tests = ["NOT is_deleted", states(field, among), *[is_known] * (field in kind.blank_yields)]
        return " AND ".join(tests)

    return _combined(
        kind,
        "layers",
        {field: gives(field) for field in fields},
        credited=top_turn("NOT is_deleted"),
        exists=f"{top_turn(gives_the_row)} = {top_turn(f'NOT is_deleted AND {gives_the_row}')}",
    )


def _best_readings(connection: Connection, kind: Kind) -> str:
    """Checked data come before provisional data, and finer wind before coarser."""
    (found,) = fetch_rows(
        connection,
        f"""SELECT {", ".join(f"count({name}) AS {name}" for name in Weather.quantities())},
            bool_or(provisional) OR min(averaging_minutes) < max(averaging_minutes)
                OR count(wind_direction_deg) FILTER (wind_speed_ms IS NULL) > 0 AS is_mixed
        FROM layers""",
    )
    given = [name for name in Weather.quantities() if found[name] or name == "wind_speed_ms"]
    # Ranking takes most of the time, and usually all readings are as good as each other.
    layers = _ranked_readings(given) if found["is_mixed"] else "layers"
    best = {name: f"best_{name}" if found["is_mixed"] else f"{name} IS NOT NULL" for name in given}
    return _combined(
        kind,
        layers,
        best,
        # A combined row points at the file that gave its wind, which is what studies rest on.
        credited=f"coalesce({top_turn(best['wind_speed_ms'])}, {top_turn()})",
        with_the_credit=("provisional",),
    )


def _ranked_readings(quantities: list[str]) -> str:
    """`layers`, with whether each is among the best of its time in each quantity."""
    same_time = "OVER (PARTITION BY station_id, time)"
    finest = f"min(averaging_minutes) FILTER (wind_speed_ms IS NOT NULL) {same_time}"
    merits = []
    for name in quantities:
        # A gap in checked data is a finding too, which provisional data must not fill.
        is_gap = f"""provisional IS FALSE AND source_id IN (
            SELECT source_id FROM loads SEMI JOIN (
                FROM raw_weather WHERE {name} IS NOT NULL AND NOT provisional
                    AND station_id IN (SELECT station_id FROM layers WHERE provisional)
            ) USING (load_id))"""
        merit = f"""CASE WHEN {name} IS NULL THEN CASE WHEN {is_gap} THEN 1e6 END
            WHEN provisional THEN 0 ELSE 2e6 END"""
        if name in WITH_THE_SPEED:
            merit += f"""- CASE WHEN wind_speed_ms IS NULL THEN 1e4
                ELSE coalesce(averaging_minutes, {finest}, 0) END"""
        merits.append(f"{merit} AS merit_{name}")
    bests = ", ".join(
        f"merit_{name} = max(merit_{name}) {same_time} AS best_{name}" for name in quantities
    )
    return f"(SELECT *, {bests} FROM (SELECT *, {', '.join(merits)} FROM layers))"


def _combined(
    kind: Kind,
    layers: str,
    qualifies: Mapping[str, str],
    *,
    credited: str,
    exists: str = "true",
    with_the_credit: Sequence[str] = (),
) -> str:
    """Each field from the top claim that qualifies. A row that no one claim gives has no id."""
    table, key = kind.table, identifiers(kind.table.key)
    turns = {condition: f"turn_{n}" for n, condition in enumerate(set(qualifies.values()))}

    def chosen(field: str) -> str:
        if field not in qualifies:
            return "NULL"
        turn = "credited" if field in with_the_credit else turns[qualifies[field]]
        return f"any_value({value_of(field, 'layers')}) FILTER (turn = {turn})"

    qualifies = {**qualifies, **dict.fromkeys(with_the_credit, "")}
    further = ", ".join(
        f"{literal(header)}, {chosen(field)}"
        for field in qualifies
        if (header := header_of(field)) is not None
    )
    values = [
        f"nullif(json_merge_patch('{{}}', json_object({further}))::VARCHAR, '{{}}') AS {name}"
        if name == OTHER_COLUMNS
        else f"{kind.or_default(name, chosen(name))} AS {identifier(name)}"
        for name in table.data_columns()
        if name not in table.key
    ]
    tops = "".join(f", {top_turn(condition)} AS {turn}" for condition, turn in turns.items())
    return f"""
        SELECT CASE WHEN {same_values(table.data_columns(), "whole", "top")} THEN top.row_id END
            AS row_id, {identifiers(_PROVENANCE, "top")}, whole.* EXCLUDE (credited)
        FROM (
            SELECT {key}, credited, {", ".join(values)} FROM layers JOIN (
                SELECT {key}, {credited} AS credited{tops} FROM {layers} AS layers
                GROUP BY {key} HAVING {exists}
            ) USING ({key}) GROUP BY {key}, credited
        ) AS whole JOIN layers AS top
            ON top.turn = credited AND {same_values(table.key, "whole", "top")}"""
