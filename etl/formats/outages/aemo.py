"""AEMO's weekly lists of high impact outages: the work that is planned, as of one day."""

import datetime as dt
import re
from contextlib import suppress
from dataclasses import replace

import pyarrow as pa

from gridward.etl.formats.base import Batch
from gridward.etl.formats.batches import with_columns
from gridward.etl.formats.outages.editions import Edition, stored
from gridward.etl.formats.tables import PublishedTable, folded, remarked, values_of, with_texts
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import rows_named
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.parsed import ROW_NUMBER, Parsed
from gridward.etl.reading.table import OTHER_PREFIX
from gridward.schema.sql import literal

_CLASSES = {"line": "line", "cable": "cable", "bus": "bus", "transformer": "power_transformer"}
_LISTED = "AEMO list as of"
_UNDATED = "The file's name has no date, as in _20240108, so it is taken as the newest list."


def _finish(batch: Batch) -> Batch:
    parsed = _with_assets(_with_causes(batch.parsed))
    is_withdrawn = ["withdrawn" in (text or "").lower() for text in values_of(parsed, "status")]
    keys = zip(values_of(parsed, "asset_id"), values_of(parsed, "start"), is_withdrawn, strict=True)
    named = _day_in_name(parsed.source)
    as_of = named or _first_work_to_come(parsed)
    # The list is complete from then on: what it lacks was moved or called off.
    covered = [f"end_time > '{as_of}'" if as_of else "false"] + [
        f"asset_id = {literal(asset)} AND start_time = '{start}'"
        for asset, start, is_gone in keys
        if is_gone
    ]
    listed, issued = f"try_cast({stored(_LISTED)} AS TIMESTAMP)", f"'{named or 'infinity'}'"
    parsed = with_texts(
        parsed, OTHER_PREFIX + _LISTED, [str(named or "undated")] * len(is_withdrawn)
    )
    parsed = replace(parsed, rows=parsed.rows.rename_columns({"status": f"{OTHER_PREFIX}Status"}))
    edition = Edition(
        kind=batch.kind,
        parsed=remarked(parsed, warnings=(*_of_unplanned(parsed), *(() if named else (_UNDATED,)))),
        names_its_assets=True,
        takes_back=f"""coalesce({listed} <= {issued}, {stored(_LISTED)} IS NOT NULL)
            AND ({" OR ".join(covered)})""",
        is_outdated=f"""given."end" > (
            SELECT min({listed}) FROM outage_records WHERE {listed} > {issued})""",
    )
    return folded(edition, is_withdrawn, note="Withdrawn outages, which count as merged")


def _day_in_name(name: str) -> dt.datetime | None:
    """At noon in UTC: late that evening in Australia, by when the list is out.

    >>> str(_day_in_name("High_Impact_Outages_20240108.csv")), _day_in_name("20249999.csv")
    ('2024-01-08 12:00:00', None)
    """
    for digits in re.findall(r"(?<!\d)20\d{6}(?!\d)", name):
        with suppress(ValueError):
            return dt.datetime.strptime(digits, "%Y%m%d").replace(hour=12)
    return None


def _first_work_to_come(parsed: Parsed) -> dt.datetime | None:
    rows = zip(values_of(parsed, "start"), values_of(parsed, "status"), strict=True)
    return min((start for start, text in rows if "planned" in (text or "").lower()), default=None)


def _with_assets(parsed: Parsed) -> Parsed:
    names = [_tidied(name) for name in values_of(parsed, "asset_id")]
    voltages = [re.search(r"(\d{1,3})(?:/[\d.]+)* ?kV", name) for name in names]
    told = {
        "asset_class": pa.array(
            [_CLASSES.get(n.rpartition(" ")[2].lower()) for n in names], "string"
        ),
        "voltage_kv": pa.array([found and float(found[1]) for found in voltages], "float64"),
    }
    new = {name: values for name, values in told.items() if name not in parsed.rows.column_names}
    rows = with_columns(parsed.rows, new | {"asset_id": pa.array(names, "string")})
    return replace(parsed, rows=rows)


def _tidied(name: str) -> str:
    """One spelling of a name that is typed anew each week.

    >>> _tidied("Hill ? Vale  220 kV Line."), _tidied("Hill – Vale 220 kV Line")
    ('Hill - Vale 220 kV Line', 'Hill - Vale 220 kV Line')
    """
    return re.sub(r"[–—?]", "-", " ".join(name.split())).rstrip(".")


def _with_causes(parsed: Parsed) -> Parsed:
    """The reason shares its cell with the duration."""
    causes = values_of(parsed, "cause")
    duration = r"(?i)\s*[\d.,]+ (minute|hour|day|week|month)s?$"
    return with_texts(parsed, "cause", [re.sub(duration, "", c or "") or None for c in causes])


def _of_unplanned(parsed: Parsed) -> tuple[str, ...]:
    flags = values_of(parsed, f"{OTHER_PREFIX}Unplanned?")
    numbers = [
        n for n, flag in zip(values_of(parsed, ROW_NUMBER), flags, strict=True) if flag == "T"
    ]
    warning = (
        f"Work that is flagged unplanned ({rows_named(numbers)}) is not counted as a failure: "
        "its times are a schedule."
    )
    return (warning,) if numbers else ()


AEMO = PublishedTable(
    name="AEMO high impact outages",
    kind="outages",
    marks=("NSP", "Start", "Finish", "Network Asset", "Status"),
    columns={
        "asset_id": "Network Asset",
        "start": "Start",
        "end": "Finish",
        "cause": "Reason and Duration|Reason",
        "comments": "Impact",
        "status": "Status",
    },
    own_columns=(
        Column(name="end", type="time", required=True),
        Column(name="status", type="text", required=True, may_be_blank=True),
    ),
    defaults=ReadOptions(timezone="UTC+10", day_first=True, values={"kind": "planned"}),
    warnings=("The list is of planned work and holds no failures, so it gives no failure rate.",),
    finish=_finish,
).as_format()
