"""The options of reading a file."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator
from typing_extensions import TypedDict


class FileOptions(TypedDict, total=False):
    """What the file does not say"""

    timezone: Annotated[str, "Of times without an offset, as in Europe/Athens (UTC)."]
    day_first: Annotated[bool, "How to read dates such as 03/04/2021."]
    decimal: Annotated[Literal[".", ","], "The decimal mark."]
    encoding: Annotated[str, "As in cp1253. A byte-order mark overrides it."]
    separator: Annotated[str, "Between cells: one sign, tab or space."]
    sheet: Annotated[str, "Read only this sheet of a workbook, by name or number."]
    layers: Annotated[list[str], "A layer to read of a map, or a folder of a KML."]
    crs: Annotated[str, "The coordinate system of towers, as in EPSG:32634."]
    columns: Annotated[dict[str, str], "NAME=HEADER: our column, and the file's. A+B joins two."]
    units: Annotated[dict[str, str], "NAME=UNIT: the unit that the file uses for our column."]
    codes: Annotated[dict[str, dict[str, str]], "NAME:THEIRS=OURS: what a word in a column means."]
    values: Annotated[dict[str, str], "NAME=VALUE: a value for a column that the file lacks."]
    missing: Annotated[list[str], "A further way in which the file writes 'no value'."]


def _as_texts(given: Any) -> Any:
    """One value needs no list, and a year or a date no quotes."""
    return [str(each) for each in (given if isinstance(given, list | tuple) else [given])]


_Texts = Annotated[list[str], BeforeValidator(_as_texts)]


class CoverageOptions(TypedDict, total=False):
    """What a log covers"""

    covers: Annotated[
        _Texts, "Its periods, as in 1999, 2015..2024, 2015-03-01..2016-06-30 or 2015.. (guessed)."
    ]
    covers_assets: Annotated[
        _Texts, "Its assets, as in all, class=line|cable or voltage_kv>=200 (guessed)."
    ]
