"""Keeping the sources in the order of `gridward.toml`, which decides between their rows."""

from collections.abc import Sequence

from gridward.etl.places import Entry, place_of, sort_name_of
from gridward.etl.refresh.sources import FoundFile
from gridward.schema.sql import Row, fetch_rows
from gridward.schema.store import Store


def follow_entries(store: Store, files: Sequence[FoundFile]) -> list[str]:
    """Returns a warning if other rows stand now, because the entries have been put in new order."""
    with store.reading() as connection:
        sources = fetch_rows(connection, "FROM sources")
    entries = {(file.source.kind, file.source.entry.name): file.source.entry for file in files}
    by_place: dict[tuple[str, str], list[FoundFile]] = {}
    for file in files:
        path = str(file.path.resolve())
        for place in {path, place_of(path, store.folder)}:
            by_place.setdefault((file.source.kind, place), []).append(file)

    def entry_of(source: Row) -> Entry | None:
        if known := entries.get((source["kind"], source["entry"])):
            return known
        takers = by_place.get((source["kind"], source["place"]), [])
        return takers[0].source.entry if len(takers) == 1 else None

    moved = [
        (source, entry)
        for source in sources
        if (entry := entry_of(source)) and entry != (source["entry"], source["entry_number"])
    ]
    return _reorder(store, moved) if moved else []


def _reorder(store: Store, moved: list[tuple[Row, Entry]]) -> list[str]:
    from gridward.etl.loading.resettling import put_in_order  # slow to import

    with store.writing() as connection:
        connection.executemany(
            "UPDATE sources SET entry = ?, entry_number = ?, sort_name = ? WHERE source_id = ?",
            [
                [
                    *entry,
                    source["sort_name"] or sort_name_of(place_of(source["place"], store.folder)),
                    source["source_id"],
                ]
                for source, entry in moved
            ],
        )
        return put_in_order(connection, [source["source_id"] for source, _ in moved])
