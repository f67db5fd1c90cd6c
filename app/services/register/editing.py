"""Adding, editing, retiring and deleting rows. Each is one load, which `undo` takes back."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from pydantic import TypeAdapter, ValidationError

from gridward.app.core.folder import Folder
from gridward.app.core.instants import instant
from gridward.app.core.validation import did_you_mean
from gridward.engine.diagnostics import joined, phrase
from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.etl.formats.condition import item_named
from gridward.etl.kinds import KINDS
from gridward.etl.kinds.base import Kind
from gridward.etl.kinds.condition import RECORDS
from gridward.etl.loading.edits import delete_rows, find_rows, name_of, write_rows
from gridward.schema.results.base import plain_type
from gridward.schema.results.loads import Change
from gridward.schema.sql import Connection, Row, fetch_column, fetch_value
from gridward.schema.tables.base import UtcTime

EDITABLE = tuple(name for name, kind in KINDS.items() if name != "weather" and not kind.group)
"""The other kinds only make sense as whole files."""


def add(workspace: Folder, kind: str, /, **values: Any) -> Change:
    """Add one row, as in `add("assets", asset_id="T1", asset_class="power_transformer")`."""
    found = _editable(kind)
    row = _typed(found, values)
    key = {name: row[name] for name in found.table.key if row.get(name) is not None}
    with workspace._changing(is_edit=True) as connection:
        exists = len(key) == len(found.table.key) and find_rows(connection, found, key)
        load_id = None if exists else write_rows(connection, found, [row], "add")
        if load_id is None:
            raise InputError(f"The register has {_named(found, row)} already. Edit that one.")
        if "record_id" in found.made:
            query = "SELECT record_id FROM raw_outage_records WHERE load_id = ?"
            key = {"record_id": fetch_value(connection, query, [load_id])}
    return _change("Added", found, row | key, load_id)


def edit(workspace: Folder, kind: str, /, **values: Any) -> Change:
    """Change the given columns of the row with the given key. None clears a column.

    The other columns stay as they are in the store, so two editors do not undo each other's work.
    """
    return _edit(workspace, _editable(kind), values, "edit")


def retire(workspace: Folder, kind: str, /, *, on: date | str, **key: Any) -> Change:
    """End the service of an asset, line or tower. Its history stays, and its exposure stops."""
    found = _editable(kind)
    if "retired" not in found.table.model_fields:
        raise InputError(f"Only assets, lines and towers are retired, not {kind}.")
    return _edit(workspace, found, key | {"retired": on}, "retire")


def delete(workspace: Folder, kind: str, /, *, with_dependents: bool = False, **key: Any) -> Change:
    """Remove a row that should never have been there.

    It is refused while other rows belong to it, unless `with_dependents` removes those too.
    """
    found = _editable(kind)
    identity = _key(found, _typed(found, key))
    with workspace._changing(is_edit=True) as connection:
        row = _stored(connection, found, identity)
        doomed = {kind: [row]}
        if kind == "asset-classes":
            _refuse_if_in_use(connection, identity["asset_class"])
        doomed |= _belongings(connection, kind, identity)
        others = ", ".join(f"{name} {len(rows):,}" for name, rows in list(doomed.items())[1:])
        if others and not with_dependents:
            way_out = "Retire it instead" if "retired" in row else "Move or delete them first"
            raise InputError(
                f"Rows belong to {_named(found, row)}: {others}.",
                fix=way_out + ", or delete them with it ({with_dependents}).",
            )
        load_id = delete_rows(connection, found, doomed)
    return _change("Deleted", found, row, load_id, others and f", with its rows: {others}")


def _edit(workspace: Folder, kind: Kind, values: Mapping[str, Any], action: str) -> Change:
    changes = _typed(kind, values)
    key = _key(kind, changes)
    with workspace._changing(is_edit=True) as connection:
        row = _stored(connection, kind, key) | changes
        load_id = write_rows(connection, kind, [row], action)
    verb = (
        "Nothing changed in" if load_id is None else {"edit": "Edited", "retire": "Retired"}[action]
    )
    return _change(verb, kind, row, load_id)


def _refuse_if_in_use(connection: Connection, asset_class: str) -> None:
    """Its assets would drop out of every query by family."""
    query = "SELECT asset_id FROM register WHERE asset_class = ? ORDER BY asset_id"
    if assets := fetch_column(connection, query, [asset_class]):
        raise InputError(
            f'The class "{asset_class}" is in use, by {listed(assets, most=3)}. Give those assets '
            "another class first."
        )


def _belongings(connection: Connection, kind: str, key: Row) -> dict[str, list[Row]]:
    def rows(name: str, **where: object) -> list[Row]:
        return find_rows(connection, KINDS[name], where)

    found: dict[str, list[Row]] = {}
    asset_ids = []
    if kind == "substations":
        found = {"assets": rows("assets", **key), "energy": rows("energy", **key)}
        asset_ids = [asset["asset_id"] for asset in found["assets"]]
    elif kind == "lines":
        found = {"towers": rows("towers", **key), "grid-links": rows("grid-links", **key)}
        asset_ids = [
            key["line_id"],
            *(f"{key['line_id']}/{t['tower_id']}" for t in found["towers"]),
        ]
    elif kind in ("assets", "towers"):
        asset_ids = ["/".join(key.values())]
    for name in ("outages", *(records.name for records in RECORDS)) if asset_ids else ():
        found[name] = rows(name, asset_id=asset_ids)
    return {name: belonging for name, belonging in found.items() if belonging}


def _editable(kind: str) -> Kind:
    if kind not in EDITABLE:
        raise InputError(f'Rows of "{kind}" cannot be edited. Choose from {", ".join(EDITABLE)}.')
    return KINDS[kind]


def _typed(kind: Kind, values: Mapping[str, Any]) -> Row:
    """The values in their columns' types, from text or from Python objects."""
    aliases = {theirs: ours for ours, theirs in kind.file_names.items()}
    columns = kind.table.data_columns()
    row: Row = {}
    faults = []
    for given_name, value in values.items():
        name = aliases.get(given_name, given_name)
        if name not in columns:
            faults.append(f'{kind.name} have no column "{name}".{did_you_mean(name, columns)}')
            continue
        declared = plain_type(kind.table.model_fields[name].annotation)
        try:
            if value is None or (isinstance(value, str) and not value.strip()):
                row[name] = None
            elif declared is UtcTime:
                row[name] = instant(value, name)
            elif declared is str:
                row[name] = str(value).strip()
            else:
                row[name] = TypeAdapter(declared).validate_python(value)
        except ValidationError as error:
            column = phrase("{column:$name}", name=name)
            faults.append(column + f' "{value}": {error.errors()[0]["msg"]}.')
        except InputError as error:
            faults.append(error.diagnostic)
    if faults:
        raise InputError(joined(faults))
    if kind in RECORDS:
        row |= {"item": item_named(row["item"])} if row.get("item") else {}
        if "part" in columns and not row.get("part"):
            row["part"] = kind.table.model_fields["part"].default
    return row


def _key(kind: Kind, row: Row) -> Row:
    if any(row.get(name) is None for name in kind.table.key):
        raise InputError(f"Say which row of {kind.name}, by {' and '.join(kind.table.key)}.")
    return {name: row[name] for name in kind.table.key}


def _stored(connection: Connection, kind: Kind, key: Row) -> Row:
    for row in find_rows(connection, kind, key):
        return row
    raise InputError(f"The register does not have {_named(kind, key)}.")


def _named(kind: Kind, row: Row) -> str:
    return f"{name_of(kind, row)} in {kind.name}"


def _change(verb: str, kind: Kind, row: Row, load_id: int | None, more: str = "") -> Change:
    return Change(
        verdict=f"{verb} {_named(kind, row)}{more}.",
        kind=kind.name,
        key=[str(row[name]) for name in kind.table.key if row.get(name) is not None],
        load_id=load_id,
    )
