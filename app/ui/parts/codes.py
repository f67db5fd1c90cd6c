"""The workspace's pick lists."""

from collections.abc import Iterable
from typing import Any

from gridward.app.export.names import spoken
from gridward.app.services.data.code_labels import LISTED_CODES, has_codes, labelled, labels_of
from gridward.app.ui import reading
from gridward.schema.tables import IMPORTED

CODED_COLUMNS = {"group_name", "scheme", *(name for table in IMPORTED for name in table.code_lists)}


def pick_list(code_list: str) -> dict[str, str]:
    """Each code's label."""
    if code_list == "asset_class":
        rows = reading.rows(
            "SELECT asset_class AS code, label FROM asset_classes ORDER BY row_number"
        )
    else:
        rows = reading.rows(
            "FROM codes WHERE code_list = ? ORDER BY load_id, row_number", code_list
        )
    return {row["code"]: row["label"] or spoken(row["code"]) for row in rows}


def inspected_items(asset_id: str | None = None) -> dict[str, str]:
    """Those of the asset's family, or of any."""
    items = reading.column(
        """SELECT DISTINCT item FROM health_grades WHERE family = coalesce((
            SELECT any_value(CASE asset_class WHEN 'cable' THEN 'cable' ELSE family END)
            FROM register WHERE asset_id = ? AND family IN (SELECT family FROM health_grades)
        ), family) ORDER BY item""",
        asset_id,
    )
    items += ["steel_loss_mm"] * ("legs" in items)  # it has a value, and no grades
    return {item: spoken(item).capitalize() for item in items}


def grades(item: str | None = None) -> dict[str, str]:
    """Those of the item, or of any, from the best to the worst."""
    found = reading.column(
        """SELECT grade FROM health_grades WHERE item = coalesce(?, item)
        GROUP BY grade ORDER BY avg(factor), avg(collar), grade""",
        item,
    )
    return {grade: spoken(grade).capitalize() for grade in found}


def classes_suiting(substation_id: str | None) -> dict[str, str]:
    """A type of substation that no class mentions may have any."""
    unsuited = reading.column(
        """SELECT asset_class FROM asset_classes, substations
        WHERE substation_id = ? AND NOT list_contains(split(substation_types, ' '), substation_type)
            AND substation_type IN (
                SELECT unnest(split(substation_types, ' ')) FROM asset_classes
            )""",
        substation_id,
    )
    return {code: text for code, text in pick_list("asset_class").items() if code not in unsuited}


def in_words(values: Iterable[Any]) -> list[Any]:
    """Known codes, alone or in a group's name, by their labels. Anything else stays as it is."""
    words = _labels()
    return [
        " / ".join(words.get(part, part) for part in value.split(" / "))
        if isinstance(value, str)
        else value
        for value in values
    ]


def with_labels(message: str) -> str:
    return labelled(message, _labels()) if has_codes(message) else message


def _labels() -> dict[str, str]:
    return labels_of(reading.rows(LISTED_CODES))
