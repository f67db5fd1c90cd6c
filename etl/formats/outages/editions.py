"""Outages that are published again and again, each edition overruling the ones before."""

from dataclasses import dataclass

from gridward.etl.formats.base import Batch
from gridward.schema.sql import literal


@dataclass(frozen=True, kw_only=True)
class Edition(Batch):
    """Both conditions are SQL, and may query `outage_records`."""

    takes_back: str
    """Holds for the stored records that this edition overrules, unless it lists them again."""
    is_outdated: str
    """Holds for the rows of this batch, called `given`, that a stored later edition overrules."""


def stored(header: str) -> str:
    """SQL for the text that a stored record has under one of its further columns."""
    return f"(other_columns ->> {literal(header)})"
