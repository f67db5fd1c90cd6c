"""Where every row and result came from."""

from gridward.schema.tables.base import Table, UtcTime


class StoreFormat(Table, table=True):
    """One row: the version of the store's layout."""

    __tablename__ = "store_format"
    key = ("format_version",)

    format_version: int
    """Rises whenever a table or view changes, other than the views of the studies' results."""
    result_views_checksum: str | None = None
    """Of the definitions of those views. A program that has others rebuilds them."""
    program_version: str | None = None
    """The Gridward that built those views. An earlier one leaves them as they are."""


class Load(Table, table=True):
    """Each import of a file, and each edit."""

    __tablename__ = "loads"
    key = ("load_id",)

    load_id: int
    """The load's number, as `gridward undo` takes it."""
    kind: str
    """What was loaded: weather, towers and so on."""
    origin: str
    """file, edit, built-in, or order: other rows came to stand, with no file or edit."""
    file: str
    """The file's name."""
    source: str
    """The file's full path."""
    sha256: str
    """Checksum of the file's bytes."""
    options: str
    """The import options, as JSON."""
    loaded_at: UtcTime
    """When it was stored (UTC)."""
    loaded_by: str
    """The user who did it."""
    status: str
    """loaded or undone; or replaced, in a store that was upgraded from format 1."""
    replaced_by: int | None = None
    """The load that replaced this one."""
    undone_at: UtcTime | None = None
    """When it was undone (UTC)."""
    undone_by: str | None = None
    """The user who undid it."""
    rows_read: int
    """Data rows in the file: loaded + merged + rejected."""
    rows_loaded: int
    """Rows that were new or changed."""
    rows_merged: int
    """Rows that repeat, or are part of, another row."""
    rows_rejected: int
    """Rows set aside; see `rejected_rows`."""
    notes: str
    """What was recognised, inferred and assumed, a line each."""
    source_id: int | None = None
    """Loads with the same number are versions of one file; see `sources`."""
    is_whole: bool | None = None
    """True if no row that only its earlier versions gave was left in the store."""
    pruned_at: UtcTime | None = None
    """When `gridward prune` removed rows that it gave or replaced. It cannot be undone then."""
    code_page: str | None = None
    """The encoding that was given or assumed, unless Unicode. The file's next version takes it."""
    format_timezone: str | None = None
    """The zone of its publisher's local times, where the format knows it."""


class LoadPart(Table, table=True):
    """The sheets or archive members of each load."""

    __tablename__ = "load_parts"
    key = ("load_id", "part_number")

    load_id: int
    """The load."""
    part_number: int
    """Counts from 0 within the load."""
    file: str
    """The file, with the sheet or member where there is one."""


class LoadSubject(Table, table=True):
    """The stations, lines and other subjects that each load changed."""

    __tablename__ = "load_subjects"
    key = ("load_id", "view_name", "subject")

    load_id: int
    """The load."""
    view_name: str
    """The view whose rows changed."""
    subject: str
    """The station, line or group whose rows changed; empty where a view is tracked whole."""


class LoadDependency(Table, table=True):
    """Rows that a file repeats are not stored again, so its load needs the earlier one."""

    __tablename__ = "load_dependencies"
    key = ("load_id", "needs_load_id")

    load_id: int
    """The later load."""
    needs_load_id: int
    """The load that holds rows which the later one repeated or edited."""


class Edit(Table, table=True):
    """Each row that was changed by hand. `audit_trail` adds who did it and when."""

    __tablename__ = "edits"
    key = ("load_id", "view_name", "row_key")

    load_id: int
    """The edit's load, as `gridward undo` takes it."""
    view_name: str
    """The view whose row changed."""
    row_key: str
    """The row's key, as JSON."""
    action: str
    """add, edit, retire or delete."""
    old_values: str | None = None
    """What the changed columns held before, as JSON."""
    new_values: str | None = None
    """What they held afterwards, as JSON."""


class RejectedRow(Table, table=True):
    """The quarantine: each problem that kept a row from loading."""

    __tablename__ = "rejected_rows"
    key = ("load_id", "file", "row_number", "column_name")

    load_id: int
    """The load that met the row."""
    file: str
    """The file, with the sheet or member where there is one."""
    row_number: int
    """The row's line in the file."""
    column_name: str | None = None
    """The column at fault."""
    value: str | None = None
    """What the cell held."""
    reason: str
    """Why the row was set aside."""
    row_text: str | None = None
    """The whole row."""


class StoredResult(Table, table=True):
    """Every study that was run, whole. The views named `*_results` lay out their figures."""

    __tablename__ = "stored_results"
    key = ("result_id",)

    result_id: int
    """The result's number."""
    study: str
    """The `Workspace` method that gave it, such as line_risk."""
    subject: str
    """The line, station or group studied."""
    parameters: str
    """Every value that it rests on, defaults included, as JSON."""
    seed: int | None = None
    """The random seed, where the study draws samples."""
    program_version: str
    """The version of Gridward that computed it."""
    inputs_fingerprint: str
    """Checksum over the loads that it read."""
    computed_at: UtcTime
    """When it was computed (UTC)."""
    cancelled_after_seconds: float | None = None
    """How long it had run, if someone stopped it and it gave the best that it had."""
    verdict: str
    """The finding, in a sentence."""
    content: str
    """The full result, as JSON."""


class ResultInput(Table, table=True):
    """The data that each result rests on, as they stood when it was computed."""

    __tablename__ = "result_inputs"
    key = ("result_id", "view_name", "subject")

    result_id: int
    """The result."""
    view_name: str
    """The view that it read."""
    subject: str
    """The station, line or group that it read; empty for the whole view."""
    fingerprint: str | None = None
    """Checksum over the loads of that subject; null if there were none."""
