"""The workspace's pick lists."""

import re
from collections.abc import Iterable
from typing import Any

from gridward.app.output.names import spoken
from gridward.app.ui import reading
from gridward.schema.tables import IMPORTED

CODED_COLUMNS = {"group_name", "scheme", *(name for table in IMPORTED for name in table.code_lists)}
_CODE = re.compile(r"(?<![^\s(])[a-z]+(?:_[a-z]+)+(?=[.,:;)]?(?: |$))")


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
    listed = reading.rows(
        """SELECT code, CASE WHEN count(DISTINCT label) = 1 THEN min(label) END AS label FROM (
            SELECT code, label FROM codes UNION SELECT asset_class, label FROM asset_classes
            UNION SELECT pool, NULL FROM asset_classes WHERE pool IS NOT NULL
        ) GROUP BY code"""
    )
    words = {row["code"]: row["label"] or spoken(row["code"]).capitalize() for row in listed}
    return [
        " / ".join(words.get(part, part) for part in value.split(" / "))
        if isinstance(value, str)
        else value
        for value in values
    ]


def with_labels(message: str) -> str:
    """A sentence that names codes as the tables beside it do. Ids that hold a code stay."""

    def label(found: re.Match[str]) -> str:
        text: str = in_words([found[0]])[0]
        is_plain_word = text[1:2].islower()
        return text[0].lower() + text[1:] if found.start() and is_plain_word else text

    return _CODE.sub(label, message)


def classes_in_use() -> list[str]:
    return reading.column("SELECT DISTINCT asset_class FROM register ORDER BY 1")


def substation_ids() -> list[str]:
    return reading.column("SELECT substation_id FROM substations ORDER BY 1")
