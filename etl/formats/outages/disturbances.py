"""Lists of disturbances in the United States. They name areas, and no asset."""

from dataclasses import replace

from gridward.etl.formats.base import Batch
from gridward.etl.formats.tables import PublishedTable, values_of, with_texts
from gridward.etl.reading.columns import Column
from gridward.etl.reading.options import ReadOptions

_OF_AREAS = "(disturbances of whole areas, never a source of asset rates)"
_AS_LISTED = "Times are each area's own and the list gives no zone, so they are stored as listed."


def _with_purdue_ids(batch: Batch) -> Batch:
    """Bare numbers would replace the rows of any other list that counts from 1."""
    numbers = values_of(batch.parsed, "disturbance_id")
    ids = [None if number is None else f"purdue-{number}" for number in numbers]
    return replace(batch, parsed=with_texts(batch.parsed, "disturbance_id", ids))


OE_417 = PublishedTable(
    name=f"OE-417 {_OF_AREAS}",
    kind="disturbances",
    marks=("Date Event Began", "Time Event Began", "Area Affected", "NERC Region"),
    columns={
        "start": "Date Event Began+Time Event Began",
        "end": "Date of Restoration+Time of Restoration",
        "area": "Area Affected",
        "cause": "Event Type",
        "customers": "Number of Customers Affected",
        "demand_lost_mw": "Demand Loss (MW)",
    },
    defaults=ReadOptions(timezone="UTC", day_first=False, values={"publisher": "US DOE, OE-417"}),
    notes=(_AS_LISTED,),
).as_format()

PURDUE = PublishedTable(
    name=f"Purdue major outages {_OF_AREAS}",
    kind="disturbances",
    marks=("U.S._STATE", "OUTAGE.START.DATE", "OUTAGE.START.TIME", "CAUSE.CATEGORY"),
    columns={
        "disturbance_id": "OBS",
        "start": "OUTAGE.START.DATE+OUTAGE.START.TIME",
        "end": "OUTAGE.RESTORATION.DATE+OUTAGE.RESTORATION.TIME",
        "duration_hours": "OUTAGE.DURATION",
        "area": "U.S._STATE",
        "cause": "CAUSE.CATEGORY",
        "customers": "CUSTOMERS.AFFECTED",
        "demand_lost_mw": "DEMAND.LOSS.MW",
    },
    own_columns=(Column(name="disturbance_id", type="integer"),),
    defaults=ReadOptions(
        timezone="UTC",
        day_first=False,
        units={"duration_hours": "minutes"},
        values={"publisher": "Purdue LASCI"},
    ),
    notes=(_AS_LISTED,),
    finish=_with_purdue_ids,
).as_format()
