"""Queries that analysts keep."""

from gridward.schema.tables.base import Imported


class SavedQuery(Imported, table=True):
    """SQL queries kept by name, for the SQL page and `gridward sql --saved`."""

    __tablename__ = "raw_queries"
    key = ("name",)

    name: str
    """The query's name."""
    query: str
    """Its SQL."""
